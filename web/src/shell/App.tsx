import { Keyboard, Plus, SunMoon } from "lucide-react";
import { type ReactNode, Suspense, useEffect } from "react";
import { Route, Switch, useLocation } from "wouter";
import { useCommands } from "~/lib/commands";
import { useAllowed } from "~/lib/session";
import { useStore } from "~/lib/store";
import { toggleTheme } from "~/lib/theme";
import { useFeed } from "~/pages/inbox/feed";
import { NAVIGATION, PAGES } from "~/routes";
import { Modal } from "~/ui/Dialog";
import { Loading } from "~/ui/Feedback";
import { isDrawerOpen, unreadCount } from "~/ui/Page";
import { Toasts } from "~/ui/Toasts";
import { ConnectionBanner } from "./ConnectionBanner";
import { ErrorBoundary } from "./ErrorBoundary";
import { Overlays, overlay } from "./Overlays";
import { Sidebar } from "./Sidebar";
import { goTo, NotFound } from "./sections";

export function App(): ReactNode {
  const [location] = useLocation();
  useCommands("Malamar", [
    ...useAllowed(NAVIGATION).map((destination) => goTo(destination, destination.path)),
    { title: "New workspace", icon: Plus, run: () => overlay.set("new-workspace") },
    { title: "Switch between light and dark", icon: SunMoon, run: toggleTheme },
    { title: "Keyboard shortcuts", icon: Keyboard, shortcut: "?", run: () => overlay.set("shortcuts") },
  ]);

  const unread = useFeed()?.unreadCount ?? 0;
  useEffect(() => unreadCount.set(unread), [unread]);

  useEffect(() => {
    const openPalette = (event: KeyboardEvent): void => {
      if (event.key !== "k" || !(event.metaKey || event.ctrlKey)) return;
      event.preventDefault();
      // Never in place of a dialog, which may hold something typed.
      if (overlay.get() === "palette") overlay.set(null);
      else if (!document.querySelector("[role=dialog]")) overlay.set("palette");
    };
    addEventListener("keydown", openPalette);
    return () => removeEventListener("keydown", openPalette);
  }, []);

  return (
    <div className="flex h-dvh pr-[env(safe-area-inset-right)] pb-[env(safe-area-inset-bottom)] pl-[env(safe-area-inset-left)]">
      <div className="w-58 shrink-0 max-md:hidden">
        <Sidebar />
      </div>
      {useStore(isDrawerOpen) && (
        <Modal
          title="Navigation"
          onClose={() => isDrawerOpen.set(false)}
          className="fixed inset-y-0 left-0 z-40 w-72 border-r bg-canvas outline-none"
        >
          <Sidebar />
        </Modal>
      )}
      <main className="relative flex min-w-0 flex-1 flex-col overflow-clip bg-surface md:my-2 md:mr-2 md:rounded-xl md:border md:shadow-card">
        <ConnectionBanner />
        <ErrorBoundary resetKey={location}>
          <Switch>
            {PAGES.map(({ path, component: Component }) => (
              <Route key={path} path={path}>
                {/* One for each page, so that the last page is gone while the next one loads. */}
                <Suspense fallback={<Loading />}>
                  <Component />
                </Suspense>
              </Route>
            ))}
            <Route component={NotFound} />
          </Switch>
          <Overlays />
        </ErrorBoundary>
      </main>
      <Toasts />
    </div>
  );
}
