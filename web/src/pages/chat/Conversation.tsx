import { Paperclip } from "lucide-react";
import { type ReactNode, useRef, useState } from "react";
import { api } from "~/api/client";
import { useAction, useApi } from "~/api/queries";
import type { Chat } from "~/api/types";
import { useWatch } from "~/events/connection";
import { useOpenChat } from "~/pages/inbox/marks";
import { Transcript } from "~/pages/transcript/Transcript";
import { Avatar } from "~/ui/Badge";
import { Button } from "~/ui/Button";
import { ErrorNote, Spinner } from "~/ui/Feedback";
import { ChatHeader } from "./ChatHeader";
import { Composer } from "./Composer";
import { MessageView } from "./MessageView";

const MESSAGES_AT_A_TIME = 60;

export function Conversation({ chat, listHref }: { chat: Chat; listHref: string }): ReactNode {
  const { id } = chat;
  useWatch(id);
  const [limit, setLimit] = useState(MESSAGES_AT_A_TIME);
  const { data, error } = useApi("/api/chats/{id}/messages", { id, query: { limit } }, { keepPrevious: true });
  useOpenChat(id, data?.messages[0]?.id);
  const agents = useApi("/api/workspaces/{id}/agents", { id: chat.workspaceId }).data?.agents ?? [];
  const agentName = agents.find((agent) => agent.id === chat.agentId)?.name ?? "Malamar";
  const scroller = useRef<HTMLDivElement>(null);

  const [isDropping, setDropping] = useState(false);
  const attach = useAction(async (files: File[]) => {
    for (const file of files) {
      const body = new FormData();
      body.append("file", file);
      await api.post("/api/drafts/{id}/attachments", { id, body });
    }
  });

  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: the Attach button does the same without a pointer
    <div
      className="relative flex min-h-0 flex-1 flex-col"
      onDragOver={(event) => {
        if (!event.dataTransfer.types.includes("Files")) return;
        event.preventDefault();
        setDropping(true);
      }}
      onDragLeave={() => setDropping(false)}
      onDrop={(event) => {
        if (event.dataTransfer.files.length === 0) return;
        event.preventDefault();
        setDropping(false);
        attach.mutate([...event.dataTransfer.files]);
      }}
    >
      <ChatHeader chat={chat} listHref={listHref} />
      {/* A reversed column starts at its end, and stays there as it grows. */}
      <div
        ref={scroller}
        role="log"
        aria-label="Conversation"
        tabIndex={0}
        className="relative flex min-h-0 flex-1 flex-col-reverse overflow-y-auto"
      >
        <div className="mx-auto flex w-full max-w-3xl flex-1 flex-col gap-5 px-4 py-5 md:px-6">
          {!data && <ErrorNote error={error} />}
          {data?.pagination.hasMore && (
            <Button onClick={() => setLimit(limit + MESSAGES_AT_A_TIME)} className="self-center">
              Show earlier messages
            </Button>
          )}
          {data?.messages.length === 0 && <Greeting chat={chat} agentName={agentName} />}
          {data?.messages.toReversed().map((message) => (
            <MessageView key={message.id} message={message} agents={agents} />
          ))}
          {chat.isProcessing && (
            <div className="flex flex-col gap-2">
              <p className="flex items-center gap-2 text-muted">
                <Spinner className="mx-0.5 text-accent" />{" "}
                {chat.currentRunId ? `${agentName} is working…` : "Waiting for its turn…"}
              </p>
              {chat.currentRunId && (
                <div className="flex h-48 flex-col overflow-hidden rounded-lg border bg-sunken">
                  <Transcript key={chat.currentRunId} runId={chat.currentRunId} isRunning />
                </div>
              )}
            </div>
          )}
        </div>
      </div>
      <Composer
        chat={chat}
        agents={agents}
        agentName={agentName}
        uploading={attach.isPending ? attach.variables : []}
        onAttach={attach.mutate}
        onSent={() => scroller.current?.scrollTo({ top: 0 })}
      />
      {isDropping && (
        <p className="pointer-events-none absolute inset-2 flex items-center justify-center gap-2 rounded-lg border border-accent border-dashed bg-surface/90 font-medium text-accent">
          <Paperclip /> Drop to attach
        </p>
      )}
    </div>
  );
}

function Greeting({ chat, agentName }: { chat: Chat; agentName: string }): ReactNode {
  return (
    <div className="m-auto flex max-w-sm flex-col items-center gap-1 text-center">
      <Avatar name={agentName} large />
      <p className="mt-2 font-semibold text-base wrap-anywhere">Talk to {agentName}</p>
      <p className="text-balance text-muted">
        {chat.taskId
          ? "It works in this task's folder and knows its history. It takes turns with the task's agents."
          : chat.agentId
            ? "It answers by its own instruction. Drop or paste files for it to read."
            : "It can create, change and reorder this workspace's agents, and explain how things work."}
      </p>
    </div>
  );
}
