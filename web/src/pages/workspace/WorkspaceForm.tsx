import type { ReactNode } from "react";
import { api } from "~/api/client";
import { useAction } from "~/api/queries";
import type { Workspace } from "~/api/types";
import { type Edits, useEdits } from "~/lib/hooks";
import { Section, SettingsForm } from "~/ui/Form";

/** An emptied field is null, which restores its default. */
type Editable = { [Key in keyof Workspace]: Workspace[Key] extends number ? number | null : Workspace[Key] };

interface WorkspaceFormProps {
  workspace: Workspace;
  title: string;
  description?: string;
  children: (edits: Edits<Editable>) => ReactNode;
}

/** One section of a workspace's settings, which saves only the fields that were changed in it. */
export function WorkspaceForm({ workspace, title, description, children }: WorkspaceFormProps): ReactNode {
  const edits = useEdits<Editable>(workspace);
  const save = useAction(() => api.put("/api/workspaces/{id}", { id: workspace.id, body: edits.changes }), {
    showsError: true,
    onSuccess: edits.reset,
  });
  return (
    <Section title={title} description={description}>
      <SettingsForm edits={edits} submission={save} onSubmit={save.mutate}>
        {children(edits)}
      </SettingsForm>
    </Section>
  );
}
