import type { ReactNode } from "react";
import type { Schemas } from "~/api/types";
import { formatMoment, plural } from "~/lib/format";
import { Note, Spinner } from "~/ui/Feedback";
import { Ago } from "~/ui/Time";

/** Whose connection it is, how far the sync has got, and what stops it. */
export function SyncState({ status }: { status: Schemas["GithubStatus"] }): ReactNode {
  const { login, syncedAt, pause, error, pendingJobs, failingJobs } = status;
  const isSyncing = pendingJobs > 0 && !pause;
  return (
    <div className="flex flex-col gap-2">
      <p role="status" className="flex flex-wrap items-center gap-x-1.5 text-muted">
        {isSyncing && <Spinner className="size-3.5" />}
        <span>
          {login ? `Connected as ${login}` : "Not signed in yet"}
          {isSyncing && ` · syncing, ${plural(pendingJobs, "step")} left`}
          {!isSyncing && syncedAt && (
            <>
              {" · synced "}
              <Ago time={syncedAt} />
            </>
          )}
          {failingJobs > 0 && ` · ${plural(failingJobs, "step")} failed, and will be tried again`}
        </span>
      </p>
      {pause && (
        <Note tone={pause.reason === "rate_limit" ? "warning" : "danger"}>
          {pause.message} The next try is at {formatMoment(pause.until)}.
        </Note>
      )}
      {error && !pause && <Note tone="danger">The repositories could not be listed. {error}</Note>}
    </div>
  );
}
