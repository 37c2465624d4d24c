import clsx from "clsx";
import { ChevronsUpDown, Search } from "lucide-react";
import { type ComponentProps, createContext, type ReactNode, use, useId, useState } from "react";

const CONTROL =
  "w-full min-w-0 rounded-md border border-line-strong bg-surface px-2.5 focus-visible:outline-1 disabled:opacity-60";
const ONE_LINE = "h-8 max-md:h-9";

/** Ties a control to the label and hint of the field around it. */
const FieldContext = createContext<{ id?: string; "aria-describedby"?: string }>({});

interface FieldProps {
  label: string;
  hint?: ReactNode;
  className?: string;
  children: ReactNode;
}

export function Field({ label, hint, className, children }: FieldProps): ReactNode {
  const id = useId();
  return (
    <div className={clsx("flex min-w-0 flex-col gap-1.5", className)}>
      <label htmlFor={id} className="font-medium">
        {label}
      </label>
      <FieldContext value={{ id, "aria-describedby": hint ? `${id}-hint` : undefined }}>{children}</FieldContext>
      {hint && (
        <p id={`${id}-hint`} className="text-muted text-xs wrap-anywhere">
          {hint}
        </p>
      )}
    </div>
  );
}

/** A control that reports its value, not its event. */
type ControlProps<Tag extends "input" | "textarea" | "select", Value = string> = Omit<
  ComponentProps<Tag>,
  "value" | "onChange"
> & { value: Value; onChange: (value: Value) => void };

export function Input({ onChange, className, ...rest }: ControlProps<"input">): ReactNode {
  return (
    <input
      autoComplete="off"
      onChange={(event) => onChange(event.target.value)}
      className={clsx(CONTROL, ONE_LINE, className)}
      {...use(FieldContext)}
      {...rest}
    />
  );
}

/** Empty means null. */
export function NumberInput({ value, onChange, ...rest }: ControlProps<"input", number | null>): ReactNode {
  return (
    <Input
      type="number"
      min={0}
      value={value === null ? "" : String(value)}
      onChange={(text) => onChange(text === "" ? null : Number(text))}
      {...rest}
    />
  );
}

/** Empty means null. */
export function OptionalInput({ value, onChange, ...rest }: ControlProps<"input", string | null>): ReactNode {
  return <Input value={value ?? ""} onChange={(text) => onChange(text || null)} {...rest} />;
}

/** The server sends a mask in place of a stored secret. It is selected whole, so that typing replaces it. */
export function SecretInput(props: ControlProps<"input", string | null>): ReactNode {
  return (
    <OptionalInput type="password" autoComplete="new-password" onFocus={({ target }) => target.select()} {...props} />
  );
}

/** Short texts with commas between them. */
export function ListInput({ value, onChange, ...rest }: ControlProps<"input", string[]>): ReactNode {
  // Kept while typing, since a trailing comma is no part of the value.
  const [typed, setTyped] = useState<string | null>(null);
  const type = (text: string): void => {
    setTyped(text);
    onChange(
      text
        .split(",")
        .map((item) => item.trim())
        .filter(Boolean),
    );
  };
  return <Input value={typed ?? value.join(", ")} onChange={type} onBlur={() => setTyped(null)} {...rest} />;
}

export function SearchInput({ label, className, ...rest }: ControlProps<"input"> & { label: string }): ReactNode {
  return (
    <div className={clsx("relative min-w-0", className)}>
      <Search className="pointer-events-none absolute inset-y-0 left-2.5 my-auto size-3.5 text-muted" />
      <Input type="search" aria-label={label} placeholder={label} className="pl-8" {...rest} />
    </div>
  );
}

/** Grows with its text. `bare` leaves the frame to whatever is around it. */
export function Textarea({
  onChange,
  bare,
  className,
  ...rest
}: ControlProps<"textarea"> & { bare?: boolean }): ReactNode {
  return (
    <textarea
      rows={3}
      onChange={(event) => onChange(event.target.value)}
      className={clsx(
        "field-sizing-content block max-h-[45dvh]",
        bare ? "w-full resize-none outline-none" : [CONTROL, "py-1.5"],
        className,
      )}
      {...use(FieldContext)}
      {...rest}
    />
  );
}

