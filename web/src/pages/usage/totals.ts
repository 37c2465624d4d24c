import type { Run, Usage } from "~/api/types";

export interface Totals {
  runs: number;
  /** Without cache reads, as in a budget. */
  tokens: number;
  /** Null where no CLI reported a cost. */
  cost: number | null;
  milliseconds: number;
}

export const NOTHING: Totals = { runs: 0, tokens: 0, cost: null, milliseconds: 0 };

export function totalsOf(usage: Usage, runs: number, milliseconds: number): Totals {
  const tokens = usage.inputTokens + usage.outputTokens + usage.cacheWriteTokens;
  return { runs, tokens, cost: usage.costUsd, milliseconds };
}

export function totalsOfRun({ usage, startedAt, finishedAt }: Run): Totals {
  return totalsOf(usage, 1, finishedAt ? Date.parse(finishedAt) - Date.parse(startedAt) : 0);
}

export function add(left: Totals, right: Totals): Totals {
  return {
    runs: left.runs + right.runs,
    tokens: left.tokens + right.tokens,
    cost: left.cost === null ? right.cost : left.cost + (right.cost ?? 0),
    milliseconds: left.milliseconds + right.milliseconds,
  };
}

/** Sums the totals that share a name, in order of first appearance. */
export function sumByName(entries: [string, Totals][]): Map<string, Totals> {
  const sums = new Map<string, Totals>();
  for (const [name, totals] of entries) sums.set(name, add(sums.get(name) ?? NOTHING, totals));
  return sums;
}
