import assert from "node:assert/strict";
import { request as httpRequest } from "node:http";
import { Readable } from "node:stream";
import { within } from "./wait.mjs";

/** A client of `/api`. It uses node:http, because `fetch` will not set `Host` or `Origin`. */
export class Api {
  /** `origin` is a function, so that the client follows its server to a new port after a restart. */
  constructor(origin, headers = {}) {
    this.origin = origin;
    this.headers = headers;
  }

  /** The same client with more headers, such as a token or a cookie. */
  withHeaders(headers) {
    return new Api(this.origin, { ...this.headers, ...headers });
  }

  /**
   * Resolves to `{status, headers, text, body}` whatever the status. `json` is serialised; `raw` is a string, a
   * buffer or a stream to send as it is. `prefix: ''` reaches pages outside `/api`.
   */
  request(method, path, { json, raw, headers, prefix = "/api" } = {}) {
    const payload = raw ?? (json === undefined ? undefined : JSON.stringify(json));
    const allHeaders = { ...describePayload(payload), ...this.headers, ...headers };
    const reply = new Promise((resolve, reject) => {
      const options = { method, path: `${prefix}${path}`, headers: allHeaders, agent: false };
      const request = httpRequest(this.origin(), options, (response) => readResponse(response).then(resolve, reject));
      request.on("error", reject);
      if (payload instanceof Readable) payload.pipe(request);
      else request.end(payload);
    });
    return within(`a reply to ${method} ${path}`, reply);
  }

  /** Resolves to the reply's body, and fails unless the status is 2xx. */
  async call(method, path, json) {
    const { status, text, body } = await this.request(method, path, { json });
    assert.ok(status >= 200 && status < 300, `${method} ${path} gave ${status}: ${text}`);
    return body;
  }

  get(path) {
    return this.call("GET", path);
  }

  post(path, json) {
    return this.call("POST", path, json);
  }

  put(path, json) {
    return this.call("PUT", path, json);
  }

  delete(path) {
    return this.call("DELETE", path);
  }
}

function describePayload(payload) {
  if (payload === undefined) return {};
  const length = payload instanceof Readable ? {} : { "content-length": Buffer.byteLength(payload) };
  return { "content-type": "application/json", ...length };
}

async function readResponse(response) {
  const text = Buffer.concat(await response.toArray()).toString();
  const isJson = text !== "" && response.headers["content-type"]?.includes("json");
  return { status: response.statusCode, headers: response.headers, text, body: isJson ? JSON.parse(text) : undefined };
}

/** Checks that a reply of `Api.request` is the documented error. `message` is a string or a pattern. */
export function assertError(reply, status, code, message = /\S/) {
  assert.deepEqual([reply.status, reply.body?.error?.code], [status, code], `${reply.status}: ${reply.text}`);
  if (message instanceof RegExp) assert.match(reply.body.error.message, message);
  else assert.equal(reply.body.error.message, message);
}
