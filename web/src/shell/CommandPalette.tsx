import { Command } from "cmdk";
import { Search } from "lucide-react";
import { type ReactNode, useState } from "react";
import { navigate } from "wouter/use-browser-location";
import { useApi } from "~/api/queries";
import type { Task } from "~/api/types";
import { offeredCommands } from "~/lib/commands";
import { useDebounced } from "~/lib/hooks";
import { useAllowed } from "~/lib/session";
import { StatusIcon } from "~/pages/task/status";
import { SETTINGS_SECTIONS, sectionHref } from "~/routes";
import { Avatar, Keys } from "~/ui/Badge";
import { Modal } from "~/ui/Dialog";

interface Entry {
  id: string;
  title: string;
  icon: ReactNode;
  /** Shown at the end of the line. */
  note?: ReactNode;
  /** Text that the server has matched, shown under the title. */
  excerpt?: string;
  run: () => void;
}

interface Group {
  heading: string;
  entries: Entry[];
}

function useGroups(search: string): Group[] {
  const workspaces = useApi("/api/workspaces", {}).data?.workspaces ?? [];
  const q = useDebounced(search.trim());
  const query = { q, limit: 8 };
  const titled = useApi("/api/tasks", { query }, { keepPrevious: true }).data?.tasks ?? [];
  const found = useApi("/api/search", { query }, { keepPrevious: true, enabled: q !== "" }).data?.hits ?? [];
  const words = search.toLowerCase().split(/\s+/);
  const matches = (title: string): boolean => words.every((word) => title.toLowerCase().includes(word));
  const shown = titled.filter(({ summary }) => matches(summary));
  const tasks: (Pick<Task, "id" | "summary" | "status" | "workspaceId"> & { excerpt?: string })[] = [
    ...shown,
    ...found
      .filter(({ taskId }) => q !== "" && shown.every(({ id }) => id !== taskId))
      .map((hit) => ({ ...hit, id: hit.taskId })),
  ];

  const groups: Group[] = [
    ...offeredCommands().map(({ heading, commands }) => ({
      heading,
      entries: commands.map(({ title, icon: Icon, shortcut, run }) => ({
        id: `${heading} ${title}`,
        title,
        icon: <Icon />,
        note: shortcut && <Keys keys={shortcut} />,
        run,
      })),
    })),
    {
      heading: "Workspaces",
      entries: workspaces.map(({ id, title }) => ({
        id,
        title,
        icon: <Avatar name={title} square />,
        run: () => navigate(`/workspaces/${id}`),
      })),
    },
    {
      heading: "Tasks",
      entries: tasks.map(({ id, summary, status, workspaceId, excerpt }) => ({
        id,
        title: summary,
        excerpt,
        icon: <StatusIcon status={status} />,
        note: workspaces.find((workspace) => workspace.id === workspaceId)?.title,
        run: () => navigate(`/tasks/${id}`),
      })),
    },
    {
      heading: "Settings",
      entries: useAllowed(SETTINGS_SECTIONS).map((section) => ({
        id: `settings/${section.path}`,
        title: section.title,
        icon: <section.icon />,
        run: () => navigate(sectionHref("/settings", section)),
      })),
    },
  ];

  const isShown = ({ title, excerpt }: Entry): boolean => excerpt !== undefined || matches(title);
  return groups.map(({ heading, entries }) => ({ heading, entries: entries.filter(isShown).slice(0, 12) }));
}

export function CommandPalette({ onClose }: { onClose: () => void }): ReactNode {
  const [search, setSearch] = useState("");
  const groups = useGroups(search).filter(({ entries }) => entries.length > 0);
  return (
    <Modal
      title="Command palette"
      onClose={onClose}
      className="floating fixed inset-x-2 top-2 z-40 mx-auto max-w-xl overflow-hidden md:top-[14dvh]"
    >
      <Command label="Search or run a command" shouldFilter={false} vimBindings={false} loop>
        <div className="flex items-center gap-2.5 border-b px-4">
          <Search className="text-muted" />
          <Command.Input
            value={search}
            onValueChange={setSearch}
            placeholder="Search or run a command…"
            className="h-12 min-w-0 flex-1 text-base outline-none"
          />
        </div>
        {groups.length === 0 && <p className="py-10 text-center text-muted">Nothing matches.</p>}
        <Command.List
          hidden={groups.length === 0}
          className="max-h-[min(26rem,70dvh)] scroll-py-8 overflow-y-auto p-1.5"
        >
          {groups.map(({ heading, entries }) => (
            <Command.Group
              key={heading}
              heading={<span className="block px-2.5 pt-2 pb-1 font-medium text-muted text-xs">{heading}</span>}
            >
              {entries.map(({ id, title, icon, note, excerpt, run }) => (
                <Command.Item
                  key={id}
                  value={id}
                  onSelect={() => {
                    onClose();
                    run();
                  }}
                  className="flex min-h-9 cursor-pointer items-center gap-2.5 rounded-md px-2.5 py-1 data-[selected=true]:bg-hover"
                >
                  <span className="flex w-5 shrink-0 justify-center text-muted">{icon}</span>
                  <span className="min-w-0 flex-1">
                    <span className="block truncate">{title}</span>
                    {excerpt && <span className="block truncate text-muted text-xs">{excerpt}</span>}
                  </span>
                  <span className="max-w-[35%] truncate text-muted text-xs">{note}</span>
                </Command.Item>
              ))}
            </Command.Group>
          ))}
        </Command.List>
      </Command>
    </Modal>
  );
}
