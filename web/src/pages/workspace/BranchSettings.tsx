import type { ReactNode } from "react";
import type { Workspace } from "~/api/types";
import { Field, ListInput, NumberInput, OptionalInput, Textarea } from "~/ui/Field";
import { WorkspaceForm } from "./WorkspaceForm";

export function BranchSettings({ workspace }: { workspace: Workspace }): ReactNode {
  return (
    <WorkspaceForm
      workspace={workspace}
      title="Branches"
      description="Each task works in a worktree of its own. Your checkout changes only when you merge."
    >
      {({ values, set }) => (
        <>
          <div className="grid gap-4 sm:grid-cols-2">
            <Field label="Base branch" hint="Tasks start from it, and are merged into it.">
              <OptionalInput
                placeholder="The repository's default"
                value={values.baseBranch}
                onChange={(baseBranch) => set({ baseBranch })}
              />
            </Field>
            <Field label="Tasks at once" hint="From 1 to 64.">
              <NumberInput min={1} value={values.parallelTasks} onChange={(parallelTasks) => set({ parallelTasks })} />
            </Field>
          </div>
          <Field label="Set-up command" hint="Runs in each new worktree, before the first agent.">
            <Textarea
              rows={1}
              placeholder="npm ci"
              value={values.setupCommand ?? ""}
              onChange={(command) => set({ setupCommand: command || null })}
              className="min-h-8 py-1.25! font-mono"
            />
          </Field>
          <Field label="Files to copy" hint="Ignored files that each worktree needs, with commas between them.">
            <ListInput
              placeholder=".env, config/*.local"
              value={values.copyFiles}
              onChange={(copyFiles) => set({ copyFiles })}
              className="font-mono"
            />
          </Field>
        </>
      )}
    </WorkspaceForm>
  );
}
