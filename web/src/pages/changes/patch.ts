export interface Line {
  kind: "same" | "added" | "removed";
  text: string;
  /** Its number before and after the change. */
  old: number | null;
  new: number | null;
  /** It ends the file, without a line break. */
  isUnended?: boolean;
  /** The characters that differ from the line which it replaces, or which replaces it. */
  edit?: [from: number, to: number];
}

export interface Hunk {
  heading: string;
  lines: Line[];
}

/** A row of the side-by-side view. */
export type Pair = [old: Line | null, new: Line | null];

const HEADING = /^@@ -(\d+)(?:,\d+)? \+(\d+)/;

/** Reads hunks in git's unified form. */
export function parsePatch(patch: string): Hunk[] {
  const hunks: Hunk[] = [];
  let [old, next] = [0, 0];
  for (const raw of patch.split("\n")) {
    const heading = HEADING.exec(raw);
    const lines = hunks.at(-1)?.lines ?? [];
    const text = raw.slice(1).replace(/\r$/, "");
    if (heading) {
      [old, next] = [Number(heading[1]), Number(heading[2])];
      hunks.push({ heading: raw, lines: [] });
    } else if (raw[0] === "+") lines.push({ kind: "added", text, old: null, new: next++ });
    else if (raw[0] === "-") lines.push({ kind: "removed", text, old: old++, new: null });
    else if (raw[0] === " ") lines.push({ kind: "same", text, old: old++, new: next++ });
    else if (raw[0] === "\\") Object.assign(lines.at(-1) ?? {}, { isUnended: true });
  }
  for (const [before, after] of hunks.flatMap(({ lines }) => pairUp(lines))) {
    if (before && after && before !== after) markEdit(before, after);
  }
  return hunks;
}

/** Sets each stretch of removed lines beside the added lines that follow it. */
export function pairUp(lines: Line[]): Pair[] {
  const pairs: Pair[] = [];
  let firstAlone = 0;
  for (const line of lines) {
    const alone = pairs[firstAlone];
    if (line.kind === "removed") {
      pairs.push([line, null]);
    } else if (line.kind === "added" && alone) {
      alone[1] = line;
      firstAlone++;
    } else {
      firstAlone = pairs.push([line.kind === "same" ? line : null, line]);
    }
  }
  return pairs;
}

function markEdit(before: Line, after: Line): void {
  // By whole words, which are easier to read and never split a character.
  const wordsOf = ({ text }: Line): string[] => text.match(/[\p{L}\p{M}\p{N}_]+|./gsu) ?? [];
  const [left, right] = [wordsOf(before), wordsOf(after)];
  const shortest = Math.min(left.length, right.length);
  let [head, tail] = [0, 0];
  while (head < shortest && left[head] === right[head]) head++;
  while (head + tail < shortest && left.at(-1 - tail) === right.at(-1 - tail)) tail++;
  const [start, end] = [left.slice(0, head).join(""), left.slice(left.length - tail).join("")];
  // Lines with little in common are not an edit of one another.
  if (start.trim().length + end.length < Math.max(before.text.trim().length, after.text.trim().length) / 3) return;
  for (const line of [before, after]) line.edit = [start.length, line.text.length - end.length];
}
