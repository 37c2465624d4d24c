import assert from "node:assert/strict";
import { once } from "node:events";
import { get } from "node:http";
import { waitFor, within } from "./wait.mjs";

/** A client of a server-sent event stream. `events` fills with `{type, id, data}`; `text` is all that arrived. */
export class EventStream {
  events = [];
  text = "";
  isClosed = false;
  #unparsed = "";

  /** Resolves once the stream has sent its first bytes, so that no later event can be missed. */
  static async open(url, headers = {}) {
    const [response] = await within("the event stream", once(get(url, { headers, agent: false }), "response"));
    assert.equal(response.statusCode, 200);
    const stream = new EventStream(response);
    await waitFor("the first bytes of the event stream", () => stream.text);
    return stream;
  }

  constructor(response) {
    this.response = response;
    response.setEncoding("utf8");
    response.on("data", (chunk) => this.#receive(chunk));
    // A killed server resets the connection; `response.complete` tells that from a clean end.
    response.on("error", () => {});
    response.on("close", () => {
      this.isClosed = true;
    });
  }

  #receive(chunk) {
    this.text += chunk;
    const blocks = (this.#unparsed + chunk).split("\n\n");
    this.#unparsed = blocks.pop();
    for (const block of blocks) {
      const field = (name) =>
        [...block.matchAll(new RegExp(`(?:^|\n)${name}: ?([^\n]*)`, "g"))].map(([, text]) => text);
      const data = field("data").join("\n");
      if (data) this.events.push({ type: field("event")[0], id: field("id")[0], data: JSON.parse(data) });
    }
  }

  ofType(type) {
    return this.events.filter((event) => event.type === type);
  }

  /** The first event of a type, past or future, whose data `accept` likes. */
  async waitFor(type, accept = () => true) {
    const find = (events) => events.find((event) => event.type === type && accept(event.data));
    return find(await waitFor(`a ${type} event`, () => this.events, find));
  }

  close() {
    this.response.destroy();
  }
}
