import { lazy, type ReactNode, Suspense } from "react";
import { createStore, useStore } from "~/lib/store";
import { CommandPalette } from "./CommandPalette";

/** Dialogs that any page can open. The palette is not loaded lazily, or the first keys typed into it would be lost. */
const OVERLAYS = {
  palette: CommandPalette,
  shortcuts: lazy(() => import("./Shortcuts")),
  "new-workspace": lazy(() => import("~/pages/workspace/NewWorkspace")),
};

export const overlay = createStore<keyof typeof OVERLAYS | null>(null);

export function Overlays(): ReactNode {
  const name = useStore(overlay);
  if (!name) return null;
  const Overlay = OVERLAYS[name];
  return (
    <Suspense>
      <Overlay onClose={() => overlay.set(null)} />
    </Suspense>
  );
}
