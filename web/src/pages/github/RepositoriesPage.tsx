import { FolderGit2, RefreshCw } from "lucide-react";
import type { ReactNode } from "react";
import { Link, useParams } from "wouter";
import { api } from "~/api/client";
import { useAction, useApi } from "~/api/queries";
import { useSession } from "~/lib/session";
import { Button, buttonClass } from "~/ui/Button";
import { EmptyState, Loaded } from "~/ui/Feedback";
import { Page, PageBody, Tabs } from "~/ui/Page";
import { PullRequests } from "./PullRequests";
import { Repositories } from "./Repositories";
import { SyncState } from "./SyncState";

export default function RepositoriesPage(): ReactNode {
  const { section, item } = useParams();
  const { user } = useSession();
  const status = useApi("/api/github", {});
  const sync = useAction(() => api.post("/api/github/sync", {}));
  const showsPullRequests = section === "pull-requests";
  const tabs = [
    { title: "Repositories", href: "/repositories", isCurrent: !showsPullRequests },
    { title: "Pull requests", href: "/repositories/pull-requests", isCurrent: showsPullRequests },
  ];
  const isConnected = status.data?.isConnected;
  return (
    <Page
      title="GitHub"
      tabs={isConnected && <Tabs label="Sections" tabs={tabs} />}
      actions={
        isConnected && (
          <Button icon={RefreshCw} busy={sync.isPending} onClick={() => sync.mutate()}>
            Sync now
          </Button>
        )
      }
    >
      <Loaded query={status}>
        {(status) =>
          status.isConnected ? (
            <PageBody wide>
              <div className="flex flex-col gap-3">
                <SyncState status={status} />
                {showsPullRequests ? (
                  <PullRequests
                    key={item}
                    repositoryId={Number(item) || undefined}
                    login={user.githubLogin ?? status.login}
                  />
                ) : (
                  <Repositories />
                )}
              </div>
            </PageBody>
          ) : (
            <NotConnected canConnect={user.isAdmin} />
          )
        }
      </Loaded>
    </Page>
  );
}

function NotConnected({ canConnect }: { canConnect: boolean }): ReactNode {
  const connect = (
    <Link href="/settings/github" className={buttonClass("primary")}>
      Connect GitHub
    </Link>
  );
  return (
    <EmptyState icon={FolderGit2} title="GitHub is not connected" action={canConnect && connect}>
      With a connection, tasks open pull requests, and reviews and failed checks return to the agents.
      {!canConnect && " An admin can set it up."}
    </EmptyState>
  );
}
