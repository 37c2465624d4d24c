import { Bot, ChevronRight, ScrollText } from "lucide-react";
import { type ReactNode, useState } from "react";
import { useApi } from "~/api/queries";
import type { Schemas } from "~/api/types";
import { formatMoment, plural } from "~/lib/format";
import { useDebounced } from "~/lib/hooks";
import { Avatar } from "~/ui/Badge";
import { Button } from "~/ui/Button";
import { EmptyState, Loaded } from "~/ui/Feedback";
import { SearchInput, Select } from "~/ui/Field";
import { Section } from "~/ui/Form";
import { PageBody } from "~/ui/Page";

const AT_A_TIME = 50;
const ACTOR_TYPES = { user: "All people", agent: "Agents", system: "The system" };
const NOUNS = {
  task: "Tasks",
  chat: "Chats",
  agent: "Agents and their runs",
  workspace: "Workspaces",
  user: "Accounts and sign-ins",
  token: "API tokens",
  settings: "Settings",
  adapter: "Adapters",
  github: "GitHub",
};
const NO_FILTER = { q: "", actor: "", action: "", workspaceId: "" };

export default function AuditLog(): ReactNode {
  const [filter, setFilter] = useState(NO_FILTER);
  /** Where each page before this one ended. */
  const [ends, setEnds] = useState<number[]>([]);
  const narrow = (change: Partial<typeof filter>): void => {
    setFilter({ ...filter, ...change });
    setEnds([]);
  };
  const { actor, action, workspaceId } = filter;
  const who = Object.hasOwn(ACTOR_TYPES, actor) ? { actorType: actor as Schemas["ActorType"] } : { actorId: actor };
  const q = useDebounced(filter.q.trim());
  const query = { ...who, q, action, workspaceId, before: ends.at(-1), limit: AT_A_TIME };
  const log = useApi("/api/audit", { query }, { keepPrevious: true });
  const users = useApi("/api/users", {}).data?.users ?? [];
  const workspaces = useApi("/api/workspaces", {}).data?.workspaces ?? [];

  return (
    <PageBody wide>
      <Section title="Audit log" description="Who did what, and when. Entries cannot be changed or deleted.">
        <div className="grid grid-cols-2 gap-2 lg:grid-cols-4">
          <SearchInput label="Search the log" value={filter.q} onChange={(q) => narrow({ q })} />
          <Select aria-label="Who" value={actor} onChange={(actor) => narrow({ actor })}>
            {options("Anyone", [...Object.entries(ACTOR_TYPES), ...users.map(({ id, name }) => [id, name])])}
          </Select>
          <Select aria-label="What" value={action} onChange={(action) => narrow({ action })}>
            {options("Anything", Object.entries(NOUNS))}
          </Select>
          <Select aria-label="Where" value={workspaceId} onChange={(workspaceId) => narrow({ workspaceId })}>
            {options(
              "Anywhere",
              workspaces.map(({ id, title }) => [id, title]),
            )}
          </Select>
        </div>
        <Loaded query={log}>
          {({ entries, pagination }) =>
            entries.length === 0 ? (
              <EmptyState icon={ScrollText} title="No entry matches" />
            ) : (
              <>
                <ul aria-label="Entries" className="card divide-y">
                  {entries.map((entry) => (
                    <Entry key={entry.seq} entry={entry} />
                  ))}
                </ul>
                <div className="flex items-center gap-2">
                  <p className="flex-1 text-muted">
                    {plural(pagination.total + ends.length * AT_A_TIME, "entry", "entries")}
                  </p>
                  <Button disabled={ends.length === 0} onClick={() => setEnds(ends.slice(0, -1))}>
                    Newer
                  </Button>
                  <Button
                    disabled={!pagination.hasMore || log.isPlaceholderData}
                    onClick={() => setEnds([...ends, entries.at(-1)?.seq ?? 0])}
                  >
                    Older
                  </Button>
                </div>
              </>
            )
          }
        </Loaded>
      </Section>
    </PageBody>
  );
}

function options(all: string, choices: string[][]): ReactNode {
  return [["", all], ...choices].map(([value, title]) => (
    <option key={value} value={value}>
      {title}
    </option>
  ));
}

function Entry({ entry }: { entry: Schemas["AuditEntry"] }): ReactNode {
  const { at, actorType, actorName, action, subjectType, subjectId, subjectName, details } = entry;
  const facts = Object.entries({ at, [subjectType]: subjectId, ...details }).filter(([, value]) => value !== null);
  return (
    <li>
      <details className="group">
        <summary className="flex flex-wrap items-center gap-x-3 gap-y-0.5 px-3.5 py-2">
          <span className="flex min-w-0 items-center gap-2 max-lg:flex-1 lg:w-36">
            {actorType === "system" ? <Bot className="mx-0.5 text-muted" /> : <Avatar name={actorName} />}
            <span className="truncate font-medium">{actorName}</span>
          </span>
          <span className="flex min-w-0 items-baseline gap-3 max-lg:order-last max-lg:w-full lg:flex-1">
            <code className="shrink-0 text-muted text-xs lg:w-48">{action}</code>
            <span className="truncate">{subjectName}</span>
          </span>
          <time dateTime={at} className="text-muted text-xs tabular-nums">
            {formatMoment(at)}
          </time>
          <ChevronRight className="size-3.5 text-muted transition group-open:rotate-90" />
        </summary>
        <dl className="grid grid-cols-[auto_1fr] gap-x-4 gap-y-1 px-3.5 pb-3 text-xs">
          {facts.map(([key, value]) => (
            <div key={key} className="contents">
              <dt className="text-muted">{key}</dt>
              <dd className="wrap-anywhere">{typeof value === "string" ? value : JSON.stringify(value)}</dd>
            </div>
          ))}
        </dl>
      </details>
    </li>
  );
}
