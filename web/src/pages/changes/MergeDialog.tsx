import { type ReactNode, useState } from "react";
import { api } from "~/api/client";
import { useAction } from "~/api/queries";
import type { Branch, Schemas, Task } from "~/api/types";
import { FormDialog } from "~/ui/Dialog";
import { Choices, Field, Textarea } from "~/ui/Field";
import { toast } from "~/ui/Toasts";
import { ConflictNote } from "./branch";

type Strategy = Schemas["MergeStrategy"];

const STRATEGIES: { value: Strategy; title: string; hint: string }[] = [
  { value: "squash", title: "Squash", hint: "One commit with all the changes." },
  { value: "merge", title: "Merge commit", hint: "Keeps the commit of each run." },
];

export function MergeDialog({ task, branch, onClose }: { task: Task; branch: Branch; onClose: () => void }): ReactNode {
  const [strategy, setStrategy] = useState<Strategy>("squash");
  const [typed, setTyped] = useState<string | null>(null);
  const merge = useAction(
    () => api.post("/api/tasks/{id}/merge", { id: task.id, body: { strategy, message: typed } }),
    {
      showsError: true,
      onSuccess({ baseBranch }) {
        onClose();
        toast({ title: `Merged into ${baseBranch}`, tone: "success" });
      },
    },
  );
  // The note names the same files as the server's message, and offers a way out.
  const isConflict = branch.conflictFiles.some((path) => merge.error?.message.includes(path));
  return (
    <FormDialog
      wide
      title={`Merge into ${branch.baseBranch}`}
      submitLabel="Merge"
      submission={{ ...merge, error: isConflict ? null : merge.error }}
      onSubmit={merge.mutate}
      onClose={onClose}
    >
      <Choices label="Method" value={strategy} onChange={setStrategy} options={STRATEGIES} className="sm:grid-cols-2" />
      <Field label="Commit message" hint="Merging makes the task done. Your uncommitted edits are never overwritten.">
        <Textarea
          required
          value={typed ?? `${task.summary}\n\n${task.description}`.trim()}
          onChange={setTyped}
          className="max-h-[30dvh]! min-h-24 font-mono text-xs/5"
        />
      </Field>
      <ConflictNote task={task} branch={branch} onHandedOver={onClose} />
    </FormDialog>
  );
}
