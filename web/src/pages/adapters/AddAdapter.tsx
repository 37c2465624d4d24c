import type { ReactNode } from "react";
import { api } from "~/api/client";
import { useAction } from "~/api/queries";
import type { Schemas } from "~/api/types";
import { FormDialog } from "~/ui/Dialog";
import { Note } from "~/ui/Feedback";

export interface Candidate {
  component: Blob;
  preview: Schemas["AdapterPreview"];
}

export async function inspect(file: File): Promise<Candidate> {
  // A copy, so that what is added is what was shown even if the file changes meanwhile.
  const component = new Blob([await file.arrayBuffer()], { type: "application/wasm" });
  return { component, preview: await api.post("/api/adapters/inspect", { body: component }) };
}

/** Shows what an adapter would be trusted with, before it is installed. */
export function AddAdapter({ candidate, onClose }: { candidate: Candidate; onClose: () => void }): ReactNode {
  const { id, name, version, program, statePaths, replaces } = candidate.preview;
  const add = useAction(() => api.post("/api/adapters", { body: candidate.component }), {
    showsError: true,
    onSuccess: onClose,
  });
  const facts = [
    ["Id", id],
    ["Version", version],
    ["Program", program || "(from the settings)"],
    ["State folders", statePaths.map((path) => `~/${path}`).join(", ")],
  ].filter(([, value]) => value);
  return (
    <FormDialog
      title={`Add ${name}?`}
      submitLabel="Trust and add"
      submission={add}
      onSubmit={add.mutate}
      onClose={onClose}
    >
      <dl className="grid grid-cols-[auto_1fr] items-baseline gap-x-4 gap-y-1">
        {facts.map(([label, value]) => (
          <div key={label} className="contents">
            <dt className="text-muted">{label}</dt>
            <dd className="font-mono text-xs wrap-anywhere">{value}</dd>
          </div>
        ))}
      </dl>
      <Note tone="warning">
        The adapter can run this program with any arguments, as the user who runs Malamar. Add it only if you trust its
        author.
      </Note>
      {replaces && (
        <Note>
          {replaces === "bundled"
            ? `It overrides the bundled adapter “${id}”.`
            : `It replaces the “${id}” added before.`}
        </Note>
      )}
    </FormDialog>
  );
}
