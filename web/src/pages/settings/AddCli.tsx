import type { ReactNode } from "react";
import { api } from "~/api/client";
import { useAction } from "~/api/queries";
import { useEdits } from "~/lib/hooks";
import { FormDialog } from "~/ui/Dialog";
import { Field, Input, Select, Textarea } from "~/ui/Field";
import { toArguments } from "./CliForm";
import type { Cli } from "./cli-health";

interface AddCliProps {
  /** Adapters that speak a protocol, and run whichever program the settings name. */
  bridges: Cli[];
  takenIds: string[];
  onClose: () => void;
}

export function AddCli({ bridges, takenIds, onClose }: AddCliProps): ReactNode {
  const { values, set } = useEdits({ name: "", binaryPath: "", args: "", adapter: bridges[0]?.id ?? "" });
  const stem =
    values.name
      .toLowerCase()
      .match(/[a-z0-9]+/g)
      ?.join("-")
      .slice(0, 48) ?? "cli";
  let id = stem;
  for (let number = 2; takenIds.includes(id); number++) id = `${stem}-${number}`;
  const add = useAction(
    () => api.put("/api/settings", { body: { clis: { [id]: { ...values, args: toArguments(values.args) } } } }),
    {
      showsError: true,
      onSuccess: onClose,
    },
  );
  return (
    <FormDialog title="Add a CLI" submitLabel="Add CLI" submission={add} onSubmit={add.mutate} onClose={onClose}>
      <Field label="Name">
        <Input required value={values.name} onChange={(name) => set({ name })} />
      </Field>
      <Field label="Adapter" hint="The protocol that the program speaks.">
        <Select value={values.adapter} onChange={(adapter) => set({ adapter })}>
          {bridges.map(({ id, name }) => (
            <option key={id} value={id}>
              {name}
            </option>
          ))}
        </Select>
      </Field>
      <Field label="Program" hint="A name on PATH, or a full path.">
        <Input
          required
          placeholder="opencode"
          value={values.binaryPath}
          onChange={(binaryPath) => set({ binaryPath })}
          className="font-mono"
        />
      </Field>
      <Field label="Arguments" hint="One on each line.">
        <Textarea
          rows={2}
          placeholder="acp"
          value={values.args}
          onChange={(args) => set({ args })}
          className="min-h-14 font-mono"
        />
      </Field>
    </FormDialog>
  );
}
