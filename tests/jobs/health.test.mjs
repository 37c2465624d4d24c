import assert from "node:assert/strict";
import test from "node:test";
import {
  App,
  fail,
  hold,
  inTurn,
  isAlive,
  Machine,
  REAL_CLIS,
  ScriptedCli,
  skip,
  startServer,
  waitFor,
  waitForExit,
} from "../support/index.mjs";

const OFTEN = { healthIntervalSeconds: 0.1 };

async function startWithCliOnPath(t, settings = {}, onCheck = {}) {
  const machine = new Machine(t);
  const cli = await ScriptedCli.start(machine, "bin/claude");
  Object.assign(cli.onCheck, onCheck);
  const server = await startServer(t, { machine });
  await server.api.put("/settings", settings);
  return new App(server, cli);
}

const count = (app, kind) => app.cli.checks.filter((check) => check.kind === kind).length;
const refresh = async (app) => (await app.api.post("/health/cli/refresh")).clis[0];

function waitForHealth(app, status) {
  const read = async () => (await app.api.get("/health/cli")).clis[0];
  return waitFor(`claude to be ${status}`, read, (cli) => cli.lastCheckedAt && cli.status === status);
}

test("health lists the AI CLIs in order, with the path and version of those that work", async (t) => {
  const app = await startWithCliOnPath(t);
  const { clis } = await app.api.post("/health/cli/refresh");
  assert.deepEqual(
    clis.map((cli) => cli.type),
    REAL_CLIS,
  );
  assert.deepEqual(clis[0], { ...clis[0], status: "healthy", error: null, binaryPath: app.cli.path });
  assert.match(clis[0].version, /9\.9\.9/);
  assert.deepEqual(clis[1], { ...clis[1], status: "unhealthy", error: "Binary not found in PATH", binaryPath: null });
  const health = await app.api.get("/health");
  assert.deepEqual([health.status, health.clis.map((cli) => cli.type)], ["ok", REAL_CLIS]);
});

test("a prompt that fails or says nothing has its own error, and a refresh sees the mend", async (t) => {
  const app = await startWithCliOnPath(t);
  await waitForHealth(app, "healthy");
  const { prompt } = app.cli.onCheck;
  for (const [script, error] of [
    [fail("No", 3), "CLI exited with code 3"],
    [() => {}, "CLI returned empty response"],
    [prompt, null],
  ]) {
    app.cli.onCheck.prompt = script;
    const cli = await refresh(app);
    assert.deepEqual([cli.status, cli.error], [error ? "unhealthy" : "healthy", error]);
  }
});

test("a check that hangs at start-up delays no answer and no task", async (t) => {
  const app = await startWithCliOnPath(t, {}, { prompt: hold });
  const check = await waitFor("the check", () => app.cli.checks.find(({ kind }) => kind === "prompt"));
  assert.equal((await app.api.get("/health")).clis[0].lastCheckedAt, null);
  await app.runTask(await app.workspace({ A: fail() }, { maxFailures: 1 }));
  assert.ok(isAlive(check.pid));
});

test("a check that hangs times out, after 30 s unless the settings say otherwise, and is ended", async (t) => {
  const app = await startWithCliOnPath(t);
  await waitForHealth(app, "healthy");
  const { healthTimeoutSeconds, healthIntervalSeconds } = await app.api.get("/settings");
  assert.deepEqual([healthTimeoutSeconds, healthIntervalSeconds], [30, 300]);
  await app.api.put("/settings", { healthTimeoutSeconds: 0.5 });
  app.cli.onCheck.prompt = (check) => check.detach().then(hold);
  assert.equal((await refresh(app)).error, "CLI health check timed out");
  assert.deepEqual(app.machine.cliProcesses(), []);
});

test("a healthy CLI is sent one prompt, then only free checks, unless the setting asks for more", async (t) => {
  const app = await startWithCliOnPath(t, OFTEN);
  await waitFor("several intervals", () => count(app, "login") >= 4);
  assert.equal(count(app, "prompt"), 1);
  await app.api.put("/settings", { healthPromptEachTime: true });
  await waitFor("more prompts", () => count(app, "prompt") >= 4);
});

test("a check that takes longer than the interval is not joined by another", async (t) => {
  const app = await startWithCliOnPath(t, OFTEN, { prompt: hold });
  await waitFor("the check", () => count(app, "prompt") > 0);
  const moments = new Set();
  const otherCli = async () => (await app.api.get("/health/cli")).clis[1].lastCheckedAt;
  await waitFor("several intervals", async () => moments.add(await otherCli()).size >= 5);
  assert.equal(count(app, "prompt"), 1);
});

test("the free check notices a lost login, and prompts are sent until the CLI is healthy again", async (t) => {
  const app = await startWithCliOnPath(t, OFTEN);
  await waitForHealth(app, "healthy");
  const working = { ...app.cli.onCheck };
  app.cli.onCheck.login = (check) => check.print({ loggedIn: false }).then(() => check.exit(1));
  app.cli.onCheck.prompt = fail("Not logged in");
  await waitForHealth(app, "unhealthy");
  await waitFor("more prompts", () => count(app, "prompt") >= 3);
  app.cli.onCheck = working;
  await waitForHealth(app, "healthy");
});

test("real runs update health", async (t) => {
  const app = await startWithCliOnPath(t);
  await waitForHealth(app, "healthy");
  const refused = (run) =>
    run.result({ is_error: true, api_error_status: 401, result: "Bad key" }).then(() => run.exit(1));
  const task = await app.runTask(await app.workspace({ A: inTurn(refused, skip()) }));
  await waitForHealth(app, "unhealthy");
  await app.comment(task, "Logged in again");
  await waitForHealth(app, "healthy");
  assert.equal(count(app, "prompt"), 1);
});

test("a check does not outlive the server", async (t) => {
  const app = await startWithCliOnPath(t, {}, { prompt: hold });
  const check = await waitFor("the check", () => app.cli.checks.find(({ kind }) => kind === "prompt"));
  assert.equal((await app.server.stop()).code, 0);
  await waitForExit(check.pid);
});
