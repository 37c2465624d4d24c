import type { UseQueryResult } from "@tanstack/react-query";
import { useEffect, useRef } from "react";
import { navigate } from "wouter/use-browser-location";
import type { Schemas } from "~/api/types";
import { useMinimumWidth } from "~/lib/hooks";

export type Marks = UseQueryResult<Schemas["ChatMarks"]>;

/** On arriving at a list of chats, opens the one that the user had open. A narrow window has no room for both. */
export function useLastOpenChat(base: string, chatId: string | undefined, { data, isFetching }: Marks): void {
  const hasArrived = useRef(false);
  const isWide = useMinimumWidth("lg");
  useEffect(() => {
    if (hasArrived.current || (!chatId && (!data || isFetching))) return;
    hasArrived.current = true;
    if (!chatId && isWide && data?.openChatId) navigate(`${base}/${data.openChatId}`, { replace: true });
  }, [base, chatId, data, isFetching, isWide]);
}
