// Every page of the app. A line here gives a page its address, its link and its entry in the command palette.
import {
  Activity,
  Bell,
  Bot,
  CalendarClock,
  ChartColumn,
  Columns3,
  FileDiff,
  FolderGit2,
  GitPullRequest,
  Inbox,
  LayoutGrid,
  type LucideIcon,
  MessagesSquare,
  Microscope,
  Palette,
  Puzzle,
  ScrollText,
  Settings,
  SlidersHorizontal,
  Terminal,
  UserRound,
  UsersRound,
} from "lucide-react";
import { type ComponentType, lazy } from "react";
import type { Task, Workspace } from "./api/types";
import type { Restricted } from "./lib/session";

export interface Destination extends Restricted {
  title: string;
  icon: LucideIcon;
  /** For a section, the segment after its parent's address. */
  path: string;
  shortcut?: string;
}

export interface Section<Props = object> extends Destination {
  /** `item` is the segment after the section's own, such as the id of a chat. */
  component: ComponentType<Props & { item?: string }>;
}

/** A page reads its parameters with wouter's `useParams`. */
export const PAGES: { path: string; component: ComponentType }[] = [
  { path: "/", component: lazy(() => import("./pages/home/HomePage")) },
  { path: "/workspaces/:id/:section?/:item?", component: lazy(() => import("./pages/workspace/WorkspacePage")) },
  { path: "/tasks/:id/:section?/:item?", component: lazy(() => import("./pages/task/TaskPage")) },
  { path: "/notifications", component: lazy(() => import("./pages/inbox/NotificationsPage")) },
  { path: "/repositories/:section?/:item?", component: lazy(() => import("./pages/github/RepositoriesPage")) },
  { path: "/settings/:section?/:item?", component: lazy(() => import("./pages/settings/SettingsPage")) },
];

/** The top of the sidebar. */
export const NAVIGATION: Destination[] = [
  { title: "Workspaces", icon: LayoutGrid, path: "/", shortcut: "g w" },
  { title: "Notifications", icon: Inbox, path: "/notifications", shortcut: "g n" },
  { title: "All repositories", icon: FolderGit2, path: "/repositories", shortcut: "g r" },
  { title: "Settings", icon: Settings, path: "/settings", shortcut: "g s" },
];

export const WORKSPACE_SECTIONS: Section<{ workspace: Workspace }>[] = [
  { title: "Board", icon: Columns3, path: "", shortcut: "g b", component: lazy(() => import("./pages/board/Board")) },
  {
    title: "Chat",
    icon: MessagesSquare,
    path: "chats",
    shortcut: "g c",
    component: lazy(() => import("./pages/chat/WorkspaceChats")),
  },
  {
    title: "Agents",
    icon: Bot,
    path: "agents",
    shortcut: "g a",
    component: lazy(() => import("./pages/agents/Agents")),
  },
  {
    title: "Schedules",
    icon: CalendarClock,
    path: "schedules",
    component: lazy(() => import("./pages/schedules/Schedules")),
  },
  {
    title: "Usage",
    icon: ChartColumn,
    path: "usage",
    shortcut: "g u",
    component: lazy(() => import("./pages/usage/Usage")),
  },
  {
    title: "Settings",
    icon: SlidersHorizontal,
    path: "settings",
    component: lazy(() => import("./pages/workspace/WorkspaceSettings")),
  },
];

export const TASK_SECTIONS: (Section<{ task: Task }> & { isShown?: (task: Task) => boolean })[] = [
  {
    title: "Activity",
    icon: Activity,
    path: "",
    shortcut: "1",
    component: lazy(() => import("./pages/task/Overview")),
  },
  {
    title: "Changes",
    icon: FileDiff,
    path: "changes",
    shortcut: "2",
    component: lazy(() => import("./pages/changes/Changes")),
    isShown: ({ branch }) => branch !== null,
  },
  { title: "Runs", icon: ScrollText, path: "runs", shortcut: "3", component: lazy(() => import("./pages/task/Runs")) },
  {
    title: "Chat",
    icon: MessagesSquare,
    path: "chats",
    shortcut: "4",
    component: lazy(() => import("./pages/chat/TaskChats")),
  },
];

export const SETTINGS_SECTIONS: Section[] = [
  {
    title: "CLIs",
    isForAdmins: true,
    icon: Terminal,
    path: "",
    component: lazy(() => import("./pages/settings/Clis")),
  },
  {
    title: "Adapters",
    isForAdmins: true,
    icon: Puzzle,
    path: "adapters",
    component: lazy(() => import("./pages/adapters/Adapters")),
  },
  {
    title: "Notifications",
    isForAdmins: true,
    icon: Bell,
    path: "notifications",
    component: lazy(() => import("./pages/settings/Notifications")),
  },
  {
    title: "GitHub",
    icon: GitPullRequest,
    path: "github",
    isForAdmins: true,
    component: lazy(() => import("./pages/github/Connection")),
  },
  {
    title: "People",
    isForAdmins: true,
    icon: UsersRound,
    path: "people",
    component: lazy(() => import("./pages/people/People")),
  },
  {
    title: "Audit log",
    isForAdmins: true,
    icon: ScrollText,
    path: "audit",
    component: lazy(() => import("./pages/audit/AuditLog")),
  },
  {
    title: "Inspector",
    isForAdmins: true,
    icon: Microscope,
    path: "inspector",
    component: lazy(() => import("./pages/inspector/Inspector")),
  },
  {
    title: "Account",
    needsAccounts: true,
    icon: UserRound,
    path: "account",
    component: lazy(() => import("./pages/account/Account")),
  },
  {
    title: "Appearance",
    icon: Palette,
    path: "appearance",
    component: lazy(() => import("./pages/settings/Appearance")),
  },
];

export function sectionHref(base: string, { path }: Destination): string {
  return path ? `${base}/${path}` : base;
}
