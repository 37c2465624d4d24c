import { toast } from "~/ui/Toasts";
import type { ServerEvent } from "./protocol";

/** Tells the user of a task that needs them, unless they are looking at it. */
export function announce({ type, data }: ServerEvent): void {
  const href = `/tasks/${data.taskId}`;
  if (location.pathname.startsWith(href)) return;
  const title = String(data.taskSummary);
  if (type === "task.error_occurred") {
    toast({ title, href, tone: "danger", detail: String(data.errorMessage) });
  } else if (type === "task.needs_human" && data.reason === "finished") {
    toast({ title, href, tone: "success", detail: "Ready for your review" });
  } else if (type === "task.needs_human" && data.reason !== "cancelled") {
    toast({ title, href, tone: "danger", detail: "The agents stopped, and need you" });
  }
}
