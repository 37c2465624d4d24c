import type { LucideIcon } from "lucide-react";
import { useEffect, useRef } from "react";

/** Something the user can do from the command palette, and by its shortcut if it has one. */
export interface Command {
  title: string;
  icon: LucideIcon;
  /** A key ("c"), or two in a row ("g b"). */
  shortcut?: string;
  run: () => void;
}

export interface CommandGroup {
  heading: string;
  commands: Command[];
}

const groups = new Set<{ current: CommandGroup }>();

/** Offers commands for as long as the calling component is on the page. */
export function useCommands(heading: string, commands: (Command | false)[]): void {
  const group = useRef<CommandGroup>({ heading, commands: [] });
  useEffect(() => {
    group.current = { heading, commands: commands.filter((command) => command !== false) };
  });
  useEffect(() => {
    groups.add(group);
    return () => void groups.delete(group);
  }, []);
}

/** What is on offer, with the open page's own commands first. */
export function offeredCommands(): CommandGroup[] {
  return [...groups].map((group) => group.current).reverse();
}

export const MODIFIER_KEY = /Mac|iPhone|iPad/.test(navigator.userAgent) ? "⌘" : "Ctrl";

const LONGEST_PAUSE_IN_A_SHORTCUT = 1500;
const KEEPS_ITS_KEYS = "input, textarea, select, [role=dialog], [role=menu]";

export function listenForShortcuts(): void {
  let previous = { key: "", at: 0 };
  addEventListener("keydown", (event) => {
    if (event.metaKey || event.ctrlKey || event.altKey || event.defaultPrevented) return;
    if (event.target instanceof Element && event.target.closest(KEEPS_ITS_KEYS)) return;
    const commands = offeredCommands().flatMap((group) => group.commands);
    const find = (keys: string): Command | undefined => commands.find(({ shortcut }) => shortcut === keys);
    const isSecondKey = event.timeStamp - previous.at < LONGEST_PAUSE_IN_A_SHORTCUT;
    const command = (isSecondKey && find(`${previous.key} ${event.key}`)) || find(event.key);
    previous = { key: command ? "" : event.key, at: event.timeStamp };
    if (!command) return;
    event.preventDefault();
    command.run();
  });
}
