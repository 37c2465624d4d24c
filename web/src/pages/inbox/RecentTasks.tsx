import type { ReactNode } from "react";
import { useRoute } from "wouter";
import { StatusIcon } from "~/pages/task/status";
import { SidebarHeading, SidebarLink } from "~/shell/SidebarLink";
import { UnreadDot } from "~/ui/Badge";
import { useFeed } from "./feed";

export function RecentTasks(): ReactNode {
  const entries = useFeed()?.entries ?? [];
  const [, open] = useRoute("/tasks/:id/*?");
  if (entries.length === 0) return null;
  return (
    <section aria-label="Recent tasks" className="flex flex-col gap-px">
      <SidebarHeading title="Recent tasks" />
      {entries.map(({ task: { id, summary, status }, isUnread }) => (
        <SidebarLink
          key={id}
          href={`/tasks/${id}`}
          title={summary}
          icon={
            <span className="mx-0.5">
              <StatusIcon status={status} />
            </span>
          }
          isCurrent={id === open?.id}
          isQuiet={!isUnread}
        >
          {isUnread && id !== open?.id && <UnreadDot />}
        </SidebarLink>
      ))}
    </section>
  );
}

/** The number of unread notifications. */
export function UnreadCount(): ReactNode {
  const count = useFeed()?.unreadCount;
  if (!count) return null;
  return (
    <span className="min-w-4.5 rounded-full bg-primary px-1.5 text-center font-medium text-white text-xs/4.5 tabular-nums">
      {count > 99 ? "99+" : count}
      <span className="sr-only"> unread</span>
    </span>
  );
}
