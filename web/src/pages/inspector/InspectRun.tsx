import { Microscope } from "lucide-react";
import { type ReactNode, useState } from "react";
import { useApi } from "~/api/queries";
import type { Run } from "~/api/types";
import { useSession } from "~/lib/session";
import { IconButton } from "~/ui/Button";
import { CopyButton } from "~/ui/CopyButton";
import { Dialog } from "~/ui/Dialog";
import { Loaded } from "~/ui/Feedback";

/** Shows an admin the command and the input file of a run. */
export function InspectRun({ run }: { run: Run }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  if (!useSession().user.isAdmin) return null;
  return (
    <>
      <IconButton icon={Microscope} label="Command and input" onClick={() => setOpen(true)} className="-my-1" />
      {isOpen && (
        <Dialog wide title={`What ${run.agentName} was given`} onClose={() => setOpen(false)}>
          <Given id={run.id} />
        </Dialog>
      )}
    </>
  );
}

function quote(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

function Given({ id }: { id: string }): ReactNode {
  return (
    <Loaded query={useApi("/api/inspector/runs/{id}", { id })}>
      {({ command, input }) => (
        <div className="flex flex-col gap-4 overflow-y-auto px-4 pb-4">
          <Text title="Command" text={command.map(quote).join(" ")} />
          <Text title="Input file" text={input} />
        </div>
      )}
    </Loaded>
  );
}

function Text({ title, text }: { title: string; text: string | null }): ReactNode {
  return (
    <section aria-label={title} className="flex flex-col gap-1">
      <div className="flex items-center justify-between">
        <h3 className="font-medium">{title}</h3>
        {text && <CopyButton text={text} label={`Copy the ${title.toLowerCase()}`} />}
      </div>
      {text ? (
        <pre className="whitespace-pre-wrap rounded-lg border bg-sunken p-3 text-xs wrap-anywhere">{text}</pre>
      ) : (
        <p className="text-muted">None was recorded for this run.</p>
      )}
    </section>
  );
}
