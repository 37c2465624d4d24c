import { ArrowUp, ChevronDown, Paperclip, Square } from "lucide-react";
import type { ReactNode } from "react";
import { api, type Body } from "~/api/client";
import { useAction } from "~/api/queries";
import type { Agent, Chat } from "~/api/types";
import { useDraft } from "~/lib/draft";
import { HealthBadge, useClis } from "~/pages/settings/cli-health";
import { Avatar } from "~/ui/Badge";
import { Button, IconButton } from "~/ui/Button";
import { ErrorNote, Spinner } from "~/ui/Feedback";
import { Textarea } from "~/ui/Field";
import { Form } from "~/ui/Form";
import { Menu, MenuItem } from "~/ui/Menu";
import { pickFiles } from "~/ui/pick-files";
import { DraftAttachments } from "./DraftAttachments";

interface ComposerProps {
  chat: Chat;
  agents: Agent[];
  agentName: string;
  uploading: File[];
  onAttach: (files: File[]) => void;
  onSent: () => void;
}

export function Composer({ chat, agents, agentName, uploading, onAttach, onSent }: ComposerProps): ReactNode {
  const { id } = chat;
  const [message, setMessage] = useDraft(`chat.${id}`);
  const send = useAction(
    async () => {
      await api.post("/api/chats/{id}/messages", { id, body: { message } });
      setMessage("");
    },
    { showsError: true, onSuccess: onSent },
  );
  const stop = useAction(() => api.post("/api/chats/{id}/cancel", { id }));
  const isBlocked = !message.trim() || chat.isProcessing || send.isPending || uploading.length > 0;
  // A phone's keyboard has no Shift+Enter, and would cover the conversation if it opened by itself.
  const hasKeyboard = matchMedia("(pointer: fine)").matches;

  return (
    <div className="mx-auto w-full max-w-3xl shrink-0 px-2 pb-2 md:px-6 md:pb-4">
      <Form
        onSubmit={send.mutate}
        blocked={isBlocked}
        className="card rounded-xl border-line-strong focus-within:border-accent/70"
      >
        <Textarea
          bare
          autoFocus={hasKeyboard}
          rows={2}
          aria-label="Message"
          placeholder={`Message ${agentName}…`}
          value={message}
          onChange={setMessage}
          onKeyDown={(event) => {
            if (event.key !== "Enter" || event.shiftKey || event.ctrlKey || event.metaKey) return;
            if (!hasKeyboard || event.nativeEvent.isComposing) return;
            event.preventDefault();
            event.currentTarget.form?.requestSubmit();
          }}
          onPaste={(event) => {
            // Office programs put a picture of copied text beside the text.
            if (event.clipboardData.files.length === 0 || event.clipboardData.types.includes("text/rtf")) return;
            event.preventDefault();
            onAttach([...event.clipboardData.files].map(withOwnName));
          }}
          className="min-h-12 px-3.5 pt-3 text-base"
        />
        <DraftAttachments chatId={id} />
        {uploading.length > 0 && (
          <p role="status" className="flex items-center gap-2 px-3.5 pt-1 text-muted text-xs">
            <Spinner className="size-3" />{" "}
            <span className="truncate">Attaching {uploading.map(({ name }) => name).join(", ")}</span>
          </p>
        )}
        <ErrorNote error={send.error} className="mx-2 mt-2" />
        <div className="flex items-center p-2">
          <IconButton icon={Paperclip} label="Attach files" onClick={() => pickFiles(onAttach, { multiple: true })} />
          <Answerer chat={chat} agents={agents} agentName={agentName} />
          {chat.isProcessing ? (
            <Button key="stop" icon={Square} busy={stop.isPending} onClick={() => stop.mutate()} className="ml-auto">
              Stop
            </Button>
          ) : (
            <Button
              type="submit"
              aria-label="Send"
              variant="primary"
              icon={ArrowUp}
              disabled={isBlocked}
              className="ml-auto"
            />
          )}
        </div>
      </Form>
    </div>
  );
}

/** Browsers call every pasted picture "image.png", and an attachment replaces an earlier one of its name. */
function withOwnName(file: File): File {
  return file.name === "image.png" ? new File([file], `pasted-${Date.now()}.png`, { type: file.type }) : file;
}

/** Chooses the agent that answers, and the adapter that it goes through. */
function Answerer({ chat, agents, agentName }: Pick<ComposerProps, "chat" | "agents" | "agentName">): ReactNode {
  const change = useAction((body: Body<"put", "/api/chats/{id}">) => api.put("/api/chats/{id}", { id: chat.id, body }));
  const allClis = useClis() ?? [];
  const clis = allClis.filter(({ capabilities }) => capabilities.chat);
  const canChat = (agent: Agent): boolean => allClis.find(({ id }) => id === agent.cliType)?.capabilities.chat ?? true;
  const cliName = clis.find(({ id }) => id === chat.cliType)?.name ?? chat.cliType ?? "Default adapter";
  const trigger = (label: string, text: string): ReactNode => (
    <Button variant="ghost" aria-label={`${label}: ${text}`} className="min-w-0 shrink! px-2!">
      <span className="truncate">{text}</span> <ChevronDown className="size-3" />
    </Button>
  );
  return (
    <>
      <Menu trigger={trigger("Agent", agentName)} align="start">
        {[{ id: null, name: "Malamar" }, ...agents.filter(canChat)].map(({ id, name }) => (
          <MenuItem
            key={id}
            icon={<Avatar name={name} />}
            checked={id === chat.agentId}
            onSelect={() => change.mutate({ agentId: id })}
          >
            {name}
          </MenuItem>
        ))}
      </Menu>
      <Menu trigger={trigger("Adapter", cliName)} align="start">
        <MenuItem checked={!chat.cliType} onSelect={() => change.mutate({ cliType: null })}>
          Default adapter
        </MenuItem>
        {clis.map((cli) => (
          <MenuItem key={cli.id} checked={cli.id === chat.cliType} onSelect={() => change.mutate({ cliType: cli.id })}>
            <span className="flex items-center justify-between gap-4">
              {cli.name} <HealthBadge cli={cli} />
            </span>
          </MenuItem>
        ))}
      </Menu>
    </>
  );
}
