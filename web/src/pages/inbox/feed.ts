import type { Reply } from "~/api/client";
import { apiQuery, queryClient, useApi } from "~/api/queries";

const REQUEST = { query: { limit: 8 } };

export function useFeed(): Reply<"get", "/api/feed"> | undefined {
  return useApi("/api/feed", REQUEST).data;
}

/** For code outside React. With accounts, it knows only the tasks in the sidebar. */
export function isOwnTask(id: unknown): boolean {
  const session = queryClient.getQueryData<Reply<"get", "/api/auth/session">>(
    apiQuery("/api/auth/session", {}).queryKey,
  );
  const feed = queryClient.getQueryData<Reply<"get", "/api/feed">>(apiQuery("/api/feed", REQUEST).queryKey);
  const isOwn = feed?.entries.some(({ task }) => task.id === id && task.owner?.id === session?.user?.id);
  return !session?.hasAccounts || Boolean(isOwn);
}
