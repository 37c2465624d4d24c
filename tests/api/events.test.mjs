import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import test from "node:test";
import {
  assertError,
  EventStream,
  fail,
  findProgram,
  inTurn,
  review,
  skip,
  startApp,
  startServer,
  waitFor,
  within,
} from "../support/index.mjs";

test("the stream opens with :ok and a retry delay", async (t) => {
  const stream = await (await startServer(t)).events();
  await waitFor("the opening", () => stream.text.includes("retry"));
  assert.match(stream.response.headers["content-type"], /^text\/event-stream/);
  assert.match(stream.text, /^:ok\n/);
  assert.match(stream.text, /^retry: 3000$/m);
});

test("a task's life is told in order, and each event names its workspace and task", async (t) => {
  const app = await startApp(t);
  const workspace = await app.workspace({ A: inTurn(fail("Oops"), review("Done")) }, { retryDelaysSeconds: [0] });
  const stream = await app.server.events();
  const task = await app.task(workspace);
  await stream.waitFor("task.status_changed", (data) => data.newStatus === "in_review");

  const events = stream.events.filter(({ type }) => /^(task|agent)\./.test(type));
  for (const { data } of events) assert.deepEqual([data.workspaceId, data.taskId], [workspace.id, task.id]);
  assert.deepEqual(
    events.map(({ type }) => type).filter((type) => /created|status_changed|execution/.test(type)),
    [
      "task.created",
      "task.status_changed",
      "agent.execution_started",
      "agent.execution_finished",
      "agent.execution_started",
      "agent.execution_finished",
      "task.status_changed",
    ],
  );
  assert.match(stream.ofType("task.error_occurred")[0].data.errorMessage, /Oops/);
  assert.deepEqual(
    stream.ofType("task.comment_added").map(({ data }) => data.authorType),
    ["system", "agent"],
  );
});

test("every other change that a page shows has an event, and a refused change has none", async (t) => {
  const app = await startApp(t);
  const stream = await app.server.events();
  const workspace = await app.workspace({ A: skip() });
  const [agent] = workspace.agents;
  const task = await app.runTask(workspace);
  const path = `/workspaces/${workspace.id}`;
  await app.api.put(path, { title: "Barn" });
  await app.api.put(`/agents/${agent.id}`, { name: "B" });
  await app.api.put(`${path}/agents/reorder`, { agentIds: [agent.id] });
  assertError(await app.api.request("POST", `${path}/agents`, { json: { ...agent, name: "B" } }), 409, "CONFLICT");
  await app.api.put(`/tasks/${task.id}`, { summary: "Two\n\nevent: forged\ndata: {}\n\n" });
  await app.api.post(`/tasks/${task.id}/prioritize`, { isPriority: true });
  for (const doomed of [`/tasks/${task.id}`, `/agents/${agent.id}`, path]) await app.api.delete(doomed);
  await stream.waitFor("workspace.deleted");

  const once = `workspace.created workspace.updated agent.created agent.updated agent.reordered agent.deleted
    task.prioritized task.deleted`;
  for (const type of once.split(/\s+/)) {
    assert.deepEqual(
      stream.ofType(type).map(({ data }) => data.workspaceId),
      [workspace.id],
      type,
    );
  }
  await stream.waitFor("task.updated", (data) => data.taskSummary.includes("forged"));
  assert.deepEqual(stream.ofType("forged"), []);
});

test("what an event announces can be read as soon as it arrives", async (t) => {
  const server = await startServer(t);
  const stream = await server.events();
  const reads = [];
  stream.response.on("data", () => {
    for (const { data } of stream.ofType("workspace.created").slice(reads.length)) {
      reads.push(server.api.request("GET", `/workspaces/${data.workspaceId}`));
    }
  });
  await Promise.all(Array.from({ length: 30 }, () => server.api.post("/workspaces", { title: "A" })));
  await waitFor("30 events", () => reads.length === 30);
  assert.deepEqual(
    (await Promise.all(reads)).map((reply) => reply.status),
    Array(30).fill(200),
  );
});

test("a client that reconnects is caught up, or told to refetch after a restart", async (t) => {
  const server = await startServer(t);
  const first = await server.events();
  await server.api.post("/workspaces", { title: "Seen" });
  const headers = { "last-event-id": (await first.waitFor("workspace.created")).id };
  first.close();
  await server.api.post("/workspaces", { title: "Missed" });

  const second = await server.events("/events", headers);
  assert.equal((await second.waitFor("workspace.created")).data.workspaceTitle, "Missed");

  await server.restart();
  await (await server.events("/events", headers)).waitFor("resync");
});

test("events pass a default nginx unbuffered", async (t) => {
  const server = await startServer(t);
  const folder = server.machine.folder("nginx");
  const socketPath = join(folder, "socket");
  const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map((name) => `${name}_temp_path ${folder};`);
  const configuration = `daemon off; master_process off; pid ${folder}/pid; events {}
    http { access_log off; ${temporary.join(" ")} server { listen unix:${socketPath}; location / { proxy_pass ${server.url}; } } }`;
  const args = ["-e", "stderr", "-c", server.machine.file("nginx/nginx.conf", configuration)];
  const nginx = spawn(findProgram("nginx"), args, { env: server.machine.env, stdio: "inherit" });
  server.machine.defer(() => nginx.kill());
  await waitFor("nginx to listen", () => existsSync(join(folder, "pid")));

  const [response] = await within("the stream", once(get({ socketPath, path: "/api/events" }), "response"));
  const stream = new EventStream(response);
  await waitFor("the opening", () => stream.text);
  await server.api.post("/workspaces", { title: "Through" });
  await stream.waitFor("workspace.created");
  stream.close();
});

test("an idle stream keeps itself alive", async (t) => {
  const stream = await (await startServer(t)).events();
  await waitFor(
    "a keep-alive",
    () => stream.text,
    (text) => text.match(/^:/gm).length >= 2,
  );
});
