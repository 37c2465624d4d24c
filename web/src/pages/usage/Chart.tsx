import { type ReactNode, useState } from "react";

export interface Series {
  name: string;
  color: string;
  /** One for each day. */
  values: number[];
}

interface ChartProps {
  title: string;
  days: string[];
  series: Series[];
  format: (value: number) => string;
  /** The axis is marked in round multiples of this. */
  unit: number;
}

function formatDay(day: string | undefined): string {
  return new Date(`${day}T00:00`).toLocaleDateString(undefined, { month: "short", day: "numeric" });
}

/** The first of 1, 2, 4, 6, 8, 10, 12, 16, 20, 30… that is at least the value. Each has a round half. */
function roundUp(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value));
  const steps = power < 10 ? [1, 2, 4, 6, 8] : [1, 1.2, 1.6, 2, 3, 4, 6, 8];
  return power * (steps.find((step) => step * power >= value) ?? 10);
}

/** Stacked bars, one for each day. */
export function Chart({ title, days, series, format, unit }: ChartProps): ReactNode {
  const [pointed, setPointed] = useState<number | null>(null);
  const sums = days.map((_, index) => series.reduce((sum, { values }) => sum + (values[index] ?? 0), 0));
  const top = roundUp(Math.max(...sums) / unit || 2) * unit;
  const summary = days
    .flatMap((day, index) => (sums[index] ? `${formatDay(day)}: ${format(sums[index])}` : []))
    .join("; ");

  return (
    <div
      role="img"
      aria-label={`${title} by day. ${summary}`}
      className="grid grid-cols-[auto_1fr] gap-x-2.5 p-4 pt-6 text-muted text-xs tabular-nums"
    >
      <div className="-my-2 flex flex-col justify-between text-right">
        <span>{format(top)}</span>
        <span>{format(top / 2)}</span>
        <span>{format(0)}</span>
      </div>
      <div className="relative flex h-52 border-y" onPointerLeave={() => setPointed(null)}>
        <div className="absolute inset-x-0 top-1/2 border-t" />
        {days.map((day, index) => (
          <div
            key={day}
            onPointerEnter={() => setPointed(index)}
            className="relative flex min-w-0 flex-1 flex-col-reverse items-center hover:bg-hover"
          >
            {series.map(({ name, color, values }) => (
              <div
                key={name}
                className="w-2/3 max-w-10"
                style={{ background: color, height: `${((values[index] ?? 0) / top) * 100}%` }}
              />
            ))}
          </div>
        ))}
        {pointed !== null && (
          <div
            className={`floating pointer-events-none absolute top-2 w-44 rounded-lg p-2.5 ${pointed < days.length / 2 ? "right-2" : "left-2"}`}
          >
            <p className="flex justify-between font-medium text-ink">
              {formatDay(days[pointed])} <span>{format(sums[pointed] ?? 0)}</span>
            </p>
            {series.map(
              ({ name, color, values }) =>
                !!values[pointed] && (
                  <p key={name} className="mt-1 flex items-center gap-1.5">
                    <span className="size-2 shrink-0 rounded-xs" style={{ background: color }} />
                    <span className="flex-1 truncate">{name}</span>
                    {format(values[pointed])}
                  </p>
                ),
            )}
          </div>
        )}
      </div>
      <div className="col-start-2 flex justify-between pt-2">
        <span>{formatDay(days[0])}</span>
        <span>{formatDay(days[Math.floor(days.length / 2)])}</span>
        <span>{formatDay(days.at(-1))}</span>
      </div>
    </div>
  );
}
