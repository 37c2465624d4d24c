import type { ReactNode } from "react";
import { MODIFIER_KEY, offeredCommands } from "~/lib/commands";
import { Keys } from "~/ui/Badge";
import { Dialog } from "~/ui/Dialog";

const ANYWHERE = {
  heading: "Anywhere",
  commands: [
    { title: "Command palette", shortcut: `${MODIFIER_KEY} k` },
    { title: "Send a form or a comment", shortcut: `${MODIFIER_KEY} Enter` },
  ],
};

export default function Shortcuts({ onClose }: { onClose: () => void }): ReactNode {
  return (
    <Dialog title="Keyboard shortcuts" onClose={onClose}>
      <div tabIndex={0} className="flex flex-col gap-4 overflow-y-auto px-4 pb-4 outline-none">
        {[...offeredCommands(), ANYWHERE].map(({ heading, commands }) => (
          <section key={heading}>
            <h3 className="mb-1 font-medium text-muted text-xs">{heading}</h3>
            {commands.map(
              ({ title, shortcut }) =>
                shortcut && (
                  <p key={title} className="flex h-7 items-center justify-between">
                    {title} <Keys keys={shortcut} />
                  </p>
                ),
            )}
          </section>
        ))}
      </div>
    </Dialog>
  );
}
