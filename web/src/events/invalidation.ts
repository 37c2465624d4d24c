import { EVERYTHING, refresh, refreshFailed } from "~/api/queries";
import type { EventData, ServerEvent } from "./protocol";

type Rule = (data: EventData) => string[];

const ofTask: Rule = ({ workspaceId, taskId }) => [
  `/api/tasks/${taskId}*`,
  `/api/workspaces/${workspaceId}*`,
  "/api/tasks",
  "/api/search",
  "/api/workspaces",
];

/**
 * The paths that an event makes stale, by its type or else by the noun before its dot. An event without a rule makes
 * everything stale, which is correct and only slower.
 */
const RULES: Record<string, Rule> = {
  "run.output": () => [],
  "task.done_deleted": () => [EVERYTHING],
  task: ofTask,
  "agent.execution_started": ofTask,
  "agent.execution_finished": ofTask,
  chat: ({ workspaceId, chatId, taskId }) => [
    `/api/chats/${chatId}*`,
    `/api/tasks/${taskId}/chats`,
    `/api/workspaces/${workspaceId}*`,
    "/api/workspaces",
  ],
  schedule: ({ workspaceId }) => [`/api/workspaces/${workspaceId}/schedules`],
  health: () => ["/api/health*", "/api/adapters"],
};

export function invalidate({ type, data }: ServerEvent): void {
  if (type === "connected") return void refreshFailed();
  const rule = RULES[type] ?? RULES[type.split(".")[0] ?? ""];
  void refresh(rule ? rule(data) : [EVERYTHING]);
}
