import { LayoutGrid, Plus, Upload } from "lucide-react";
import { type ReactNode, useState } from "react";
import { Link } from "wouter";
import { navigate } from "wouter/use-browser-location";
import { api } from "~/api/client";
import { useAction, useApi } from "~/api/queries";
import type { TaskStatus, Workspace } from "~/api/types";
import { plural } from "~/lib/format";
import { useDebounced } from "~/lib/hooks";
import { STATUS_TITLES, StatusIcon, TaskState } from "~/pages/task/status";
import { overlay } from "~/shell/Overlays";
import { Avatar } from "~/ui/Badge";
import { Button } from "~/ui/Button";
import { EmptyState, Loaded } from "~/ui/Feedback";
import { SearchInput } from "~/ui/Field";
import { Section } from "~/ui/Form";
import { Page, PageBody } from "~/ui/Page";
import { pickFiles } from "~/ui/pick-files";
import { Ago } from "~/ui/Time";
import { FirstRun } from "./FirstRun";

export default function HomePage(): ReactNode {
  const [search, setSearch] = useState("");
  const workspaces = useApi("/api/workspaces", { query: { q: useDebounced(search.trim()) } }, { keepPrevious: true });
  const importFile = useAction(
    (file: File) => api.post("/api/workspaces/import", { body: new Blob([file], { type: "application/json" }) }),
    { onSuccess: ({ id }) => navigate(`/workspaces/${id}`) },
  );
  const create = (
    <Button variant="primary" icon={Plus} onClick={() => overlay.set("new-workspace")}>
      New workspace
    </Button>
  );
  const actions = (
    <>
      <Button
        variant="ghost"
        icon={Upload}
        busy={importFile.isPending}
        onClick={() => pickFiles(([file]) => file && importFile.mutate(file), { accept: ".json" })}
      >
        <span className="max-md:sr-only">Import</span>
      </Button>
      {create}
    </>
  );

  return (
    <Page title="Workspaces" actions={actions}>
      <PageBody wide>
        <FirstRun />
        <TasksAcrossWorkspaces title="Needs you" status="in_review" />
        <TasksAcrossWorkspaces title="Running" status="in_progress" />
        <Section
          title="All workspaces"
          action={
            <SearchInput label="Search workspaces" value={search} onChange={setSearch} className="w-full sm:w-56" />
          }
        >
          <Loaded query={workspaces}>
            {({ workspaces }) =>
              workspaces.length > 0 ? (
                <ul className="grid grid-cols-1 gap-3 lg:grid-cols-2">
                  {workspaces.map((workspace) => (
                    <WorkspaceCard key={workspace.id} workspace={workspace} />
                  ))}
                </ul>
              ) : (
                <EmptyState icon={LayoutGrid} title={search ? "No workspace matches" : "No workspaces yet"}>
                  {search
                    ? "Search looks at titles. Try a shorter word."
                    : "A workspace is a team of agents and the tasks that they take turns on. Make one from a template to begin."}
                </EmptyState>
              )
            }
          </Loaded>
        </Section>
      </PageBody>
    </Page>
  );
}

function TasksAcrossWorkspaces({ title, status }: { title: string; status: TaskStatus }): ReactNode {
  const [limit, setLimit] = useState(6);
  const { data } = useApi("/api/tasks", { query: { status, limit } }, { keepPrevious: true });
  const workspaces = useApi("/api/workspaces", {}).data?.workspaces;
  if (!data || data.tasks.length === 0) return null;
  return (
    <Section title={title}>
      <ul className="card divide-y overflow-hidden">
        {data.tasks.map((task) => (
          <li key={task.id}>
            <Link href={`/tasks/${task.id}`} className="flex min-h-10 items-center gap-2.5 px-3 py-2 hover:bg-hover">
              <StatusIcon status={task.status} />
              <span className="flex min-w-0 flex-1 gap-x-3 max-lg:flex-col lg:items-center">
                <span className="truncate font-medium">{task.summary}</span>
                <TaskState task={task} className="shrink-0" />
              </span>
              <span className="max-w-44 truncate text-muted text-xs max-sm:hidden">
                {workspaces?.find(({ id }) => id === task.workspaceId)?.title}
              </span>
              <span className="w-7 text-right text-muted text-xs">
                <Ago time={task.updatedAt} short />
              </span>
            </Link>
          </li>
        ))}
        {data.pagination.hasMore && (
          <li>
            <button type="button" onClick={() => setLimit(limit + 25)} className="h-9 w-full text-muted hover:bg-hover">
              Show more of {data.pagination.total.toLocaleString("en")}
            </button>
          </li>
        )}
      </ul>
    </Section>
  );
}

function WorkspaceCard({ workspace }: { workspace: Workspace }): ReactNode {
  const { id, title, description, agentCount, taskCounts, lastActivityAt } = workspace;
  const counts: [TaskStatus, number][] = [
    ["todo", taskCounts.todo],
    ["in_progress", taskCounts.inProgress],
    ["in_review", taskCounts.inReview],
    ["done", taskCounts.done],
  ];
  return (
    <li>
      <Link href={`/workspaces/${id}`} className="card flex h-full flex-col gap-3 p-3.5 hover:border-line-strong">
        <span className="flex gap-3">
          <Avatar name={title} square large />
          <span className="-mt-1 min-w-0">
            <span className="block truncate font-semibold text-base">{title}</span>
            <span className="block truncate text-muted">{description.slice(0, 200) || "No description"}</span>
          </span>
        </span>
        <span className="flex items-center gap-3 text-muted text-xs">
          {counts.map(([status, count]) => (
            <span key={status} title={STATUS_TITLES[status]} className="flex items-center gap-1 tabular-nums">
              <StatusIcon status={status} />
              {count} <span className="sr-only">{STATUS_TITLES[status]}</span>
            </span>
          ))}
          <span className="ml-auto truncate">
            {plural(agentCount, "agent")} · <Ago time={lastActivityAt} />
          </span>
        </span>
      </Link>
    </li>
  );
}
