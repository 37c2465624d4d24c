import { Flag, MessageSquare } from "lucide-react";
import { memo, type ReactNode } from "react";
import { Link } from "wouter";
import type { Task } from "~/api/types";
import { formatCost } from "~/lib/format";
import { PullRequestLine } from "~/pages/github/marks";
import { TaskMenu } from "~/pages/task/actions";
import { OwnerAvatar } from "~/pages/task/Owner";
import { TaskState } from "~/pages/task/status";
import { Badge } from "~/ui/Badge";
import { Ago } from "~/ui/Time";

export const DRAGGED_TASK = "application/x-malamar-task";

export const Card = memo(function Card({ task, onDelete }: { task: Task; onDelete: (task: Task) => void }): ReactNode {
  return (
    <article
      draggable
      onDragStart={({ dataTransfer }) => {
        dataTransfer.effectAllowed = "move";
        dataTransfer.setData(DRAGGED_TASK, task.id);
        // Only the types can be read before the drop, and a card's own column is no target.
        dataTransfer.setData(`${DRAGGED_TASK}-${task.status}`, task.id);
      }}
      className="group card relative flex flex-col gap-1.5 px-3 py-2.5 hover:border-line-strong"
    >
      <Link
        href={`/tasks/${task.id}`}
        draggable={false}
        className="line-clamp-3 font-medium wrap-anywhere after:absolute after:inset-0"
      >
        {task.summary}
      </Link>
      <TaskState task={task} />
      {task.pullRequest && <PullRequestLine summary={task.pullRequest} />}
      <div className="flex h-5 items-center gap-2.5 text-muted text-xs tabular-nums">
        <OwnerAvatar task={task} />
        {task.isPriority && (
          <Badge tone="danger">
            <Flag /> Priority
          </Badge>
        )}
        <Ago time={task.createdAt} short />
        {task.commentCount > 0 && (
          <span className="flex items-center gap-1">
            <MessageSquare role="img" aria-label="Comments" className="size-3" /> {task.commentCount}
          </span>
        )}
        {!!task.usage.costUsd && <span>{formatCost(task.usage.costUsd)}</span>}
        <TaskMenu
          task={task}
          onDelete={() => onDelete(task)}
          className="relative -mr-1.5 ml-auto pointer-fine:opacity-0 group-hover:opacity-100 focus:opacity-100 aria-expanded:opacity-100"
        />
      </div>
    </article>
  );
});
