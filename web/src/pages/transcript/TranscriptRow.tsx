import clsx from "clsx";
import {
  Brain,
  ChevronRight,
  CircleX,
  FilePen,
  FileText,
  Globe,
  type LucideIcon,
  Search,
  SquareTerminal,
  Wrench,
} from "lucide-react";
import { type ReactNode, useState } from "react";
import { Markdown } from "~/markdown/Markdown";
import { Note, Spinner } from "~/ui/Feedback";
import type { Row } from "./rows";
import { argumentsOf, previewOf } from "./tool-input";

/** Each CLI names its tools differently, so the icon is a guess from the name. */
const TOOL_ICONS: [RegExp, LucideIcon][] = [
  [/bash|shell|command|exec/i, SquareTerminal],
  [/web|fetch/i, Globe],
  [/edit|write|patch|replace|change/i, FilePen],
  [/grep|glob|search|find|list/i, Search],
  [/read|view/i, FileText],
];
const LONGEST_SHOWN = 20_000;

interface TranscriptRowProps {
  row: Row;
  isRunning: boolean;
  isUnfolded: boolean;
  onToggle: () => void;
}

export function TranscriptRow(props: TranscriptRowProps): ReactNode {
  return <div className="mx-auto max-w-4xl px-3.5">{content(props)}</div>;
}

function content({ row, isRunning, ...fold }: TranscriptRowProps): ReactNode {
  switch (row.kind) {
    case "text":
      return (
        <div className="py-1.5">
          <Clipped text={row.text}>{(text) => <Markdown text={text} />}</Clipped>
        </div>
      );
    case "thinking":
      return (
        <Fold
          icon={<Brain />}
          title="Thinking"
          preview={<span className="font-sans italic">{row.text.slice(0, 200)}</span>}
          {...fold}
        >
          <div className="p-3 text-muted">
            <Clipped text={row.text}>{(text) => <Markdown text={text} />}</Clipped>
          </div>
        </Fold>
      );
    case "tool": {
      const Icon = TOOL_ICONS.find(([pattern]) => pattern.test(row.name))?.[1] ?? Wrench;
      const failed = <CircleX role="img" aria-label="Failed" className="text-danger" />;
      const icon = row.output === undefined && isRunning ? <Spinner /> : row.isError ? failed : <Icon />;
      return (
        <Fold icon={icon} title={row.name} preview={previewOf(row.input || row.output || "")} {...fold}>
          {row.input && <ToolInput input={row.input} />}
          {row.output !== undefined && (
            <Output
              text={row.output || "No output"}
              className={clsx("p-3", row.isError ? "text-danger" : "text-muted")}
            />
          )}
        </Fold>
      );
    }
    case "stdout":
    case "stderr":
      return (
        <Output text={row.text} className={clsx("min-h-5", row.kind === "stderr" ? "text-warning" : "text-muted")} />
      );
    default:
      return (
        <div className="py-1">
          <Note tone={row.kind === "info" ? "info" : "warning"}>
            <Clipped text={row.text}>{(text) => text}</Clipped>
          </Note>
        </div>
      );
  }
}

const CHANGE_COLORS = { removed: "rounded bg-danger/8 px-2 py-1", added: "rounded bg-success/8 px-2 py-1" };

function ToolInput({ input }: { input: string }): ReactNode {
  const given = argumentsOf(input);
  if (!given?.length) return <Output text={input} className="p-3" />;
  return (
    <dl className="grid gap-x-4 gap-y-1 p-3 sm:grid-cols-[fit-content(10rem)_1fr] sm:items-baseline">
      {given.map(({ name, text, change }) => (
        <div key={name} className="contents">
          <dt className="truncate text-muted text-xs/5">{name}</dt>
          <dd className="min-w-0">
            <Output text={text} className={change ? CHANGE_COLORS[change] : ""} />
          </dd>
        </div>
      ))}
    </dl>
  );
}

interface FoldProps {
  icon: ReactNode;
  title: string;
  preview: ReactNode;
  isUnfolded: boolean;
  onToggle: () => void;
  children: ReactNode;
}

function Fold({ icon, title, preview, isUnfolded, onToggle, children }: FoldProps): ReactNode {
  return (
    <>
      <button
        type="button"
        aria-expanded={isUnfolded}
        onClick={onToggle}
        className="-mx-1.5 flex h-7 w-[calc(100%+0.75rem)] items-center gap-2 rounded-md px-1.5 text-left hover:bg-hover"
      >
        <span className="text-muted *:size-3.5">{icon}</span>
        <span className="max-w-[50%] shrink-0 truncate font-medium">{title}</span>
        <span className="flex-1 truncate font-mono text-muted text-xs">{preview}</span>
        <ChevronRight className={clsx("size-3.5 text-muted transition", isUnfolded && "rotate-90")} />
      </button>
      {isUnfolded && (
        <div className="pt-1 pb-2">
          <div className="divide-y rounded-md border bg-sunken">{children}</div>
        </div>
      )}
    </>
  );
}

/** Colour and cursor codes, which programs print even into a pipe. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: they begin with the escape character
const TERMINAL_CODES = /\u001b\[[\d;?]*[A-Za-z]/g;

function Output({ text, className }: { text: string; className: string }): ReactNode {
  return (
    <div className={clsx("whitespace-pre-wrap font-mono text-xs/5 wrap-anywhere", className)}>
      <Clipped text={text}>{(text) => text.replace(TERMINAL_CODES, "")}</Clipped>
    </div>
  );
}

function Clipped({ text, children }: { text: string; children: (text: string) => ReactNode }): ReactNode {
  const [isWhole, setWhole] = useState(false);
  if (isWhole || text.length <= LONGEST_SHOWN) return children(text);
  return (
    <>
      {children(text.slice(0, LONGEST_SHOWN))}
      <button type="button" onClick={() => setWhole(true)} className="link block font-sans">
        Show all {text.length.toLocaleString("en")} characters
      </button>
    </>
  );
}
