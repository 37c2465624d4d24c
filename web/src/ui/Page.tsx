import clsx from "clsx";
import { ChevronRight, type LucideIcon, Menu } from "lucide-react";
import { type ReactNode, useEffect } from "react";
import { Link } from "wouter";
import { createStore, useStore } from "~/lib/store";
import { IconButton } from "./Button";

/** On a phone the sidebar is a drawer, which every page's header can open. */
export const isDrawerOpen = createStore(false);

/** Shown in the tab's title and on the drawer's button, which are in view when the sidebar is not. */
export const unreadCount = createStore(0);

interface PageProps {
  title: string;
  parent?: { title: string; href: string };
  tabs?: ReactNode;
  actions?: ReactNode;
  children: ReactNode;
}

/** A header above a body that fills the rest. The window never scrolls: use `PageBody`, or scroll a part. */
export function Page({ title, parent, tabs, actions, children }: PageProps): ReactNode {
  const unread = useStore(unreadCount);
  useEffect(() => {
    document.title = `${unread > 0 ? `(${unread}) ` : ""}${title} · Malamar`;
  }, [title, unread]);
  return (
    <>
      <header className="flex shrink-0 flex-wrap items-center gap-x-4 border-b px-2 md:px-4">
        <div className="flex h-12 min-w-0 flex-1 items-center gap-1.5 lg:max-w-[45%] lg:flex-initial">
          <IconButton
            icon={Menu}
            label={unread > 0 ? `Open navigation, ${unread} unread` : "Open navigation"}
            onClick={() => isDrawerOpen.set(true)}
            className={clsx(
              "relative md:hidden",
              unread > 0 &&
                "after:absolute after:top-2 after:right-1.5 after:size-2 after:rounded-full after:bg-primary after:ring-2 after:ring-surface",
            )}
          />
          {parent && (
            <>
              <Link href={parent.href} className="max-w-[45%] shrink-0 truncate text-muted hover:text-ink lg:max-w-48">
                {parent.title}
              </Link>
              <ChevronRight className="size-3.5 text-muted" />
            </>
          )}
          <h1 className="truncate font-semibold">{title}</h1>
        </div>
        {tabs && <div className="min-w-0 max-lg:order-last max-lg:w-full max-lg:pb-2 lg:flex-1">{tabs}</div>}
        {actions && <div className="ml-auto flex items-center gap-1.5">{actions}</div>}
      </header>
      <div className="flex min-h-0 flex-1 flex-col">{children}</div>
    </>
  );
}

/** A scrolling column of a readable width. */
export function PageBody({ wide, children }: { wide?: boolean; children: ReactNode }): ReactNode {
  return (
    <div className="relative min-h-0 min-w-0 flex-1 overflow-y-auto">
      <div className={clsx("mx-auto flex flex-col gap-8 px-4 py-5 md:px-8 md:py-8", wide ? "max-w-5xl" : "max-w-3xl")}>
        {children}
      </div>
    </div>
  );
}

export interface Tab {
  title: string;
  href: string;
  isCurrent: boolean;
  icon?: LucideIcon;
  count?: number;
}

/** On a phone the tabs may not all fit. */
function bringIntoView(tab: HTMLAnchorElement | null): void {
  tab?.scrollIntoView({ block: "nearest", inline: "center" });
}

export function Tabs({ label, tabs }: { label: string; tabs: Tab[] }): ReactNode {
  return (
    <nav aria-label={label} className="flex overflow-x-auto [scrollbar-width:none] md:gap-0.5">
      {tabs.map(({ title, href, isCurrent, icon: Icon, count }) => (
        <Link
          key={title}
          href={href}
          ref={isCurrent ? bringIntoView : undefined}
          aria-current={isCurrent ? "page" : undefined}
          className="flex h-7 shrink-0 items-center gap-1.5 rounded-md px-2.5 font-medium text-muted hover:text-ink aria-[current]:bg-hover aria-[current]:text-ink max-md:h-8 max-md:px-2"
        >
          {Icon && <Icon className="size-3.5 max-xl:hidden" />}
          {title}
          {!!count && <span className="font-normal text-muted text-xs tabular-nums">{count}</span>}
        </Link>
      ))}
    </nav>
  );
}
