import { Send } from "lucide-react";
import type { ReactNode } from "react";
import { api } from "~/api/client";
import { useAction, useApi } from "~/api/queries";
import { Button } from "~/ui/Button";
import { ErrorNote, Loaded, Note } from "~/ui/Feedback";
import { Field, NumberInput, OptionalInput, SecretInput, Select } from "~/ui/Field";
import { Section } from "~/ui/Form";
import { PageBody } from "~/ui/Page";
import { ServerForm } from "./ServerForm";

export default function Notifications(): ReactNode {
  const email = useTest("/api/settings/test-email", "test email");
  const webhookTest = useTest("/api/settings/test-webhook", "test message");
  return (
    <Loaded query={useApi("/api/settings", {})}>
      {({ mailgun, webhook, publicUrl, readNotificationDays }) => (
        <PageBody>
          <Section
            title="Email"
            description="Sent through Mailgun when a task needs you or fails. Each workspace can switch these off."
          >
            <ServerForm saved={mailgun} toRequest={(mailgun) => ({ mailgun })} footer={email.button}>
              {({ values, set }) => (
                <>
                  <div className="grid gap-4 sm:grid-cols-2">
                    <Field label="API key">
                      <SecretInput value={values.apiKey} onChange={(apiKey) => set({ apiKey })} />
                    </Field>
                    <Field label="Domain">
                      <OptionalInput
                        placeholder="mg.example.com"
                        value={values.domain}
                        onChange={(domain) => set({ domain })}
                      />
                    </Field>
                    <Field label="From">
                      <OptionalInput
                        placeholder="malamar@mg.example.com"
                        value={values.from}
                        onChange={(from) => set({ from })}
                      />
                    </Field>
                    <Field label="To">
                      <OptionalInput placeholder="you@example.com" value={values.to} onChange={(to) => set({ to })} />
                    </Field>
                    <Field label="Region">
                      <Select value={values.region} onChange={(region) => set({ region })}>
                        <option value="us">United States</option>
                        <option value="eu">Europe</option>
                      </Select>
                    </Field>
                    <Field label="Base URL">
                      <OptionalInput
                        placeholder="The region's own"
                        value={values.baseUrl}
                        onChange={(baseUrl) => set({ baseUrl })}
                      />
                    </Field>
                  </div>
                  {email.result}
                </>
              )}
            </ServerForm>
          </Section>

          <Section
            title="Webhook"
            description="The same messages, pushed to your phone with ntfy or posted to Slack or Discord."
          >
            <ServerForm saved={webhook} toRequest={(webhook) => ({ webhook })} footer={webhookTest.button}>
              {({ values, set }) => (
                <>
                  <div className="grid gap-4 sm:grid-cols-2">
                    <Field label="Webhook URL">
                      <SecretInput
                        placeholder="https://ntfy.sh/your-topic"
                        value={values.url}
                        onChange={(url) => set({ url })}
                      />
                    </Field>
                    <Field label="Format">
                      <Select value={values.format} onChange={(format) => set({ format })}>
                        <option value="auto">Tell from the URL</option>
                        <option value="ntfy">ntfy</option>
                        <option value="slack">Slack</option>
                        <option value="discord">Discord</option>
                        <option value="json">JSON, for your own program</option>
                      </Select>
                    </Field>
                  </div>
                  {webhookTest.result}
                </>
              )}
            </ServerForm>
          </Section>

          <Section title="Inbox">
            <ServerForm<{ readNotificationDays: number | null }>
              saved={{ readNotificationDays }}
              toRequest={(changes) => changes}
            >
              {({ values, set }) => (
                <Field label="Days to keep read notifications" hint="Unread ones stay.">
                  <NumberInput
                    min={1}
                    value={values.readNotificationDays}
                    onChange={(readNotificationDays) => set({ readNotificationDays })}
                  />
                </Field>
              )}
            </ServerForm>
          </Section>

          <Section title="Links">
            <ServerForm saved={{ publicUrl }} toRequest={(changes) => changes}>
              {({ values, set }) => (
                <Field
                  label="Public URL"
                  hint="Where you reach this server. Notifications link to their task through it."
                >
                  <OptionalInput
                    placeholder={location.origin}
                    value={values.publicUrl}
                    onChange={(publicUrl) => set({ publicUrl })}
                  />
                </Field>
              )}
            </ServerForm>
          </Section>
        </PageBody>
      )}
    </Loaded>
  );
}

interface Test {
  button: (edits: { isChanged: boolean }) => ReactNode;
  result: ReactNode;
}

/** A test goes out with the saved settings, so it waits until changes are saved. */
function useTest(path: "/api/settings/test-email" | "/api/settings/test-webhook", noun: string): Test {
  const test = useAction(() => api.post(path, {}), { showsError: true });
  return {
    button: ({ isChanged }) => (
      <Button
        icon={Send}
        disabled={isChanged}
        title={isChanged ? "Save first" : undefined}
        busy={test.isPending}
        onClick={() => test.mutate()}
      >
        Send {noun}
      </Button>
    ),
    result: test.isSuccess ? <Note tone="success">The {noun} was sent.</Note> : <ErrorNote error={test.error} />,
  };
}
