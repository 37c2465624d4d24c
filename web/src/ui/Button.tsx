import clsx from "clsx";
import type { LucideIcon } from "lucide-react";
import type { ComponentProps, ReactNode } from "react";
import { Spinner } from "./Feedback";

const VARIANTS = {
  primary: "bg-primary text-white shadow-card hover:brightness-110",
  secondary: "border border-line-strong bg-raised shadow-card hover:bg-hover",
  ghost: "text-muted hover:bg-hover hover:text-ink",
  danger: "bg-destructive text-white shadow-card hover:brightness-110",
};

type Variant = keyof typeof VARIANTS;

/** For links that look like buttons. */
export function buttonClass(variant: Variant = "secondary"): string {
  return clsx(
    "inline-flex h-8 shrink-0 select-none items-center justify-center gap-1.5 whitespace-nowrap rounded-md px-2.5",
    "font-medium outline-offset-1 disabled:opacity-50 max-md:h-9",
    VARIANTS[variant],
  );
}

interface ButtonProps extends ComponentProps<"button"> {
  variant?: Variant;
  icon?: LucideIcon;
  /** Shows a spinner and ignores clicks. */
  busy?: boolean;
}

export function Button({ variant, icon: Icon, busy, disabled, className, children, ...rest }: ButtonProps): ReactNode {
  return (
    <button type="button" disabled={disabled || busy} className={clsx(buttonClass(variant), className)} {...rest}>
      {busy ? <Spinner className="size-3.5" /> : Icon && <Icon className="size-3.5" />}
      {children}
    </button>
  );
}

interface IconButtonProps extends ComponentProps<"button"> {
  icon: LucideIcon;
  label: string;
}

export function IconButton({ icon: Icon, label, className, ...rest }: IconButtonProps): ReactNode {
  return (
    <button
      type="button"
      aria-label={label}
      title={label}
      className={clsx(
        "inline-flex size-7 shrink-0 items-center justify-center rounded-md disabled:opacity-40 max-md:size-9",
        VARIANTS.ghost,
        className,
      )}
      {...rest}
    >
      <Icon />
    </button>
  );
}