/** The browser's own list, which is the best one on a phone. */
export function Select<Value extends string>({
  onChange,
  className,
  ...rest
}: ControlProps<"select", Value>): ReactNode {
  return (
    <div className={clsx("relative min-w-0", className)}>
      <select
        onChange={(event) => onChange(event.target.value as Value)}
        className={clsx(CONTROL, ONE_LINE, "appearance-none truncate pr-7")}
        {...use(FieldContext)}
        {...rest}
      />
      <ChevronsUpDown className="pointer-events-none absolute inset-y-0 right-2 my-auto size-3.5 text-muted" />
    </div>
  );
}

interface SwitchProps {
  label: string;
  hint?: string;
  value: boolean;
  onChange: (value: boolean) => void;
}

export function Switch({ label, hint, value, onChange }: SwitchProps): ReactNode {
  return (
    <label className="flex cursor-pointer items-center justify-between gap-4">
      <span className="min-w-0">
        <span className="block font-medium">{label}</span>
        {hint && <span className="block text-muted text-xs">{hint}</span>}
      </span>
      <button
        type="button"
        role="switch"
        aria-checked={value}
        onClick={() => onChange(!value)}
        className={clsx(
          "h-5 w-8.5 shrink-0 rounded-full p-0.5 outline-offset-1",
          value ? "bg-primary" : "bg-line-strong",
        )}
      >
        <span
          className={clsx("block size-4 rounded-full bg-white shadow-card transition", value && "translate-x-3.5")}
        />
      </button>
    </label>
  );
}

interface ChoicesProps<Value extends string> {
  label: string;
  value: Value;
  onChange: (value: Value) => void;
  options: { value: Value; title: string; hint?: ReactNode }[];
  className?: string;
}

/** Radio buttons as cards, for a choice that needs explaining. */
export function Choices<Value extends string>({
  label,
  value,
  onChange,
  options,
  className,
}: ChoicesProps<Value>): ReactNode {
  const name = useId();
  return (
    <fieldset className="min-w-0">
      <legend className="mb-1.5 font-medium">{label}</legend>
      <div className={clsx("grid gap-2", className)}>
        {options.map((option) => (
          <label
            key={option.value}
            className="flex cursor-pointer gap-2.5 rounded-lg border px-3 py-2.5 hover:border-line-strong has-checked:border-accent/70 has-checked:bg-accent/5"
          >
            <input
              type="radio"
              name={name}
              checked={option.value === value}
              onChange={() => onChange(option.value)}
              className="mt-0.75 size-3.5 shrink-0 appearance-none rounded-full border border-muted/60 outline-offset-1 checked:border-4 checked:border-primary checked:bg-white"
            />
            <span className="min-w-0 wrap-anywhere">
              <span className="block font-medium">{option.title}</span>
              {option.hint && <span className="mt-0.5 block text-muted text-xs">{option.hint}</span>}
            </span>
          </label>
        ))}
      </div>
    </fieldset>
  );
}

/** A few short options side by side. */
export function Segments<Value extends string>({
  label,
  value,
  onChange,
  options,
  className,
}: ChoicesProps<Value>): ReactNode {
  return (
    <fieldset aria-label={label} className={clsx("flex min-w-0 shrink-0 rounded-md bg-hover p-0.5", className)}>
      {options.map((option) => (
        <button
          key={option.value}
          type="button"
          aria-pressed={option.value === value}
          onClick={() => onChange(option.value)}
          className="h-7 flex-auto whitespace-nowrap rounded-[5px] px-2.5 font-medium text-muted hover:text-ink aria-pressed:bg-pressed aria-pressed:text-ink aria-pressed:shadow-card max-md:h-8"
        >
          {option.title}
        </button>
      ))}
    </fieldset>
  );
}
