import type { Workspace } from "~/api/types";

export const SANDBOXES: Record<Workspace["sandbox"], { title: string; hint: string }> = {
  local: { title: "Local", hint: "Agents run with all the rights of the user that runs Malamar." },
  bubblewrap: {
    title: "Bubblewrap",
    hint: "Agents can write only to the task's folder, and cannot see Malamar's data. The network stays open.",
  },
};
