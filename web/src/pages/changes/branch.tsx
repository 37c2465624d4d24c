import type { UseQueryResult } from "@tanstack/react-query";
import { Bot } from "lucide-react";
import type { ReactNode } from "react";
import { api } from "~/api/client";
import { useAction, useApi } from "~/api/queries";
import type { Branch, Task } from "~/api/types";
import { plural } from "~/lib/format";
import { Button } from "~/ui/Button";
import { Note } from "~/ui/Feedback";

const MOST_NAMED_FILES = 5;

/** Stays pending for a task that has none. */
export function useBranch({ id, branch }: Task): UseQueryResult<Branch> {
  return useApi("/api/tasks/{id}/branch", { id }, { enabled: branch !== null, changesUnseen: true });
}

/** "Merged into main", or "2 commits ahead of main, 1 behind". */
export function describeBranch({ mergedCommit, baseBranch, ahead, behind }: Branch): string {
  if (mergedCommit) return `Merged into ${baseBranch} as ${mergedCommit.slice(0, 7)}`;
  return `${plural(ahead, "commit")} ahead of ${baseBranch}${behind > 0 ? `, ${behind} behind` : ""}`;
}

interface ConflictNoteProps {
  task: Task;
  branch: Branch;
  onHandedOver?: () => void;
}

export function ConflictNote({ task: { id }, branch, onHandedOver }: ConflictNoteProps): ReactNode {
  const resolve = useAction(() => api.post("/api/tasks/{id}/resolve-conflicts", { id }), { onSuccess: onHandedOver });
  const { conflictFiles: files, baseBranch } = branch;
  if (files.length === 0) return null;
  const more = files.length > MOST_NAMED_FILES ? ` and ${files.length - MOST_NAMED_FILES} more` : "";
  const ask = (
    <Button icon={Bot} busy={resolve.isPending} onClick={() => resolve.mutate()}>
      Ask the agents to resolve
    </Button>
  );
  return (
    <Note tone="warning" action={ask}>
      This branch conflicts with {baseBranch} in {files.slice(0, MOST_NAMED_FILES).join(", ")}
      {more}. Nothing was changed.
    </Note>
  );
}
