import { FolderGit2, Plus } from "lucide-react";
import { type ReactNode, useState } from "react";
import { Link } from "wouter";
import { navigate } from "wouter/use-browser-location";
import { api } from "~/api/client";
import { useAction, useApi } from "~/api/queries";
import type { Schemas } from "~/api/types";
import { plural } from "~/lib/format";
import { useDebounced } from "~/lib/hooks";
import { Badge } from "~/ui/Badge";
import { Button, buttonClass } from "~/ui/Button";
import { EmptyState, Loaded } from "~/ui/Feedback";
import { SearchInput } from "~/ui/Field";
import { OutsideLink } from "./marks";
import { AT_A_TIME, Pager } from "./Pager";

export function Repositories(): ReactNode {
  const [{ search, offset }, setView] = useState({ search: "", offset: 0 });
  const q = useDebounced(search.trim());
  const list = useApi("/api/repositories", { query: { q, offset, limit: AT_A_TIME } }, { keepPrevious: true });
  return (
    <>
      <SearchInput label="Search repositories" value={search} onChange={(search) => setView({ search, offset: 0 })} />
      <Loaded query={list}>
        {({ repositories, pagination }) =>
          pagination.total === 0 ? (
            <EmptyState icon={FolderGit2} title={q ? "No repository matches" : "No repositories yet"} />
          ) : (
            <>
              <ul aria-label="Repositories" className="card divide-y">
                {repositories.map((repository) => (
                  <Row key={repository.id} repository={repository} />
                ))}
              </ul>
              <Pager
                pagination={pagination}
                count={plural(pagination.total, "repository", "repositories")}
                onChange={(offset) => setView({ search, offset })}
              />
            </>
          )
        }
      </Loaded>
    </>
  );
}

function Row({ repository }: { repository: Schemas["Repository"] }): ReactNode {
  const { id, fullName, url, description, workspaceId, openPullRequests, syncedAt, isGone, error } = repository;
  const make = useAction(() => api.post("/api/repositories/{id}/workspace", { id: String(id) }), {
    onSuccess: (workspace) => navigate(`/workspaces/${workspace.id}`),
  });
  return (
    <li className="flex flex-wrap items-center gap-x-4 gap-y-2 px-3.5 py-2.5">
      <div className="min-w-0 flex-1 max-md:basis-full">
        <p className="flex items-center gap-2">
          <OutsideLink url={url} className="truncate font-medium hover:underline">
            {fullName}
          </OutsideLink>
          {repository.isPrivate && <Badge>Private</Badge>}
          {repository.isArchived && <Badge tone="warning">Archived</Badge>}
        </p>
        {description && <p className="truncate text-muted text-xs">{description}</p>}
        {error && <p className="text-danger text-xs wrap-anywhere">{error}</p>}
      </div>
      {!isGone && (
        <Link
          href={`/repositories/pull-requests/${id}`}
          className="text-muted text-xs/6 tabular-nums hover:underline max-md:flex-1"
        >
          {syncedAt ? plural(openPullRequests, "pull request") : "Not synced yet"}
        </Link>
      )}
      {workspaceId && (
        <Link href={`/workspaces/${workspaceId}`} className={`${buttonClass()} w-40`}>
          Go to workspace
        </Link>
      )}
      {!workspaceId && !isGone && (
        <Button icon={Plus} busy={make.isPending} onClick={() => make.mutate()} className="w-40">
          {make.isPending ? "Cloning" : "Make a workspace"}
        </Button>
      )}
    </li>
  );
}
