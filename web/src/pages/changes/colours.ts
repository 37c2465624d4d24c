import { useQuery } from "@tanstack/react-query";
import type { Piece } from "~/markdown/highlight";
import type { Hunk, Line } from "./patch";

export type Colouring = (line: Line, hunk: Hunk, path: string) => Piece[];

const LONGEST_COLOURED = 100_000;
/** A hunk may begin anywhere, and an apostrophe in a comment would turn the code after it into a string. */
const BEGINS_IN_A_COMMENT = /^(?:[ \t]+\*(?: .*)?\n)*[ \t]+\*\//;
const coloured = new WeakMap<Line, Piece[]>();

const plain: Colouring = ({ text }) => [{ text, className: "" }];

async function loadColouring(): Promise<Colouring> {
  const { highlightLines } = await import("~/markdown/highlight");
  return (line, hunk, path) => {
    if (!coloured.has(line)) {
      // A whole side at once, since a comment or a string may span lines.
      const side = hunk.lines.filter(({ kind }) => kind !== (line.kind === "removed" ? "added" : "removed"));
      const text = side.map(({ text }) => text).join("\n");
      const language = path.split(/[./]/).at(-1)?.toLowerCase() ?? "";
      const opening = BEGINS_IN_A_COMMENT.test(text) ? "/*" : "";
      const pieces = text.length > LONGEST_COLOURED ? [] : highlightLines(`${opening}\n${text}`, language).slice(1);
      for (const [index, line] of side.entries()) coloured.set(line, pieces[index] ?? plain(line, hunk, path));
    }
    return coloured.get(line) ?? [];
  };
}

/** Lines are plain until the highlighter has loaded. */
export function useColouring(): Colouring {
  return useQuery({ queryKey: ["colouring"], queryFn: loadColouring }).data ?? plain;
}
