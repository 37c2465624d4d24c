import { ChartColumn } from "lucide-react";
import { type ReactNode, useState } from "react";
import { useApi } from "~/api/queries";
import type { DailyUsage, Workspace } from "~/api/types";
import { formatCost, formatCount, formatDuration } from "~/lib/format";
import { EmptyState, Loaded } from "~/ui/Feedback";
import { Segments } from "~/ui/Field";
import { Section } from "~/ui/Form";
import { PageBody } from "~/ui/Page";
import { Chart, type Series } from "./Chart";
import { add, NOTHING, sumByName, type Totals, totalsOf } from "./totals";

const MEASURES = {
  cost: { title: "Cost", format: formatCost, unit: 1 },
  tokens: { title: "Tokens", format: formatCount, unit: 1 },
  milliseconds: { title: "Time", format: formatDuration, unit: 60_000 },
  runs: { title: "Runs", format: formatCount, unit: 1 },
};
const MEASURE_KEYS = Object.keys(MEASURES) as (keyof Totals)[];
const GROUPINGS = [
  { value: "agentName" as const, title: "By agent" },
  { value: "cliType" as const, title: "By adapter" },
];
const PERIODS = ["7", "30", "90"].map((value) => ({ value, title: `${value} days` }));
/** Mid tones, which show on both themes. */
const COLORS = ["#7a73ec", "#2fa9ad", "#dfa032", "#dd6aa8", "#4c9be8", "#58b66f", "#e07a55", "#8b8e9b"];
const DAY = 24 * 60 * 60 * 1000;

export default function Usage({ workspace: { id } }: { workspace: Workspace }): ReactNode {
  const [period, setPeriod] = useState("30");
  const usage = useApi("/api/workspaces/{id}/usage", { id, query: { days: Number(period) } }, { keepPrevious: true });
  return (
    <PageBody wide>
      <Section
        title="Usage"
        description="As the CLIs report it, for tasks and chats. Days are in UTC, and tokens leave out cache reads."
        action={<Segments label="Period" value={period} onChange={setPeriod} options={PERIODS} />}
      >
        <Loaded query={usage}>
          {({ days }) =>
            days.length > 0 ? (
              <Report rows={days} period={Number(period)} />
            ) : (
              <EmptyState icon={ChartColumn} title="Nothing has run in this period">
                Cost, tokens and time show here by day, agent and adapter once a run has finished.
              </EmptyState>
            )
          }
        </Loaded>
      </Section>
    </PageBody>
  );
}

function show(totals: Totals, measure: keyof Totals): string {
  const value = totals[measure];
  return value === null ? "–" : MEASURES[measure].format(value);
}

function Report({ rows, period }: { rows: DailyUsage[]; period: number }): ReactNode {
  const totalsOfRow = (row: DailyUsage): Totals => totalsOf(row.usage, row.runs, row.durationMs);
  const total = rows.map(totalsOfRow).reduce(add, NOTHING);
  const [measure, setMeasure] = useState<keyof Totals>(total.cost ? "cost" : total.tokens ? "tokens" : "runs");
  const [grouping, setGrouping] = useState<"agentName" | "cliType">("agentName");

  const days = Array.from({ length: period }, (_, index) =>
    new Date(Date.now() - (period - 1 - index) * DAY).toISOString().slice(0, 10),
  );
  const groups = [...sumByName(rows.map((row) => [row[grouping], totalsOfRow(row)]))].map(([name, totals], index) => {
    const byDay = sumByName(rows.filter((row) => row[grouping] === name).map((row) => [row.day, totalsOfRow(row)]));
    const values = days.map((day) => byDay.get(day)?.[measure] ?? 0);
    return { name, totals, values, color: COLORS[index % COLORS.length] ?? "" } satisfies Series & { totals: Totals };
  });

  return (
    <>
      <div className="grid grid-cols-2 gap-3 sm:grid-cols-4">
        {MEASURE_KEYS.map((key) => (
          <button
            key={key}
            type="button"
            aria-pressed={key === measure}
            onClick={() => setMeasure(key)}
            className="card px-3.5 py-3 text-left hover:border-line-strong aria-pressed:border-accent/70 aria-pressed:bg-accent/5"
          >
            <span className="block text-muted text-xs">{MEASURES[key].title}</span>
            <span className="mt-0.5 block font-semibold text-xl tabular-nums tracking-tight">{show(total, key)}</span>
          </button>
        ))}
      </div>
      <div className="card">
        <div className="flex items-center justify-between px-4 pt-3">
          <h3 className="font-medium">{MEASURES[measure].title} by day</h3>
          <Segments label="Grouping" value={grouping} onChange={setGrouping} options={GROUPINGS} />
        </div>
        <Chart days={days} series={groups} {...MEASURES[measure]} />
        <table className="w-full whitespace-nowrap text-right tabular-nums max-sm:text-xs [&_tr>*]:h-9 [&_tr>*]:border-t [&_tr>*]:pr-4">
          <thead className="text-muted text-xs [&_th]:font-medium">
            <tr>
              <th className="pl-4 text-left">{grouping === "agentName" ? "Agent" : "Adapter"}</th>
              {MEASURE_KEYS.map((key) => (
                <th key={key} className="md:min-w-28">
                  {MEASURES[key].title}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {groups.map(({ name, totals, color }) => (
              <tr key={name}>
                <th scope="row" className="w-full max-w-0 truncate pl-4 text-left font-medium">
                  <span className="mr-2 inline-block size-2 rounded-xs" style={{ background: color }} />
                  {name}
                </th>
                {MEASURE_KEYS.map((key) => (
                  <td key={key}>{show(totals, key)}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </>
  );
}
