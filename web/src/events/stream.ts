import { createParser } from "eventsource-parser";
import type { ConnectionState, StreamMessage } from "./protocol";

/** The server keeps the stream alive more often than this, so a longer silence is a dead connection. */
const LONGEST_SILENCE = 50_000;
/** The server refuses more. */
const MOST_WATCHED = 100;
const RETRY_DELAYS = [250, 1000, 2000, 3000];

/** One connection to the event stream, which mends itself and resumes where it stopped. */
export class EventStream {
  state: ConnectionState = "connecting";
  private watched: string | null = null;
  private lastEventId = "";
  private failures = 0;
  private connection?: AbortController;
  private timer?: ReturnType<typeof setTimeout>;

  constructor(private readonly send: (message: StreamMessage) => void) {}

  /** Connects, with the output of these tasks, chats and runs. Null disconnects. */
  watch(ids: string[] | null): void {
    const watched = ids && [...new Set(ids)].slice(-MOST_WATCHED).sort().join(",");
    if (watched === this.watched) return;
    this.watched = watched;
    this.reconnect();
  }

  reconnect(): void {
    clearTimeout(this.timer);
    this.connection?.abort();
    if (this.watched === null) return;
    const connection = new AbortController();
    this.connection = connection;
    const retry = (): void => {
      if (connection.signal.aborted) return;
      connection.abort();
      // One quick retry comes first, so that a proxy that ends long requests causes no alarm.
      if (this.failures > 0) this.report("lost");
      this.schedule(() => this.reconnect(), RETRY_DELAYS[Math.min(this.failures++, RETRY_DELAYS.length - 1)]);
    };
    this.read(connection.signal, () => this.schedule(retry, LONGEST_SILENCE)).then(retry, retry);
  }

  private async read(signal: AbortSignal, onSignOfLife: () => void): Promise<void> {
    const query = new URLSearchParams();
    if (this.watched) query.set("watch", this.watched);
    if (this.lastEventId) query.set("lastEventId", this.lastEventId);
    onSignOfLife();
    const response = await fetch(`/api/events?${query}`, { signal, cache: "no-store" });
    // The tabs' own requests will find out why they are no longer let in.
    if (response.status === 401 && this.state === "open") this.send({ event: { type: "resync", data: {} } });
    if (!response.ok || !response.body) return;
    this.failures = 0;
    this.report("open");
    this.send({ event: { type: this.lastEventId ? "connected" : "resync", data: {} } });

    const parser = createParser({
      onEvent: ({ id, event = "message", data }) => {
        if (id) this.lastEventId = id;
        this.send({ event: { type: event, data: JSON.parse(data || "{}") } });
      },
    });
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
    for (let chunk = await reader.read(); !chunk.done && !signal.aborted; chunk = await reader.read()) {
      onSignOfLife();
      // The stream opens with an id that has no event, which the parser does not report.
      this.lastEventId ||= /^id: (.+)\n/m.exec(chunk.value)?.[1] ?? "";
      parser.feed(chunk.value);
    }
  }

  private schedule(action: () => void, delay?: number): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(action, delay);
  }

  private report(state: ConnectionState): void {
    if (state === this.state) return;
    this.state = state;
    this.send({ state });
  }
}
