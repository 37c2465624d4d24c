import type { ReactNode } from "react";
import { Link } from "wouter";
import { isDrawerOpen } from "~/ui/Page";

export const ROW = "flex h-7.5 w-full shrink-0 items-center gap-2 rounded-md px-2 text-left hover:bg-hover max-md:h-10";

export function SidebarHeading({ title, children }: { title: string; children?: ReactNode }): ReactNode {
  return (
    <div className="mt-4 flex min-h-7 shrink-0 items-center justify-between pl-2 font-medium text-muted text-xs">
      {title}
      {children}
    </div>
  );
}

interface SidebarLinkProps {
  href: string;
  title: string;
  icon: ReactNode;
  isCurrent: boolean;
  /** Steps back from the rows around it. */
  isQuiet?: boolean;
  /** Counts and marks, at the end of the row. */
  children?: ReactNode;
}

export function SidebarLink({ href, title, icon, isCurrent, isQuiet, children }: SidebarLinkProps): ReactNode {
  return (
    <Link
      href={href}
      aria-current={isCurrent ? "page" : undefined}
      onClick={() => isDrawerOpen.set(false)}
      className={`${ROW} aria-[current]:bg-hover`}
    >
      {icon}
      <span title={title} className={`flex-1 truncate ${isQuiet && !isCurrent ? "text-muted" : "font-medium"}`}>
        {title}
      </span>
      {children}
    </Link>
  );
}
