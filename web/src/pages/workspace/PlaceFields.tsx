import { FolderOpen } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { Workspace } from "~/api/types";
import { Button } from "~/ui/Button";
import { Choices, Field, Input } from "~/ui/Field";
import { FolderPicker } from "./FolderPicker";

export type Place = Pick<Workspace, "workingDirectoryMode" | "workingDirectory" | "repositoryUrl">;
type Mode = Place["workingDirectoryMode"];

export const NO_PLACE: Place = { workingDirectoryMode: "temp", workingDirectory: null, repositoryUrl: null };

const MODES: { value: Mode; title: string; hint: string }[] = [
  { value: "temp", title: "Scratch folders", hint: "Each task starts in an empty folder." },
  { value: "static", title: "One folder", hint: "Agents edit a folder of yours in place." },
  { value: "worktree", title: "Git branches", hint: "Each task gets a branch for you to merge." },
];

/** As git has it: a colon before any slash, as in `https://host/a` and `git@host:a`. */
const GIT_URL = /^[^/]+:/;

function toPlace(mode: Mode, address: string): Place {
  const isUrl = mode === "worktree" && GIT_URL.test(address);
  return {
    workingDirectoryMode: mode,
    workingDirectory: isUrl ? null : address || null,
    repositoryUrl: isUrl ? address : null,
  };
}

/** Where a workspace's agents work. */
export function PlaceFields({ place, onChange }: { place: Place; onChange: (place: Place) => void }): ReactNode {
  const mode = place.workingDirectoryMode;
  const address = place.workingDirectory ?? place.repositoryUrl ?? "";
  const [isBrowsing, setBrowsing] = useState(false);
  return (
    <>
      <Choices
        label="Where agents work"
        value={mode}
        onChange={(mode) => onChange(toPlace(mode, address))}
        options={MODES}
        className="sm:grid-cols-3"
      />
      {mode !== "temp" && (
        <Field
          label={mode === "worktree" ? "Repository" : "Folder"}
          hint={`A full path on the machine that runs Malamar${mode === "worktree" ? ", or a git URL to clone" : ""}.`}
        >
          <div className="flex gap-2">
            <Input required value={address} onChange={(text) => onChange(toPlace(mode, text))} className="font-mono" />
            <Button icon={FolderOpen} onClick={() => setBrowsing(true)}>
              Browse
            </Button>
          </div>
        </Field>
      )}
      {isBrowsing && (
        <FolderPicker
          start={place.workingDirectory ?? ""}
          onPick={(path) => {
            onChange(toPlace(mode, path));
            setBrowsing(false);
          }}
          onClose={() => setBrowsing(false)}
        />
      )}
    </>
  );
}
