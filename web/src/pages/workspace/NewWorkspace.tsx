import type { ReactNode } from "react";
import { navigate } from "wouter/use-browser-location";
import { api } from "~/api/client";
import { useAction, useApi } from "~/api/queries";
import { useEdits } from "~/lib/hooks";
import { FormDialog } from "~/ui/Dialog";
import { Choices, Field, Input } from "~/ui/Field";
import { NO_PLACE, PlaceFields } from "./PlaceFields";

export default function NewWorkspace({ onClose }: { onClose: () => void }): ReactNode {
  const templates = useApi("/api/templates", {}).data?.templates ?? [];
  const { values, set } = useEdits({ title: "", template: templates[0]?.id ?? "", ...NO_PLACE });
  const create = useAction(
    () => api.post("/api/workspaces", { body: { ...values, template: values.template || null } }),
    {
      showsError: true,
      onSuccess({ id, agentCount }) {
        onClose();
        navigate(agentCount > 0 ? `/workspaces/${id}` : `/workspaces/${id}/agents`);
      },
    },
  );
  const teams = [
    ...templates.map(({ id, title, summary }) => ({ value: id, title, hint: summary })),
    { value: "", title: "Empty", hint: "No agents yet. Add your own, or ask Malamar in a chat." },
  ];
  return (
    <FormDialog
      wide
      title="New workspace"
      submitLabel="Create workspace"
      submission={create}
      onSubmit={create.mutate}
      onClose={onClose}
    >
      <Field label="Title">
        <Input required value={values.title} onChange={(title) => set({ title })} />
      </Field>
      <Choices
        label="Team"
        value={values.template}
        onChange={(template) => set({ template })}
        options={teams}
        className="sm:grid-cols-2"
      />
      <PlaceFields place={values} onChange={set} />
    </FormDialog>
  );
}
