import {
  CircleCheck,
  CircleQuestionMark,
  CircleX,
  GitMerge,
  GitPullRequestArrow,
  type LucideIcon,
  MessageSquare,
} from "lucide-react";
import type { Schemas } from "~/api/types";

export type NotificationKind = Schemas["NotificationKind"];

interface Look {
  text: string;
  icon: LucideIcon;
  tone: "success" | "danger" | "info";
}

export const KINDS: Record<NotificationKind, Look> = {
  finished: { text: "Ready for your review", icon: CircleCheck, tone: "success" },
  failed: { text: "The agents failed, and need you", icon: CircleX, tone: "danger" },
  needs_input: { text: "The agents stopped, and need you", icon: CircleQuestionMark, tone: "danger" },
  review_requested: { text: "Your review was requested", icon: GitPullRequestArrow, tone: "info" },
  pull_request_comment: { text: "New comment on the pull request", icon: MessageSquare, tone: "info" },
  pull_request_merged: { text: "The pull request was merged", icon: GitMerge, tone: "success" },
};
