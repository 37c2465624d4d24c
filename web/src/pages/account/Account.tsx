import type { ReactNode } from "react";
import { api } from "~/api/client";
import { useAction } from "~/api/queries";
import { useEdits } from "~/lib/hooks";
import { useSession } from "~/lib/session";
import { Field, Input, OptionalInput } from "~/ui/Field";
import { Section, SettingsForm } from "~/ui/Form";
import { PageBody } from "~/ui/Page";
import { Tokens } from "./Tokens";

export default function Account(): ReactNode {
  const { user } = useSession();
  const edits = useEdits({ email: user.email });
  const save = useAction(() => api.put("/api/me", { body: edits.changes }), {
    showsError: true,
    onSuccess: edits.reset,
  });
  return (
    <PageBody>
      <Section title="Account" description={`You are ${user.name}, ${user.isAdmin ? "an admin" : "a member"}.`}>
        <SettingsForm edits={edits} submission={save} onSubmit={save.mutate}>
          <Field label="Email" hint="Emails about the tasks that you own go here.">
            <OptionalInput type="email" value={edits.values.email} onChange={(email) => edits.set({ email })} />
          </Field>
        </SettingsForm>
      </Section>
      {user.hasPassword && <PasswordForm />}
      <Tokens />
    </PageBody>
  );
}

function PasswordForm(): ReactNode {
  const edits = useEdits({ currentPassword: "", password: "" });
  const { values, set } = edits;
  const save = useAction(() => api.put("/api/me/password", { body: values }), {
    showsError: true,
    onSuccess: edits.reset,
  });
  return (
    <Section title="Password" description="Changing it signs you out of every other browser.">
      <SettingsForm edits={edits} submission={save} onSubmit={save.mutate}>
        <div className="grid gap-4 sm:grid-cols-2">
          <Field label="Current password">
            <Input
              required
              type="password"
              autoComplete="current-password"
              value={values.currentPassword}
              onChange={(currentPassword) => set({ currentPassword })}
            />
          </Field>
          <Field label="New password" hint="At least 8 characters.">
            <Input
              required
              type="password"
              autoComplete="new-password"
              value={values.password}
              onChange={(password) => set({ password })}
            />
          </Field>
        </div>
      </SettingsForm>
    </Section>
  );
}
