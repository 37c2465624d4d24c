import type { ReactNode } from "react";

interface DetailProps {
  title: string;
  action?: ReactNode;
  children: ReactNode;
}

/** One of the facts beside a task. */
export function Detail({ title, action, children }: DetailProps): ReactNode {
  return (
    <section aria-label={title} className="flex flex-col gap-1.5">
      <div className="flex h-5 items-center justify-between [&>button]:-mr-1.5 [&>button>svg]:size-3.5">
        <h2 className="font-medium text-muted text-xs">{title}</h2>
        {action}
      </div>
      {children}
    </section>
  );
}
