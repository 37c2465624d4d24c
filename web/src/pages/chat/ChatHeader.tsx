import { ChevronLeft, Ellipsis, Pencil, Trash2 } from "lucide-react";
import { type ReactNode, useState } from "react";
import { navigate } from "wouter/use-browser-location";
import { api } from "~/api/client";
import { useAction } from "~/api/queries";
import type { Chat } from "~/api/types";
import { IconButton } from "~/ui/Button";
import { ConfirmDialog, FormDialog } from "~/ui/Dialog";
import { Field, Input } from "~/ui/Field";
import { Menu, MenuItem } from "~/ui/Menu";

export function ChatHeader({ chat: { id, title }, listHref }: { chat: Chat; listHref: string }): ReactNode {
  const [newTitle, setNewTitle] = useState<string | null>(null);
  const [isDeleting, setDeleting] = useState(false);
  const rename = useAction((title: string) => api.put("/api/chats/{id}", { id, body: { title } }), {
    showsError: true,
    onSuccess: () => setNewTitle(null),
  });
  const remove = useAction(() => api.delete("/api/chats/{id}", { id }), {
    showsError: true,
    leavesPage: true,
    onSuccess: () => navigate(listHref),
  });
  return (
    <div className="flex h-12 shrink-0 items-center gap-1.5 border-b px-2 lg:px-4">
      <IconButton icon={ChevronLeft} label="All chats" onClick={() => navigate(listHref)} className="lg:hidden" />
      <h2 className="flex-1 truncate font-medium">{title}</h2>
      <Menu trigger={<IconButton icon={Ellipsis} label="Chat actions" />}>
        <MenuItem icon={<Pencil />} onSelect={() => setNewTitle(title)}>
          Rename
        </MenuItem>
        <MenuItem danger icon={<Trash2 />} onSelect={() => setDeleting(true)}>
          Delete chat
        </MenuItem>
      </Menu>
      {newTitle !== null && (
        <FormDialog
          title="Rename chat"
          submitLabel="Rename"
          submission={rename}
          onSubmit={() => rename.mutate(newTitle)}
          onClose={() => setNewTitle(null)}
        >
          <Field label="Title">
            <Input required value={newTitle} onChange={setNewTitle} />
          </Field>
        </FormDialog>
      )}
      {isDeleting && (
        <ConfirmDialog
          title="Delete this chat?"
          submitLabel="Delete chat"
          submission={remove}
          onSubmit={remove.mutate}
          onClose={() => setDeleting(false)}
        >
          “{title}” is deleted for good, with its messages and attachments.
        </ConfirmDialog>
      )}
    </div>
  );
}
