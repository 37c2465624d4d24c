import assert from "node:assert/strict";
import test from "node:test";
import { assertError, Machine, startServer } from "../support/index.mjs";

const withHost = (server, host, options) => server.api.request("GET", "/workspaces", { headers: { host }, ...options });

test("a Host that is not loopback is refused, with the way to allow it", async (t) => {
  const server = await startServer(t);
  for (const host of ["localhost", `LOCALHOST:${server.port}`, `127.0.0.1:${server.port}`, `[::1]:${server.port}`]) {
    assert.equal((await withHost(server, host)).status, 200, host);
  }
  for (const host of [
    "other.example",
    "localhost.other.example",
    `127.0.0.1.other.example:${server.port}`,
    "localhost@other.example",
  ]) {
    assertError(await withHost(server, host), 403, "FORBIDDEN", /--allowed-host/);
  }
  for (const path of ["/", "/api/events", "/api/health"]) {
    const reply = await server.api.request("GET", path, { prefix: "", headers: { host: "other.example" } });
    assertError(reply, 403, "FORBIDDEN");
  }
});

test("--allowed-host lets in a proxy's name, with its pages' Origin", async (t) => {
  const server = await startServer(t, { args: ["--allowed-host", "desk.example"] });
  const headers = { host: "desk.example", origin: "https://desk.example" };
  assert.equal((await server.api.request("POST", "/workspaces", { headers, json: { title: "A" } })).status, 201);
  assertError(await withHost(server, "sub.desk.example"), 403, "FORBIDDEN");
});

test("a foreign Origin can change nothing, and no reply has CORS headers", async (t) => {
  const { api, url, port } = await startServer(t);
  const json = { title: "Mine" };
  const { id } = await api.withHeaders({ origin: url }).post("/workspaces", json);
  const replies = [];
  for (const origin of ["https://other.example", "null", `http://127.0.0.1:${port + 1}`, `${url}.other.example`]) {
    const headers = { origin, "content-type": "text/plain", "access-control-request-method": "POST" };
    for (const [method, path] of [
      ["POST", "/workspaces"],
      ["PUT", `/workspaces/${id}`],
      ["DELETE", `/workspaces/${id}`],
    ]) {
      replies.push(await api.request(method, path, { headers, json: { title: "Theirs" } }));
      assertError(replies.at(-1), 403, "FORBIDDEN");
    }
    for (const method of ["GET", "OPTIONS"]) replies.push(await api.request(method, "/workspaces", { headers }));
  }
  assert.deepEqual(
    replies.flatMap((reply) => Object.keys(reply.headers)).filter((name) => name.startsWith("access-control")),
    [],
  );
  assert.deepEqual(
    (await api.get("/workspaces")).workspaces.map((each) => each.title),
    ["Mine"],
  );
});

test("outside /api, any page is the web app, and its hashed assets are cached for a year", async (t) => {
  const { api } = await startServer(t);
  const page = (path) => api.request("GET", path, { prefix: "" });
  const index = await page("/");
  assert.match(index.headers["content-type"], /^text\/html/);
  assert.doesNotMatch(index.headers["cache-control"], /max-age=[1-9]/);
  assert.equal((await page("/workspaces/some-id/board")).text, index.text);

  const asset = await page(index.text.match(/"(\/assets\/[^"]+\.js)"/)[1]);
  assert.match(asset.headers["content-type"], /javascript/);
  assert.match(asset.headers["cache-control"], /max-age=31536000/);
});

test("a debug build serves a folder in place of its web app, and nothing outside that folder", async (t) => {
  const machine = new Machine(t);
  machine.file("dist/index.html", "The app");
  const secret = machine.file("secret.txt", "Not for the web");
  const { api } = await startServer(t, { machine, env: { MALAMAR_WEB_OVERRIDE: machine.folder("dist") } });
  for (const path of ["/", "/../secret.txt", "/%2e%2e/secret.txt", `/${secret}`]) {
    assert.equal((await api.request("GET", path, { prefix: "" })).text, "The app", path);
  }
});
