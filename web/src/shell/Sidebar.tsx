import { Keyboard, Plus, Search, SunMoon } from "lucide-react";
import type { ReactNode } from "react";
import { useLocation, useRoute } from "wouter";
import { useApi } from "~/api/queries";
import { MODIFIER_KEY } from "~/lib/commands";
import { useAllowed } from "~/lib/session";
import { toggleTheme } from "~/lib/theme";
import { UserMenu } from "~/pages/account/UserMenu";
import { RecentTasks, UnreadCount } from "~/pages/inbox/RecentTasks";
import { NAVIGATION } from "~/routes";
import { Avatar, Keys, WorkingDot } from "~/ui/Badge";
import { IconButton } from "~/ui/Button";
import { isDrawerOpen } from "~/ui/Page";
import { overlay } from "./Overlays";
import { ROW, SidebarHeading, SidebarLink } from "./SidebarLink";

const MOST_WORKSPACES = 30;

function open(name: "palette" | "new-workspace" | "shortcuts"): void {
  isDrawerOpen.set(false);
  overlay.set(name);
}

export function Sidebar(): ReactNode {
  const [location] = useLocation();
  const navigation = useAllowed(NAVIGATION);
  return (
    <nav aria-label="Main" className="flex h-full flex-col px-2.5 pt-2">
      <div className="flex h-12 shrink-0 items-center gap-2 px-2 font-semibold text-base">
        <img src="/icon.svg" alt="" className="size-5" />
        Malamar
      </div>
      <div className="flex min-h-0 flex-1 flex-col gap-px overflow-y-auto">
        <button type="button" onClick={() => open("palette")} className={ROW}>
          <Search className="mx-0.5 text-muted" />
          <span className="flex-1 font-medium">Search</span>
          <Keys keys={`${MODIFIER_KEY} k`} />
        </button>
        {navigation.map(({ title, icon: Icon, path }) => (
          <SidebarLink
            key={path}
            href={path}
            title={title}
            icon={<Icon className="mx-0.5 text-muted" />}
            isCurrent={`${location}/`.startsWith(`${path}/`)}
          >
            {path === "/notifications" && <UnreadCount />}
          </SidebarLink>
        ))}
        <Workspaces />
        <RecentTasks />
      </div>
      <div className="flex shrink-0 items-center gap-1 py-2.5">
        <UserMenu />
        <IconButton icon={SunMoon} label="Switch between light and dark" onClick={toggleTheme} />
        <IconButton
          icon={Keyboard}
          label="Keyboard shortcuts"
          onClick={() => open("shortcuts")}
          className="pointer-coarse:hidden"
        />
      </div>
    </nav>
  );
}

function Workspaces(): ReactNode {
  const workspaces = useApi("/api/workspaces", {}).data?.workspaces ?? [];
  const [, inWorkspace] = useRoute("/workspaces/:id/*?");
  // The most active ones, by name, so that rows do not move under the pointer while agents work.
  const shown = workspaces.slice(0, MOST_WORKSPACES).sort((left, right) => left.title.localeCompare(right.title));
  return (
    <>
      <SidebarHeading title="Your workspaces">
        <IconButton icon={Plus} label="Add a workspace" onClick={() => open("new-workspace")} />
      </SidebarHeading>
      {shown.map(({ id, title, taskCounts }) => (
        <SidebarLink
          key={id}
          href={`/workspaces/${id}`}
          title={title}
          icon={<Avatar name={title} square />}
          isCurrent={id === inWorkspace?.id}
        >
          {taskCounts.inProgress > 0 && <WorkingDot />}
          {taskCounts.inReview > 0 && (
            <span title="In review" className="text-muted text-xs tabular-nums">
              {taskCounts.inReview}
            </span>
          )}
        </SidebarLink>
      ))}
    </>
  );
}
