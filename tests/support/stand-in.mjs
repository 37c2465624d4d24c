import { once } from "node:events";
import { createServer } from "node:http";
import { waitFor } from "./wait.mjs";

/** An HTTP server on loopback that plays an outside service and records what it is sent. */
export class StandIn {
  /** Each is `{method, path, url, headers, bytes, text, status}`, recorded once the handler has dealt with it. */
  requests = [];
  #errors = [];

  /** `handler(request, response)` returns `{status, headers, json or text}`, or nothing if it uses `response` itself. */
  static async start(machine, handler = () => ({ text: "ok" })) {
    const standIn = new StandIn();
    standIn.handler = handler;
    standIn.server = createServer((request, response) => standIn.#serve(request, response));
    await standIn.resume();
    machine.defer(async () => {
      await standIn.pause();
      if (standIn.#errors.length > 0) throw standIn.#errors[0];
    });
    return standIn;
  }

  async #serve(incoming, response) {
    const chunks = await incoming.toArray().catch(() => undefined);
    // The sender was stopped in mid-request.
    if (!chunks) return;
    const { method, url, headers } = incoming;
    const bytes = Buffer.concat(chunks);
    const request = { method, url, path: url.split("?")[0], headers, bytes, text: bytes.toString() };
    try {
      const reply = await this.handler(request, response);
      if (reply) {
        const type = reply.json === undefined ? "text/plain" : "application/json";
        response.writeHead(reply.status ?? 200, { "content-type": type, ...reply.headers });
        response.end(reply.text ?? JSON.stringify(reply.json));
      }
    } catch (error) {
      this.#errors.push(error);
      response.destroy();
    }
    this.requests.push({ ...request, status: response.statusCode });
  }

  /** Goes down, so that connections are refused. */
  async pause() {
    this.server.closeAllConnections();
    await new Promise((resolve) => this.server.close(resolve));
  }

  /** Comes back on the same port. */
  async resume() {
    await once(this.server.listen(this.port ?? 0, "127.0.0.1"), "listening");
    this.port = this.server.address().port;
    this.url = `http://127.0.0.1:${this.port}`;
  }

  /** The request with this number, counted from 1, once it has come. */
  waitForRequest(number = 1) {
    return waitFor(`request ${number} to the stand-in`, () => this.requests[number - 1]);
  }
}
