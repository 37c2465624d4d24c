import { Plus, X } from "lucide-react";
import { type ReactNode, useState } from "react";
import { Link } from "wouter";
import { useApi } from "~/api/queries";
import { useDebounced } from "~/lib/hooks";
import { Button, IconButton } from "~/ui/Button";
import { Dialog } from "~/ui/Dialog";
import { Loaded } from "~/ui/Feedback";
import { SearchInput } from "~/ui/Field";
import { StatusIcon } from "./status";

interface DependenciesProps {
  workspaceId: string;
  /** The task that waits, once it exists. */
  taskId?: string;
  value: string[];
  onChange: (ids: string[]) => void;
}

/** The tasks that must be done before one runs. */
export function Dependencies({ workspaceId, taskId, value, onChange }: DependenciesProps): ReactNode {
  const [isPicking, setPicking] = useState(false);
  return (
    <div>
      <ul>
        {value.map((id) => (
          <Dependency key={id} id={id} onRemove={() => onChange(value.filter((other) => other !== id))} />
        ))}
      </ul>
      <Button variant="ghost" icon={Plus} onClick={() => setPicking(true)} className="-ml-2.25 font-normal">
        Wait for a task
      </Button>
      {isPicking && (
        <TaskPicker
          workspaceId={workspaceId}
          isOffered={(id) => id !== taskId && !value.includes(id)}
          onPick={(id) => {
            setPicking(false);
            onChange([...value, id]);
          }}
          onClose={() => setPicking(false)}
        />
      )}
    </div>
  );
}

function Dependency({ id, onRemove }: { id: string; onRemove: () => void }): ReactNode {
  const task = useApi("/api/tasks/{id}", { id }).data;
  return (
    <li className="flex min-h-7 items-center gap-1.5">
      {task && <StatusIcon status={task.status} />}
      <Link href={`/tasks/${id}`} className="flex-1 truncate hover:underline">
        {task?.summary ?? "A task"}
      </Link>
      <IconButton icon={X} label={`Stop waiting for ${task?.summary ?? "it"}`} onClick={onRemove} className="-mr-1.5" />
    </li>
  );
}

interface TaskPickerProps {
  workspaceId: string;
  isOffered: (id: string) => boolean;
  onPick: (id: string) => void;
  onClose: () => void;
}

function TaskPicker({ workspaceId: id, isOffered, onPick, onClose }: TaskPickerProps): ReactNode {
  const [search, setSearch] = useState("");
  const q = useDebounced(search.trim());
  const found = useApi("/api/workspaces/{id}/tasks", { id, query: { q, limit: 30 } }, { keepPrevious: true });
  return (
    <Dialog title="Wait for a task" onClose={onClose}>
      <SearchInput label="Search tasks" value={search} onChange={setSearch} className="mx-4 shrink-0" />
      <div className="flex h-72 flex-col overflow-y-auto p-2">
        <Loaded query={found}>
          {({ tasks }) => {
            const offered = tasks.filter((task) => isOffered(task.id));
            if (offered.length === 0) return <p className="m-auto text-muted">No other task matches.</p>;
            return offered.map(({ id, status, summary }) => (
              <button
                key={id}
                type="button"
                onClick={() => onPick(id)}
                className="flex h-8 shrink-0 items-center gap-2 rounded-md px-2 text-left hover:bg-hover max-md:h-10"
              >
                <StatusIcon status={status} />
                <span className="truncate">{summary}</span>
              </button>
            ));
          }}
        </Loaded>
      </div>
    </Dialog>
  );
}
