import { type ReactNode, useState } from "react";
import { api } from "~/api/client";
import { useAction } from "~/api/queries";
import type { Workspace } from "~/api/types";
import { useDraft } from "~/lib/draft";
import { FormDialog } from "~/ui/Dialog";
import { Field, Input, Textarea } from "~/ui/Field";
import { toast } from "~/ui/Toasts";
import { Dependencies } from "./Dependencies";

export function NewTask({ workspace: { id }, onClose }: { workspace: Workspace; onClose: () => void }): ReactNode {
  const [summary, setSummary] = useDraft(`summary.${id}`);
  const [description, setDescription] = useDraft(`description.${id}`);
  const [dependsOn, setDependsOn] = useState<string[]>([]);
  const create = useAction(
    () => api.post("/api/workspaces/{id}/tasks", { id, body: { summary, description, dependsOn } }),
    {
      showsError: true,
      onSuccess(task) {
        setSummary("");
        setDescription("");
        onClose();
        toast({ title: task.summary, detail: "Task filed", href: `/tasks/${task.id}` });
      },
    },
  );
  return (
    <FormDialog
      wide
      title="New task"
      submitLabel="Create task"
      submission={create}
      onSubmit={create.mutate}
      onClose={onClose}
    >
      <Field label="Summary">
        <Input required value={summary} onChange={setSummary} placeholder="What should the agents do?" />
      </Field>
      <Field label="Description" hint="Markdown works here. Say what done looks like.">
        <Textarea value={description} onChange={setDescription} className="min-h-36" />
      </Field>
      <Dependencies workspaceId={id} value={dependsOn} onChange={setDependsOn} />
    </FormDialog>
  );
}
