import { EVERYTHING, refresh, refreshFailed, SESSION } from "~/api/queries";
import type { EventData, ServerEvent } from "./protocol";

type Rule = (data: EventData) => string[];

/** What shows every change. */
const RECORDS = ["/api/audit", "/api/inspector", "/api/inspector/runs"];

const ofTask: Rule = ({ workspaceId, taskId }) => [
  `/api/tasks/${taskId}*`,
  `/api/workspaces/${workspaceId}*`,
  "/api/tasks",
  "/api/search",
  "/api/feed",
  ...RECORDS,
  "/api/workspaces",
];

/**
 * The paths that an event makes stale, by its type or else by the noun before its dot. An event without a rule makes
 * everything stale, which is correct and only slower.
 */
const RULES: Record<string, Rule> = {
  "run.output": () => [],
  "task.done_deleted": () => [EVERYTHING],
  "task.deleted": (data) => [...ofTask(data), "/api/notifications"],
  task: ofTask,
  "inbox.chat_opened": ({ workspaceId, taskId }) => [
    `/api/tasks/${taskId}/chats/marks`,
    `/api/workspaces/${workspaceId}/chats/marks`,
  ],
  inbox: () => ["/api/feed", "/api/notifications"],
  draft: ({ subjectId }) => [`/api/drafts/${subjectId}`],
  "agent.execution_started": ofTask,
  "agent.execution_finished": ofTask,
  chat: ({ workspaceId, chatId, taskId }) => [
    `/api/chats/${chatId}*`,
    `/api/tasks/${taskId}/chats*`,
    ...RECORDS,
    `/api/workspaces/${workspaceId}*`,
    "/api/workspaces",
  ],
  schedule: ({ workspaceId }) => [`/api/workspaces/${workspaceId}/schedules`],
  github: () => ["/api/github", "/api/repositories", "/api/pull-requests", "*/pull-request"],
  health: () => ["/api/health*", "/api/adapters"],
};

export function invalidate({ type, data }: ServerEvent): void {
  // Another tab may have signed in meanwhile.
  if (type === "connected") return void Promise.all([refreshFailed(), refresh([SESSION])]);
  const rule = RULES[type] ?? RULES[type.split(".")[0] ?? ""];
  void refresh(rule ? rule(data) : [EVERYTHING]);
}
