import { GitBranch } from "lucide-react";
import type { ReactNode } from "react";
import { Link } from "wouter";
import { useApi } from "~/api/queries";
import type { Task } from "~/api/types";
import { describeBranch, useBranch } from "~/pages/changes/branch";
import { SANDBOXES } from "~/pages/workspace/sandboxes";
import { CopyButton } from "~/ui/CopyButton";
import { Ago } from "~/ui/Time";
import { Detail } from "./Detail";

export function BranchDetail({ task }: { task: Task }): ReactNode {
  const branch = useBranch(task).data;
  if (!task.branch) return null;
  return (
    <Detail title="Branch" action={<CopyButton text={task.branch} label="Copy the branch's name" />}>
      <Link href={`/tasks/${task.id}/changes`} className="flex items-center gap-1.5 hover:underline">
        <GitBranch className="size-3.5 text-muted" />
        <span className="truncate font-mono text-xs/6">{task.branch}</span>
      </Link>
      {branch && <p className="-mt-1.5 text-muted text-xs wrap-anywhere">{describeBranch(branch)}</p>}
    </Detail>
  );
}

/** Where the task works, and where it has worked. */
export function SandboxDetail({ task: { id } }: { task: Task }): ReactNode {
  const sandboxes = useApi("/api/tasks/{id}/sandboxes", { id }).data?.sandboxes ?? [];
  const active = sandboxes.find(({ endedAt }) => !endedAt);
  if (sandboxes.length === 0) return null;
  return (
    <Detail title="Sandbox" action={active && <CopyButton text={active.directory} label="Copy the folder's path" />}>
      <ul className="flex flex-col gap-2">
        {sandboxes.map(({ id, provider, directory, endedAt }) => (
          <li key={id}>
            <p className="flex items-baseline justify-between">
              {SANDBOXES[provider].title}
              <span className="text-muted text-xs">
                {endedAt ? (
                  <>
                    ended <Ago time={endedAt} />
                  </>
                ) : (
                  "active"
                )}
              </span>
            </p>
            <p title={directory} className="truncate font-mono text-muted text-xs">
              {directory}
            </p>
          </li>
        ))}
      </ul>
    </Detail>
  );
}
