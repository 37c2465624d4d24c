import { ExternalLink, GitPullRequest } from "lucide-react";
import { type ReactNode, useState } from "react";
import { Link } from "wouter";
import { navigate } from "wouter/use-browser-location";
import { api } from "~/api/client";
import { useAction, useApi } from "~/api/queries";
import type { Schemas } from "~/api/types";
import { plural } from "~/lib/format";
import { useDebounced } from "~/lib/hooks";
import { Badge } from "~/ui/Badge";
import { buttonClass } from "~/ui/Button";
import { EmptyState, Loaded, Spinner } from "~/ui/Feedback";
import { SearchInput, Select } from "~/ui/Field";
import { Ago } from "~/ui/Time";
import { MarkIcon, OutsideLink, stateOf } from "./marks";
import { AT_A_TIME, Pager } from "./Pager";

type Shown = Schemas["PullRequestState"] | "mine";

/** `login` is who the user is on GitHub, as far as that is known. */
export function PullRequests({ repositoryId, login }: { repositoryId?: number; login: string | null }): ReactNode {
  const [view, setView] = useState({ search: "", shown: "open" as Shown, offset: 0 });
  const { search, shown, offset } = view;
  const filter = shown === "mine" ? { reviewer: login ?? undefined } : { state: shown };
  const query = { ...filter, repositoryId, q: useDebounced(search.trim()), offset, limit: AT_A_TIME };
  const list = useApi("/api/pull-requests", { query }, { keepPrevious: true });
  return (
    <>
      <div className="flex gap-2">
        <SearchInput
          label="Search pull requests"
          value={search}
          onChange={(search) => setView({ shown, search, offset: 0 })}
          className="flex-1"
        />
        <Select
          aria-label="Show"
          value={shown}
          onChange={(shown) => setView({ shown, search, offset: 0 })}
          className="w-36"
        >
          <option value="open">Open</option>
          {login && <option value="mine">For my review</option>}
          <option value="merged">Merged</option>
          <option value="closed">Closed</option>
        </Select>
      </div>
      {repositoryId && (
        <p className="text-muted">
          These are of one repository.{" "}
          <Link href="/repositories/pull-requests" className="link">
            Show all
          </Link>
        </p>
      )}
      <Loaded query={list}>
        {({ pullRequests, pagination }) =>
          pagination.total === 0 ? (
            <EmptyState icon={GitPullRequest} title="No pull request matches" />
          ) : (
            <>
              <ul aria-label="Pull requests" className="card divide-y">
                {pullRequests.map((pullRequest) => (
                  <Row key={pullRequest.id} pullRequest={pullRequest} login={login} />
                ))}
              </ul>
              <Pager
                pagination={pagination}
                count={plural(pagination.total, "pull request")}
                onChange={(offset) => setView({ ...view, offset })}
              />
            </>
          )
        }
      </Loaded>
    </>
  );
}

function Row({ pullRequest, login }: { pullRequest: Schemas["PullRequest"]; login: string | null }): ReactNode {
  const { id, title, repository, number, author, url, taskId, isFork, requestedReviewers, updatedAt } = pullRequest;
  const open = useAction(() => api.post("/api/pull-requests/{id}/task", { id: String(id) }), {
    onSuccess: (task) => navigate(`/tasks/${task.id}`),
  });
  const state = stateOf(pullRequest);
  const titleClass = "text-left font-medium wrap-anywhere hover:underline";
  return (
    <li className="flex items-center gap-3 py-2.5 pr-2 pl-3.5">
      {open.isPending ? <Spinner className="size-3.5" /> : <MarkIcon mark={state} label={state.title} />}
      <div className="min-w-0 flex-1">
        <p className="flex flex-wrap items-center gap-x-2">
          {taskId ? (
            <Link href={`/tasks/${taskId}`} className={titleClass}>
              {title}
            </Link>
          ) : (
            <button
              type="button"
              title="Open as a task"
              disabled={open.isPending}
              onClick={() => open.mutate()}
              className={titleClass}
            >
              {title}
            </button>
          )}
          {taskId && <Badge tone="accent">Task</Badge>}
          {isFork && <Badge>Fork</Badge>}
          {requestedReviewers.some((name) => name.toLowerCase() === login?.toLowerCase()) && (
            <Badge tone="warning">Your review</Badge>
          )}
        </p>
        <p className="text-muted text-xs wrap-anywhere">
          {repository} #{number} · {author ?? "a deleted account"} · <Ago time={updatedAt} />
        </p>
      </div>
      <OutsideLink
        url={url}
        aria-label={`#${number} on GitHub`}
        title="View on GitHub"
        className={buttonClass("ghost")}
      >
        <ExternalLink className="size-3.5" />
      </OutsideLink>
    </li>
  );
}
