import { ArrowDownToLine, ArrowUpToLine } from "lucide-react";
import { type ReactNode, useCallback, useEffect, useMemo, useState } from "react";
import { api } from "~/api/client";
import type { RunEvent } from "~/api/types";
import { useServerEvent } from "~/events/connection";
import { IconButton } from "~/ui/Button";
import { ErrorNote, Loading } from "~/ui/Feedback";
import { VirtualList } from "~/ui/VirtualList";
import { toRows } from "./rows";
import { TranscriptRow } from "./TranscriptRow";
import { PAGE_SIZE, TranscriptWindow, type WindowState } from "./window";

/** Live output can come far faster than is worth drawing. */
const REDRAW_INTERVAL = 50;

function useTranscript(id: string, isRunning: boolean): [TranscriptWindow, WindowState] {
  const [transcript] = useState(() => {
    let isDue = false;
    const created: TranscriptWindow = new TranscriptWindow(
      (after, limit) => api.get("/api/runs/{id}/events", { id, query: { after, limit } }),
      () => {
        if (isDue) return;
        isDue = true;
        setTimeout(() => {
          isDue = false;
          setState(created.state);
        }, REDRAW_INTERVAL);
      },
    );
    return created;
  });
  const [state, setState] = useState(transcript.state);
  // biome-ignore lint/correctness/useExhaustiveDependencies: a run's last events may have been dropped, so its end asks again
  useEffect(() => transcript.sync(), [transcript, isRunning]);
  useServerEvent(({ type, data }) => {
    if (type === "run.output" && data.runId === id) transcript.receive(data.events as RunEvent[], Number(data.total));
    else if ((type === "resync" || type === "connected") && (isRunning || state.error)) transcript.sync();
  });
  return [transcript, state];
}

/** Give it the run's id as its key. It is live if the page watches the run's task or chat with `useWatch`. */
export function Transcript({ runId, isRunning }: { runId: string; isRunning: boolean }): ReactNode {
  const [transcript, { events, total, isAtTail, jumps, error }] = useTranscript(runId, isRunning);
  const rows = useMemo(() => toRows(events), [events]);
  const keyOf = useCallback((index: number) => rows[index]?.seq ?? 0, [rows]);
  const [unfolded, setUnfolded] = useState<ReadonlySet<number>>(new Set());
  const [position, setPosition] = useState(1);

  const lastSeq = events.at(-1)?.seq ?? 0;
  const onRange = useCallback(
    (first: number, last: number) => {
      // What is drawn may be older than a jump.
      if (transcript.state.jumps !== jumps) return;
      const isAtEnd = last >= rows.length - 1;
      const seq = rows[first]?.seq ?? 1;
      transcript.look(
        seq,
        isAtEnd ? Math.max(lastSeq, isAtTail ? transcript.state.total : 0) : (rows[last + 1]?.seq ?? seq) - 1,
      );
      setPosition(isAtEnd ? lastSeq : seq);
    },
    [transcript, rows, lastSeq, isAtTail, jumps],
  );

  function toggle(seq: number): void {
    const next = new Set(unfolded);
    if (!next.delete(seq)) next.add(seq);
    setUnfolded(next);
  }

  if (jumps === 0 && !error) return <Loading />;
  return (
    <>
      <ErrorNote error={error} className="m-3" />
      {rows.length === 0 ? (
        <p className="flex-1 p-8 text-center text-muted">
          {isRunning ? "Waiting for the first output…" : "This run printed nothing."}
        </p>
      ) : (
        <VirtualList
          key={jumps}
          startsAtEnd={isAtTail}
          label="Transcript"
          count={rows.length}
          estimatedHeight={30}
          keyOf={keyOf}
          follows={isAtTail && isRunning}
          onRange={onRange}
          padding={8}
        >
          {(index) => {
            const row = rows[index];
            return (
              row && (
                <TranscriptRow
                  row={row}
                  isRunning={isRunning}
                  isUnfolded={unfolded.has(row.seq)}
                  onToggle={() => toggle(row.seq)}
                />
              )
            );
          }}
        </VirtualList>
      )}
      {total > PAGE_SIZE && (
        <div className="flex shrink-0 items-center gap-2 border-t px-2 py-1 text-muted text-xs">
          <IconButton icon={ArrowUpToLine} label="Jump to the start" onClick={() => transcript.jump(1)} />
          <input
            type="range"
            aria-label="Position in the transcript"
            min={1}
            max={total}
            value={position}
            onChange={({ target: { valueAsNumber: seq } }) => {
              setPosition(seq);
              transcript.jump(total - seq < PAGE_SIZE / 10 ? "end" : seq);
            }}
            className="min-w-0 flex-1 accent-primary"
          />
          <span className="tabular-nums">{total.toLocaleString("en")} events</span>
          <IconButton icon={ArrowDownToLine} label="Jump to the end" onClick={() => transcript.jump("end")} />
        </div>
      )}
    </>
  );
}
