import { RefreshCw } from "lucide-react";
import type { ReactNode } from "react";
import { api } from "~/api/client";
import { useAction, useApi } from "~/api/queries";
import type { Adapter, CliHealth } from "~/api/types";
import { formatMoment } from "~/lib/format";
import { useSession } from "~/lib/session";
import { Badge, type Tone } from "~/ui/Badge";
import { Button } from "~/ui/Button";

export interface Cli extends Adapter {
  /** Absent for an adapter that needs no AI. */
  health?: CliHealth;
}

/** The adapters that can be used, each with its CLI's health. */
export function useClis(): Cli[] | undefined {
  const adapters = useApi("/api/adapters", {}).data?.adapters;
  const checks = useApi("/api/health/cli", {}).data?.clis;
  if (!adapters || !checks) return undefined;
  return adapters
    .filter(({ status }) => status === "ready")
    .map((adapter) => ({ ...adapter, health: checks.find(({ type }) => type === adapter.id) }));
}

export function isUsable(cli: Cli): boolean {
  return cli.health?.status === "healthy";
}

export function describeHealth(cli: Cli | undefined): { tone: Tone; text: string } {
  if (!cli) return { tone: "danger", text: "Adapter missing" };
  if (cli.pausedUntil) return { tone: "warning", text: `Rate-limited until ${formatMoment(cli.pausedUntil)}` };
  if (isUsable(cli) || (!cli.health && cli.binaryPath)) return { tone: "success", text: "Ready" };
  if (!cli.binaryPath) return { tone: "neutral", text: cli.program ? "Not installed" : "Not set up" };
  return cli.health?.lastCheckedAt ? { tone: "danger", text: "Not working" } : { tone: "neutral", text: "Checking" };
}

export function HealthBadge({ cli }: { cli: Cli | undefined }): ReactNode {
  const { tone, text } = describeHealth(cli);
  return <Badge tone={tone}>{text}</Badge>;
}

export function CheckAgainButton(): ReactNode {
  const check = useAction(() => api.post("/api/health/cli/refresh", {}));
  if (!useSession().user.isAdmin) return null;
  return (
    <Button icon={RefreshCw} busy={check.isPending} onClick={() => check.mutate()}>
      Check again
    </Button>
  );
}

/** An adapter's advice, in which backticks mark commands. */
export function Hint({ text }: { text: string }): ReactNode {
  return text.split("`").map((part, index) =>
    index % 2 === 0 ? (
      part
    ) : (
      <code key={index} className="select-all rounded bg-hover px-1 py-0.5 text-ink text-xs">
        {part}
      </code>
    ),
  );
}
