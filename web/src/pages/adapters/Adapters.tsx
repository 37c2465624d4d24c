import { Trash2, Upload } from "lucide-react";
import { type ReactNode, useState } from "react";
import { api } from "~/api/client";
import { useAction, useApi } from "~/api/queries";
import type { Adapter } from "~/api/types";
import { Badge } from "~/ui/Badge";
import { Button, IconButton } from "~/ui/Button";
import { ConfirmDialog } from "~/ui/Dialog";
import { ErrorNote, Loaded, Note, Spinner } from "~/ui/Feedback";
import { Section } from "~/ui/Form";
import { PageBody } from "~/ui/Page";
import { pickFiles } from "~/ui/pick-files";
import { AddAdapter, type Candidate, inspect } from "./AddAdapter";

export default function Adapters(): ReactNode {
  const [candidate, setCandidate] = useState<Candidate>();
  const [removing, setRemoving] = useState<Adapter>();
  const check = useAction(inspect, { showsError: true, onSuccess: setCandidate });
  const pick = (): void => pickFiles(([file]) => file && check.mutate(file), { accept: ".wasm" });
  return (
    <Loaded query={useApi("/api/adapters", {})}>
      {({ adapters }) => (
        <PageBody>
          <Section
            title="Adapters"
            description="Each teaches Malamar one CLI, and is trusted with the program that it names."
            action={
              <Button icon={Upload} busy={check.isPending} onClick={pick}>
                Add an adapter
              </Button>
            }
          >
            <ErrorNote error={check.error} />
            <ul className="card divide-y">
              {adapters
                .filter(({ source }) => source !== "setting")
                .map((adapter) => (
                  <Row
                    key={`${adapter.id} ${adapter.status} ${adapter.file}`}
                    adapter={adapter}
                    onRemove={() => setRemoving(adapter)}
                  />
                ))}
            </ul>
            <p className="text-muted">
              To write your own, in Rust or Python, run{" "}
              <code className="text-ink text-xs">malamar adapters new NAME</code>.
            </p>
          </Section>
          {candidate && <AddAdapter candidate={candidate} onClose={() => setCandidate(undefined)} />}
          {removing && <RemoveAdapter adapter={removing} onClose={() => setRemoving(undefined)} />}
        </PageBody>
      )}
    </Loaded>
  );
}

function Row({ adapter, onRemove }: { adapter: Adapter; onRemove: () => void }): ReactNode {
  const { id, name, version, program, file, status, error, source } = adapter;
  return (
    <li aria-label={name} className="flex flex-col gap-2 px-4 py-3">
      <div className="flex items-center gap-3">
        <div className="min-w-0 flex-1 wrap-anywhere">
          <p>
            <span className="font-semibold">{name}</span>{" "}
            <span className="ml-1 text-muted text-xs">
              {status === "ready" && <code className="mr-1">{id}</code>} {version}
            </span>
          </p>
          {status === "ready" && (
            <p className="text-muted text-xs/5">
              Runs {program ? <code className="text-ink">{program}</code> : "the program that you name under CLIs"}
            </p>
          )}
          {file && <p className="font-mono text-muted text-xs/5">{file}</p>}
        </div>
        <Standing adapter={adapter} />
        {source === "drop_in" && <IconButton icon={Trash2} label={`Remove ${name}`} onClick={onRemove} />}
      </div>
      {error && (
        <Note tone="warning">
          <p className="first-letter:uppercase">{error}</p>
        </Note>
      )}
    </li>
  );
}

function Standing({ adapter: { status, source, overridesBundled } }: { adapter: Adapter }): ReactNode {
  if (status === "failed") return <Badge tone="danger">Not loaded</Badge>;
  if (status === "compiling") {
    return (
      <Badge tone="info">
        <Spinner /> Compiling
      </Badge>
    );
  }
  if (overridesBundled) return <Badge tone="warning">Overrides bundled</Badge>;
  return source === "bundled" ? <Badge>Bundled</Badge> : <Badge tone="accent">Added</Badge>;
}

function RemoveAdapter({ adapter, onClose }: { adapter: Adapter; onClose: () => void }): ReactNode {
  const { id, name, overridesBundled } = adapter;
  const remove = useAction(() => api.delete("/api/adapters/{id}", { id }), { showsError: true, onSuccess: onClose });
  return (
    <ConfirmDialog
      title={`Remove ${name}?`}
      submitLabel="Remove"
      submission={remove}
      onSubmit={remove.mutate}
      onClose={onClose}
    >
      Its file is deleted, and runs in flight finish.{" "}
      {overridesBundled ? "The bundled adapter takes its place." : "Agents that use it will need another CLI."}
    </ConfirmDialog>
  );
}
