import { Plus } from "lucide-react";
import { type ReactNode, useState } from "react";
import { useParams } from "wouter";
import { useApi } from "~/api/queries";
import type { Workspace } from "~/api/types";
import { useCommands } from "~/lib/commands";
import { NewTask } from "~/pages/task/NewTask";
import { sectionHref, WORKSPACE_SECTIONS } from "~/routes";
import { CurrentSection, goTo, LoadedPage, SectionTabs } from "~/shell/sections";
import { Button } from "~/ui/Button";
import { Page } from "~/ui/Page";

export default function WorkspacePage(): ReactNode {
  const { id = "" } = useParams();
  return (
    <LoadedPage title="Workspace" query={useApi("/api/workspaces/{id}", { id })}>
      {(workspace) => <Sections key={id} workspace={workspace} />}
    </LoadedPage>
  );
}

function Sections({ workspace }: { workspace: Workspace }): ReactNode {
  const base = `/workspaces/${workspace.id}`;
  const [isFiling, setFiling] = useState(false);
  useCommands("Workspace", [
    { title: "New task", icon: Plus, shortcut: "c", run: () => setFiling(true) },
    ...WORKSPACE_SECTIONS.map((section) => goTo(section, sectionHref(base, section))),
  ]);
  return (
    <Page
      title={workspace.title}
      tabs={<SectionTabs base={base} sections={WORKSPACE_SECTIONS} />}
      actions={
        <Button variant="primary" icon={Plus} onClick={() => setFiling(true)}>
          New task
        </Button>
      }
    >
      <CurrentSection sections={WORKSPACE_SECTIONS} given={{ workspace }} />
      {isFiling && <NewTask workspace={workspace} onClose={() => setFiling(false)} />}
    </Page>
  );
}
