import clsx from "clsx";
import { ChevronRight, CircleDashed } from "lucide-react";
import type { ReactNode } from "react";
import { Link } from "wouter";
import { useApi } from "~/api/queries";
import type { Run, Task } from "~/api/types";
import { outcomeOf } from "./run-outcome";

const STEP = "flex h-7 max-w-48 items-center gap-1.5 rounded-full border pr-2.5 pl-2 font-medium";

/** The agents in their order, each with what it did in the current pass, or in the last one if the task is at rest. */
export function Pipeline({ task, runs }: { task: Task; runs: Run[] }): ReactNode {
  const agents = useApi("/api/workspaces/{id}/agents", { id: task.workspaceId }).data?.agents ?? [];
  if (agents.length === 0) return null;
  const isOpen = task.status === "todo" || task.status === "in_progress";
  const pass = isOpen ? task.loop.passes + 1 : (runs[0]?.pass ?? 1);
  const passRuns = isOpen ? currentPass(task, runs) : lastPass(runs);

  return (
    <section aria-label="Pipeline" className="flex items-start gap-3 rounded-lg border bg-sunken px-3 py-2.5">
      <h2 className="shrink-0 font-medium text-muted text-xs/7">Pass {pass}</h2>
      <ol className="flex min-w-0 flex-wrap items-center gap-x-1 gap-y-1.5">
        {agents.map(({ id, name }, index) => {
          const run = passRuns.find(({ agentId }) => agentId === id);
          const isWorking = run?.status === "running";
          return (
            <li key={id} aria-current={isWorking ? "step" : undefined} className="flex items-center gap-1">
              {run ? (
                <Link
                  href={`/tasks/${task.id}/runs/${run.id}`}
                  title={`${name} ${outcomeOf(run).text}`}
                  className={clsx(
                    STEP,
                    isWorking ? "border-accent/50 bg-accent/10 text-accent" : "bg-raised hover:border-line-strong",
                  )}
                >
                  {outcomeOf(run).icon}
                  <span className="truncate">{name}</span>
                  <span className="sr-only">{outcomeOf(run).text}</span>
                </Link>
              ) : (
                <span className={clsx(STEP, "border-transparent text-muted")}>
                  <CircleDashed className="size-3.5" />
                  <span className="truncate">{name}</span>
                </span>
              )}
              {index < agents.length - 1 && <ChevronRight className="size-3 text-muted" />}
            </li>
          );
        })}
      </ol>
    </section>
  );
}

/** Runs are newest first, so the first of an agent's is the one that counts. */
function currentPass({ loop }: Task, runs: Run[]): Run[] {
  const isUnderWay = (run: Run, index: number): boolean =>
    index === 0 && run.status !== "succeeded" && run.status !== "cancelled";
  return runs.filter((run, index) => isUnderWay(run, index) || loop.doneAgentIds.includes(run.agentId ?? ""));
}

/** Pass numbers start again after a user's comment, so an agent's second answer also marks an earlier pass. */
function lastPass(runs: Run[]): Run[] {
  const seen = new Set<string | null>();
  const end = runs.findIndex((run) => {
    const isEarlier = run.pass !== runs[0]?.pass || (run.status === "succeeded" && seen.has(run.agentId));
    seen.add(run.agentId);
    return isEarlier;
  });
  return end === -1 ? runs : runs.slice(0, end);
}
