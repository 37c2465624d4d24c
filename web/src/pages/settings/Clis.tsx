import { ChevronRight, Plus } from "lucide-react";
import { type ReactNode, useState } from "react";
import { useApi } from "~/api/queries";
import type { Settings } from "~/api/types";
import { Button } from "~/ui/Button";
import { Loaded, Loading, Note } from "~/ui/Feedback";
import { Switch } from "~/ui/Field";
import { Section } from "~/ui/Form";
import { PageBody } from "~/ui/Page";
import { Ago } from "~/ui/Time";
import { AddCli } from "./AddCli";
import { CliForm } from "./CliForm";
import { CheckAgainButton, type Cli, HealthBadge, Hint, isUsable, useClis } from "./cli-health";
import { ServerForm } from "./ServerForm";

export default function Clis(): ReactNode {
  const clis = useClis();
  const [isAdding, setAdding] = useState(false);
  // An adapter without a program of its own is a way to add CLIs, and is not one itself.
  const bridges =
    clis?.filter(({ program, binaryPath, source }) => !program && !binaryPath && source !== "setting") ?? [];
  const actions = (
    <div className="flex gap-2">
      {bridges.length > 0 && (
        <Button icon={Plus} onClick={() => setAdding(true)}>
          Add a CLI
        </Button>
      )}
      <CheckAgainButton />
    </div>
  );
  return (
    <Loaded query={useApi("/api/settings", {})}>
      {(settings) => (
        <PageBody>
          <Section title="CLIs" description="The programs that agents work through." action={actions}>
            {clis ? (
              <ul className="card divide-y overflow-hidden">
                {clis
                  .filter((cli) => !bridges.includes(cli))
                  .map((cli) => (
                    <CliRow key={cli.id} cli={cli} settings={settings} />
                  ))}
              </ul>
            ) : (
              <Loading />
            )}
          </Section>
          <Section title="Health checks">
            <ServerForm saved={settings} toRequest={({ healthPromptEachTime }) => ({ healthPromptEachTime })}>
              {({ values, set }) => (
                <Switch
                  label="Send a prompt with every check"
                  hint="Prompts cost money. Otherwise one is sent at start-up, on “Check again” and while a CLI is not working."
                  value={values.healthPromptEachTime}
                  onChange={(healthPromptEachTime) => set({ healthPromptEachTime })}
                />
              )}
            </ServerForm>
          </Section>
          {isAdding && (
            <AddCli bridges={bridges} takenIds={clis?.map(({ id }) => id) ?? []} onClose={() => setAdding(false)} />
          )}
        </PageBody>
      )}
    </Loaded>
  );
}

function CliRow({ cli, settings }: { cli: Cli; settings: Settings }): ReactNode {
  const { name, binaryPath, health, installHint, loginHint, billingVariables } = cli;
  const advice = [!binaryPath && installHint, !isUsable(cli) && loginHint].filter(Boolean).join(" ");
  return (
    <li aria-label={name}>
      <details className="group">
        <summary className="flex items-center gap-3 px-4 py-3 hover:bg-hover">
          <span className="min-w-0 flex-1">
            <span className="block truncate">
              <span className="font-semibold">{name}</span>{" "}
              <span className="ml-1 text-muted text-xs">{health?.version}</span>
            </span>
            <span className="block truncate text-muted text-xs/5">
              {binaryPath ? <span className="font-mono">{binaryPath}</span> : <Hint text={installHint} />}
            </span>
          </span>
          <HealthBadge cli={cli} />
          <ChevronRight className="size-3.5 text-muted transition group-open:rotate-90" />
        </summary>
        <div className="flex flex-col gap-2 px-4 pt-2 empty:hidden">
          {health?.error && (
            <Note tone="warning">
              <p className="font-medium">{health.error}</p>
              <Hint text={(binaryPath && health.detail) || advice} />
            </Note>
          )}
          {billingVariables.length > 0 && (
            <Note tone="warning">
              {name} inherits {billingVariables.join(" and ")}, so it bills that key in place of a subscription. To
              prevent this, add the variable below and choose “Unset”.
            </Note>
          )}
          {health?.lastCheckedAt && (
            <p className="text-muted text-xs">
              Checked <Ago time={health.lastCheckedAt} />
            </p>
          )}
        </div>
        <CliForm cli={cli} saved={settings.clis[cli.id]} />
      </details>
    </li>
  );
}
