import clsx from "clsx";
import { CheckCheck, Inbox } from "lucide-react";
import { type ReactNode, useState } from "react";
import { Link } from "wouter";
import { api } from "~/api/client";
import { useAction, useApi } from "~/api/queries";
import type { Schemas } from "~/api/types";
import { UnreadDot } from "~/ui/Badge";
import { Button } from "~/ui/Button";
import { EmptyState, Loaded } from "~/ui/Feedback";
import { Switch } from "~/ui/Field";
import { Page, PageBody } from "~/ui/Page";
import { Ago } from "~/ui/Time";
import { canNotify, isNotifying, setNotifying } from "./browser-notifications";
import { KINDS } from "./kinds";

const AT_A_TIME = 50;
const COLORS = { success: "text-success", danger: "text-danger", info: "text-info" };

export default function NotificationsPage(): ReactNode {
  const [limit, setLimit] = useState(AT_A_TIME);
  const list = useApi("/api/notifications", { query: { limit } }, { keepPrevious: true });
  const readAll = useAction(() => api.post("/api/notifications/read", {}));
  const actions = (
    <Button
      icon={CheckCheck}
      disabled={!list.data?.unreadCount}
      busy={readAll.isPending}
      onClick={() => readAll.mutate()}
    >
      Mark all read
    </Button>
  );
  return (
    <Page title="Notifications" actions={actions}>
      <PageBody>
        <BrowserSwitch />
        <Loaded query={list}>
          {({ notifications, pagination }) =>
            notifications.length === 0 ? (
              <EmptyState icon={Inbox} title="Nothing needs you">
                You hear here when the agents finish a task of yours, fail at it, or need your word.
              </EmptyState>
            ) : (
              <>
                <ul aria-label="Notifications" className="card divide-y overflow-hidden">
                  {notifications.map((notification) => (
                    <Row key={notification.id} notification={notification} />
                  ))}
                </ul>
                {pagination.hasMore && (
                  <Button onClick={() => setLimit(limit + AT_A_TIME)} className="self-center">
                    Show older
                  </Button>
                )}
              </>
            )
          }
        </Loaded>
      </PageBody>
    </Page>
  );
}

function Row({ notification }: { notification: Schemas["Notification"] }): ReactNode {
  const { kind, taskId, taskSummary, workspaceTitle, message, createdAt, readAt } = notification;
  const { icon: Icon, text, tone } = KINDS[kind];
  return (
    <li>
      <Link href={`/tasks/${taskId}`} className="flex gap-3 px-3.5 py-2.5 -outline-offset-2 hover:bg-hover">
        <Icon className={clsx("mt-0.5", readAt ? "text-muted" : COLORS[tone])} />
        <span className="min-w-0 flex-1">
          <span className={clsx("block truncate", !readAt && "font-semibold")}>{taskSummary}</span>
          <span className="block truncate text-muted text-xs">
            {text} · {workspaceTitle}
          </span>
          {message && <span className="mt-1 line-clamp-2 text-muted wrap-anywhere">{message}</span>}
        </span>
        <span className="flex h-5 items-center gap-2 text-muted text-xs">
          <Ago time={createdAt} short />
          {!readAt && <UnreadDot />}
        </span>
      </Link>
    </li>
  );
}

function BrowserSwitch(): ReactNode {
  const [state, setState] = useState<"on" | "off" | "blocked">(isNotifying() ? "on" : "off");
  if (!canNotify) return null;
  const change = async (isWanted: boolean): Promise<void> =>
    setState((await setNotifying(isWanted)) ? "on" : isWanted ? "blocked" : "off");
  return (
    <div className="card -mb-4 px-3.5 py-2.5">
      <Switch
        label="Notify me in this browser"
        hint={
          state === "blocked"
            ? "The browser has blocked them. Allow notifications in its settings for this site."
            : "While Malamar is open in a tab that you are not looking at."
        }
        value={state === "on"}
        onChange={change}
      />
    </div>
  );
}
