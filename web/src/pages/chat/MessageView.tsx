import { ChevronRight, Paperclip, Wand } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { Agent, Message } from "~/api/types";
import { formatBytes } from "~/lib/format";
import { useSession } from "~/lib/session";
import { Markdown } from "~/markdown/Markdown";
import { Transcript } from "~/pages/transcript/Transcript";
import { Avatar } from "~/ui/Badge";
import { Dialog } from "~/ui/Dialog";
import { Note } from "~/ui/Feedback";
import { Ago } from "~/ui/Time";

const ATTACHED = /^Attached (.+) \((\d+) bytes\), stored at (.+)$/s;

export function MessageView({ message, agents }: { message: Message; agents: Agent[] }): ReactNode {
  const { role, authorName, message: text, actions, runId, createdAt } = message;
  const { hasAccounts } = useSession();
  if (role === "user") {
    return (
      <article
        aria-label={authorName}
        className="max-w-[85%] self-end whitespace-pre-wrap rounded-2xl rounded-br-md bg-hover px-3.5 py-2 text-base wrap-anywhere"
      >
        {hasAccounts && <span className="block font-medium text-muted text-xs">{authorName}</span>}
        {text}
      </article>
    );
  }
  if (role === "system") {
    const [, name, size, path] = ATTACHED.exec(text) ?? [];
    if (name) {
      return (
        <p title={path} className="card -my-1.5 flex h-9 max-w-[85%] items-center gap-2 self-end px-3">
          <Paperclip role="img" aria-label="Attached" className="size-3.5 text-muted" />
          <span className="truncate font-medium">{name}</span>
          <span className="shrink-0 text-muted text-xs">{formatBytes(Number(size))}</span>
        </p>
      );
    }
    // What went wrong in a run names that run. The rest are remarks, such as a change of agent.
    if (!runId && !text.startsWith("Action failed"))
      return <p className="text-center text-muted text-xs wrap-anywhere">{text}</p>;
    return (
      <Note tone="warning" action={runId && <TranscriptButton runId={runId} />}>
        {text}
      </Note>
    );
  }
  return (
    <article className="flex flex-col gap-1.5">
      <header className="flex items-center gap-2">
        <Avatar name={authorName} />
        <span className="truncate font-medium">{authorName}</span>
        <span className="mr-auto text-muted text-xs">
          <Ago time={createdAt} />
        </span>
        {runId && <TranscriptButton runId={runId} />}
      </header>
      <Markdown text={text} />
      {!!actions?.length && (
        <ul aria-label="Changes" className="card mt-1 divide-y">
          {actions.map((action, index) => (
            <ActionView key={index} action={action} agents={agents} />
          ))}
        </ul>
      )}
    </article>
  );
}

function TranscriptButton({ runId }: { runId: string }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <button type="button" onClick={() => setOpen(true)} className="text-muted text-xs/6 hover:text-ink">
        Transcript
      </button>
      {isOpen && (
        <Dialog wide title="Transcript" onClose={() => setOpen(false)}>
          <div className="flex h-[70dvh] min-h-0 flex-col border-t">
            <Transcript runId={runId} isRunning={false} />
          </div>
        </Dialog>
      )}
    </>
  );
}

const ACTION_TITLES: Record<string, string> = {
  create_agent: "Create agent",
  update_agent: "Update agent",
  delete_agent: "Delete agent",
  reorder_agents: "Reorder the agents",
  update_workspace: "Update the workspace",
  rename_chat: "Rename this chat",
};

function ActionView({ action, agents }: { action: Record<string, unknown>; agents: Agent[] }): ReactNode {
  const show = (value: unknown): string => {
    if (Array.isArray(value)) return value.map(show).join(", ");
    return typeof value === "string" ? (agents.find(({ id }) => id === value)?.name ?? value) : JSON.stringify(value);
  };
  const { type, ...rest } = action;
  const fields = Object.entries(rest).filter(([, value]) => value !== null);
  const subject = rest.name ?? rest.agent_id ?? rest.title ?? rest.agent_ids;
  return (
    <li>
      <details className="group">
        <summary className="flex h-9 items-center gap-2 px-3">
          <Wand className="size-3.5 text-accent" />
          <span className="shrink-0 font-medium">{ACTION_TITLES[String(type)] ?? show(type)}</span>
          <span className="flex-1 truncate text-muted">{subject != null && show(subject)}</span>
          <ChevronRight className="size-3.5 text-muted transition group-open:rotate-90" />
        </summary>
        <dl className="grid grid-cols-[auto_1fr] gap-x-4 gap-y-1 px-3 pb-3">
          {fields.map(([key, value]) => (
            <div key={key} className="contents">
              <dt className="text-muted">{key.replaceAll("_", " ")}</dt>
              <dd className="whitespace-pre-wrap wrap-anywhere">{show(value)}</dd>
            </div>
          ))}
        </dl>
      </details>
    </li>
  );
}
