import { Paperclip, X } from "lucide-react";
import type { ReactNode } from "react";
import { api } from "~/api/client";
import { useAction, useApi } from "~/api/queries";
import { IconButton } from "~/ui/Button";

/** The files that go with the user's next message. */
export function DraftAttachments({ chatId: id }: { chatId: string }): ReactNode {
  const attachments = useApi("/api/drafts/{id}", { id }).data?.attachments ?? [];
  const remove = useAction((name: string) => api.delete("/api/drafts/{id}/attachments/{name}", { id, name }));
  if (attachments.length === 0) return null;
  return (
    <ul aria-label="Attachments" className="flex flex-wrap gap-1.5 px-3 pt-1">
      {attachments.map(({ name }) => (
        <li key={name} className="flex min-w-0 items-center gap-1.5 rounded-md bg-hover pl-2 text-xs">
          <Paperclip className="size-3 text-muted" />
          <span className="truncate">{name}</span>
          <IconButton icon={X} label={`Remove ${name}`} onClick={() => remove.mutate(name)} className="*:size-3" />
        </li>
      ))}
    </ul>
  );
}
