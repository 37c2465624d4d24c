import { FileDiff, GitPullRequestArrow, Undo2, Upload } from "lucide-react";
import { type ReactNode, useState } from "react";
import { navigate } from "wouter/use-browser-location";
import { api } from "~/api/client";
import { useAction, useApi } from "~/api/queries";
import type { Branch, Task } from "~/api/types";
import { useCommands } from "~/lib/commands";
import { formatMoment, plural } from "~/lib/format";
import { useMinimumWidth } from "~/lib/hooks";
import { remember, remembered } from "~/lib/storage";
import { Button } from "~/ui/Button";
import { FormDialog } from "~/ui/Dialog";
import { EmptyState, ErrorNote, Loaded, Note } from "~/ui/Feedback";
import { Segments, Select } from "~/ui/Field";
import { toast } from "~/ui/Toasts";
import { ConflictNote, describeBranch, useBranch } from "./branch";
import { DiffView } from "./DiffView";
import { LineCounts } from "./files";

const LAYOUTS = [
  { value: "unified", title: "Unified" },
  { value: "split", title: "Side by side" },
];

/** `item` is a run, to show only what that changed. */
export default function Changes({ task, item }: { task: Task; item?: string }): ReactNode {
  return <Loaded query={useBranch(task)}>{(branch) => <Review task={task} branch={branch} runId={item} />}</Loaded>;
}

function Review({ task, branch, runId }: { task: Task; branch: Branch; runId?: string }): ReactNode {
  const { id } = task;
  const base = `/tasks/${id}/changes`;
  const diff = useApi("/api/tasks/{id}/diff", { id, query: { runId } });
  const run = branch.runs.find((run) => run.runId === runId);
  const [isUndoing, setUndoing] = useState(false);
  const isWide = useMinimumWidth("lg");
  const [layout, setLayout] = useState(remembered("diff") ?? "unified");
  const chooseLayout = (layout: string): void => {
    remember("diff", layout);
    setLayout(layout);
  };

  const operate = useAction(
    async (operation: "rebase" | "push") => {
      await api.post(`/api/tasks/{id}/${operation}`, { id });
      toast({ title: operation === "push" ? "Pushed" : `Rebased on ${branch.baseBranch}`, tone: "success" });
    },
    { showsError: true },
  );
  const isUnmerged = !branch.mergedCommit;
  const operations = [
    isUnmerged && { title: "Rebase", icon: GitPullRequestArrow, name: "rebase" as const },
    isUnmerged && branch.hasRemote && { title: "Push", icon: Upload, name: "push" as const },
  ].filter((operation) => operation !== false);
  useCommands(
    "Branch",
    operations.map(({ title, icon, name }) => ({ title, icon, run: () => operate.mutate(name) })),
  );
  const isConflict = branch.conflictFiles.some((path) => operate.error?.message.includes(path));

  return (
    <>
      <div className="flex shrink-0 flex-col gap-2 border-b p-2 md:px-3">
        <div className="flex flex-wrap items-center gap-2">
          <Select
            aria-label="Changes to show"
            value={runId ?? ""}
            onChange={(runId) => navigate(runId ? `${base}/${runId}` : base)}
            className="max-lg:flex-1 lg:w-58"
          >
            <option value="">All changes</option>
            {runId && !run && <option value={runId}>One run</option>}
            {branch.runs.map(({ runId, agentName, createdAt }, index) => (
              <option key={runId} value={runId}>
                {index + 1}. {agentName}, {formatMoment(createdAt)}
              </option>
            ))}
          </Select>
          <p className="flex min-w-0 items-center gap-2 px-1 text-muted text-xs max-lg:order-last max-lg:w-full lg:flex-1 lg:pl-3">
            {diff.data && <span className="shrink-0 font-medium text-ink">{plural(diff.data.totalFiles, "file")}</span>}
            {diff.data && <LineCounts {...diff.data} />}
            <span className="truncate">{describeBranch(branch)}</span>
          </p>
          {isWide && <Segments label="Layout" value={layout} onChange={chooseLayout} options={LAYOUTS} />}
          {run && isUnmerged && (
            <Button icon={Undo2} onClick={() => setUndoing(true)}>
              Undo this run
            </Button>
          )}
          {!run &&
            operations.map(({ title, icon, name }) => (
              <Button
                key={name}
                icon={icon}
                busy={operate.isPending && operate.variables === name}
                disabled={operate.isPending || task.currentRun !== null}
                onClick={() => operate.mutate(name)}
              >
                {title}
              </Button>
            ))}
        </div>
        {!isConflict && <ErrorNote error={operate.error} />}
        <ConflictNote task={task} branch={branch} onHandedOver={operate.reset} />
        {branch.notice && <Note tone="warning">{branch.notice}</Note>}
        {diff.data && diff.data.totalFiles > diff.data.files.length && (
          <Note>Only the first {plural(diff.data.files.length, "file")} are shown. Read the rest with git.</Note>
        )}
      </div>
      <Loaded query={diff}>
        {(diff) =>
          diff.files.length > 0 ? (
            <DiffView key={runId} task={task} diff={diff} runId={runId} isSplit={isWide && layout === "split"} />
          ) : (
            <EmptyState icon={FileDiff} title={runId ? "This run changed nothing" : "No changes yet"}>
              What an agent changes shows here when its run ends.
            </EmptyState>
          )
        }
      </Loaded>
      {isUndoing && run && <UndoRun run={run} onClose={() => setUndoing(false)} onUndone={() => navigate(base)} />}
    </>
  );
}

interface UndoRunProps {
  run: Branch["runs"][number];
  onClose: () => void;
  onUndone: () => void;
}

function UndoRun({ run, onClose, onUndone }: UndoRunProps): ReactNode {
  const undo = useAction(() => api.post("/api/runs/{id}/revert", { id: run.runId }), {
    showsError: true,
    onSuccess() {
      onClose();
      onUndone();
    },
  });
  return (
    <FormDialog
      title="Undo this run?"
      submitLabel="Undo run"
      submission={undo}
      onSubmit={undo.mutate}
      onClose={onClose}
    >
      <p className="text-muted wrap-anywhere">
        A new commit takes back what {run.agentName} changed. The run's own commit stays on the branch.
      </p>
    </FormDialog>
  );
}
