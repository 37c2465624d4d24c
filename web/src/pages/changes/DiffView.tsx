import { type UseQueryResult, useQueries } from "@tanstack/react-query";
import { type ReactNode, useCallback, useEffect, useEffectEvent, useMemo, useRef, useState } from "react";
import { api } from "~/api/client";
import { apiQuery, useAction } from "~/api/queries";
import type { Diff, FileChange, Task } from "~/api/types";
import { COMMENT_EFFECTS } from "~/pages/task/status";
import { Dialog } from "~/ui/Dialog";
import { VirtualList, type VirtualListHandle } from "~/ui/VirtualList";
import { CodeLine } from "./CodeLine";
import { useColouring } from "./colours";
import { FileHeader, FileList, NoLines } from "./files";
import { LineCommentCard, LineComposer } from "./LineComments";
import type { Hunk, Line } from "./patch";
import { type Row, type Side, type Spot, spotOf, toRows } from "./rows";

/** Few people read these. */
const GENERATED = /(\.lock|-lock\.(json|yaml)|\.min\.(js|css)|(^|\/)go\.sum)$/;

interface DiffViewProps {
  task: Task;
  diff: Diff;
  runId?: string;
  isSplit: boolean;
}

function summarise(results: UseQueryResult<Diff>[]): { file?: FileChange; isPending: boolean; error: Error | null }[] {
  return results.map(({ data, isPending, error }) => ({ file: data?.files[0], isPending, error }));
}

export function DiffView({ task: { id, status }, diff: listed, runId, isSplit }: DiffViewProps): ReactNode {
  const [largePaths, setLargePaths] = useState<string[]>([]);
  const largeFiles = useQueries({
    queries: largePaths.map((path) => apiQuery("/api/tasks/{id}/diff", { id, query: { runId, path } })),
    combine: summarise,
  });
  const latest = useMemo(() => {
    const files = listed.files.map((file) => largeFiles[largePaths.indexOf(file.path)]?.file ?? file);
    return { ...listed, files };
  }, [listed, largeFiles, largePaths]);

  // The lines hold still while one of them is being commented on, even if an agent changes them.
  const [composing, setComposing] = useState<{ spot: Spot; diff: Diff } | null>(null);
  const diff = composing?.diff ?? latest;
  const [text, setText] = useState("");
  const closeComposer = (): void => {
    setComposing(null);
    setText("");
  };
  const send = useAction(
    (spot: Spot) => api.post("/api/tasks/{id}/diff/comments", { id, body: { ...spot, content: text } }),
    { showsError: true, onSuccess: closeComposer },
  );

  const [folded, setFolded] = useState<ReadonlyMap<string, boolean>>(new Map());
  const isFolded = useCallback(
    ({ path, status }: FileChange) => folded.get(path) ?? (status === "deleted" || GENERATED.test(path)),
    [folded],
  );
  const rows = useMemo(
    () => toRows(diff, { isSplit, isFolded, composing: composing?.spot ?? null }),
    [diff, isSplit, isFolded, composing],
  );
  const keyOf = useCallback((index: number) => rows[index]?.key ?? index, [rows]);
  const list = useRef<VirtualListHandle>(null);
  const [top, setTop] = useState(0);
  const [isListing, setListing] = useState(false);
  const colour = useColouring();

  const scrollToFile = (path: string): void =>
    list.current?.scrollToIndex(
      rows.findIndex(({ file }) => file.path === path),
      { align: "start" },
    );
  const showComposer = useEffectEvent(() =>
    list.current?.scrollToIndex(rows.findIndex(({ kind }) => kind === "composer")),
  );
  useEffect(() => {
    if (composing) showComposer();
  }, [composing]);

  const header = (file: FileChange): ReactNode => (
    <FileHeader
      file={file}
      isFolded={isFolded(file)}
      onList={() => setListing(true)}
      onToggle={() => {
        if (rows[top]?.file === file) scrollToFile(file.path);
        setFolded(new Map(folded).set(file.path, !isFolded(file)));
      }}
    />
  );
  const code = (file: FileChange, hunk: Hunk, line: Line | null, side?: Side): ReactNode =>
    line ? (
      <CodeLine
        line={line}
        side={side}
        pieces={colour(line, hunk, file.path)}
        onComment={(side) => {
          send.reset();
          setComposing({ spot: spotOf(diff, file, line, side), diff });
        }}
      />
    ) : (
      <div className="flex-1 bg-sunken" />
    );

  function show(row: Row): ReactNode {
    const { file } = row;
    switch (row.kind) {
      case "file":
        return header(file);
      case "no lines": {
        const request = largeFiles[largePaths.indexOf(file.path)];
        return <NoLines file={file} request={request} onRequest={() => setLargePaths([...largePaths, file.path])} />;
      }
      case "hunk":
        return <p className="truncate bg-accent/5 px-3 font-mono text-muted text-xs/7">{row.hunk.heading}</p>;
      case "line":
        return code(file, row.hunk, row.line);
      case "pair":
        return (
          <div className="grid grid-cols-2 divide-x">
            {code(file, row.hunk, row.pair[0], "old")}
            {code(file, row.hunk, row.pair[1], "new")}
          </div>
        );
      case "comment":
        return <LineCommentCard comment={row.comment} isOutdated={row.isOutdated} />;
      case "composer":
        return (
          <LineComposer
            text={text}
            effect={COMMENT_EFFECTS[status]}
            submission={send}
            onChange={setText}
            onSubmit={() => composing && send.mutate(composing.spot)}
            onClose={closeComposer}
          />
        );
    }
  }

  const topRow = rows[top];
  const files = (
    <FileList
      diff={diff}
      current={topRow?.file.path}
      onPick={(path) => {
        setListing(false);
        scrollToFile(path);
      }}
    />
  );
  return (
    <div className="flex min-h-0 flex-1">
      <div className="flex w-64 shrink-0 flex-col border-r max-lg:hidden">{files}</div>
      {isListing && (
        <Dialog title="Changed files" onClose={() => setListing(false)}>
          <div className="flex h-[60dvh] min-h-0 flex-col border-t">{files}</div>
        </Dialog>
      )}
      <div className="relative flex min-w-0 flex-1 flex-col">
        <VirtualList ref={list} label="Diff" count={rows.length} estimatedHeight={24} keyOf={keyOf} onTop={setTop}>
          {(index) => rows[index] && show(rows[index])}
        </VirtualList>
        {topRow && topRow.kind !== "file" && <div className="absolute inset-x-0 top-0">{header(topRow.file)}</div>}
      </div>
    </div>
  );
}
