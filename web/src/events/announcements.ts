import { notifyInBrowser } from "~/pages/inbox/browser-notifications";
import { isOwnTask } from "~/pages/inbox/feed";
import { KINDS, type NotificationKind } from "~/pages/inbox/kinds";
import { toast } from "~/ui/Toasts";
import type { ServerEvent } from "./protocol";

/** Tells the user of a task of theirs that needs them, unless they are looking at it. */
export function announce({ type, data }: ServerEvent): void {
  const href = `/tasks/${data.taskId}`;
  const title = String(data.taskSummary);
  const isElsewhere = !location.pathname.startsWith(href);
  if (type === "inbox.notified") {
    const { text, tone } = KINDS[data.kind as NotificationKind];
    notifyInBrowser(title, text, href);
    if (isElsewhere) toast({ title, href, tone, detail: text });
  } else if (type === "task.error_occurred" && isElsewhere && isOwnTask(data.taskId)) {
    toast({ title, href, tone: "danger", detail: String(data.errorMessage) });
  }
}
