import clsx from "clsx";
import { Check } from "lucide-react";
import type { ComponentProps, ReactNode } from "react";
import { Button } from "./Button";
import { ErrorNote } from "./Feedback";

/** What a form needs to know of the request that it sends. `useAction` returns one. */
export interface Submission {
  isPending: boolean;
  isSuccess: boolean;
  error: Error | null;
}

interface FormProps extends Omit<ComponentProps<"form">, "onSubmit"> {
  onSubmit: () => void;
  /** While true, the form cannot be sent. */
  blocked?: boolean;
}

/** Also submits on Ctrl+Enter or ⌘+Enter, from any field. */
export function Form({ onSubmit, blocked, ...rest }: FormProps): ReactNode {
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        // React passes events up through portals, so a dialog's form would submit the form that opened it.
        event.stopPropagation();
        if (!blocked) onSubmit();
      }}
      onKeyDown={(event) => {
        if (event.key !== "Enter" || !(event.metaKey || event.ctrlKey)) return;
        event.preventDefault();
        event.stopPropagation();
        event.currentTarget.requestSubmit();
      }}
      {...rest}
    />
  );
}

interface SectionProps {
  title: string;
  description?: ReactNode;
  action?: ReactNode;
  children: ReactNode;
}

export function Section({ title, description, action, children }: SectionProps): ReactNode {
  return (
    <section aria-label={title} className="flex min-w-0 flex-col gap-3">
      <div className="flex flex-wrap items-end justify-between gap-x-4 gap-y-2">
        <div className="min-w-0 flex-1 basis-64">
          <h2 className="font-semibold text-base">{title}</h2>
          {description && <p className="text-muted">{description}</p>}
        </div>
        {action}
      </div>
      {children}
    </section>
  );
}

interface SettingsFormProps {
  edits: { isChanged: boolean; reset: () => void };
  submission: Submission;
  onSubmit: () => void;
  /** More buttons, at the start of the footer. */
  footer?: ReactNode;
  bare?: boolean;
  children: ReactNode;
}

/** A card of fields with its own Save button. Pair it with `useEdits`. */
export function SettingsForm({ edits, submission, onSubmit, footer, bare, children }: SettingsFormProps): ReactNode {
  return (
    <Form onSubmit={onSubmit} blocked={submission.isPending || !edits.isChanged} className={clsx(!bare && "card")}>
      <div className="flex flex-col gap-4 p-4">
        {children}
        <ErrorNote error={edits.isChanged ? submission.error : null} />
      </div>
      <div className="flex flex-wrap items-center gap-2 border-t px-4 py-2.5">
        {footer}
        <span role="status" className="ml-auto flex items-center gap-1 pr-1 text-muted">
          {submission.isSuccess && !edits.isChanged && (
            <>
              <Check className="size-3.5 text-success" /> Saved
            </>
          )}
        </span>
        {edits.isChanged && (
          <Button variant="ghost" onClick={edits.reset}>
            Discard
          </Button>
        )}
        <Button
          type="submit"
          variant={edits.isChanged ? "primary" : "secondary"}
          disabled={!edits.isChanged}
          busy={submission.isPending}
        >
          Save
        </Button>
      </div>
    </Form>
  );
}
