import type { ReactNode } from "react";
import { Link } from "wouter";
import { CheckAgainButton, HealthBadge, Hint, isUsable, useClis } from "~/pages/settings/cli-health";
import { Section } from "~/ui/Form";

/** Says what to do next while no AI CLI works. */
export function FirstRun(): ReactNode {
  const clis = useClis()?.filter((cli) => cli.health && cli.program);
  const isChecking = clis?.some((cli) => cli.binaryPath && !cli.health?.lastCheckedAt);
  if (!clis || isChecking || clis.some(isUsable)) return null;
  return (
    <Section
      title="Set up a coding CLI to begin"
      description={
        <>
          Agents work through a CLI on the machine that runs Malamar. Install one and log in, or{" "}
          <Link href="/settings" className="link">
            say where it is
          </Link>
          .
        </>
      }
      action={<CheckAgainButton />}
    >
      <ul className="card divide-y">
        {clis.map((cli) => (
          <li key={cli.id} className="flex flex-wrap items-start gap-x-3 gap-y-1 px-3.5 py-3">
            <span className="font-medium max-lg:flex-1 lg:w-32">{cli.name}</span>
            <div className="min-w-0 text-muted leading-6 wrap-anywhere max-lg:order-last max-lg:w-full lg:-my-0.5 lg:flex-1">
              <p>{cli.binaryPath ? cli.health?.error : <Hint text={cli.installHint} />}</p>
              <p>
                <Hint text={cli.loginHint} />
              </p>
            </div>
            <HealthBadge cli={cli} />
          </li>
        ))}
      </ul>
    </Section>
  );
}
