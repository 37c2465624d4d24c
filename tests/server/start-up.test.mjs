import assert from "node:assert/strict";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import test from "node:test";
import {
  databaseFile,
  hold,
  Machine,
  prepareDataDirectory,
  query,
  repositoryRoot,
  review,
  startApp,
  startServer,
} from "../support/index.mjs";

const serve = (machine) => machine.run(["--port", "0"]);

test("the first launch makes a private data directory and the sample workspace, once and for ever", async (t) => {
  const server = await startServer(t, { firstLaunch: true });
  const { api } = server;
  assert.equal(statSync(server.dataDir).mode & 0o777, 0o700);
  await server.restart();
  const { workspaces } = await api.get("/workspaces");
  assert.deepEqual(
    workspaces.map((each) => each.title),
    ["Sample: Code Assistant"],
  );
  const { agents } = await api.get(`/workspaces/${workspaces[0].id}/agents`);
  assert.deepEqual(
    agents.map((agent) => agent.name),
    ["Planner", "Implementer", "Reviewer", "Approver"],
  );
  for (const agent of agents) assert.match(agent.instruction, /skip/i);

  await api.delete(`/workspaces/${workspaces[0].id}`);
  await server.restart();
  assert.deepEqual((await api.get("/workspaces")).workspaces, []);
});

test("a second server on the same data directory is refused, and disturbs no run", async (t) => {
  const app = await startApp(t);
  const task = await app.task(await app.workspace({ A: hold }));
  const run = await app.cli.waitForRun();
  const { code, stderr } = await serve(app.machine);
  assert.equal(code, 1);
  assert.ok(stderr.includes(app.server.dataDir), stderr);
  assert.match(stderr, /already|another/i);

  run.finish(review("Undisturbed"));
  await app.waitForStatus(task, "in_review");
  assert.deepEqual(await app.said(task, "agent"), ["Undisturbed"]);
});

test("the database is in WAL mode and records each migration", async (t) => {
  const server = await startServer(t);
  assert.deepEqual(query(server, "PRAGMA journal_mode"), [{ journal_mode: "wal" }]);
  assert.deepEqual(
    query(server, "SELECT version FROM _migrations WHERE applied_at IS NOT NULL ORDER BY 1").map((row) => row.version),
    readdirSync(join(repositoryRoot, "migrations"))
      .sort()
      .map((name) => Number.parseInt(name, 10)),
  );
});

test("a database newer than the binary stops the start, and is left as it is", async (t) => {
  const server = await startServer(t);
  await server.stop();
  query(server, "INSERT INTO _migrations VALUES (999, '2030-01-01T00:00:00.000Z')");
  const before = readFileSync(databaseFile(server));
  const { code, stderr } = await serve(server.machine);
  assert.equal(code, 1);
  assert.match(stderr, /newer/);
  assert.ok(readFileSync(databaseFile(server)).equals(before));
});

test("a failed migration stops the start, and is undone", async (t) => {
  const machine = new Machine(t);
  await prepareDataDirectory(machine.dataDir);
  query(machine, "CREATE TABLE runs (miles)");
  const { code, stderr } = await serve(machine);
  assert.equal(code, 1);
  assert.match(stderr, /Migration 1 .*runs/);
  assert.deepEqual(query(machine, "SELECT name FROM sqlite_schema"), [{ name: "runs" }]);
});
