import { Download, Trash2 } from "lucide-react";
import { type ReactNode, useState } from "react";
import { Link } from "wouter";
import { navigate } from "wouter/use-browser-location";
import { api, fillPath } from "~/api/client";
import { useAction } from "~/api/queries";
import type { Workspace } from "~/api/types";
import { Button, buttonClass } from "~/ui/Button";
import { ConfirmDialog } from "~/ui/Dialog";
import { Field, Input, ListInput, NumberInput, Switch, Textarea } from "~/ui/Field";
import { Section } from "~/ui/Form";
import { PageBody } from "~/ui/Page";
import { BranchSettings } from "./BranchSettings";
import { PlaceFields } from "./PlaceFields";
import { SandboxField } from "./SandboxField";
import { WorkspaceForm } from "./WorkspaceForm";

const LIMITS = [
  { key: "maxPasses", label: "Passes", hint: "Stop when agents keep commenting for this many passes." },
  { key: "maxFailures", label: "Failures in a row", hint: "Stop when this many runs fail one after another." },
  { key: "budgetUsd", label: "Budget in dollars", hint: "For each task, between two of your comments." },
  { key: "budgetTokens", label: "Budget in tokens", hint: "The same, not counting cache reads." },
  {
    key: "idleTimeoutSeconds",
    label: "Silence, in seconds",
    hint: "End a run that prints nothing for this long. 0 is never.",
  },
  { key: "runTimeoutSeconds", label: "Longest run, in seconds", hint: "End a run that takes longer. 0 is never." },
  { key: "lingerSeconds", label: "Time to exit, in seconds", hint: "End a CLI this long after it has answered." },
  {
    key: "rateLimitWaitSeconds",
    label: "Rate-limit wait, in seconds",
    hint: "The first wait, if the CLI names no reset time.",
  },
] as const;

export default function WorkspaceSettings({ workspace }: { workspace: Workspace }): ReactNode {
  return (
    <PageBody>
      <WorkspaceForm workspace={workspace} title="General">
        {({ values, set }) => (
          <>
            <Field label="Title">
              <Input required value={values.title} onChange={(title) => set({ title })} />
            </Field>
            <Field
              label="Description"
              hint="Every agent reads this before each task: conventions, commands, things to avoid."
            >
              <Textarea
                value={values.description}
                onChange={(description) => set({ description })}
                className="min-h-24"
              />
            </Field>
            <Field label="Days to keep done tasks" hint="0 keeps them for ever.">
              <NumberInput
                value={values.retentionDays}
                onChange={(retentionDays) => set({ retentionDays })}
                className="max-w-32"
              />
            </Field>
          </>
        )}
      </WorkspaceForm>

      <WorkspaceForm workspace={workspace} title="Files">
        {({ values, set }) => <PlaceFields place={values} onChange={set} />}
      </WorkspaceForm>

      {workspace.workingDirectoryMode === "worktree" && <BranchSettings workspace={workspace} />}

      <WorkspaceForm workspace={workspace} title="Sandbox" description="What agents and their commands can reach.">
        {({ values, set }) => <SandboxField value={values.sandbox} onChange={(sandbox) => set({ sandbox })} />}
      </WorkspaceForm>

      <WorkspaceForm
        workspace={workspace}
        title="Limits"
        description="A task that reaches a limit goes to In Review. Your next comment resets the counts."
      >
        {({ values, set }) => (
          <div className="grid gap-4 sm:grid-cols-2">
            {LIMITS.map(({ key, label, hint }) => (
              <Field key={key} label={label} hint={hint}>
                <NumberInput
                  step="any"
                  placeholder={key.startsWith("budget") ? "No limit" : "Default"}
                  value={values[key]}
                  onChange={(value) => set({ [key]: value })}
                />
              </Field>
            ))}
            <Field label="Retry delays, in seconds" hint="With commas between them. The last one repeats.">
              <ListInput
                pattern="[0-9., ]*"
                value={values.retryDelaysSeconds.map(String)}
                onChange={(delays) => set({ retryDelaysSeconds: delays.map(Number) })}
              />
            </Field>
          </div>
        )}
      </WorkspaceForm>

      <WorkspaceForm workspace={workspace} title="Notifications">
        {({ values, set }) => (
          <>
            <Switch
              label="When a task is ready for review"
              value={values.notifyOnInReview}
              onChange={(notifyOnInReview) => set({ notifyOnInReview })}
            />
            <Switch
              label="When a task fails"
              value={values.notifyOnError}
              onChange={(notifyOnError) => set({ notifyOnError })}
            />
            <p className="text-muted text-xs">
              They go by the email and webhook in{" "}
              <Link href="/settings/notifications" className="link">
                the server's settings
              </Link>
              .
            </p>
          </>
        )}
      </WorkspaceForm>

      <ExportAndDelete workspace={workspace} />
    </PageBody>
  );
}

function ExportAndDelete({ workspace: { id, title } }: { workspace: Workspace }): ReactNode {
  const [isDeleting, setDeleting] = useState(false);
  const remove = useAction(() => api.delete("/api/workspaces/{id}", { id }), {
    showsError: true,
    leavesPage: true,
    onSuccess: () => navigate("/"),
  });
  return (
    <Section title="Export and delete">
      <div className="card divide-y *:flex *:items-center *:justify-between *:gap-4 *:p-4">
        <div>
          <p className="text-muted">Save this workspace as a file, to import elsewhere.</p>
          <a
            href={fillPath("/api/workspaces/{id}/export", { id })}
            download={`${title}.json`}
            className={buttonClass()}
          >
            <Download className="size-3.5" /> Export
          </a>
        </div>
        <div>
          <p className="text-muted">Stop its agents, and remove its tasks and chats.</p>
          <Button icon={Trash2} className="text-danger" onClick={() => setDeleting(true)}>
            Delete workspace
          </Button>
        </div>
      </div>
      {isDeleting && (
        <ConfirmDialog
          title="Delete this workspace?"
          submitLabel="Delete workspace"
          phrase={title}
          submission={remove}
          onSubmit={remove.mutate}
          onClose={() => setDeleting(false)}
        >
          Its agents, tasks, comments and chats are deleted for good. Files in its folder stay where they are.
        </ConfirmDialog>
      )}
    </Section>
  );
}
