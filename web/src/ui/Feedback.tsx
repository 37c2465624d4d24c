import type { UseQueryResult } from "@tanstack/react-query";
import clsx from "clsx";
import { CircleAlert, CircleCheck, Info, LoaderCircle, type LucideIcon, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";

export function Spinner({ className }: { className?: string }): ReactNode {
  return <LoaderCircle className={clsx("animate-spin", className)} />;
}

export function Loading(): ReactNode {
  return (
    <div role="status" aria-label="Loading" className="flex flex-1 items-center justify-center p-8 text-muted">
      <Spinner />
    </div>
  );
}

const NOTES = {
  info: { icon: Info, frame: "border-line bg-sunken", color: "text-muted" },
  success: { icon: CircleCheck, frame: "border-success/25 bg-success/6", color: "text-success" },
  warning: { icon: TriangleAlert, frame: "border-warning/25 bg-warning/6", color: "text-warning" },
  danger: { icon: CircleAlert, frame: "border-danger/25 bg-danger/6", color: "text-danger" },
};

interface NoteProps {
  tone?: keyof typeof NOTES;
  action?: ReactNode;
  className?: string;
  children: ReactNode;
}

export function Note({ tone = "info", action, className, children }: NoteProps): ReactNode {
  const { icon: Icon, frame, color } = NOTES[tone];
  return (
    <div
      role={tone === "danger" ? "alert" : undefined}
      className={clsx("flex flex-wrap items-center gap-x-3 gap-y-2 rounded-lg border px-3 py-2", frame, className)}
    >
      <div className="flex min-w-0 flex-1 basis-56 gap-2">
        <Icon className={clsx("mt-0.5", color)} />
        <div className="min-w-0 flex-1 whitespace-pre-line wrap-anywhere">{children}</div>
      </div>
      {action}
    </div>
  );
}

/** The server's message, if there is an error. */
export function ErrorNote({ error, className }: { error: Error | null | undefined; className?: string }): ReactNode {
  return (
    error && (
      <Note tone="danger" className={className}>
        {error.message}
      </Note>
    )
  );
}

interface EmptyStateProps {
  icon: LucideIcon;
  title: string;
  action?: ReactNode;
  children?: ReactNode;
}

export function EmptyState({ icon: Icon, title, action, children }: EmptyStateProps): ReactNode {
  return (
    <div className="flex flex-1 flex-col items-center justify-center px-6 py-12 text-center">
      <div className="card mb-4 flex size-11 items-center justify-center rounded-xl text-muted">
        <Icon className="size-5" />
      </div>
      <h2 className="max-w-sm font-semibold text-base wrap-anywhere">{title}</h2>
      {children && <p className="mt-1 max-w-sm text-balance text-muted wrap-anywhere">{children}</p>}
      {action && <div className="mt-4 flex flex-wrap justify-center gap-2">{action}</div>}
    </div>
  );
}

interface LoadedProps<Data> {
  query: UseQueryResult<Data>;
  /** Wraps whatever stands in for the data. */
  frame?: (state: ReactNode) => ReactNode;
  children: (data: Data) => ReactNode;
}

/** Shows a query's data, or why there is none. What has loaded stays through an outage, but not once it is deleted. */
export function Loaded<Data>({ query, frame = (state) => state, children }: LoadedProps<Data>): ReactNode {
  const isGone = query.error !== null && "status" in query.error && query.error.status === 404;
  if (query.data !== undefined && !isGone) return children(query.data);
  if (!query.error) return frame(<Loading />);
  return frame(
    <EmptyState icon={CircleAlert} title={query.error.message}>
      {isGone ? (
        "It may have been deleted."
      ) : (
        <button type="button" className="link" onClick={() => query.refetch()}>
          Try again
        </button>
      )}
    </EmptyState>,
  );
}
