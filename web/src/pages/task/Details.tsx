import { ChevronDown, Flag } from "lucide-react";
import type { ReactNode } from "react";
import { api } from "~/api/client";
import { useAction } from "~/api/queries";
import type { Run, Task } from "~/api/types";
import { formatCost, formatCount, formatDuration } from "~/lib/format";
import { PullRequestDetail } from "~/pages/github/PullRequestDetail";
import { add, NOTHING, sumByName, type Totals, totalsOfRun } from "~/pages/usage/totals";
import { Button } from "~/ui/Button";
import { Menu } from "~/ui/Menu";
import { Ago } from "~/ui/Time";
import { StatusItems, useTaskActions } from "./actions";
import { Dependencies } from "./Dependencies";
import { Detail } from "./Detail";
import { OwnerDetail } from "./Owner";
import { STATUS_TITLES, StatusIcon, TaskState } from "./status";
import { BranchDetail, SandboxDetail } from "./Workplace";

export function StatusLine({ task }: { task: Task }): ReactNode {
  const { isOpen, togglePriority } = useTaskActions(task);
  const trigger = (
    <Button aria-label={`Status: ${STATUS_TITLES[task.status]}`}>
      <StatusIcon status={task.status} /> {STATUS_TITLES[task.status]} <ChevronDown className="size-3.5 text-muted" />
    </Button>
  );
  return (
    <div className="flex flex-wrap items-center gap-2">
      <Menu trigger={trigger} align="start">
        <StatusItems task={task} />
      </Menu>
      {(isOpen || task.isPriority) && (
        <Button
          icon={Flag}
          aria-pressed={task.isPriority}
          onClick={togglePriority}
          className="text-muted aria-pressed:text-danger aria-pressed:*:fill-current"
        >
          Priority
        </Button>
      )}
      <TaskState task={task} className="w-full py-0.5" />
    </div>
  );
}

/** The facts beside a task, or below it on a phone. */
export function Details({ task, runs }: { task: Task; runs: Run[] }): ReactNode {
  return (
    <div className="flex flex-col gap-6 max-lg:border-t max-lg:pt-5">
      <OwnerDetail task={task} />
      <BranchDetail task={task} />
      <PullRequestDetail task={task} />
      <UsageByAgent runs={runs} />
      <DependsOn task={task} />
      <SandboxDetail task={task} />
      <p className="text-muted text-xs">
        Filed <Ago time={task.createdAt} /> · updated <Ago time={task.updatedAt} />
      </p>
    </div>
  );
}

function DependsOn({ task: { id, workspaceId, status, dependsOn } }: { task: Task }): ReactNode {
  const save = useAction((dependsOn: string[]) => api.put("/api/tasks/{id}", { id, body: { dependsOn } }));
  if (status === "done" && dependsOn.length === 0) return null;
  return (
    <Detail title="Depends on">
      <Dependencies workspaceId={workspaceId} taskId={id} value={dependsOn} onChange={save.mutate} />
    </Detail>
  );
}

function UsageByAgent({ runs }: { runs: Run[] }): ReactNode {
  const finished = runs.filter((run) => run.finishedAt).reverse();
  const agents = [...sumByName(finished.map((run) => [run.agentName, totalsOfRun(run)]))];
  const row = (name: string, { tokens, cost, milliseconds }: Totals): ReactNode => (
    <tr key={name} className="*:h-7">
      <th scope="row" className="w-full max-w-0 truncate text-left font-[weight:inherit] text-sm">
        {name}
      </th>
      <td>{formatDuration(milliseconds)}</td>
      <td>{tokens > 0 ? formatCount(tokens) : "–"}</td>
      <td>{cost === null ? "–" : formatCost(cost)}</td>
    </tr>
  );
  if (agents.length === 0) {
    return (
      <Detail title="Usage">
        <p className="text-muted">Time, tokens and cost show here after the first run.</p>
      </Detail>
    );
  }
  return (
    <table aria-label="Usage" className="w-full whitespace-nowrap text-right text-xs tabular-nums [&_td]:pl-3">
      <thead className="text-muted [&_th]:pb-1 [&_th+th]:pl-3 [&_th]:font-medium">
        <tr>
          <th className="text-left">Usage</th>
          <th>Time</th>
          <th>Tokens</th>
          <th>Cost</th>
        </tr>
      </thead>
      <tbody>{agents.map(([name, totals]) => row(name, totals))}</tbody>
      <tfoot className="border-t font-medium">{row("Total", finished.map(totalsOfRun).reduce(add, NOTHING))}</tfoot>
    </table>
  );
}
