import type { UseQueryResult } from "@tanstack/react-query";
import clsx from "clsx";
import { MessagesSquare, SquarePen } from "lucide-react";
import type { ReactNode } from "react";
import { Link } from "wouter";
import { navigate } from "wouter/use-browser-location";
import { useAction, useApi } from "~/api/queries";
import type { Chat } from "~/api/types";
import { useCommands } from "~/lib/commands";
import { UnreadDot, WorkingDot } from "~/ui/Badge";
import { Button, IconButton } from "~/ui/Button";
import { EmptyState, Loaded } from "~/ui/Feedback";
import { Ago } from "~/ui/Time";
import { VirtualList } from "~/ui/VirtualList";
import { Conversation } from "./Conversation";
import { type Marks, useLastOpenChat } from "./marks";

interface ChatsProps {
  /** The list's address. A chat's is its id under that. */
  base: string;
  chats: UseQueryResult<{ chats: Chat[] }>;
  marks: Marks;
  chatId?: string;
  create: () => Promise<Chat>;
  heading: ReactNode;
  isFiltered?: boolean;
  invitation: string;
}

/** A list of chats beside the open one. A narrow window shows one or the other. */
export function Chats({ base, chats, marks, chatId, create, heading, isFiltered, invitation }: ChatsProps): ReactNode {
  useLastOpenChat(base, chatId, marks);
  const start = useAction(create, { onSuccess: ({ id }) => navigate(`${base}/${id}`) });
  useCommands("Chat", [{ title: "New chat", icon: SquarePen, shortcut: "n", run: start.mutate }]);
  const hasNone = chats.data?.chats.length === 0 && !isFiltered && !chats.isPlaceholderData;
  const welcome = (
    <EmptyState
      icon={MessagesSquare}
      title={hasNone ? "No chats yet" : "Pick a chat, or start one"}
      action={
        <Button icon={SquarePen} busy={start.isPending} onClick={() => start.mutate()}>
          Start a chat
        </Button>
      }
    >
      {invitation}
    </EmptyState>
  );
  if (hasNone && !chatId) return welcome;

  return (
    <div className="flex min-h-0 flex-1">
      <div
        className={clsx(
          "flex min-w-0 flex-col max-lg:flex-1 lg:w-64 lg:shrink-0 lg:border-r",
          chatId && "max-lg:hidden",
        )}
      >
        <div className="flex items-center gap-1.5 p-2">
          {heading}
          <IconButton icon={SquarePen} label="New chat" onClick={() => start.mutate()} />
        </div>
        <Loaded query={chats}>
          {({ chats }) =>
            chats.length === 0 ? (
              <p className="p-6 text-center text-muted">No chat matches.</p>
            ) : (
              <VirtualList label="Chats" count={chats.length} estimatedHeight={33}>
                {(index) =>
                  chats[index] && (
                    <ChatLink
                      chat={chats[index]}
                      base={base}
                      isCurrent={chats[index].id === chatId}
                      isUnread={marks.data?.unreadChatIds.includes(chats[index].id)}
                    />
                  )
                }
              </VirtualList>
            )
          }
        </Loaded>
      </div>
      <div className={clsx("flex min-w-0 flex-1 flex-col", !chatId && "max-lg:hidden")}>
        {chatId ? <OpenChat key={chatId} id={chatId} base={base} /> : welcome}
      </div>
    </div>
  );
}

interface ChatLinkProps {
  chat: Chat;
  base: string;
  isCurrent: boolean;
  isUnread?: boolean;
}

function ChatLink({ chat, base, isCurrent, isUnread }: ChatLinkProps): ReactNode {
  return (
    <Link
      href={`${base}/${chat.id}`}
      aria-current={isCurrent ? "page" : undefined}
      className="mx-2 mb-px flex h-8 items-center gap-2 rounded-md px-2 hover:bg-hover aria-[current]:bg-hover max-md:h-11"
    >
      <span className="flex-1 truncate font-medium">{chat.title}</span>
      {isUnread && !isCurrent && <UnreadDot />}
      <span className="flex text-muted text-xs">
        {chat.isProcessing ? <WorkingDot /> : <Ago time={chat.updatedAt} short />}
      </span>
    </Link>
  );
}

function OpenChat({ id, base }: { id: string; base: string }): ReactNode {
  return (
    <Loaded query={useApi("/api/chats/{id}", { id })}>{(chat) => <Conversation chat={chat} listHref={base} />}</Loaded>
  );
}
