import type { ReactNode } from "react";
import type { Workspace } from "~/api/types";
import { Choices, Field, Input } from "~/ui/Field";

export type Place = Pick<Workspace, "workingDirectoryMode" | "workingDirectory">;

export const NO_PLACE: Place = { workingDirectoryMode: "temp", workingDirectory: null };

const MODES: { value: Place["workingDirectoryMode"]; title: string; hint: string }[] = [
  { value: "temp", title: "Scratch folders", hint: "Each task starts in an empty folder." },
  { value: "static", title: "One folder", hint: "Agents edit a folder of yours in place." },
];

/** Where a workspace's agents work. */
export function PlaceFields({
  place,
  onChange,
}: {
  place: Place;
  onChange: (change: Partial<Place>) => void;
}): ReactNode {
  const { workingDirectoryMode: mode, workingDirectory } = place;
  return (
    <>
      <Choices
        label="Where agents work"
        value={mode}
        onChange={(workingDirectoryMode) => onChange({ workingDirectoryMode })}
        options={MODES}
        className="sm:grid-cols-2"
      />
      {mode !== "temp" && (
        <Field label="Folder" hint="A full path on the machine that runs Malamar.">
          <Input
            required
            value={workingDirectory ?? ""}
            onChange={(path) => onChange({ workingDirectoryMode: mode, workingDirectory: path })}
            className="font-mono"
          />
        </Field>
      )}
    </>
  );
}
