// A shared worker that holds one event stream for all tabs, because a browser allows only six connections to a host.
// Unlike Web Locks, shared workers also exist over plain http.
import type { StreamMessage, TabMessage } from "./protocol";
import { EventStream } from "./stream";

const tabs = new Map<MessagePort, string[]>();

const stream = new EventStream((message) => {
  for (const [tab, watched] of tabs) {
    if (concerns(message, watched)) tab.postMessage(message);
  }
});

function concerns(message: StreamMessage, watched: string[]): boolean {
  if (!("event" in message) || message.event.type !== "run.output") return true;
  const { runId, taskId, chatId } = message.event.data;
  return watched.some((id) => id === runId || id === taskId || id === chatId);
}

function hear(tab: MessagePort, message: TabMessage): void {
  if (message === "reconnect") {
    stream.reconnect();
    return;
  }
  if (message.watch === null) {
    tabs.delete(tab);
  } else {
    if (!tabs.has(tab)) welcome(tab);
    tabs.set(tab, message.watch);
  }
  stream.watch(tabs.size > 0 ? [...tabs.values()].flat() : null);
}

function welcome(tab: MessagePort): void {
  tab.postMessage({ state: stream.state } satisfies StreamMessage);
  // The tab may have fetched something before it joined, and missed a change to it.
  if (stream.state !== "connecting") tab.postMessage({ event: { type: "resync", data: {} } } satisfies StreamMessage);
}

addEventListener("connect", (event) => {
  for (const tab of (event as MessageEvent).ports) {
    tab.onmessage = ({ data }: MessageEvent<TabMessage>) => hear(tab, data);
  }
});
