import { Check, CircleStop, Columns3, ExternalLink, Flag, GitMerge, RotateCcw, Trash2 } from "lucide-react";
import { type ReactNode, useState } from "react";
import { useParams } from "wouter";
import { navigate } from "wouter/use-browser-location";
import { useApi } from "~/api/queries";
import type { Task } from "~/api/types";
import { useWatch } from "~/events/connection";
import { useCommands } from "~/lib/commands";
import { useBranch } from "~/pages/changes/branch";
import { MergeDialog } from "~/pages/changes/MergeDialog";
import { OutsideLink } from "~/pages/github/marks";
import { useOpenTask } from "~/pages/inbox/marks";
import { sectionHref, TASK_SECTIONS } from "~/routes";
import { CurrentSection, goTo, LoadedPage, SectionTabs } from "~/shell/sections";
import { Button, buttonClass, IconButton } from "~/ui/Button";
import { Page } from "~/ui/Page";
import { DeleteTask, TaskMenu, useTaskActions } from "./actions";
import { describeStop } from "./status";

export default function TaskPage(): ReactNode {
  const { id = "" } = useParams();
  const task = useApi("/api/tasks/{id}", { id });
  useWatch(task.data?.id ?? null);
  return (
    <LoadedPage title="Task" query={task}>
      {(task) => <Sections key={id} task={task} />}
    </LoadedPage>
  );
}

function Sections({ task }: { task: Task }): ReactNode {
  useOpenTask(task);
  const base = `/tasks/${task.id}`;
  const board = `/workspaces/${task.workspaceId}`;
  const workspace = useApi("/api/workspaces/{id}", { id: task.workspaceId }).data;
  const sections = TASK_SECTIONS.filter(({ isShown }) => isShown?.(task) ?? true);
  const { isOpen, move, togglePriority, cancel } = useTaskActions(task);
  const [isDeleting, setDeleting] = useState(false);
  const { data: branch, isPending } = useBranch(task);
  const [isMerging, setMerging] = useState(false);

  const isStopped = describeStop(task) !== undefined;
  const cancelTask = { title: "Cancel task", icon: CircleStop, run: cancel };
  const finish = { title: "Mark done", icon: Check, run: () => move("done") };
  const reopen = { title: isStopped ? "Resume" : "Reopen", icon: RotateCcw, run: () => move("todo") };
  const merge = !isOpen &&
    !!branch?.ahead && { title: "Merge", icon: GitMerge, shortcut: "m", run: () => setMerging(true) };
  const next = isOpen ? cancelTask : isStopped ? reopen : merge || (task.status === "in_review" ? finish : reopen);
  // Until the branch is known, a click could finish a task that is still to be merged.
  const isNextKnown = isOpen || !task.branch || !isPending;
  // Merging here would go round the review.
  const awaitedUrl = next === merge && task.pullRequest?.state === "open" && task.pullRequest.url;
  useCommands("Task", [
    merge,
    isOpen ? cancelTask : reopen,
    task.status !== "done" && finish,
    isOpen && {
      title: task.isPriority ? "Remove priority" : "Prioritise",
      icon: Flag,
      shortcut: "p",
      run: togglePriority,
    },
    { title: "Delete task", icon: Trash2, run: () => setDeleting(true) },
    ...sections.map((section) => goTo(section, sectionHref(base, section))),
    { title: "Go to Board", icon: Columns3, shortcut: "g b", run: () => navigate(board) },
  ]);

  return (
    <Page
      title={task.summary}
      parent={workspace && { title: workspace.title, href: board }}
      tabs={<SectionTabs base={base} sections={sections} />}
      actions={
        <>
          {awaitedUrl && (
            <OutsideLink url={awaitedUrl} className={buttonClass("primary")}>
              <ExternalLink className="size-3.5" /> View on GitHub
            </OutsideLink>
          )}
          {isNextKnown && !awaitedUrl && (
            <Button
              key={next.title}
              variant={task.status === "in_review" ? "primary" : "secondary"}
              icon={next.icon}
              onClick={next.run}
            >
              {next.title}
            </Button>
          )}
          {isStopped && merge && <IconButton icon={GitMerge} label="Merge" onClick={merge.run} />}
          <TaskMenu task={task} onDelete={() => setDeleting(true)} />
        </>
      }
    >
      <CurrentSection sections={sections} given={{ task }} />
      {isMerging && branch && <MergeDialog task={task} branch={branch} onClose={() => setMerging(false)} />}
      {isDeleting && <DeleteTask task={task} onClose={() => setDeleting(false)} onDeleted={() => navigate(board)} />}
    </Page>
  );
}
