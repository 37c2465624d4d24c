import type { ReactNode } from "react";
import { useApi } from "~/api/queries";
import type { Workspace } from "~/api/types";
import { Note } from "~/ui/Feedback";
import { Choices } from "~/ui/Field";
import { SANDBOXES } from "./sandboxes";

type Provider = Workspace["sandbox"];

export function SandboxField({ value, onChange }: { value: Provider; onChange: (value: Provider) => void }): ReactNode {
  const status = useApi("/api/sandboxes", {}).data?.providers.find(({ id }) => id === value);
  const options = Object.entries(SANDBOXES).map(([value, option]) => ({ value: value as Provider, ...option }));
  return (
    <>
      <Choices label="Provider" value={value} onChange={onChange} options={options} className="sm:grid-cols-2" />
      {status && !status.isAvailable && <Note tone="warning">Runs will fail on this machine. {status.error}</Note>}
    </>
  );
}
