import type { RunEvent } from "~/api/types";

export type Row = { seq: number } & (
  | { kind: "text" | "thinking" | "stdout" | "stderr" | "info" | "warning" | "error"; text: string }
  | { kind: "tool"; name: string; input: string; output?: string; isError?: boolean }
);

/** Streamed text is cut at every multiple of this, so that no row needs the whole transcript. */
const MOST_EVENTS_IN_A_ROW = 2000;

/** Joins streamed text and gives each tool call its result. Usage and session ids are shown elsewhere. */
export function toRows(events: RunEvent[]): Row[] {
  const rows: Row[] = [];
  const calls = new Map<string, Row & { kind: "tool" }>();
  for (const event of events) {
    const { seq } = event;
    switch (event.type) {
      case "text":
      case "thinking": {
        const previous = rows.at(-1);
        if (event.continues && previous?.kind === event.type && seq % MOST_EVENTS_IN_A_ROW !== 0)
          previous.text += event.text;
        else rows.push({ seq, kind: event.type, text: event.text });
        break;
      }
      case "tool_call": {
        const call = { seq, kind: "tool", name: event.name, input: event.input } as const;
        calls.set(event.id, call);
        rows.push(call);
        break;
      }
      case "tool_result": {
        const result = { output: event.output, isError: event.isError };
        const call = calls.get(event.id);
        calls.delete(event.id);
        if (call) Object.assign(call, result);
        else rows.push({ seq, kind: "tool", name: "Result", input: "", ...result });
        break;
      }
      case "notice":
        rows.push({ seq, kind: event.level, text: event.text });
        break;
      case "raw":
        rows.push({ seq, kind: event.stream, text: event.text });
        break;
    }
  }
  return rows;
}
