import {
  Bot,
  CircleDot,
  CircleStop,
  Flag,
  FlagOff,
  GitMerge,
  GitPullRequest,
  GitPullRequestArrow,
  GitPullRequestClosed,
  Maximize2,
  Plus,
  ShieldCheck,
  Undo2,
  Upload,
  UserRoundCheck,
} from "lucide-react";
import { Fragment, type ReactNode, useState } from "react";
import { Link } from "wouter";
import { useApi } from "~/api/queries";
import type { Comment, Log, Run, Task } from "~/api/types";
import { Markdown } from "~/markdown/Markdown";
import { Transcript } from "~/pages/transcript/Transcript";
import { Avatar } from "~/ui/Badge";
import { Button } from "~/ui/Button";
import { ErrorNote } from "~/ui/Feedback";
import { Ago } from "~/ui/Time";
import { outcomeOf, RunFigures } from "./run-outcome";
import { STATUS_TITLES, STATUSES, StatusIcon } from "./status";

const COMMENTS_AT_A_TIME = 50;
/** Each run adds up to four entries to the log. */
const LOGS_FOR_A_COMMENT = 8;
/** Comments and runs tell these better. */
const SILENT_LOGS = ["comment_added", "agent_started", "agent_finished"];

interface Entry {
  id: string;
  at: string;
  node: ReactNode;
}

/** Comments, runs and activity as one story, oldest first. */
export function Timeline({ task: { id, currentRun }, runs }: { task: Task; runs: Run[] }): ReactNode {
  const [limit, setLimit] = useState(COMMENTS_AT_A_TIME);
  const comments = useApi("/api/tasks/{id}/comments", { id, query: { limit } }, { keepPrevious: true });
  const logs = useApi(
    "/api/tasks/{id}/logs",
    { id, query: { limit: limit * LOGS_FOR_A_COMMENT } },
    { keepPrevious: true },
  );
  if (!comments.data || !logs.data) return <ErrorNote error={comments.error ?? logs.error} />;

  // Before the oldest entry of a list that was cut short, the story would have holes.
  const horizons = [
    comments.data.pagination.hasMore && comments.data.comments.at(-1)?.createdAt,
    logs.data.pagination.hasMore && logs.data.logs.at(-1)?.createdAt,
  ];
  const horizon = horizons.filter(Boolean).sort().at(-1) || "";
  // A run that commented is told by its comment.
  const runOf = ({ authorId, authorType, createdAt }: Comment): Run | undefined =>
    authorType === "agent" ? runs.find((run) => run.agentId === authorId && run.startedAt <= createdAt) : undefined;
  const toldRuns = new Set(comments.data.comments.map(runOf));
  const finishedRuns = runs.filter((run) => run.finishedAt && !toldRuns.has(run));
  const spokenLogs = logs.data.logs.filter((log) => !SILENT_LOGS.includes(log.eventType));
  // Within one millisecond a comment comes before the change that it causes, and that before the next run.
  const entries: Entry[] = [
    ...finishedRuns.map((run) => ({ id: run.id, at: run.startedAt, node: <RunLine run={run} /> })),
    ...spokenLogs.map((log) => ({ id: log.id, at: log.createdAt, node: <LogLine log={log} /> })),
    ...comments.data.comments.map((comment) => ({
      id: comment.id,
      at: comment.createdAt,
      node: <CommentCard comment={comment} run={runOf(comment)} />,
    })),
  ];
  const story = entries
    .filter(({ at }) => at >= horizon)
    .reverse()
    .sort((left, right) => Date.parse(left.at) - Date.parse(right.at));
  const liveRun = runs.find((run) => run.id === currentRun?.id);

  return (
    <section aria-label="Timeline" className="flex flex-col gap-2">
      {horizon && (
        <Button onClick={() => setLimit(limit + COMMENTS_AT_A_TIME)} className="self-center">
          Show earlier activity
        </Button>
      )}
      {story.map(({ id, node }) => (
        <Fragment key={id}>{node}</Fragment>
      ))}
      {liveRun && <LiveRun run={liveRun} />}
    </section>
  );
}

