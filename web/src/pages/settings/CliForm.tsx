import { Plus, Trash2, X } from "lucide-react";
import type { ReactNode } from "react";
import { api } from "~/api/client";
import { useAction } from "~/api/queries";
import type { Schemas } from "~/api/types";
import { Button, IconButton } from "~/ui/Button";
import { Field, Input, OptionalInput, SecretInput, Select, Textarea } from "~/ui/Field";
import type { Cli } from "./cli-health";
import { ServerForm } from "./ServerForm";

type Pair = [name: string, value: string | null];

export function toArguments(lines: string): string[] {
  return lines.split("\n").filter((line) => line.trim() !== "");
}

function toRecord(pairs: Pair[]): Record<string, string | null> {
  return Object.fromEntries(pairs.filter(([name, value]) => name || value));
}

export function CliForm({ cli, saved }: { cli: Cli; saved?: Schemas["CliSettings"] }): ReactNode {
  const remove = useAction(() => api.put("/api/settings", { body: { clis: { [cli.id]: null } } }));
  const fields = {
    binaryPath: saved?.binaryPath ?? null,
    args: saved?.args.join("\n") ?? "",
    env: Object.entries(saved?.env ?? {}) as Pair[],
    options: Object.entries(saved?.options ?? {}) as Pair[],
  };
  return (
    <ServerForm
      bare
      saved={fields}
      toRequest={({ binaryPath, args, env, options }) => ({
        clis: {
          [cli.id]: {
            binaryPath,
            args: args === undefined ? undefined : toArguments(args),
            env: env && toRecord(env),
            options: options && (toRecord(options) as Record<string, string>),
          },
        },
      })}
      footer={() =>
        cli.source === "setting" && (
          <Button icon={Trash2} className="text-danger" busy={remove.isPending} onClick={() => remove.mutate()}>
            Remove CLI
          </Button>
        )
      }
    >
      {({ values, set }) => (
        <>
          <div className="grid gap-4 sm:grid-cols-2">
            <Field label="Path" hint="Leave it empty to search PATH and the usual folders.">
              <OptionalInput
                placeholder={cli.program}
                value={values.binaryPath}
                onChange={(binaryPath) => set({ binaryPath })}
                className="font-mono"
              />
            </Field>
            <Field label="Arguments" hint="One on each line. They go before the adapter's.">
              <Textarea
                rows={1}
                value={values.args}
                onChange={(args) => set({ args })}
                className="min-h-8 py-1.25! font-mono"
              />
            </Field>
          </div>
          <Pairs
            noun="variable"
            title="Environment variables"
            isSecret
            pairs={values.env}
            onChange={(env) => set({ env })}
          />
          <Pairs
            noun="option"
            title="Adapter options"
            pairs={values.options}
            onChange={(options) => set({ options })}
          />
        </>
      )}
    </ServerForm>
  );
}

interface PairsProps {
  title: string;
  noun: string;
  /** Values are hidden, and may be null to unset what the CLI would inherit. */
  isSecret?: boolean;
  pairs: Pair[];
  onChange: (pairs: Pair[]) => void;
}

function Pairs({ title, noun, isSecret, pairs, onChange }: PairsProps): ReactNode {
  return (
    <fieldset aria-label={title} className="flex min-w-0 flex-col gap-2">
      <div className="flex items-center justify-between font-medium">
        {title}
        <Button variant="ghost" icon={Plus} onClick={() => onChange([...pairs, ["", ""]])} className="-my-1 -mr-2">
          Add {noun}
        </Button>
      </div>
      {pairs.map(([name, value], index) => {
        const setValue = (value: string | null): void => onChange(pairs.with(index, [name, value]));
        return (
          <div key={index} className="flex flex-wrap items-center gap-2">
            <Input
              aria-label={`Name of ${noun} ${index + 1}`}
              placeholder="Name"
              value={name}
              onChange={(name) => onChange(pairs.with(index, [name.trim(), value]))}
              className="font-mono sm:flex-1"
            />
            {isSecret && (
              <Select
                aria-label={`Effect of ${noun} ${index + 1}`}
                value={value === null ? "unset" : "set"}
                onChange={(effect) => setValue(effect === "set" ? "" : null)}
                className="w-22"
              >
                <option value="set">Set to</option>
                <option value="unset">Unset</option>
              </Select>
            )}
            {isSecret ? (
              <SecretInput
                aria-label={`Value of ${noun} ${index + 1}`}
                disabled={value === null}
                value={value}
                onChange={(text) => setValue(text ?? "")}
                className="flex-1"
              />
            ) : (
              <Input
                aria-label={`Value of ${noun} ${index + 1}`}
                placeholder="Value"
                value={value ?? ""}
                onChange={setValue}
                className="flex-1 font-mono"
              />
            )}
            <IconButton
              icon={X}
              label={`Remove ${noun} ${index + 1}`}
              onClick={() => onChange(pairs.toSpliced(index, 1))}
            />
          </div>
        );
      })}
    </fieldset>
  );
}
