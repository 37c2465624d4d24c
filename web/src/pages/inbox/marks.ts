import { useEffect, useEffectEvent, useState } from "react";
import { api } from "~/api/client";
import type { Task } from "~/api/types";
import { useServerEvent } from "~/events/connection";

/** Calls `open` at first and whenever `news` changes, but only once the page can be seen. */
function useOpened(open: () => Promise<unknown>, news: string): void {
  // A mark that could not be cleared stays until the next visit, which is no loss.
  const send = useEffectEvent(() => open().catch(() => {}));
  // biome-ignore lint/correctness/useExhaustiveDependencies: news is what makes it run again
  useEffect(() => {
    if (!document.hidden) return void send();
    const sendWhenSeen = (): void => void send();
    document.addEventListener("visibilitychange", sendWhenSeen, { once: true });
    return () => document.removeEventListener("visibilitychange", sendWhenSeen);
  }, [news]);
}

/** Keeps a task read for as long as the user is looking at it. */
export function useOpenTask({ id, commentCount }: Task): void {
  const [notified, setNotified] = useState(0);
  useServerEvent(({ type, data }) => {
    if (type === "inbox.notified" && data.taskId === id) setNotified((count) => count + 1);
  });
  useOpened(() => api.post("/api/tasks/{id}/open", { id }), `${id} ${commentCount} ${notified}`);
}

export function useOpenChat(id: string, lastMessageId: string | undefined): void {
  useOpened(() => api.post("/api/chats/{id}/open", { id }), `${id} ${lastMessageId}`);
}
