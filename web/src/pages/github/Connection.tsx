import type { ReactNode } from "react";
import { useApi } from "~/api/queries";
import { ServerForm } from "~/pages/settings/ServerForm";
import { Loaded } from "~/ui/Feedback";
import { Field, NumberInput, OptionalInput, SecretInput, Switch } from "~/ui/Field";
import { Section } from "~/ui/Form";
import { PageBody } from "~/ui/Page";
import { SyncState } from "./SyncState";

interface Numbers {
  pollSeconds: number | null;
  maxWakes: number | null;
}

export default function Connection(): ReactNode {
  const status = useApi("/api/github", {}).data;
  return (
    <Loaded query={useApi("/api/settings", {})}>
      {({ github: { token, useGhLogin, baseUrl, webhookSecret, pollSeconds, maxWakes, postReplies }, publicUrl }) => (
        <PageBody>
          <Section
            title="Connection"
            description="Lists your repositories and pull requests, and lets tasks open their own. Everyone here acts as this account."
          >
            {status?.isConnected && <SyncState status={status} />}
            <ServerForm saved={{ token, useGhLogin, baseUrl }} toRequest={(github) => ({ github })}>
              {({ values, set }) => (
                <>
                  <div className="grid gap-4 sm:grid-cols-2">
                    <Field label="Token" hint="A personal access token with the repo scope. Empty it to disconnect.">
                      <SecretInput value={values.token} onChange={(token) => set({ token })} />
                    </Field>
                    <Field label="API address" hint="For GitHub Enterprise: https://HOST/api/v3">
                      <OptionalInput
                        placeholder="https://api.github.com"
                        value={values.baseUrl}
                        onChange={(baseUrl) => set({ baseUrl })}
                      />
                    </Field>
                  </div>
                  <Switch
                    label="Use the login of gh"
                    hint="Without a token, ask the gh program on the server for one."
                    value={values.useGhLogin}
                    onChange={(useGhLogin) => set({ useGhLogin })}
                  />
                </>
              )}
            </ServerForm>
          </Section>

          <Section title="Reviews and checks" description="They come back as comments, and can wake a task's agents.">
            <ServerForm<Numbers & { webhookSecret: string | null; postReplies: boolean }>
              saved={{ pollSeconds, maxWakes, webhookSecret, postReplies }}
              toRequest={(github) => ({ github })}
            >
              {({ values, set }) => (
                <>
                  <div className="grid gap-4 sm:grid-cols-2">
                    <Field
                      label="Wakes in a row"
                      hint="After this many, the agents wait for your comment. 0 never wakes them."
                    >
                      <NumberInput max={100} value={values.maxWakes} onChange={(maxWakes) => set({ maxWakes })} />
                    </Field>
                    <Field
                      label="Seconds between polls"
                      hint="Repositories without a workspace wait ten times as long."
                    >
                      <NumberInput
                        min={1}
                        value={values.pollSeconds}
                        onChange={(pollSeconds) => set({ pollSeconds })}
                      />
                    </Field>
                  </div>
                  <Field
                    label="Webhook secret"
                    hint={`Optional, for news without delay. Have GitHub deliver to ${(publicUrl ?? location.origin).replace(/\/$/, "")}/api/github/webhook`}
                  >
                    <SecretInput value={values.webhookSecret} onChange={(webhookSecret) => set({ webhookSecret })} />
                  </Field>
                  <Switch
                    label="Post the agents' replies"
                    hint="Their answer to a review or a failed check appears on the pull request."
                    value={values.postReplies}
                    onChange={(postReplies) => set({ postReplies })}
                  />
                </>
              )}
            </ServerForm>
          </Section>
        </PageBody>
      )}
    </Loaded>
  );
}
