import assert from "node:assert/strict";
import { test } from "node:test";
import {
  App,
  databaseFile,
  Machine,
  prepareDataDirectory,
  query,
  review,
  ScriptedCli,
  sqlite,
  startServer,
} from "../support/index.mjs";
import { CHAT_SCHEMA, insert, TASK_SCHEMA } from "./typescript-database.mjs";

const USER = "0".repeat(21);
const blog = { id: "-blog", title: "Blog ✍ café", last_activity_at: "2025-01-19 08:00:00" };
const inBlog = (rows) => rows.map((row) => ({ workspace_id: blog.id, ...row }));
const agent = (id, name, order) => ({ id, name, order, instruction: `Be ${id}`, cli_type: "claude" });
const fieldsOf = (items, ...keys) => items.map((item) => keys.map((key) => item[key]));

const ROWS = {
  workspaces: [blog],
  agents: inBlog([
    agent("twin", "Editor", 7),
    agent("writer", "Writer", 1),
    agent("editor", "Editor", 2),
    { ...agent("stray", "Stray", 1), workspace_id: "gone" },
  ]),
  chats: inBlog([{ id: "chat", agent_id: "gone", title: "Ideas" }]),
  chat_messages: [
    { id: "m1", chat_id: "chat", role: "user", message: "Hello" },
    { id: "m2", chat_id: "chat", role: "agent", message: "Hi", actions: '[{"type":"rename_chat","title":"Ideas"}]' },
    { id: "m3", chat_id: "gone", role: "user", message: "Lost" },
  ],
  tasks: inBlog([
    { id: "reviewed", summary: "Draft the post", description: "Two paragraphs.", status: "in_review" },
    { id: "finished", summary: "Fix the footer", status: "done" },
    { id: "running", summary: "Interrupted", status: "in_progress" },
  ]),
  task_comments: inBlog([
    { id: "c1", task_id: "reviewed", agent_id: "twin", content: "It's drafted" },
    { id: "c2", task_id: "reviewed", agent_id: "fired", content: "Farewell" },
    { id: "c3", task_id: "reviewed", content: "CLI exited with code 1." },
    { id: "c4", task_id: "reviewed", user_id: USER, content: "Shorter. 短く" },
    { id: "c5", task_id: "gone", agent_id: "writer", content: "Lost" },
  ]),
  task_logs: inBlog(
    [
      { id: "l1", event_type: "agent_started", actor_id: "fired", metadata: '{"agent_name":"Intern"}' },
      { id: "l2", event_type: "status_changed", metadata: '{"oldStatus":"todo","newStatus":"in_review"}' },
      { id: "l3", event_type: "agent_started", task_id: "gone" },
    ].map((log) => ({ task_id: "reviewed", actor_type: log.actor_id ? "agent" : "system", ...log })),
  ),
  task_queue: inBlog([
    { id: "q1", task_id: "reviewed", status: "queued" },
    { id: "q2", task_id: "running", status: "in_progress" },
    { id: "q3", task_id: "running", status: "queued", is_priority: 1 },
    { id: "q4", task_id: "gone", status: "queued" },
  ]),
};

async function machineWith(t, sql) {
  const machine = new Machine(t);
  await prepareDataDirectory(machine.dataDir);
  query(machine, `PRAGMA journal_mode = WAL; ${sql}`);
  return machine;
}

