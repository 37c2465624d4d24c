import { Children, type ReactNode } from "react";

/** A list that says so when it is empty. */
export function Rows({ empty, children }: { empty: string; children: ReactNode }): ReactNode {
  return (
    <ul className="card divide-y">
      {Children.toArray(children).length > 0 ? children : <li className="px-3.5 py-2.5 text-muted">{empty}</li>}
    </ul>
  );
}

interface RowProps {
  title: ReactNode;
  detail?: ReactNode;
  /** At the end of the row. */
  children?: ReactNode;
}

export function Row({ title, detail, children }: RowProps): ReactNode {
  return (
    <li className="flex items-center gap-3 px-3.5 py-2.5">
      <div className="min-w-0 flex-1">
        <p className="truncate font-medium">{title}</p>
        {detail && <p className="text-muted text-xs wrap-anywhere">{detail}</p>}
      </div>
      <div className="flex shrink-0 items-center gap-2 text-muted text-xs">{children}</div>
    </li>
  );
}
