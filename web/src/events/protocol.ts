/** What most events carry. An event about the whole server has none of it. */
export interface EventData {
  workspaceId?: string | null;
  taskId?: string | null;
  chatId?: string | null;
  [key: string]: unknown;
}

/**
 * A server-sent event. "resync" means that events were missed, so everything must be fetched again. "connected" means
 * that the stream has resumed, which replays everything except the output of runs.
 */
export interface ServerEvent {
  type: string;
  data: EventData;
}

export type ConnectionState = "connecting" | "open" | "lost";

export type StreamMessage = { state: ConnectionState } | { event: ServerEvent };

/** From a tab to the worker. `watch` also joins; null leaves. */
export type TabMessage = { watch: string[] | null } | "reconnect";
