import { useQueries } from "@tanstack/react-query";
import clsx from "clsx";
import { type ReactNode, useCallback, useState } from "react";
import { api } from "~/api/client";
import { apiQuery, useAction, useApi } from "~/api/queries";
import type { Task, TaskStatus } from "~/api/types";
import { STATUS_TITLES, StatusIcon } from "~/pages/task/status";
import { Loaded } from "~/ui/Feedback";
import { VirtualList } from "~/ui/VirtualList";
import { Card, DRAGGED_TASK } from "./Card";

const PAGE_SIZE = 50;

const EMPTY_HINTS: Record<TaskStatus, string> = {
  todo: "New tasks wait here for their turn.",
  in_progress: "The task that agents are working on shows here.",
  in_review: "Tasks come here when they need you.",
  done: "Move a task here once you are happy with it.",
};

interface ColumnProps {
  workspaceId: string;
  status: TaskStatus;
  q: string;
  action: ReactNode;
  onDelete: (task: Task) => void;
}

/** Fetches its first page and the pages in view, so a column of any length costs the same. */
export function Column({ workspaceId: id, status, q, action, onDelete }: ColumnProps): ReactNode {
  const page = (number: number) => ({ id, query: { status, q, limit: PAGE_SIZE, offset: number * PAGE_SIZE } });
  const firstPage = useApi("/api/workspaces/{id}/tasks", page(0), { keepPrevious: true });
  const [range, setRange] = useState({ from: 0, to: 0 });
  const onRange = useCallback((first: number, last: number) => {
    const [from, to] = [Math.floor(first / PAGE_SIZE), Math.floor(last / PAGE_SIZE)];
    setRange((range) => (range.from === from && range.to === to ? range : { from, to }));
  }, []);
  const numbers = Array.from({ length: range.to - range.from + 1 }, (_, index) => range.from + index);
  const pages = useQueries({ queries: numbers.map((number) => apiQuery("/api/workspaces/{id}/tasks", page(number))) });
  const taskAt = (index: number): Task | undefined =>
    (index < PAGE_SIZE ? firstPage : pages[Math.floor(index / PAGE_SIZE) - range.from])?.data?.tasks[index % PAGE_SIZE];

  const move = useAction((id: string) => api.put("/api/tasks/{id}", { id, body: { status } }));
  const [isTarget, setTarget] = useState(false);

  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: each card's menu moves it without a pointer
    <div
      data-column={status}
      onDragOver={(event) => {
        const { types } = event.dataTransfer;
        if (!types.includes(DRAGGED_TASK) || types.includes(`${DRAGGED_TASK}-${status}`)) return;
        event.preventDefault();
        setTarget(true);
      }}
      onDragLeave={() => setTarget(false)}
      onDrop={(event) => {
        event.preventDefault();
        setTarget(false);
        move.mutate(event.dataTransfer.getData(DRAGGED_TASK));
      }}
      className={clsx(
        "flex min-h-0 min-w-0 flex-col rounded-lg",
        isTarget ? "bg-accent/8 ring-1 ring-accent/50" : "bg-sunken",
      )}
    >
      <div className="flex h-10 shrink-0 items-center gap-2 pr-1.5 pl-3">
        <StatusIcon status={status} />
        <h2 className="font-medium">{STATUS_TITLES[status]}</h2>
        <span className="mr-auto text-muted tabular-nums">{firstPage.data?.pagination.total.toLocaleString("en")}</span>
        {action}
      </div>
      <Loaded query={firstPage}>
        {({ pagination: { total } }) =>
          total === 0 ? (
            <p className="mx-2 text-balance rounded-lg border border-dashed px-4 py-6 text-center text-muted text-xs">
              {q ? "No task here matches." : EMPTY_HINTS[status]}
            </p>
          ) : (
            <VirtualList
              label={STATUS_TITLES[status]}
              count={total}
              estimatedHeight={76}
              onRange={onRange}
              className="rounded-b-lg"
            >
              {(index) => {
                const task = taskAt(index);
                return (
                  <div className="px-2 pb-2">
                    {task ? <Card key={task.id} task={task} onDelete={onDelete} /> : <div className="card h-17" />}
                  </div>
                );
              }}
            </VirtualList>
          )
        }
      </Loaded>
    </div>
  );
}
