import type { ReactNode } from "react";
import { api } from "~/api/client";
import { useApi } from "~/api/queries";
import type { Task } from "~/api/types";
import { Chats } from "./Chats";

export default function TaskChats({ task: { id }, item }: { task: Task; item?: string }): ReactNode {
  return (
    <Chats
      base={`/tasks/${id}/chats`}
      chats={useApi("/api/tasks/{id}/chats", { id })}
      marks={useApi("/api/tasks/{id}/chats/marks", { id })}
      chatId={item}
      create={() => api.post("/api/tasks/{id}/chats", { id, body: {} })}
      heading={<h2 className="flex h-8 flex-1 items-center px-2 font-medium text-muted text-xs">Chats in this task</h2>}
      invitation="Ask about this task, or for a small change. A chat works in the task's folder and knows its history."
    />
  );
}
