import type { ReactNode } from "react";
import { api, type Body } from "~/api/client";
import { useAction } from "~/api/queries";
import { type Edits, useEdits } from "~/lib/hooks";
import { SettingsForm } from "~/ui/Form";

interface ServerFormProps<Saved> {
  /** The part of the server's settings that this form edits. */
  saved: Saved;
  /** Puts the changed fields where that part belongs. */
  toRequest: (changes: Partial<Saved>) => Body<"put", "/api/settings">;
  footer?: (edits: Edits<Saved>) => ReactNode;
  bare?: boolean;
  children: (edits: Edits<Saved>) => ReactNode;
}

export function ServerForm<Saved extends object>({
  saved,
  toRequest,
  footer,
  bare,
  children,
}: ServerFormProps<Saved>): ReactNode {
  const edits = useEdits(saved);
  const save = useAction(() => api.put("/api/settings", { body: toRequest(edits.changes) }), {
    showsError: true,
    onSuccess: edits.reset,
  });
  return (
    <SettingsForm edits={edits} submission={save} onSubmit={save.mutate} footer={footer?.(edits)} bare={bare}>
      {children(edits)}
    </SettingsForm>
  );
}
