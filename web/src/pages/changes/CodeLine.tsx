import clsx from "clsx";
import { CircleSlash2 } from "lucide-react";
import type { ReactNode } from "react";
import type { Piece } from "~/markdown/highlight";
import type { Line } from "./patch";
import type { Side } from "./rows";

const KINDS = {
  same: { sign: "", row: "", edit: "", name: "line" },
  added: { sign: "+", row: "bg-success/8", edit: "bg-success/18 text-ink!", name: "line" },
  removed: { sign: "−", row: "bg-danger/8", edit: "bg-danger/18 text-ink!", name: "removed line" },
};
/** Minified files have lines that would fill many screens. */
const LONGEST_SHOWN = 2000;

interface CodeLineProps {
  line: Line;
  pieces: Piece[];
  /** The one side that it stands on. Without it, both numbers are shown. */
  side?: Side;
  onComment: (side: Side) => void;
}

export function CodeLine({ line, pieces, side, onComment }: CodeLineProps): ReactNode {
  const { sign, row, edit, name } = KINDS[line.kind];
  const ownSide = side ?? (line.kind === "removed" ? "old" : "new");
  const indent = /^[ \t]*/.exec(line.text)?.[0].replaceAll("\t", "    ").length ?? 0;
  return (
    <div className={clsx("group flex min-w-0 flex-1 font-mono text-xs/6", row)}>
      {/* Numbers and signs are drawn by the style sheet, so that copied code has none. */}
      <button
        type="button"
        aria-label={`Comment on ${side === "old" && line.kind === "same" ? "old line" : name} ${line[ownSide]}`}
        onClick={() => onComment(ownSide)}
        className="flex shrink-0 items-start text-right text-muted *:before:content-[attr(data-mark)] hover:text-accent"
      >
        {!side && <span data-mark={line.old} className="min-w-11 pr-2 max-md:hidden" />}
        {!side && <span data-mark={line.new} className="min-w-11 pr-2 max-md:hidden" />}
        <span data-mark={line[ownSide]} className={clsx("min-w-9 pr-1 md:min-w-11 md:pr-2", !side && "md:hidden")} />
        <span
          data-mark={sign}
          className="mt-1 mr-1.5 grid size-4 place-content-center rounded group-hover:bg-primary group-hover:text-white group-hover:before:content-['+']!"
        />
      </button>
      <code
        style={{ textIndent: `${Math.min(indent, 16) + 2}ch hanging` }}
        className="min-w-0 flex-1 whitespace-pre-wrap py-0.5 pr-3 leading-5 [tab-size:4] wrap-anywhere"
      >
        {cut(pieces, line.edit).map(({ text, className, isEdited }, index) => (
          <span key={index} className={clsx(className, isEdited && `py-0.5 ${edit}`)}>
            {text}
          </span>
        ))}
        {line.text.length > LONGEST_SHOWN && (
          <span className="font-sans text-muted">
            {" "}
            … {(line.text.length - LONGEST_SHOWN).toLocaleString("en")} more characters
          </span>
        )}
        {line.isUnended && (
          <CircleSlash2 role="img" aria-label="No line break at the end" className="ml-1 inline size-3 text-muted" />
        )}
      </code>
    </div>
  );
}

/** Cuts the pieces where the edit begins and ends, and leaves out what is past the longest line. */
function cut(pieces: Piece[], [from, to]: [number, number] = [0, 0]): (Piece & { isEdited: boolean })[] {
  let offset = 0;
  return pieces.flatMap(({ text, className }) => {
    const within = (position: number): number => Math.max(0, Math.min(position, LONGEST_SHOWN) - offset);
    const edges = [0, from, to, LONGEST_SHOWN].map(within);
    offset += text.length;
    return [0, 1, 2]
      .map((part) => ({ text: text.slice(edges[part], edges[part + 1]), className, isEdited: part === 1 }))
      .filter(({ text }) => text);
  });
}
