import assert from "node:assert/strict";
import test from "node:test";
import { App, Machine, query, ScriptedCli, skip, startApp, startServer } from "../support/index.mjs";

const SECRET = "made-up-secret-value";

test("a change touches only the keys it gives, null clears one, and settings survive a restart", async (t) => {
  const server = await startServer(t);
  const { api } = server;
  await api.put("/settings", { clis: { codex: { args: ["-a"], binaryPath: "~/none" }, gemini: { args: ["-b"] } } });
  await api.put("/settings", { clis: { codex: { binaryPath: null } } });
  await server.restart();
  const { clis } = await api.get("/settings");
  assert.deepEqual([clis.codex.args, clis.codex.binaryPath, clis.gemini.args], [["-a"], null, ["-b"]]);
});

test("a CLI's variables reach it, but no reply, event, log line, audit entry or input file holds one", async (t) => {
  const app = await startApp(t, { args: ["--log-level", "debug"] });
  const stream = await app.server.events();
  const replies = [await app.api.put("/settings", { clis: { claude: { env: { API_KEY: SECRET } } } })];
  // A settings page sends back what it read.
  replies.push(await app.api.put("/settings", await app.api.get("/settings")));
  replies.push(
    await app.api.request("PUT", "/settings", { json: { clis: { claude: { env: SECRET, args: SECRET } } } }),
  );
  const task = await app.runTask(await app.workspace({ A: skip() }));
  for (const path of ["/settings", "/adapters", "/health", `/tasks/${task.id}/runs`])
    replies.push(await app.api.get(path));

  const [run] = app.cli.runs;
  assert.equal(run.env.API_KEY, SECRET);
  const audit = query(app.server, "SELECT * FROM audit_log");
  assert.doesNotMatch(
    JSON.stringify([replies, stream.text, app.server.log, audit, run.input, run.args]),
    new RegExp(SECRET),
  );
});

test("a program is found by a path with ~, spaces and accents, and in the usual install folders", async (t) => {
  const machine = new Machine(t);
  const usual = await ScriptedCli.start(machine, "home/.nvm/versions/node/v22.1.0/bin/claude");
  const named = await ScriptedCli.start(machine, "home/mes outils/clâude");
  const app = new App(await startServer(t, { machine }), usual);
  const workspace = await app.workspace({ A: skip() });
  await app.runTask(workspace);
  await app.api.put("/settings", { clis: { claude: { binaryPath: "~/mes outils/clâude" } } });
  await app.runTask(workspace);
  assert.deepEqual([usual.runs.length, named.runs.length], [1, 1]);
});
