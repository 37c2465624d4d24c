import { CircleStop, CircleX, CornerDownRight, Eye, Hourglass, MessageSquare } from "lucide-react";
import type { ReactNode } from "react";
import type { Run } from "~/api/types";
import { formatCost, formatCount, formatDuration } from "~/lib/format";
import { totalsOfRun } from "~/pages/usage/totals";
import { Spinner } from "~/ui/Feedback";
import { Elapsed } from "~/ui/Time";

const SMALL = "size-3.5";

const OUTCOMES = {
  running: { text: "is working", icon: <Spinner className={`${SMALL} text-accent`} /> },
  skip: { text: "skipped", icon: <CornerDownRight className={`${SMALL} text-muted`} /> },
  comment: { text: "commented", icon: <MessageSquare className={`${SMALL} text-info`} /> },
  in_review: { text: "asked for your review", icon: <Eye className={`${SMALL} text-success`} /> },
  failed: { text: "failed", icon: <CircleX className={`${SMALL} text-danger`} /> },
  rate_limited: { text: "hit a rate limit", icon: <Hourglass className={`${SMALL} text-warning`} /> },
  cancelled: { text: "was stopped", icon: <CircleStop className={`${SMALL} text-muted`} /> },
  interrupted: { text: "was interrupted", icon: <CircleStop className={`${SMALL} text-muted`} /> },
};

/** `text` follows the agent's name. */
export function outcomeOf({ status, actionType }: Run): { text: string; icon: ReactNode } {
  return OUTCOMES[status === "succeeded" ? (actionType ?? "skip") : status];
}

/** "1m 12s · 14.2K tokens · $0.31", leaving out what the CLI did not report. */
export function RunFigures({ run, short }: { run: Run; short?: boolean }): ReactNode {
  if (!run.finishedAt) return <Elapsed since={run.startedAt} />;
  const { milliseconds, tokens, cost } = totalsOfRun(run);
  const figures = [
    formatDuration(milliseconds),
    !short && tokens && `${formatCount(tokens)} tokens`,
    cost && formatCost(cost),
  ];
  return <span className="whitespace-nowrap tabular-nums">{figures.filter(Boolean).join(" · ")}</span>;
}
