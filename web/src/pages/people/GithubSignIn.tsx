import type { ReactNode } from "react";
import { useApi } from "~/api/queries";
import { ServerForm } from "~/pages/settings/ServerForm";
import { Loaded } from "~/ui/Feedback";
import { Field, OptionalInput, SecretInput } from "~/ui/Field";
import { Section } from "~/ui/Form";

export function GithubSignIn(): ReactNode {
  return (
    <Section title="Sign in with GitHub" description="Only people whose GitHub login is listed above are let in.">
      <Loaded query={useApi("/api/settings", {})}>
        {({ githubSignIn, publicUrl }) => (
          <ServerForm saved={githubSignIn} toRequest={(githubSignIn) => ({ githubSignIn })}>
            {({ values, set }) => (
              <>
                <p className="text-muted wrap-anywhere">
                  Register an OAuth app on GitHub with the callback URL{" "}
                  <code className="select-all text-ink text-xs">
                    {(publicUrl ?? location.origin).replace(/\/+$/, "")}/api/auth/github/callback
                  </code>
                </p>
                <div className="grid gap-4 sm:grid-cols-2">
                  <Field label="Client ID">
                    <OptionalInput value={values.clientId} onChange={(clientId) => set({ clientId })} />
                  </Field>
                  <Field label="Client secret">
                    <SecretInput value={values.clientSecret} onChange={(clientSecret) => set({ clientSecret })} />
                  </Field>
                </div>
                <Field label="Base URL" hint="Only for GitHub Enterprise.">
                  <OptionalInput
                    placeholder="https://github.com"
                    value={values.baseUrl}
                    onChange={(baseUrl) => set({ baseUrl })}
                  />
                </Field>
              </>
            )}
          </ServerForm>
        )}
      </Loaded>
    </Section>
  );
}
