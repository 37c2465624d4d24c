import type { Diff, FileChange, LineComment, Schemas } from "~/api/types";
import { type Hunk, type Line, type Pair, pairUp, parsePatch } from "./patch";

export type Side = Schemas["DiffSide"];

/** A line that can be commented on, as the API names it. */
export interface Spot {
  path: string;
  line: number;
  side: Side;
  commit: string;
}

/** The whole diff is one list, so that only what is in view needs to exist. */
export type Row = { key: string; file: FileChange } & (
  | { kind: "file" }
  | { kind: "no lines" }
  | { kind: "hunk"; hunk: Hunk }
  | { kind: "line"; hunk: Hunk; line: Line }
  | { kind: "pair"; hunk: Hunk; pair: Pair }
  | { kind: "comment"; comment: LineComment; isOutdated: boolean }
  | { kind: "composer" }
);

export function spotOf(diff: Diff, file: FileChange, line: Line, side: Side): Spot {
  return side === "old"
    ? { path: file.oldPath ?? file.path, line: line.old ?? 0, side, commit: diff.baseCommit }
    : { path: file.path, line: line.new ?? 0, side, commit: diff.headCommit };
}

const parsed = new WeakMap<FileChange, Hunk[]>();

function hunksOf(file: FileChange): Hunk[] {
  const hunks = parsed.get(file) ?? parsePatch(file.patch ?? "");
  parsed.set(file, hunks);
  return hunks;
}

interface Layout {
  isSplit: boolean;
  isFolded: (file: FileChange) => boolean;
  /** Where a comment is being written. */
  composing: Spot | null;
}

export function toRows(diff: Diff, layout: Layout): Row[] {
  return diff.files.flatMap((file): Row[] => [
    { key: `file ${file.path}`, kind: "file", file },
    ...(layout.isFolded(file) ? [] : rowsOfFile(diff, file, layout)),
  ]);
}

function rowsOfFile(diff: Diff, file: FileChange, { isSplit, composing }: Layout): Row[] {
  const rows: Row[] = [];
  const unplaced = new Set(diff.comments.filter(({ path }) => path === file.path || path === file.oldPath));
  const commentRow = (comment: LineComment, isOutdated: boolean): Row => {
    return { key: comment.id, kind: "comment", file, comment, isOutdated };
  };
  const addRemarks = (old: Line | null, next: Line | null): void => {
    const spots = [old && spotOf(diff, file, old, "old"), next && spotOf(diff, file, next, "new")];
    const isHere = ({ path, line, commit }: Spot): boolean =>
      spots.some((spot) => spot?.line === line && spot.commit === commit && spot.path === path);
    for (const comment of [...unplaced].filter(isHere)) {
      unplaced.delete(comment);
      rows.push(commentRow(comment, false));
    }
    if (composing && isHere(composing)) rows.push({ key: "composer", kind: "composer", file });
  };

  const hunks = hunksOf(file);
  if (hunks.length === 0) rows.push({ key: `no lines ${file.path}`, kind: "no lines", file });
  for (const hunk of hunks) {
    rows.push({ key: `${hunk.heading} ${file.path}`, kind: "hunk", file, hunk });
    // A new or deleted file has only one side.
    if (isSplit && file.status !== "added" && file.status !== "deleted") {
      for (const pair of pairUp(hunk.lines)) {
        rows.push({ key: `${pair[0]?.old} ${pair[1]?.new} ${file.path}`, kind: "pair", file, hunk, pair });
        addRemarks(...pair);
      }
    } else {
      for (const line of hunk.lines) {
        rows.push({ key: `${line.old} ${line.new} ${file.path}`, kind: "line", file, hunk, line });
        addRemarks(line, line);
      }
    }
  }
  return [...[...unplaced].map((comment) => commentRow(comment, true)), ...rows];
}
