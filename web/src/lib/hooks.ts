import { useCallback, useEffect, useState, useSyncExternalStore } from "react";

/** The time, renewed at an interval. */
export function useNow(interval: number): number {
  const [, setTicks] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => setTicks((ticks) => ticks + 1), interval);
    return () => clearInterval(timer);
  }, [interval]);
  return Date.now();
}

export function useDebounced<Value>(value: Value, delay = 150): Value {
  const [settled, setSettled] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(value), delay);
    return () => clearTimeout(timer);
  }, [value, delay]);
  return settled;
}

/** Whether the window is at least as wide as one of Tailwind's breakpoints. */
export function useMinimumWidth(breakpoint: "md" | "lg"): boolean {
  const query = `(min-width: ${breakpoint === "md" ? 48 : 64}rem)`;
  const subscribe = useCallback(
    (listener: () => void) => {
      const media = matchMedia(query);
      media.addEventListener("change", listener);
      return () => media.removeEventListener("change", listener);
    },
    [query],
  );
  return useSyncExternalStore(subscribe, () => matchMedia(query).matches);
}

export interface Edits<Saved> {
  /** What the form shows: the saved values under the user's changes. */
  values: Saved;
  /** What to send. Fields that were left alone follow other people's edits, and never overwrite them. */
  changes: Partial<Saved>;
  isChanged: boolean;
  set: (changes: Partial<Saved>) => void;
  reset: () => void;
}

export function useEdits<Saved extends object>(saved: Saved): Edits<Saved> {
  const [changes, setChanges] = useState<Partial<Saved>>({});
  const values = { ...saved, ...changes };
  return {
    values,
    changes,
    isChanged: JSON.stringify(values) !== JSON.stringify(saved),
    set: (more) => setChanges((earlier) => ({ ...earlier, ...more })),
    reset: () => setChanges({}),
  };
}
