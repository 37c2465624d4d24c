import clsx from "clsx";
import { Hourglass, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import type { Schemas, Task, TaskStatus } from "~/api/types";
import { formatMoment } from "~/lib/format";
import { WorkingDot } from "~/ui/Badge";
import { Elapsed } from "~/ui/Time";

export const STATUSES: TaskStatus[] = ["todo", "in_progress", "in_review", "done"];

export const STATUS_TITLES: Record<TaskStatus, string> = {
  todo: "Todo",
  in_progress: "In Progress",
  in_review: "In Review",
  done: "Done",
};

/** What a comment does to a task. */
export const COMMENT_EFFECTS: Record<TaskStatus, string> = {
  todo: "The agents read it when they start.",
  in_progress: "The next agent reads it.",
  in_review: "Sends the task back to the agents.",
  done: "A done task wakes no agent.",
};

const STATUS_SHAPES: Record<TaskStatus, { color: string; path: string }> = {
  todo: { color: "text-muted", path: "" },
  in_progress: { color: "text-accent", path: "M8 4.25a3.75 3.75 0 0 1 0 7.5z" },
  in_review: { color: "text-warning", path: "M8 4.25A3.75 3.75 0 1 1 4.25 8H8z" },
  done: {
    color: "text-success",
    path: "M8 2a6 6 0 1 0 0 12A6 6 0 0 0 8 2m2.4 3.4 1.1 1.1L7.1 11 4.5 8.4l1.1-1.1 1.5 1.5z",
  },
};

/** A circle that fills as the task moves on. */
export function StatusIcon({ status }: { status: TaskStatus }): ReactNode {
  const { color, path } = STATUS_SHAPES[status];
  return (
    <svg viewBox="0 0 16 16" aria-hidden="true" className={clsx("size-4 shrink-0", color)}>
      <circle cx="8" cy="8" r="6" fill="none" stroke="currentColor" strokeWidth="1.5" />
      <path d={path} fill="currentColor" fillRule="evenodd" />
    </svg>
  );
}

const STOPS: Partial<Record<Schemas["StopReason"], string>> = {
  failures: "Stopped after repeated failures",
  setup: "Stopped: a CLI needs attention",
  pass_limit: "Stopped at the pass limit",
  budget: "Stopped at the budget",
};

/** Why the agents gave up on a task, if they did. */
export function describeStop({ status, loop }: Task): string | undefined {
  return status === "in_review" && loop.stopReason ? STOPS[loop.stopReason] : undefined;
}

function describeWait({ reason, until, cliType }: Schemas["Wait"]): string {
  const moment = until && formatMoment(until);
  switch (reason) {
    case "retry":
      return moment ? `A run failed. Retrying at ${moment}` : "A run failed. Retrying";
    case "rate_limit":
      return `${cliType ?? "The CLI"} is rate-limited${moment ? ` until ${moment}` : ""}`;
    case "dependencies":
      return "Waiting for other tasks";
  }
}

/** Who is working on a task, or why nobody is. Nothing, if its status says it all. */
export function TaskState({ task, className }: { task: Task; className?: string }): ReactNode {
  const line = (color: string, icon: ReactNode, text: string, more?: ReactNode): ReactNode => (
    <span title={text} className={clsx("flex min-w-0 items-center gap-1.5 text-xs", color, className)}>
      {icon}
      <span className="truncate">{text}</span>
      {more && <span className="text-muted">{more}</span>}
    </span>
  );
  const { currentRun, wait } = task;
  if (currentRun) {
    return line(
      "text-accent",
      <WorkingDot />,
      `${currentRun.agentName} is working`,
      <Elapsed since={currentRun.startedAt} />,
    );
  }
  if (wait) return line("text-warning", <Hourglass className="size-3" />, describeWait(wait));
  const stop = describeStop(task);
  return stop ? line("text-danger", <TriangleAlert className="size-3" />, stop) : null;
}
