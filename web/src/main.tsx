import { QueryClientProvider } from "@tanstack/react-query";
import { StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { queryClient } from "./api/queries";
import { announce } from "./events/announcements";
import { onServerEvent } from "./events/connection";
import { invalidate } from "./events/invalidation";
import { listenForShortcuts } from "./lib/commands";
import { applyTheme } from "./lib/theme";
import { App } from "./shell/App";
import { SessionGate } from "./shell/SessionGate";
import "./styles.css";

applyTheme();
listenForShortcuts();
onServerEvent(invalidate);
onServerEvent(announce);

createRoot(document.getElementById("root") ?? document.body).render(
  <StrictMode>
    <QueryClientProvider client={queryClient}>
      <SessionGate>
        <App />
      </SessionGate>
    </QueryClientProvider>
  </StrictMode>,
);