function CommentCard({ comment, run }: { comment: Comment; run?: Run }): ReactNode {
  const { authorName, authorType, content, createdAt } = comment;
  const isSystem = authorType === "system";
  return (
    <article className={isSystem ? "my-1 rounded-lg border bg-sunken px-3.5 py-3" : "card my-1 px-3.5 py-3"}>
      <header className="mb-1.5 flex flex-wrap items-center gap-x-2">
        {isSystem ? <Bot className="mx-0.5 text-muted" /> : <Avatar name={authorName} />}
        <span className="truncate font-medium">{authorName}</span>
        <span className="mr-auto text-muted text-xs">
          <Ago time={createdAt} />
        </span>
        {run && <RunLink run={run} />}
      </header>
      <Markdown text={content} />
    </article>
  );
}

function Line({ icon, actor, children }: { icon: ReactNode; actor: string; children: ReactNode }): ReactNode {
  return (
    <div className="flex gap-2 px-3.75 text-muted text-xs/5">
      <span className="flex size-5 shrink-0 items-center justify-center *:size-3.5">{icon}</span>
      <p className="min-w-0 wrap-anywhere">
        <span className="font-medium text-ink">{actor}</span> {children}
      </p>
    </div>
  );
}

function RunLine({ run }: { run: Run }): ReactNode {
  const { icon, text } = outcomeOf(run);
  return (
    <Line icon={icon} actor={run.agentName}>
      {text} · <RunLink run={run} />
    </Line>
  );
}

function RunLink({ run }: { run: Run }): ReactNode {
  return (
    <Link
      href={`/tasks/${run.taskId}/runs/${run.id}`}
      title="Read the transcript"
      className="text-muted text-xs underline decoration-line-strong underline-offset-2 hover:text-ink"
    >
      <RunFigures run={run} />
    </Link>
  );
}

const LOG_PHRASES: Record<string, [ReactNode, string]> = {
  task_created: [<Plus key="icon" />, "filed the task"],
  task_cancelled: [<CircleStop key="icon" />, "cancelled the task"],
  task_prioritized: [<Flag key="icon" />, "prioritised the task"],
  task_deprioritized: [<FlagOff key="icon" />, "removed the priority"],
  task_taken_over: [<UserRoundCheck key="icon" />, "took the task over"],
  task_merged: [<GitMerge key="icon" className="text-success" />, "merged the branch"],
  task_rebased: [<GitPullRequestArrow key="icon" />, "rebased the branch"],
  task_pushed: [<Upload key="icon" />, "pushed the branch"],
  pull_request_opened: [<GitPullRequest key="icon" />, "opened the pull request"],
  pull_request_reopened: [<GitPullRequest key="icon" />, "saw the pull request reopened"],
  pull_request_closed: [<GitPullRequestClosed key="icon" />, "saw the pull request closed"],
  pull_request_merged: [<GitMerge key="icon" className="text-success" />, "saw the pull request merged"],
  fork_trusted: [<ShieldCheck key="icon" />, "allowed the fork's code to run"],
  run_reverted: [<Undo2 key="icon" />, "undid a run"],
};

function describeLog({ eventType, metadata }: Log): [ReactNode, string] {
  const status = eventType === "status_changed" && STATUSES.find((status) => status === metadata?.new_status);
  if (status) return [<StatusIcon key="icon" status={status} />, `moved it to ${STATUS_TITLES[status]}`];
  return LOG_PHRASES[eventType] ?? [<CircleDot key="icon" />, `· ${eventType.replaceAll("_", " ")}`];
}

function LogLine({ log }: { log: Log }): ReactNode {
  const [icon, phrase] = describeLog(log);
  return (
    <Line icon={icon} actor={log.actorName}>
      {phrase} · <Ago time={log.createdAt} />
    </Line>
  );
}

function LiveRun({ run }: { run: Run }): ReactNode {
  return (
    <div className="card mt-1 flex h-80 flex-col overflow-hidden border-accent/40">
      <header className="flex h-10 shrink-0 items-center gap-2 border-b px-3.5">
        <span className="flex w-5 justify-center">{outcomeOf(run).icon}</span>
        <span className="truncate font-medium">{run.agentName}</span>
        <span className="text-muted text-xs">
          <RunFigures run={run} />
        </span>
        <Link
          href={`/tasks/${run.taskId}/runs/${run.id}`}
          className="ml-auto flex items-center gap-1.5 text-muted text-xs hover:text-ink"
        >
          <Maximize2 className="size-3" /> Open
        </Link>
      </header>
      <Transcript key={run.id} runId={run.id} isRunning />
    </div>
  );
}