test("the TypeScript Malamar's database is copied and converted, with its ids, and its work goes on", async (t) => {
  const machine = await machineWith(t, CHAT_SCHEMA + TASK_SCHEMA + insert(ROWS));
  const cli = await ScriptedCli.start(machine, "bin/claude");
  cli.onRun = () => review("Resumed");
  const app = new App(await startServer(t, { machine }), cli);
  await app.waitForStatus({ id: "running" }, "in_review");

  const check = async () => {
    const { workspaces } = await app.api.get("/workspaces");
    assert.deepEqual(fieldsOf(workspaces, "id", "title", "agentCount", "createdAt", "taskCounts"), [
      [blog.id, blog.title, 3, "2025-01-18T10:30:00.250Z", { todo: 0, inProgress: 0, inReview: 2, done: 1 }],
    ]);
    assert.deepEqual(fieldsOf((await app.api.get(`/workspaces/${blog.id}/agents`)).agents, "id", "name", "order"), [
      ["writer", "Writer", 1],
      ["editor", "Editor", 2],
      ["twin", "Editor (2)", 3],
    ]);
    assert.deepEqual(fieldsOf((await app.api.get("/tasks")).tasks, "id", "status", "commentCount", "isPriority"), [
      ["running", "in_review", 1, true],
      ["finished", "done", 0, false],
      ["reviewed", "in_review", 4, false],
    ]);
    assert.deepEqual(fieldsOf(await app.comments({ id: "reviewed" }), "id", "authorType", "authorName", "content"), [
      ["c1", "agent", "Editor (2)", "It's drafted"],
      ["c2", "agent", "Intern", "Farewell"],
      ["c3", "system", "System", "CLI exited with code 1."],
      ["c4", "user", "User", "Shorter. 短く"],
    ]);
    assert.deepEqual(fieldsOf(await app.logs({ id: "reviewed" }), "id", "metadata"), [
      ["l1", { agent_name: "Intern" }],
      ["l2", { old_status: "todo", new_status: "in_review" }],
    ]);
    assert.deepEqual(fieldsOf([await app.api.get("/chats/chat")], "title", "agentId"), [["Ideas", null]]);
    assert.deepEqual(fieldsOf(await app.messages({ id: "chat" }), "id", "message", "actions"), [
      ["m1", "Hello", null],
      ["m2", "Hi", [{ type: "rename_chat", title: "Ideas" }]],
    ]);
    assert.deepEqual(fieldsOf((await app.api.get("/search?q=farewell")).hits, "commentId"), [["c2"]]);
    assert.deepEqual(fieldsOf(cli.runs, "summary"), [["Interrupted"]]);
  };
  await check();
  await app.server.restart();
  await check();

  assert.deepEqual(query(machine, "PRAGMA foreign_key_check"), []);
  const copy = `${databaseFile(machine)}.typescript.backup`;
  assert.equal(sqlite(copy, "SELECT * FROM task_comments").length, ROWS.task_comments.length);
  await app.server.stop();
  assert.equal((await machine.run(["restore", copy])).code, 0);
  assert.deepEqual(query(machine, "SELECT max(version) AS version FROM _migrations"), [{ version: 1738200000 }]);
});

test("a database from before it had tasks is converted too", async (t) => {
  const machine = await machineWith(t, CHAT_SCHEMA + insert({ workspaces: [blog] }));
  const app = new App(await startServer(t, { machine }));
  assert.equal((await app.api.get(`/workspaces/${blog.id}`)).lastActivityAt, "2025-01-19T08:00:00.000Z");
  await app.runTask(blog);
});

test("the CLIs' paths and variables are carried over, and stay secret", async (t) => {
  const clis = { claude: { binaryPath: "~/absent", envVars: { KEY: "made-up" } }, codex: { binaryPath: "" } };
  const settings = `CREATE TABLE settings (key, value); INSERT INTO settings VALUES ('cli_settings', '${JSON.stringify(clis)}')`;
  const { api } = await startServer(t, { machine: await machineWith(t, CHAT_SCHEMA + settings) });
  assert.deepEqual(fieldsOf(Object.values((await api.get("/settings")).clis), "binaryPath", "env"), [
    ["~/absent", { KEY: "********" }],
    [null, {}],
  ]);
});

test("a conversion that fails leaves the database as it was", async (t) => {
  const nameless = { workspaces: [blog], chats: inBlog([{ id: "chat", title: null }]) };
  const machine = await machineWith(t, CHAT_SCHEMA + insert(nameless));
  const contents = () => ["sqlite_schema", "workspaces"].map((table) => query(machine, `SELECT * FROM ${table}`));
  const before = contents();
  const { code, stderr } = await machine.run(["--port", "0"]);
  assert.equal(code, 1);
  assert.match(stderr, /Cannot convert the TypeScript Malamar's database .*, which is unchanged/);
  assert.deepEqual(contents(), before);
});
