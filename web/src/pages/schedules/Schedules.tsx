import { CalendarClock, Ellipsis, Pause, Pencil, Play, Plus, Trash2, Zap } from "lucide-react";
import { type ReactNode, useState } from "react";
import { Link } from "wouter";
import { navigate } from "wouter/use-browser-location";
import { api } from "~/api/client";
import { useAction, useApi } from "~/api/queries";
import type { Schedule, Workspace } from "~/api/types";
import { useCommands } from "~/lib/commands";
import { formatMoment } from "~/lib/format";
import { Badge } from "~/ui/Badge";
import { Button, IconButton } from "~/ui/Button";
import { ConfirmDialog } from "~/ui/Dialog";
import { EmptyState, Loaded, Note } from "~/ui/Feedback";
import { Section } from "~/ui/Form";
import { Menu, MenuItem, MenuSeparator } from "~/ui/Menu";
import { PageBody } from "~/ui/Page";
import { ScheduleDialog } from "./ScheduleDialog";

export default function Schedules({ workspace: { id } }: { workspace: Workspace }): ReactNode {
  const [isAdding, setAdding] = useState(false);
  useCommands("Schedules", [{ title: "Add schedule", icon: Plus, shortcut: "a", run: () => setAdding(true) }]);
  const add = (
    <Button icon={Plus} onClick={() => setAdding(true)}>
      Add schedule
    </Button>
  );
  return (
    <>
      <Loaded query={useApi("/api/workspaces/{id}/schedules", { id })}>
        {({ schedules }) =>
          schedules.length === 0 ? (
            <EmptyState icon={CalendarClock} title="No schedules yet" action={add}>
              A schedule files the same task again and again, such as a weekly update of dependencies.
            </EmptyState>
          ) : (
            <PageBody>
              <Section
                title="Schedules"
                description="Each skips its turn while its last task is unfinished, and catches up once after downtime."
                action={add}
              >
                <ul aria-label="Schedules" className="card divide-y">
                  {schedules.map((schedule) => (
                    <ScheduleRow key={schedule.id} schedule={schedule} />
                  ))}
                </ul>
              </Section>
            </PageBody>
          )
        }
      </Loaded>
      {isAdding && <ScheduleDialog workspaceId={id} onClose={() => setAdding(false)} />}
    </>
  );
}

function ScheduleRow({ schedule }: { schedule: Schedule }): ReactNode {
  const { id, summary, when, timeZone, isEnabled, nextAt, lastTaskId, lastFiledAt, lastSkippedAt, error } = schedule;
  const [dialog, setDialog] = useState<"edit" | "delete" | null>(null);
  const close = (): void => setDialog(null);
  const toggle = useAction(() => api.put("/api/schedules/{id}", { id, body: { isEnabled: !isEnabled } }));
  const run = useAction(() => api.post("/api/schedules/{id}/run", { id }), {
    onSuccess: (task) => navigate(`/tasks/${task.id}`),
  });
  const remove = useAction(() => api.delete("/api/schedules/{id}", { id }), { showsError: true });

  return (
    <li className="flex items-start gap-2 px-3.5 py-2.5">
      <div className="flex min-w-0 flex-1 flex-col gap-1">
        <div className="flex items-center gap-2">
          <h3 className="min-w-0">
            <button type="button" onClick={() => setDialog("edit")} className="block max-w-full truncate font-semibold">
              {summary}
            </button>
          </h3>
          {!isEnabled && <Badge>Paused</Badge>}
        </div>
        <p className="text-muted wrap-anywhere">
          {when.replace(/\.$/, "")} ({timeZone})
        </p>
        <p className="flex flex-wrap gap-x-4 gap-y-1 text-muted text-xs empty:hidden">
          {nextAt && <time dateTime={nextAt}>Next: {formatMoment(nextAt)}</time>}
          {lastTaskId && lastFiledAt && (
            <Link href={`/tasks/${lastTaskId}`} className="link">
              Last task: {formatMoment(lastFiledAt)}
            </Link>
          )}
          {lastSkippedAt && <span>Skipped {formatMoment(lastSkippedAt)}, as that task was unfinished</span>}
        </p>
        {error && <Note tone="warning">{error}</Note>}
      </div>
      <Menu trigger={<IconButton icon={Ellipsis} label={`Actions for ${summary}`} />}>
        <MenuItem icon={<Pencil />} onSelect={() => setDialog("edit")}>
          Edit
        </MenuItem>
        <MenuItem icon={<Zap />} onSelect={() => run.mutate()}>
          Run now
        </MenuItem>
        <MenuItem icon={isEnabled ? <Pause /> : <Play />} onSelect={() => toggle.mutate()}>
          {isEnabled ? "Pause" : "Resume"}
        </MenuItem>
        <MenuSeparator />
        <MenuItem danger icon={<Trash2 />} onSelect={() => setDialog("delete")}>
          Delete schedule
        </MenuItem>
      </Menu>
      {dialog === "edit" && <ScheduleDialog workspaceId={schedule.workspaceId} schedule={schedule} onClose={close} />}
      {dialog === "delete" && (
        <ConfirmDialog
          title="Delete this schedule?"
          submitLabel="Delete schedule"
          submission={remove}
          onSubmit={remove.mutate}
          onClose={close}
        >
          The tasks that it has filed stay.
        </ConfirmDialog>
      )}
    </li>
  );
}
