import assert from "node:assert/strict";
import test from "node:test";
import { assertError, query, review, startApp, startServer } from "../support/index.mjs";

const MISSING = "-unknown0000000000000";

/** Starts a server with one of everything, and checks at the end that nothing in its database has changed. */
async function withUnchangedData(t, body) {
  const app = await startApp(t);
  const workspace = await app.workspace({ A: review("Done") });
  const task = await app.runTask(workspace);
  const chat = await app.chat(workspace);
  const paths = {
    workspace: `/workspaces/${workspace.id}`,
    agent: `/agents/${workspace.agents[0].id}`,
    task: `/tasks/${task.id}`,
    chat: `/chats/${chat.id}`,
  };
  const everything = () => {
    const tables = query(app.server, "SELECT name FROM sqlite_schema WHERE sql LIKE 'CREATE TABLE%'");
    return tables.map(({ name }) => query(app.server, `SELECT * FROM ${name}`));
  };
  const before = everything();
  await body(app.api, paths);
  assert.deepEqual(everything(), before);
}

/** Each route that takes JSON, with a good request. */
const writes = ({ workspace, agent, task, chat }) => [
  ["POST", "/workspaces", { title: "A", description: "B" }],
  ["PUT", workspace, { title: "A", description: "B" }],
  ["POST", `${workspace}/agents`, { name: "A", instruction: "B", cliType: "claude" }],
  ["PUT", `${workspace}/agents/reorder`, { agentIds: [] }],
  ["PUT", agent, { name: "A", instruction: "B" }],
  ["POST", `${workspace}/tasks`, { summary: "A", description: "B" }],
  ["PUT", task, { summary: "A", description: "B", status: "done" }],
  ["POST", `${task}/prioritize`, { isPriority: true }],
  ["POST", `${task}/comments`, { content: "A" }],
  ["POST", `${workspace}/chats`, { title: "A" }],
  ["PUT", chat, { title: "A" }],
  ["POST", `${chat}/messages`, { message: "A" }],
  ["PUT", "/settings", { clis: {} }],
];

const invalid = (reply, message) => assertError(reply, 400, "VALIDATION_ERROR", message);

test("malformed JSON is a 400 and changes nothing", (t) =>
  withUnchangedData(t, async (api, paths) => {
    const bodies = [
      "{",
      '{"title": "A"} x',
      "[]",
      "null",
      '"text"',
      Buffer.from('{"title": "\xff"}', "latin1"),
      "[".repeat(100_000),
    ];
    for (const [method, path] of writes(paths)) {
      for (const raw of bodies) invalid(await api.request(method, path, { raw }), /JSON/);
    }
  }));

test("a field of the wrong type is named in a 400, and the good fields beside it change nothing", (t) =>
  withUnchangedData(t, async (api, paths) => {
    for (const [method, path, good] of writes(paths)) {
      for (const key of Object.keys(good)) {
        invalid(await api.request(method, path, { json: { ...good, [key]: 7 } }), new RegExp(`^${key} `));
      }
    }
  }));

test("missing, empty and out-of-range fields are all named, joined by semicolons", (t) =>
  withUnchangedData(t, async (api, { workspace, agent, task }) => {
    const cases = [
      ["POST", `${workspace}/agents`, {}, /^name [^;]+; instruction [^;]+; cliType [^;]+$/],
      ["POST", `${workspace}/agents`, { name: "B", instruction: "B", cliType: "abacus" }, /abacus|cliType/],
      ["PUT", agent, { cliType: "abacus" }, /abacus|cliType/],
      ["POST", "/workspaces", { title: 3, maxPasses: 0 }, /^title [^;]+; maxPasses [^;]+$/],
      ["POST", "/workspaces", { template: "none", workingDirectory: "none" }, /^title .+; .*template.*; .*path/],
      ["POST", "/workspaces", { title: "A", template: "none", workingDirectory: "none" }, /template.*; .*path/],
      ["POST", `${workspace}/agents`, { name: "", cliType: "abacus" }, /^name .+; instruction .+; cliType .*abacus/],
      ["POST", `${workspace}/tasks`, { summary: 3, cliType: "abacus" }, "summary must be a string"],
      ["PUT", "/settings", { mailgun: { domain: 1, region: 2 } }, /^mailgun\.domain .+; mailgun\.region /],
      ["PUT", "/settings", { mailgun: ["key"], clis: { claude: [] } }, /^(?=.*claude must be an object).*mailgun must/],
      ["GET", `${task}/logs?limit=many&offset=few`, undefined, /limit.*; offset/],
      ["PUT", workspace, { title: null }, /^title /],
      ["PUT", workspace, { maxPasses: 0, budgetUsd: -1 }, /^(?=.*maxPasses)(?=.*budgetUsd).*; /],
      ["PUT", workspace, { workingDirectoryMode: "static" }, /workingDirectory/],
      ["POST", `${workspace}/tasks`, { summary: " \n" }, /^summary /],
      ["PUT", task, { status: "finished" }, /^status .*in_review/],
      ["POST", `${task}/comments`, { content: "" }, /^content /],
      ["GET", `${task}/comments?limit=many`, undefined, /limit/],
      ["GET", `${workspace}/tasks?offset=-1`, undefined, /offset/],
    ];
    for (const [method, path, json, message] of cases) invalid(await api.request(method, path, { json }), message);
  }));

