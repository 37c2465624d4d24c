import clsx from "clsx";
import {
  Check,
  CircleDashed,
  Eye,
  FileDiff,
  GitMerge,
  GitPullRequest,
  GitPullRequestClosed,
  GitPullRequestDraft,
  type LucideIcon,
  Minus,
  UserCheck,
  X,
} from "lucide-react";
import type { ComponentProps, ReactNode } from "react";
import type { Schemas } from "~/api/types";
import { safeLink } from "~/markdown/safe-link";

export interface Mark {
  title: string;
  icon: LucideIcon;
  color: string;
}

const STATES: Record<Schemas["PullRequestState"] | "draft", Mark> = {
  open: { title: "Open", icon: GitPullRequest, color: "text-success" },
  draft: { title: "Draft", icon: GitPullRequestDraft, color: "text-muted" },
  closed: { title: "Closed", icon: GitPullRequestClosed, color: "text-danger" },
  merged: { title: "Merged", icon: GitMerge, color: "text-accent" },
};

export const CHECKS: Record<Schemas["CheckState"], Mark> = {
  pending: { title: "running", icon: CircleDashed, color: "text-warning" },
  passed: { title: "passed", icon: Check, color: "text-success" },
  failed: { title: "failed", icon: X, color: "text-danger" },
  skipped: { title: "skipped", icon: Minus, color: "text-muted" },
};

export const REVIEWS: Record<Schemas["ReviewState"], Mark> = {
  requested: { title: "Review requested", icon: Eye, color: "text-warning" },
  approved: { title: "Approved", icon: UserCheck, color: "text-success" },
  changes_requested: { title: "Changes requested", icon: FileDiff, color: "text-danger" },
};

export function stateOf({ state, isDraft }: { state: Schemas["PullRequestState"]; isDraft: boolean }): Mark {
  return STATES[state === "open" && isDraft ? "draft" : state];
}

/** Without a label it is decoration, beside words that say the same. */
export function MarkIcon({ mark: { icon: Icon, color }, label }: { mark: Mark; label?: string }): ReactNode {
  return (
    <span {...(label && { role: "img", "aria-label": label })} title={label} className="flex shrink-0">
      <Icon className={clsx("size-3.5", color)} />
    </span>
  );
}

/** Whoever runs a check chooses its address, so one that is not safe is no link. */
export function OutsideLink({ url, ...rest }: { url: string | null } & ComponentProps<"a">): ReactNode {
  return <a href={safeLink(url ?? "") ?? undefined} target="_blank" rel="noreferrer" {...rest} />;
}

/** One line for a task's card. */
export function PullRequestLine({ summary }: { summary: Schemas["PullRequestSummary"] }): ReactNode {
  const { number, state, checks, review } = summary;
  const mark = stateOf(summary);
  return (
    <p className="flex items-center gap-1.5 text-muted text-xs">
      <MarkIcon mark={mark} />
      <span className="truncate">
        #{number} {mark.title}
      </span>
      {state === "open" && checks && <MarkIcon mark={CHECKS[checks]} label={`Checks ${CHECKS[checks].title}`} />}
      {state === "open" && review && <MarkIcon mark={REVIEWS[review]} label={REVIEWS[review].title} />}
    </p>
  );
}
