import { Search, Trash2 } from "lucide-react";
import { type ReactNode, useRef, useState } from "react";
import { Link, useSearchParams } from "wouter";
import { api } from "~/api/client";
import { useAction } from "~/api/queries";
import type { Task, TaskStatus, Workspace } from "~/api/types";
import { useCommands } from "~/lib/commands";
import { formatCount, plural } from "~/lib/format";
import { useDebounced, useMinimumWidth } from "~/lib/hooks";
import { DeleteTask } from "~/pages/task/actions";
import { STATUS_TITLES, STATUSES } from "~/pages/task/status";
import { buttonClass, IconButton } from "~/ui/Button";
import { ConfirmDialog } from "~/ui/Dialog";
import { Note } from "~/ui/Feedback";
import { SearchInput, Segments } from "~/ui/Field";
import { Column } from "./Column";
import { QuickAdd } from "./QuickAdd";

export default function Board({ workspace }: { workspace: Workspace }): ReactNode {
  const { id, taskCounts } = workspace;
  const counts = { ...taskCounts, in_progress: taskCounts.inProgress, in_review: taskCounts.inReview };
  const [filter, setFilter] = useState("");
  const q = useDebounced(filter.trim());
  const filterInput = useRef<HTMLInputElement>(null);
  const [deleting, setDeleting] = useState<Task | "done" | null>(null);

  // A narrow window shows one column. It is in the address, so that Back from a task returns to it.
  const isWide = useMinimumWidth("lg");
  const [parameters, setParameters] = useSearchParams();
  const [mostUrgent] = useState(() => (["in_review", "in_progress"] as const).find((status) => counts[status] > 0));
  const chosen = STATUSES.find((status) => status === parameters.get("column")) ?? mostUrgent ?? "todo";
  const choose = (column: TaskStatus): void => setParameters({ column }, { replace: true });

  useCommands("Board", [
    { title: "Filter tasks", icon: Search, shortcut: "/", run: () => filterInput.current?.focus() },
    counts.done > 0 && { title: "Delete all done tasks", icon: Trash2, run: () => setDeleting("done") },
  ]);

  return (
    <div className="flex min-h-0 flex-1 flex-col gap-2.5 px-2 pt-2.5 md:px-3 md:pt-3">
      {workspace.agentCount === 0 && (
        <Note
          tone="warning"
          action={
            <Link href={`/workspaces/${id}/agents`} className={buttonClass()}>
              Add agents
            </Link>
          }
        >
          This workspace has no agents, so its tasks go straight to In Review.
        </Note>
      )}
      <div className="flex items-start gap-2">
        <QuickAdd workspaceId={id} />
        <SearchInput
          ref={filterInput}
          label="Filter"
          value={filter}
          onChange={setFilter}
          className="ml-auto w-28 shrink-0 sm:w-56"
        />
      </div>
      {!isWide && (
        <Segments
          label="Column"
          value={chosen}
          onChange={choose}
          className="*:px-1"
          options={STATUSES.map((value) => ({ value, title: `${STATUS_TITLES[value]} ${formatCount(counts[value])}` }))}
        />
      )}
      <div className="grid min-h-0 flex-1 auto-cols-fr grid-flow-col gap-2.5 pb-2 md:pb-3">
        {(isWide ? STATUSES : [chosen]).map((status) => (
          <Column
            key={status}
            workspaceId={id}
            status={status}
            q={q}
            onDelete={setDeleting}
            action={
              status === "done" &&
              counts.done > 0 && (
                <IconButton icon={Trash2} label="Delete all done tasks" onClick={() => setDeleting("done")} />
              )
            }
          />
        ))}
      </div>
      {deleting === "done" && <DeleteDone workspace={workspace} onClose={() => setDeleting(null)} />}
      {deleting && deleting !== "done" && (
        <DeleteTask task={deleting} onClose={() => setDeleting(null)} onDeleted={() => setDeleting(null)} />
      )}
    </div>
  );
}

function DeleteDone({
  workspace: { id, taskCounts },
  onClose,
}: {
  workspace: Workspace;
  onClose: () => void;
}): ReactNode {
  const remove = useAction(() => api.delete("/api/workspaces/{id}/tasks/done", { id }), {
    showsError: true,
    onSuccess: onClose,
  });
  return (
    <ConfirmDialog
      title="Delete all done tasks?"
      submitLabel={`Delete ${plural(taskCounts.done, "task")}`}
      submission={remove}
      onSubmit={remove.mutate}
      onClose={onClose}
    >
      Every task in Done, whatever the filter shows, is deleted for good with its comments and transcripts.
    </ConfirmDialog>
  );
}
