import type { ReactNode } from "react";
import { formatAge, formatDuration } from "~/lib/format";
import { useNow } from "~/lib/hooks";

/** "5m ago", or "5m" when short. */
export function Ago({ time, short }: { time: string; short?: boolean }): ReactNode {
  const age = formatAge(useNow(30_000) - Date.parse(time));
  const sentence = age === "now" ? "just now" : `${age} ago`;
  return (
    <time
      dateTime={time}
      onPointerEnter={({ currentTarget }) => currentTarget.setAttribute("title", new Date(time).toLocaleString())}
      className="shrink-0 whitespace-nowrap"
    >
      {short ? age : sentence}
    </time>
  );
}

/** A stopwatch. */
export function Elapsed({ since }: { since: string }): ReactNode {
  return <span className="whitespace-nowrap tabular-nums">{formatDuration(useNow(1000) - Date.parse(since))}</span>;
}
