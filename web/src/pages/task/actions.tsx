import { CircleStop, Ellipsis, Flag, FlagOff, Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import { api } from "~/api/client";
import { useAction } from "~/api/queries";
import type { Task, TaskStatus } from "~/api/types";
import { IconButton } from "~/ui/Button";
import { ConfirmDialog } from "~/ui/Dialog";
import { Menu, MenuItem, MenuSeparator } from "~/ui/Menu";
import { STATUS_TITLES, STATUSES, StatusIcon } from "./status";

export interface TaskActions {
  /** Whether agents work on it, so that it can be prioritised and cancelled. */
  isOpen: boolean;
  move: (status: TaskStatus) => void;
  togglePriority: () => void;
  cancel: () => void;
}

export function useTaskActions({ id, status, isPriority }: Task): TaskActions {
  const { mutate } = useAction((request: () => Promise<unknown>) => request());
  return {
    isOpen: status === "todo" || status === "in_progress",
    move: (status) => mutate(() => api.put("/api/tasks/{id}", { id, body: { status } })),
    togglePriority: () =>
      mutate(() => api.post("/api/tasks/{id}/prioritize", { id, body: { isPriority: !isPriority } })),
    cancel: () => mutate(() => api.post("/api/tasks/{id}/cancel", { id })),
  };
}

export function StatusItems({ task }: { task: Task }): ReactNode {
  const { move } = useTaskActions(task);
  return STATUSES.map((status) => (
    <MenuItem
      key={status}
      icon={<StatusIcon status={status} />}
      checked={status === task.status}
      onSelect={() => move(status)}
    >
      {STATUS_TITLES[status]}
    </MenuItem>
  ));
}

interface TaskMenuProps {
  task: Task;
  onDelete: () => void;
  className?: string;
}

export function TaskMenu({ task, onDelete, className }: TaskMenuProps): ReactNode {
  return (
    <Menu trigger={<IconButton icon={Ellipsis} label="Task actions" className={className} />}>
      <StatusItems task={task} />
      <MenuSeparator />
      <LoopItems task={task} />
      <MenuItem danger icon={<Trash2 />} onSelect={onDelete}>
        Delete task
      </MenuItem>
    </Menu>
  );
}

function LoopItems({ task }: { task: Task }): ReactNode {
  const { isOpen, togglePriority, cancel } = useTaskActions(task);
  return (
    <>
      {(isOpen || task.isPriority) && (
        <MenuItem icon={task.isPriority ? <FlagOff /> : <Flag />} onSelect={togglePriority}>
          {task.isPriority ? "Remove priority" : "Prioritise"}
        </MenuItem>
      )}
      {isOpen && (
        <MenuItem icon={<CircleStop />} onSelect={cancel}>
          Cancel task
        </MenuItem>
      )}
    </>
  );
}

interface DeleteTaskProps {
  task: Task;
  onClose: () => void;
  onDeleted: () => void;
}

export function DeleteTask({ task: { id, summary }, onClose, onDeleted }: DeleteTaskProps): ReactNode {
  const remove = useAction(() => api.delete("/api/tasks/{id}", { id }), {
    showsError: true,
    leavesPage: true,
    onSuccess: onDeleted,
  });
  return (
    <ConfirmDialog
      title="Delete this task?"
      submitLabel="Delete task"
      submission={remove}
      onSubmit={remove.mutate}
      onClose={onClose}
    >
      “{summary}” is stopped and deleted for good, with its comments and transcripts.
    </ConfirmDialog>
  );
}
