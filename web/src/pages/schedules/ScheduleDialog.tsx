import type { ReactNode } from "react";
import { api } from "~/api/client";
import { useAction, useApi } from "~/api/queries";
import type { Schedule } from "~/api/types";
import { formatMoment } from "~/lib/format";
import { useDebounced, useEdits } from "~/lib/hooks";
import { FormDialog } from "~/ui/Dialog";
import { Note } from "~/ui/Feedback";
import { Field, Input, Select, Textarea } from "~/ui/Field";

type Fields = Pick<Schedule, "summary" | "description" | "cron" | "timeZone">;

const WEEKDAYS = "0 9 * * 1-5";
const PRESETS = [
  { cron: "0 * * * *", title: "Every hour" },
  { cron: "0 2 * * *", title: "Every night" },
  { cron: WEEKDAYS, title: "Every weekday" },
  { cron: "0 9 * * 1", title: "Every Monday" },
  { cron: "0 9 1 * *", title: "Every month" },
];

const OWN_ZONE = Intl.DateTimeFormat().resolvedOptions().timeZone;

interface ScheduleDialogProps {
  workspaceId: string;
  /** Left out for a new schedule. */
  schedule?: Schedule;
  onClose: () => void;
}

export function ScheduleDialog({ workspaceId, schedule, onClose }: ScheduleDialogProps): ReactNode {
  const {
    values,
    changes,
    set: edit,
  } = useEdits<Fields>(schedule ?? { summary: "", description: "", cron: WEEKDAYS, timeZone: OWN_ZONE });
  const save = useAction(
    () =>
      schedule
        ? api.put("/api/schedules/{id}", { id: schedule.id, body: changes })
        : api.post("/api/workspaces/{id}/schedules", { id: workspaceId, body: values }),
    { showsError: true, onSuccess: onClose },
  );
  // The preview takes the place of a refusal once there is something new to say.
  const set = (more: Partial<Fields>): void => {
    if (save.error) save.reset();
    edit(more);
  };
  const zones = new Set([values.timeZone, OWN_ZONE, "UTC", ...Intl.supportedValuesOf("timeZone")].sort());

  return (
    <FormDialog
      wide
      title={schedule ? "Edit schedule" : "Add schedule"}
      submitLabel={schedule ? "Save" : "Add schedule"}
      submission={save}
      onSubmit={save.mutate}
      onClose={onClose}
    >
      <Field label="Summary" hint="Here and below, {date} and {time} are filled in for each task.">
        <Input
          required
          value={values.summary}
          onChange={(summary) => set({ summary })}
          placeholder="Update the dependencies, {date}"
        />
      </Field>
      <Field label="Description">
        <Textarea
          value={values.description}
          onChange={(description) => set({ description })}
          className="max-h-[28dvh]! min-h-24"
        />
      </Field>
      <div className="grid gap-4 sm:grid-cols-3">
        <Field label="Repeat">
          <Select value={values.cron} onChange={(cron) => set({ cron })}>
            {PRESETS.map(({ cron, title }) => (
              <option key={cron} value={cron}>
                {title}
              </option>
            ))}
            {PRESETS.every(({ cron }) => cron !== values.cron) && <option value={values.cron}>Custom</option>}
          </Select>
        </Field>
        <Field label="Cron pattern" hint="Minute, hour, day, month, weekday.">
          <Input required value={values.cron} onChange={(cron) => set({ cron })} className="font-mono" />
        </Field>
        <Field label="Time zone">
          <Select value={values.timeZone} onChange={(timeZone) => set({ timeZone })}>
            {[...zones].map((zone) => (
              <option key={zone}>{zone}</option>
            ))}
          </Select>
        </Field>
      </div>
      {!save.error && <Preview cron={values.cron} timeZone={values.timeZone} />}
    </FormDialog>
  );
}

function Preview({ cron: typed, timeZone }: Pick<Fields, "cron" | "timeZone">): ReactNode {
  const cron = useDebounced(typed.trim(), 300);
  const options = { enabled: cron !== "", keepPrevious: true };
  const { data, error } = useApi("/api/schedules/preview", { query: { cron, timeZone } }, options);
  if (error) return <Note tone="warning">{error.message}</Note>;
  return (
    data && (
      <Note>
        {data.when}
        <span className="block text-muted text-xs">Next, in your time: {data.times.map(formatMoment).join(" · ")}</span>
      </Note>
    )
  );
}
