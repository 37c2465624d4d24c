import { ScrollText } from "lucide-react";
import type { ReactNode } from "react";
import { Link } from "wouter";
import { navigate } from "wouter/use-browser-location";
import { useApi } from "~/api/queries";
import type { Run, Task } from "~/api/types";
import { InspectRun } from "~/pages/inspector/InspectRun";
import { Transcript } from "~/pages/transcript/Transcript";
import { EmptyState, Loaded, Note } from "~/ui/Feedback";
import { Select } from "~/ui/Field";
import { Ago } from "~/ui/Time";
import { VirtualList } from "~/ui/VirtualList";
import { outcomeOf, RunFigures } from "./run-outcome";

/** Without a run in the address, it follows the latest. */
export default function Runs({ task, item }: { task: Task; item?: string }): ReactNode {
  const base = `/tasks/${task.id}/runs`;
  return (
    <Loaded query={useApi("/api/tasks/{id}/runs", { id: task.id })}>
      {({ runs }) => {
        const run = runs.find(({ id }) => id === item) ?? runs[0];
        if (!run) {
          return (
            <EmptyState icon={ScrollText} title="No runs yet">
              Each turn that an agent takes is kept here, with everything that it said and did.
            </EmptyState>
          );
        }
        return (
          <div className="flex min-h-0 flex-1">
            <div className="flex w-64 shrink-0 flex-col border-r max-lg:hidden">
              <VirtualList label="Runs" count={runs.length} estimatedHeight={52} padding={8}>
                {(index) => runs[index] && <RunLink run={runs[index]} base={base} isCurrent={runs[index] === run} />}
              </VirtualList>
            </div>
            <div className="flex min-w-0 flex-1 flex-col">
              <div className="flex shrink-0 flex-wrap items-center gap-x-2 gap-y-1.5 border-b px-4 py-2.5">
                <Select
                  aria-label="Run"
                  value={run.id}
                  onChange={(id) => navigate(`${base}/${id}`)}
                  className="w-full lg:hidden"
                >
                  {runs.map((run, index) => (
                    <option key={run.id} value={run.id}>
                      {runs.length - index}. {run.agentName} {outcomeOf(run).text}
                    </option>
                  ))}
                </Select>
                <h2 className="truncate font-medium max-lg:hidden">
                  {run.agentName} {outcomeOf(run).text}
                </h2>
                <span className="mr-auto truncate text-muted text-xs">
                  {[run.cliType, run.model].filter(Boolean).join(" · ")}
                </span>
                <span className="text-muted text-xs">
                  <RunFigures run={run} />
                </span>
                <InspectRun run={run} />
              </div>
              {run.error && (
                <Note tone="warning" className="mx-4 mt-3 shrink-0">
                  <span className="line-clamp-5">{run.error}</span>
                </Note>
              )}
              <Transcript key={run.id} runId={run.id} isRunning={run.status === "running"} />
            </div>
          </div>
        );
      }}
    </Loaded>
  );
}

function RunLink({ run, base, isCurrent }: { run: Run; base: string; isCurrent: boolean }): ReactNode {
  const { icon, text } = outcomeOf(run);
  return (
    <Link
      href={`${base}/${run.id}`}
      aria-current={isCurrent ? "page" : undefined}
      className="mx-2 mb-px flex gap-2 rounded-md px-2 py-1.5 hover:bg-hover aria-[current]:bg-hover"
    >
      <span title={text} className="mt-0.75">
        {icon}
      </span>
      <span className="min-w-0 flex-1">
        <span className="block truncate font-medium">{run.agentName}</span>
        <span className="block truncate text-muted text-xs">
          Pass {run.pass} · <RunFigures run={run} short />
        </span>
      </span>
      <span className="text-muted text-xs/5">
        <Ago time={run.startedAt} short />
      </span>
    </Link>
  );
}
