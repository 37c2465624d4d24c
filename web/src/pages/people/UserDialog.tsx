import type { ReactNode } from "react";
import { api } from "~/api/client";
import { useAction } from "~/api/queries";
import type { User } from "~/api/types";
import { useEdits } from "~/lib/hooks";
import { useSession } from "~/lib/session";
import { FormDialog } from "~/ui/Dialog";
import { Field, Input, OptionalInput, SecretInput, Switch } from "~/ui/Field";

/** Adds an account, or changes `user`'s. */
export function UserDialog({ user, onClose }: { user?: User; onClose: () => void }): ReactNode {
  const isFirst = !useSession().hasAccounts;
  const { values, changes, set } = useEdits({
    name: user?.name ?? "",
    password: null as string | null,
    email: user?.email ?? null,
    githubLogin: user?.githubLogin ?? null,
    isAdmin: user?.isAdmin ?? false,
  });
  const save = useAction(
    async () => {
      if (user) return api.put("/api/users/{id}", { id: user.id, body: changes });
      const added = await api.post("/api/users", { body: values });
      if (!isFirst) return added;
      return api.post("/api/auth/login", { body: { name: values.name, password: values.password ?? "" } });
    },
    { showsError: true, onSuccess: onClose },
  );
  const passwordHint = user
    ? "Leave it empty to keep theirs. A new one signs them out of every browser."
    : `At least 8 characters.${isFirst ? "" : " Someone with a GitHub login needs none."}`;
  return (
    <FormDialog
      title={user ? `Edit ${user.name}` : isFirst ? "Create your account" : "Add a person"}
      submitLabel={user ? "Save" : "Create account"}
      submission={save}
      onSubmit={save.mutate}
      onClose={onClose}
    >
      {!user && (
        <Field label="Name">
          <Input required value={values.name} onChange={(name) => set({ name })} />
        </Field>
      )}
      <Field label={user ? "New password" : "Password"} hint={passwordHint}>
        <SecretInput required={isFirst} value={values.password} onChange={(password) => set({ password })} />
      </Field>
      <Field label="Email" hint="Optional. Emails about a task go to its owner.">
        <OptionalInput type="email" value={values.email} onChange={(email) => set({ email })} />
      </Field>
      <Field label="GitHub login" hint="Optional. Lets this GitHub account sign in.">
        <OptionalInput value={values.githubLogin} onChange={(githubLogin) => set({ githubLogin })} />
      </Field>
      {!isFirst && (
        <Switch
          label="Admin"
          hint="Manages people, settings and adapters."
          value={values.isAdmin}
          onChange={(isAdmin) => set({ isAdmin })}
        />
      )}
    </FormDialog>
  );
}
