import type { UseQueryResult } from "@tanstack/react-query";
import { GitPullRequestCreateArrow, ShieldCheck } from "lucide-react";
import { type ReactNode, useState } from "react";
import { api } from "~/api/client";
import { useAction, useApi } from "~/api/queries";
import type { Schemas, Task } from "~/api/types";
import { useBranch } from "~/pages/changes/branch";
import { Detail } from "~/pages/task/Detail";
import { Button } from "~/ui/Button";
import { ConfirmDialog, FormDialog } from "~/ui/Dialog";
import { Note } from "~/ui/Feedback";
import { Field, Input, Switch, Textarea } from "~/ui/Field";
import { CHECKS, MarkIcon, OutsideLink, REVIEWS, stateOf } from "./marks";

const CHECKS_AT_FIRST = 8;

function usePullRequest({ id, pullRequest }: Task): UseQueryResult<Schemas["TaskPullRequest"]> {
  return useApi("/api/tasks/{id}/pull-request", { id }, { enabled: pullRequest !== null });
}

/** The task's pull request, or the way to open one. */
export function PullRequestDetail({ task }: { task: Task }): ReactNode {
  const isConnected = useApi("/api/github", {}, { enabled: task.branch !== null }).data?.isConnected;
  const branch = useBranch(task).data;
  const details = usePullRequest(task).data;
  const [isOpening, setOpening] = useState(false);
  const canOpen =
    isConnected && !!branch?.ahead && branch.hasRemote && task.pullRequest?.state !== "open" && task.status !== "done";
  if (!task.pullRequest && !canOpen) return null;
  return (
    <Detail title="Pull request">
      {task.pullRequest && details && <Facts details={details} />}
      {canOpen && (
        <Button
          icon={GitPullRequestCreateArrow}
          disabled={task.status === "in_progress"}
          onClick={() => setOpening(true)}
        >
          Open a pull request
        </Button>
      )}
      {isOpening && branch && <OpenDialog task={task} base={branch.baseBranch} onClose={() => setOpening(false)} />}
    </Detail>
  );
}

function Facts({ details }: { details: Schemas["TaskPullRequest"] }): ReactNode {
  const { repository, number, url, checks, reviews, canPush, error } = details;
  const [showsAll, setShowsAll] = useState(false);
  const state = stateOf(details);
  const row = "flex min-h-6 items-center gap-1.5";
  return (
    <>
      <OutsideLink url={url} className={`${row} hover:underline`}>
        <MarkIcon mark={state} />
        <span className="flex-1 truncate">
          {repository} #{number}
        </span>
        <span className="text-muted text-xs">{state.title}</span>
      </OutsideLink>
      <ul className="text-xs empty:hidden">
        {reviews.map(({ author, state }) => (
          <li key={author} className={row}>
            <MarkIcon mark={REVIEWS[state]} />
            <span className="flex-1 truncate">{author}</span>
            <span className="text-muted">{REVIEWS[state].title.toLowerCase()}</span>
          </li>
        ))}
        {checks.slice(0, showsAll ? undefined : CHECKS_AT_FIRST).map(({ name, state, url }, index) => (
          <li key={index} className={row}>
            <MarkIcon mark={CHECKS[state]} />
            <OutsideLink url={url} className="flex-1 truncate leading-6 [&[href]]:hover:underline">
              {name}
            </OutsideLink>
            <span className="text-muted">{CHECKS[state].title}</span>
          </li>
        ))}
      </ul>
      {!showsAll && checks.length > CHECKS_AT_FIRST && (
        <button type="button" onClick={() => setShowsAll(true)} className="link self-start text-xs">
          Show all {checks.length} checks
        </button>
      )}
      {!canPush && details.state === "open" && (
        <p className="text-muted text-xs">
          What the agents change stays on the task's branch, and is not pushed to it.
        </p>
      )}
      {error && <Note tone="warning">{error}</Note>}
    </>
  );
}

function OpenDialog({ task, base, onClose }: { task: Task; base: string; onClose: () => void }): ReactNode {
  const [title, setTitle] = useState(task.summary);
  const [text, setText] = useState("");
  const [isDraft, setDraft] = useState(false);
  const open = useAction(
    () => api.post("/api/tasks/{id}/pull-request", { id: task.id, body: { title, body: text || null, isDraft } }),
    { showsError: true, onSuccess: onClose },
  );
  return (
    <FormDialog
      wide
      title={`Open a pull request into ${base}`}
      submitLabel="Push and open"
      submission={open}
      onSubmit={open.mutate}
      onClose={onClose}
    >
      <Field label="Title">
        <Input required value={title} onChange={setTitle} />
      </Field>
      <Field label="Description" hint="Leave it empty for the task's description and each agent's last comment.">
        <Textarea value={text} onChange={setText} className="min-h-24" />
      </Field>
      <Switch label="Open as a draft" value={isDraft} onChange={setDraft} />
    </FormDialog>
  );
}

/** Asks for leave to run a fork's code. It renders nothing for any other task. */
export function TrustNote({ task }: { task: Task }): ReactNode {
  const needsTrust = usePullRequest(task).data?.needsTrust;
  const branch = useBranch(task).data;
  /** Fixed when the question is asked, so that a push meanwhile is not allowed unseen. */
  const [commit, setCommit] = useState<string | null>(null);
  const close = (): void => setCommit(null);
  const trust = useAction(() => api.post("/api/tasks/{id}/pull-request/trust", { id: task.id, body: { commit } }), {
    showsError: true,
    onSuccess: close,
  });
  if (!needsTrust || !branch) return null;
  const allow = (
    <Button icon={ShieldCheck} onClick={() => setCommit(branch.headCommit)}>
      Allow it to run
    </Button>
  );
  return (
    <>
      <Note tone="warning" action={allow}>
        {branch.notice}
      </Note>
      {commit && (
        <ConfirmDialog
          title="Run code from a fork?"
          submitLabel="Allow"
          submission={trust}
          onSubmit={trust.mutate}
          onClose={close}
        >
          The set-up command and the agents will run commit {commit.slice(0, 7)} with this workspace's rights, and read
          its text. New commits need your leave again. The agents start when you comment.
        </ConfirmDialog>
      )}
    </>
  );
}
