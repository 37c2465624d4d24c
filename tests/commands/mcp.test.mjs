import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { test } from "node:test";
import {
  cachedFolder,
  hold,
  inTurn,
  malamarBinary,
  PATIENCE,
  review,
  shellQuote,
  startApp,
} from "../support/index.mjs";

/** Both major versions of the official TypeScript client are in use. */
const CLIENTS = [
  { name: "@modelcontextprotocol/sdk", version: "1.32.3", main: "/client/index.js", stdio: "/client/stdio.js" },
  { name: "@modelcontextprotocol/client", version: "2.6.0", main: "", stdio: "/stdio" },
];

const installed = cachedFolder(`mcp-${CLIENTS.map(({ version }) => version).join("-")}`, (draft) => {
  const dependencies = Object.fromEntries(CLIENTS.map(({ name, version }) => [name, version]));
  writeFileSync(join(draft, "package.json"), JSON.stringify({ private: true, dependencies }));
  const install = ["install", "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"];
  execFileSync("npm", install, { cwd: draft, stdio: ["ignore", 2, 2] });
});
const require = createRequire(join(installed, "package.json"));

async function connect({ name, main, stdio }, { machine, server }) {
  const [{ Client }, { StdioClientTransport }] = [require(name + main), require(name + stdio)];
  const client = new Client({ name: "test", version: "1.0.0" });
  // The client passes on these variables of its own unless they are given.
  const inherited = { LOGNAME: "", SHELL: "", TERM: "", USER: "" };
  const env = { ...inherited, ...machine.env, MALAMAR_PORT: String(server.port) };
  await client.connect(new StdioClientTransport({ command: malamarBinary(), args: ["mcp"], env, cwd: machine.home }));
  machine.defer(() => client.close());
  return client;
}

for (const official of CLIENTS) {
  test(`${official.name} files a task and reads its result`, async (t) => {
    const app = await startApp(t);
    const workspace = await app.workspace({ Writer: inTurn(hold, review("Shortened")) }, { title: "Blog" });
    const client = await connect(official, app);
    const call = async (name, fields = {}) => {
      const { isError, content, structuredContent } = await client.callTool({ name, arguments: fields });
      assert.ok(!isError, content[0].text);
      assert.deepEqual(JSON.parse(content[0].text), structuredContent);
      return structuredContent;
    };
    const refusal = async (name, fields) => {
      const { isError, content } = await client.callTool({ name, arguments: fields });
      assert.ok(isError);
      return content[0].text;
    };

    assert.equal(client.getServerVersion().name, "malamar");
    const { tools } = await client.listTools();
    const writing = tools.filter(({ annotations }) => !annotations?.readOnlyHint).map(({ name }) => name);
    assert.deepEqual([tools.length, writing.sort()], [7, ["comment_on_task", "create_task"]]);
    assert.ok(tools.every(({ description }) => description));
    assert.equal((await call("list_workspaces")).workspaces[0].id, workspace.id);

    const { id } = await call("create_task", { workspace: "blog", summary: "Write", description: "About café" });
    const run = await app.cli.waitForRun();
    assert.match(run.input, /About café/);
    assert.equal((await call("wait_for_task", { task_id: id, timeout_seconds: 0 })).status, "in_progress");
    const waiting = call("wait_for_task", { task_id: id, timeout_seconds: Math.ceil(PATIENCE / 1000) });
    assert.equal((await call("get_task", { task_id: id })).state, "Writer is working on the task.");
    run.finish(review("Espresso essay"));
    const { status, comments } = await waiting;
    assert.deepEqual([status, comments[0].authorName, comments[0].content], ["in_review", "Writer", "Espresso essay"]);

    assert.equal((await call("search_tasks", { query: "espresso" })).hits[0].taskId, id);
    assert.equal((await call("list_tasks", { workspace: workspace.id, status: "in_review" })).tasks[0].id, id);
    await call("comment_on_task", { task_id: id, content: "Shorter" });
    assert.equal((await call("wait_for_task", { task_id: id })).comments.at(-1).content, "Shortened");
    const earlier = await call("get_task", { task_id: id, comment_limit: 1, comment_offset: 1 });
    assert.deepEqual([earlier.comments.length, earlier.comments[0].content], [1, "Shorter"]);

    assert.equal(await refusal("get_task", { task_id: "nothing" }), "Task not found");
    assert.match(await refusal("create_task", { workspace: "Shop", summary: "A" }), /no workspace 'Shop'.*'Blog'/);
    assert.match(await refusal("list_tasks", { status: "open" }), /in_progress/);
    await app.server.stop();
    assert.match(await refusal("list_workspaces", {}), /Cannot reach Malamar/);
  });
}

test("Malamar's own agent can read through MCP but not write, even from a cleared environment", async (t) => {
  const app = await startApp(t);
  const workspace = await app.workspace({ Writer: hold });
  const task = await app.task(workspace);
  const [{ name, main, stdio }] = CLIENTS;
  const server = { command: malamarBinary(), args: ["mcp", "--url", app.server.url], env: app.machine.env };
  const script = app.machine.file(
    "agent.cjs",
    `const { Client } = require(${JSON.stringify(require.resolve(name + main))});
     const { StdioClientTransport } = require(${JSON.stringify(require.resolve(name + stdio))});
     const client = new Client({ name: "agent", version: "1.0.0" });
     const fields = ${JSON.stringify({ task_id: task.id, content: "Again", workspace: workspace.id, summary: "More" })};
     const call = (name) => client.callTool({ name, arguments: fields });
     client.connect(new StdioClientTransport(${JSON.stringify(server)})).then(async () => {
       console.log(JSON.stringify(await Promise.all(["get_task", "comment_on_task", "create_task"].map(call))));
       await client.close();
     });`,
  );
  const run = await app.cli.waitForRun();
  const [read, ...writes] = JSON.parse(await run.shell(`reply=$(node ${shellQuote(script)})`));
  assert.equal(read.structuredContent.id, task.id);
  for (const { content } of writes) assert.match(content[0].text, /own agents can only read/);
  assert.deepEqual([(await app.api.get("/tasks")).tasks.length, await app.comments(task)], [1, []]);
});
