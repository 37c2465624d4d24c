import clsx from "clsx";
import type { ReactNode } from "react";

const TONES = {
  neutral: "bg-hover text-muted",
  accent: "bg-accent/10 text-accent",
  success: "bg-success/10 text-success",
  warning: "bg-warning/10 text-warning",
  danger: "bg-danger/10 text-danger",
  info: "bg-info/10 text-info",
  teal: "bg-teal/10 text-teal",
  pink: "bg-pink/10 text-pink",
};

export type Tone = keyof typeof TONES;

export function Badge({ tone = "neutral", children }: { tone?: Tone; children: ReactNode }): ReactNode {
  return (
    <span
      className={clsx(
        "inline-flex h-5 shrink-0 items-center gap-1 whitespace-nowrap rounded-full px-2 font-medium text-xs [&_svg]:size-3",
        TONES[tone],
      )}
    >
      {children}
    </span>
  );
}

const AVATAR_TONES: Tone[] = ["accent", "teal", "warning", "pink", "info", "success"];

/** A name's first letter, in a colour that the name always gets. People and agents are round; places are square. */
export function Avatar({ name, square, large }: { name: string; square?: boolean; large?: boolean }): ReactNode {
  const letters = [...name.trim()];
  const hash = letters.reduce((sum, letter) => (sum * 33 + (letter.codePointAt(0) ?? 0)) % 9973, 0);
  return (
    <span
      aria-hidden
      data-letter={letters[0]}
      className={clsx(
        "inline-flex shrink-0 items-center justify-center font-semibold uppercase before:content-[attr(data-letter)]",
        large ? "size-8 text-sm" : "size-5 text-[0.625rem]",
        square ? "rounded-[28%]" : "rounded-full",
        TONES[AVATAR_TONES[hash % AVATAR_TONES.length] ?? "neutral"],
      )}
    />
  );
}

/** Keys pressed together or in turn, parted by spaces. */
export function Keys({ keys }: { keys: string }): ReactNode {
  return (
    <span className="inline-flex gap-1 pointer-coarse:hidden">
      {keys.split(" ").map((key, index) => (
        <kbd
          key={index}
          className="min-w-4.5 rounded border px-1 text-center font-sans text-[0.6875rem]/4 text-muted capitalize"
        >
          {key}
        </kbd>
      ))}
    </span>
  );
}

/** Marks something that agents are working on. */
export function WorkingDot(): ReactNode {
  return (
    <span
      role="img"
      aria-label="Working"
      className="mx-0.5 size-1.5 shrink-0 rounded-full bg-accent ring-3 ring-accent/20"
    />
  );
}

export function UnreadDot(): ReactNode {
  return <span role="img" aria-label="Unread" className="mx-0.5 size-2 shrink-0 rounded-full bg-info" />;
}
