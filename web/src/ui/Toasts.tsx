import { CircleAlert, CircleCheck, Info, X } from "lucide-react";
import type { ReactNode } from "react";
import { Link } from "wouter";
import { createStore, useStore } from "~/lib/store";
import { IconButton } from "./Button";

export interface Toast {
  title: string;
  detail?: string;
  tone?: keyof typeof ICONS;
  /** Where a click leads. A toast replaces an earlier one that leads to the same place. */
  href?: string;
}

const ICONS = {
  info: <Info className="text-muted" />,
  success: <CircleCheck className="text-success" />,
  danger: <CircleAlert className="text-danger" />,
};
const MOST_TOASTS = 3;
const SHOWN_FOR = 8000;

const toasts = createStore<Toast[]>([]);

function keyOf({ href, title }: Toast): string {
  return href ?? title;
}

export function toast(shown: Toast): void {
  const others = toasts.get().filter((other) => keyOf(other) !== keyOf(shown));
  toasts.set([...others, shown].slice(-MOST_TOASTS));
  setTimeout(() => dismiss(shown), SHOWN_FOR);
}

function dismiss(shown: Toast): void {
  toasts.set(toasts.get().filter((other) => other !== shown));
}

export function Toasts(): ReactNode {
  return (
    <section
      aria-label="Messages"
      aria-live="polite"
      className="pointer-events-none fixed inset-x-3 z-50 flex flex-col items-end gap-2 max-md:top-24 md:right-5 md:bottom-5"
    >
      {useStore(toasts).map((shown) => (
        <div
          key={keyOf(shown)}
          className="floating pointer-events-auto relative flex w-full gap-2.5 py-2.5 pr-1.5 pl-3 md:w-88"
        >
          <span className="mt-0.5">{ICONS[shown.tone ?? "info"]}</span>
          <div className="min-w-0 flex-1 wrap-anywhere">
            {shown.href ? (
              <Link
                href={shown.href}
                onClick={() => dismiss(shown)}
                className="line-clamp-2 font-medium after:absolute after:inset-0"
              >
                {shown.title}
              </Link>
            ) : (
              <p className="line-clamp-6 font-medium">{shown.title}</p>
            )}
            {shown.detail && <p className="line-clamp-2 text-muted">{shown.detail}</p>}
          </div>
          <IconButton icon={X} label="Dismiss" onClick={() => dismiss(shown)} className="relative -my-1" />
        </div>
      ))}
    </section>
  );
}
