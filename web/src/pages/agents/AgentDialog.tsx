import clsx from "clsx";
import type { ReactNode } from "react";
import { api } from "~/api/client";
import { useAction } from "~/api/queries";
import type { Agent } from "~/api/types";
import { useEdits } from "~/lib/hooks";
import { describeHealth, isUsable, useClis } from "~/pages/settings/cli-health";
import { FormDialog } from "~/ui/Dialog";
import { Note } from "~/ui/Feedback";
import { Choices, Field, Input, Select, Textarea } from "~/ui/Field";

type Fields = Pick<Agent, "name" | "instruction" | "cliType" | "model" | "permission">;

const PERMISSIONS: { value: Agent["permission"]; title: string; hint: string }[] = [
  { value: "full", title: "Full", hint: "Edits files and runs any command without asking." },
  { value: "edit", title: "Files only", hint: "Edits files, with no free shell where the CLI can do that." },
];

interface AgentDialogProps {
  workspaceId: string;
  /** Left out for a new agent. */
  agent?: Agent;
  onClose: () => void;
}

export function AgentDialog({ workspaceId, agent, onClose }: AgentDialogProps): ReactNode {
  const clis = useClis() ?? [];
  const cliType = (clis.find(isUsable) ?? clis[0])?.id ?? "";
  const { values, changes, set } = useEdits<Fields>(
    agent ?? { name: "", instruction: "", cliType, model: null, permission: "full" },
  );
  const save = useAction(
    () =>
      agent
        ? api.put("/api/agents/{id}", { id: agent.id, body: changes })
        : api.post("/api/workspaces/{id}/agents", { id: workspaceId, body: values }),
    { showsError: true, onSuccess: onClose },
  );
  const cli = clis.find(({ id }) => id === values.cliType);
  const isAi = cli?.capabilities.ai ?? true;

  return (
    <FormDialog
      wide
      title={agent ? `Edit ${agent.name}` : "Add agent"}
      submitLabel={agent ? "Save" : "Add agent"}
      submission={save}
      onSubmit={save.mutate}
      onClose={onClose}
    >
      <Field label="Name">
        <Input required value={values.name} onChange={(name) => set({ name })} placeholder="Reviewer" />
      </Field>
      <Field
        label="Instruction"
        hint={
          isAi
            ? "Say what it does, when it should skip, and when the task needs you."
            : "A command. If it fails, its output goes back to the other agents."
        }
      >
        <Textarea
          required
          value={values.instruction}
          onChange={(instruction) => set({ instruction })}
          className={clsx("max-h-[32dvh]! min-h-32", !isAi && "font-mono")}
        />
      </Field>
      <div className="grid gap-4 sm:grid-cols-2">
        <Field label="Adapter">
          <Select value={values.cliType} onChange={(cliType) => set({ cliType })}>
            {!cli && <option value={values.cliType}>{values.cliType} (adapter missing)</option>}
            {clis.map((cli) => (
              <option key={cli.id} value={cli.id}>
                {cli.name} ({describeHealth(cli).text.toLowerCase()})
              </option>
            ))}
          </Select>
        </Field>
        {isAi && (
          <Field label="Model">
            <Input
              value={values.model ?? ""}
              onChange={(model) => set({ model: model.trim() || null })}
              placeholder="The CLI's default"
            />
          </Field>
        )}
      </div>
      {cli?.health?.error && (
        <Note tone="warning">
          {cli.health.error}. See{" "}
          <a href="/settings" target="_blank" className="link" rel="noopener">
            the CLI settings
          </a>
          .
        </Note>
      )}
      {isAi && (
        <Choices
          label="Permission level"
          value={values.permission}
          onChange={(permission) => set({ permission })}
          options={PERMISSIONS}
          className="sm:grid-cols-2"
        />
      )}
    </FormDialog>
  );
}