test("text past its limit is a 400, and an oversized body a 413", (t) =>
  withUnchangedData(t, async (api, paths) => {
    const limits = {
      title: 255,
      name: 255,
      summary: 255,
      description: 1e5,
      instruction: 1e5,
      content: 1e5,
      message: 1e5,
    };
    for (const [method, path, good] of writes(paths)) {
      for (const key of Object.keys(good).filter((name) => name in limits)) {
        const json = { ...good, [key]: "x".repeat(limits[key] + 1) };
        invalid(await api.request(method, path, { json }), new RegExp(`^${key} .*${limits[key]}`));
      }
      // Only the length is announced, so the refusal must come before the body does.
      const oversized = { raw: "{", headers: { "content-length": 1 << 30 } };
      assertError(await api.request(method, path, oversized), 413, "PAYLOAD_TOO_LARGE");
    }
  }));

test("limits count characters, not bytes", async (t) => {
  const { api } = await startServer(t);
  const fields = { title: "🦑".repeat(255), description: "🦑".repeat(100_000) };
  const raw = JSON.stringify(fields).replaceAll("🦑", "\\ud83e\\udd91");
  const { body } = await api.request("POST", "/workspaces", { raw });
  assert.deepEqual({ title: body.title, description: body.description }, fields);
});

test("an unknown id is a 404 that names the thing", (t) =>
  withUnchangedData(t, async (api) => {
    const paths = {
      workspace: `/workspaces/${MISSING}`,
      agent: `/agents/${MISSING}`,
      task: `/tasks/${MISSING}`,
      chat: `/chats/${MISSING}`,
    };
    const { workspace, task, chat } = paths;
    const reads = [
      ...["", "/agents", "/tasks", "/chats"].map((rest) => workspace + rest),
      ...["", "/comments", "/logs", "/runs"].map((rest) => task + rest),
      ...[chat, `${chat}/messages`, `/runs/${MISSING}/events`],
    ];
    const requests = [
      ...writes(paths).filter(([, path]) => path.includes(MISSING)),
      ...reads.map((path) => ["GET", path]),
      ...[...Object.values(paths), `${workspace}/tasks/done`].map((path) => ["DELETE", path]),
      ...[task, chat].map((path) => ["POST", `${path}/cancel`]),
    ];
    for (const [method, path, json] of requests) {
      const noun = path[1].toUpperCase() + path.slice(2, path.indexOf("s/"));
      assertError(await api.request(method, path, { json }), 404, "NOT_FOUND", `${noun} not found`);
    }
  }));

test("the framework's own errors are JSON too", async (t) => {
  const { api } = await startServer(t);
  for (const path of ["", "/", "/nothing", "/workspaces/a/b/c"])
    assertError(await api.request("GET", path), 404, "NOT_FOUND");
  assertError(await api.request("PATCH", "/workspaces"), 405, "METHOD_NOT_ALLOWED");
  invalid(await api.request("GET", "/tasks/%FF"));
});

test("the OpenAPI document describes each documented route", async (t) => {
  const { api } = await startServer(t);
  const { paths } = await api.get("/openapi.json");
  const templates = { workspace: "/workspaces/{id}", agent: "/agents/{id}", task: "/tasks/{id}", chat: "/chats/{id}" };
  for (const [method, path] of writes(templates)) {
    assert.ok(paths[`/api${path}`]?.[method.toLowerCase()]?.requestBody, `${method} ${path}`);
  }
});
