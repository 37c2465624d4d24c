import { WifiOff } from "lucide-react";
import type { ReactNode } from "react";
import { connectionState } from "~/events/connection";
import { useStore } from "~/lib/store";

export function ConnectionBanner(): ReactNode {
  const state = useStore(connectionState);
  return (
    <div role="status" data-connection={state}>
      {state === "lost" && (
        <p className="flex items-center justify-center gap-2 border-warning/25 border-b bg-warning/10 px-3 py-1.5 font-medium text-warning">
          <WifiOff /> Connection lost. Reconnecting…
        </p>
      )}
    </div>
  );
}
