import { RefreshCw } from "lucide-react";
import { type ReactNode, useState } from "react";
import { Link } from "wouter";
import { useApi } from "~/api/queries";
import type { Schemas } from "~/api/types";
import { formatMoment, plural } from "~/lib/format";
import { outcomeOf, RunFigures } from "~/pages/task/run-outcome";
import { Badge, type Tone } from "~/ui/Badge";
import { Button } from "~/ui/Button";
import { Loaded } from "~/ui/Feedback";
import { Section } from "~/ui/Form";
import { PageBody } from "~/ui/Page";
import { Ago, Elapsed } from "~/ui/Time";
import { InspectRun } from "./InspectRun";
import { Row, Rows } from "./Rows";

const RUNS_AT_A_TIME = 10;
const QUEUES: Record<Schemas["QueueName"], string> = {
  tasks: "Task",
  chats: "Chat",
  email: "Email",
  webhook: "Webhook",
};
const STATES: Record<Schemas["ItemState"], [Tone, string]> = {
  running: ["accent", "Running"],
  next: ["info", "Next"],
  turn: ["neutral", "Waiting"],
  workspace_busy: ["neutral", "Waiting"],
  max_runs: ["neutral", "Waiting"],
  dependencies: ["neutral", "Blocked"],
  retry: ["warning", "Retrying"],
  rate_limit: ["warning", "Paused"],
};

export default function Inspector(): ReactNode {
  const inspection = useApi("/api/inspector", {});
  const refresh = (
    <Button icon={RefreshCw} onClick={() => inspection.refetch()}>
      Refresh
    </Button>
  );
  return (
    <Loaded query={inspection}>
      {({ queues, workers, processes, pausedAdapters, jobs }) => (
        <PageBody>
          <Section
            title="Queues"
            description={queues.map(({ name, total }) => plural(total, QUEUES[name].toLowerCase())).join(" · ")}
            action={refresh}
          >
            <Rows empty="Nothing is queued.">
              {queues.flatMap(({ name, items }) =>
                items.map((item, index) => <Queued key={`${name} ${index}`} queue={name} item={item} />),
              )}
            </Rows>
          </Section>
          <Section title="Workers">
            <Rows empty="No task or chat is being worked on.">
              {workers.map(({ id, title, run, isStopping, startedAt }) => (
                <Row
                  key={id}
                  title={title}
                  detail={isStopping ? "Stopping" : run ? `${run.agentName} · ${run.cliType}` : "Waiting for its turn"}
                >
                  <Elapsed since={startedAt} />
                  {run && <InspectRun run={run} />}
                </Row>
              ))}
            </Rows>
          </Section>
          <Section title="Paused adapters">
            <Rows empty="No adapter is waiting out a rate limit.">
              {pausedAdapters.map(({ id, until }) => (
                <Row key={id} title={id}>
                  until {formatMoment(until)}
                </Row>
              ))}
            </Rows>
          </Section>
          <RunHistory />
          <Section title="Jobs">
            <Rows empty="No job has run yet.">
              {jobs.map(({ name, lastRunAt, nextRunAt, error }) => (
                <Row key={name} title={name} detail={error && <span className="text-danger">{error}</span>}>
                  <span>
                    ran <Ago time={lastRunAt} />
                    {nextRunAt && ` · next ${formatMoment(nextRunAt)}`}
                  </span>
                </Row>
              ))}
            </Rows>
          </Section>
          <Section title="Processes" description="The server and all that it has started.">
            <pre className="card whitespace-pre-wrap px-3.5 py-2.5 text-xs/5">
              {tree(processes, processes[0]).join("\n")}
            </pre>
          </Section>
        </PageBody>
      )}
    </Loaded>
  );
}

function tree(all: Schemas["ProcessState"][], root: Schemas["ProcessState"] | undefined): string[] {
  if (!root) return [];
  const below = all.filter(({ parent }) => parent === root.pid).flatMap((child) => tree(all, child));
  return [`${root.pid} ${root.name}`, ...below.map((line) => `  ${line}`)];
}

function Queued({ queue, item }: { queue: Schemas["QueueName"]; item: Schemas["QueueItem"] }): ReactNode {
  const { id, title, workspaceId, taskId, state, why, until } = item;
  const place = taskId ? `/tasks/${taskId}` : `/workspaces/${workspaceId}`;
  const [tone, text] = STATES[state];
  return (
    <Row
      title={<Link href={queue === "chats" ? `${place}/chats/${id}` : place}>{title}</Link>}
      detail={[QUEUES[queue], why, until && `until ${formatMoment(until)}`].filter(Boolean).join(" · ")}
    >
      <Badge tone={tone}>{text}</Badge>
    </Row>
  );
}

function RunHistory(): ReactNode {
  const [offset, setOffset] = useState(0);
  // One more than is shown tells whether there are older ones.
  const history = useApi(
    "/api/inspector/runs",
    { query: { offset, limit: RUNS_AT_A_TIME + 1 } },
    { keepPrevious: true },
  );
  const runs = history.data?.runs ?? [];
  const pager = (offset > 0 || runs.length > RUNS_AT_A_TIME) && (
    <div className="flex gap-2">
      <Button disabled={offset === 0} onClick={() => setOffset(offset - RUNS_AT_A_TIME)}>
        Newer
      </Button>
      <Button disabled={runs.length <= RUNS_AT_A_TIME} onClick={() => setOffset(offset + RUNS_AT_A_TIME)}>
        Older
      </Button>
    </div>
  );
  return (
    <Section title="Runs" description="A task's own history is in its Runs tab." action={pager}>
      <Loaded query={history}>
        {() => (
          <Rows empty="No agent has run yet.">
            {runs.slice(0, RUNS_AT_A_TIME).map(({ run, title }) => (
              <Row
                key={run.id}
                title={
                  run.taskId && !run.chatId ? <Link href={`/tasks/${run.taskId}/runs/${run.id}`}>{title}</Link> : title
                }
                detail={
                  <>
                    {run.agentName} {run.chatId && run.status === "succeeded" ? "answered" : outcomeOf(run).text} ·{" "}
                    {run.cliType} · <RunFigures run={run} short />
                  </>
                }
              >
                <Ago time={run.startedAt} short />
                <InspectRun run={run} />
              </Row>
            ))}
          </Rows>
        )}
      </Loaded>
    </Section>
  );
}
