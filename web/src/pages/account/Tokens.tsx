import { KeyRound, Plus } from "lucide-react";
import { type ReactNode, useState } from "react";
import { api } from "~/api/client";
import { useAction, useApi } from "~/api/queries";
import type { Schemas } from "~/api/types";
import { Button } from "~/ui/Button";
import { CopyButton } from "~/ui/CopyButton";
import { ConfirmDialog, FormDialog } from "~/ui/Dialog";
import { Loaded, Note } from "~/ui/Feedback";
import { Field, Input } from "~/ui/Field";
import { Section } from "~/ui/Form";
import { Ago } from "~/ui/Time";

export function Tokens(): ReactNode {
  const [name, setName] = useState<string | null>(null);
  const create = useAction((name: string) => api.post("/api/tokens", { body: { name } }), {
    showsError: true,
    onSuccess: () => setName(null),
  });
  const issued = create.data;
  return (
    <Section
      title="API tokens"
      description="For scripts and the command line. A token can do all that you can."
      action={
        <Button icon={Plus} onClick={() => setName("")}>
          New token
        </Button>
      }
    >
      <Loaded query={useApi("/api/tokens", {})}>
        {({ tokens }) => (
          <>
            {issued && tokens.some(({ id }) => id === issued.id) && (
              <Note tone="success" action={<CopyButton text={issued.token} label="Copy the token" />}>
                Copy it and set it as MALAMAR_TOKEN. It is shown only this once.
                <code className="mt-1 block select-all text-xs">{issued.token}</code>
              </Note>
            )}
            <ul className="card divide-y">
              {tokens.length === 0 && <li className="px-3.5 py-2.5 text-muted">You have no tokens.</li>}
              {tokens.map((token) => (
                <TokenRow key={token.id} token={token} />
              ))}
            </ul>
          </>
        )}
      </Loaded>
      {name !== null && (
        <FormDialog
          title="New API token"
          submitLabel="Create token"
          submission={create}
          onSubmit={() => create.mutate(name)}
          onClose={() => setName(null)}
        >
          <Field label="Name" hint="Say what it is for, so that you know which to revoke.">
            <Input required value={name} onChange={setName} placeholder="Laptop" />
          </Field>
        </FormDialog>
      )}
    </Section>
  );
}

function TokenRow({ token: { id, name, createdAt, lastUsedAt } }: { token: Schemas["Credential"] }): ReactNode {
  const [isRevoking, setRevoking] = useState(false);
  const revoke = useAction(() => api.delete("/api/tokens/{id}", { id }), { showsError: true });
  return (
    <li className="flex items-center gap-3 px-3.5 py-2.5">
      <KeyRound className="text-muted" />
      <div className="min-w-0 flex-1">
        <p className="truncate font-medium">{name}</p>
        <p className="text-muted text-xs">
          Made <Ago time={createdAt} /> · {lastUsedAt ? "used " : "never used"}
          {lastUsedAt && <Ago time={lastUsedAt} />}
        </p>
      </div>
      <Button aria-label={`Revoke ${name}`} onClick={() => setRevoking(true)}>
        Revoke
      </Button>
      {isRevoking && (
        <ConfirmDialog
          title="Revoke this token?"
          submitLabel="Revoke token"
          submission={revoke}
          onSubmit={revoke.mutate}
          onClose={() => setRevoking(false)}
        >
          Whatever uses “{name}” stops working at once.
        </ConfirmDialog>
      )}
    </li>
  );
}
