import { useEffect, useEffectEvent } from "react";
import { createStore } from "~/lib/store";
import type { ConnectionState, ServerEvent, StreamMessage, TabMessage } from "./protocol";
import { EventStream } from "./stream";

export const connectionState = createStore<ConnectionState>("connecting");

const listeners = new Set<(event: ServerEvent) => void>();
const watchers = new Set<{ id: string }>();
let post: (message: TabMessage) => void = () => {};

function receive(message: StreamMessage): void {
  if ("state" in message) connectionState.set(message.state);
  else for (const listener of listeners) listener(message.event);
}

function announce(): void {
  post({ watch: [...watchers].map(({ id }) => id) });
}

/** Joins the stream that all tabs share. */
export function connect(): void {
  if (typeof SharedWorker === "undefined") {
    connectAlone();
  } else {
    const worker = new SharedWorker(new URL("./worker.ts", import.meta.url), { type: "module" });
    worker.port.onmessage = ({ data }: MessageEvent<StreamMessage>) => receive(data);
    worker.onerror = connectAlone;
    post = (message) => worker.port.postMessage(message);
    announce();
  }
  addEventListener("pagehide", () => post({ watch: null }));
  addEventListener("pageshow", announce);
  addEventListener("online", reconnect);

  // A phone that slept may hold a connection that is dead and does not say so.
  let hiddenAt = 0;
  document.addEventListener("visibilitychange", () => {
    if (document.hidden) hiddenAt = Date.now();
    else if (Date.now() - hiddenAt > 30_000) reconnect();
  });
}

/** Without shared workers a tab has its own stream, and gives it up while hidden to leave connections for the rest. */
function connectAlone(): void {
  const stream = new EventStream(receive);
  post = (message) => {
    if (message === "reconnect") stream.reconnect();
    else stream.watch(document.hidden ? null : message.watch);
  };
  document.addEventListener("visibilitychange", announce);
  announce();
}

export function reconnect(): void {
  post("reconnect");
}

export function onServerEvent(listener: (event: ServerEvent) => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export function useServerEvent(listener: (event: ServerEvent) => void): void {
  const hear = useEffectEvent(listener);
  useEffect(() => onServerEvent((event) => hear(event)), []);
}

/** Asks for the `run.output` events of a run, or of all runs of a task or chat. */
export function useWatch(id: string | null): void {
  useEffect(() => {
    if (id === null) return;
    const watcher = { id };
    watchers.add(watcher);
    announce();
    return () => {
      watchers.delete(watcher);
      announce();
    };
  }, [id]);
}
