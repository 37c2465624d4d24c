import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import test from "node:test";
import {
  databaseFile,
  hold,
  inTurn,
  isAlive,
  review,
  skip,
  startApp,
  waitFor,
  waitForExit,
} from "../support/index.mjs";

/** Starts a task whose CLI has left the kinds of descendant that outlive a signal to its process group. */
async function startBusyRun(t, fields, options) {
  const app = await startApp(t, options);
  const workspace = await app.workspace({ First: skip(), Busy: inTurn(hold, review("Resumed")) }, fields);
  const task = await app.task(workspace);
  const run = await app.cli.waitForRun(2);
  const pids = [
    run.pid,
    Number(await run.shell("sleep 600 & reply=$!")),
    await run.detach(),
    await run.detach("trap '' TERM HUP INT; sleep 600"),
    await run.detach("exec env -i sleep 600"),
  ];
  assert.ok(pids.every(isAlive));
  return { app, workspace, task, run, pids };
}

const ENDINGS = {
  cancel: ({ app, task }) => app.cancel(task),
  "a move to done": ({ app, task }) => app.move(task, "done"),
  "a normal exit": ({ run }) => run.finish(review()),
  "a failure": ({ run }) => run.exit(1),
  "a killed server": ({ app }) => app.server.kill(),
};

for (const [name, end] of Object.entries(ENDINGS)) {
  test(`no process outlives ${name}`, async (t) => {
    const busy = await startBusyRun(t);
    await end(busy);
    await waitForExit(...busy.pids);
  });
}

const DELETIONS = {
  task: ({ task }) => `/tasks/${task.id}`,
  workspace: ({ workspace }) => `/workspaces/${workspace.id}`,
  agent: ({ workspace }) => `/agents/${workspace.agents[1].id}`,
};

for (const [name, path] of Object.entries(DELETIONS)) {
  test(`deleting the ${name} first stops its processes`, async (t) => {
    const busy = await startBusyRun(t);
    await busy.app.api.delete(path(busy));
    assert.deepEqual(busy.pids.filter(isAlive), []);
    if (name === "agent") await busy.app.waitForStatus(busy.task, "in_review");
  });
}

test("a run that prints nothing for too long is ended with its descendants, and fails", async (t) => {
  const app = await startApp(t);
  const workspace = await app.workspace({}, { idleTimeoutSeconds: 0.3, maxFailures: 1 });
  await app.agent(workspace, "Silent", null, { cliType: "shell", instruction: "setsid sleep 600 & sleep 600" });
  const task = await app.runTask(workspace);
  assert.match((await app.said(task, "system"))[0], /no output/i);
  assert.equal((await app.runs(task))[0].status, "failed");
  assert.deepEqual(
    app.machine.processes().filter(({ command }) => command.includes("sleep")),
    [],
  );
});

for (const signal of ["SIGTERM", "SIGINT"]) {
  test(`on ${signal} the server stops its CLIs, closes its streams and database, and exits 0`, async (t) => {
    const { app, task, run, pids } = await startBusyRun(t);
    const farewell = join(app.machine.root, "farewell");
    await run.shell(`trap 'echo bye > ${farewell}; exit 143' TERM`);
    const stream = await app.server.events();

    assert.deepEqual(await app.server.stop(signal), { code: 0, signal: null });
    assert.deepEqual(pids.filter(isAlive), []);
    assert.ok(existsSync(farewell), "The CLI had its grace");
    await waitFor("the stream to close", () => stream.isClosed);
    assert.ok(stream.response.complete);
    assert.ok(!existsSync(`${databaseFile(app.server)}-wal`));

    await app.server.start();
    await app.waitForStatus(task, "in_review");
    assert.deepEqual(app.cli.turns, ["First", "Busy", "Busy"]);
    assert.deepEqual(await app.said(task, "system"), []);
  });
}

test("after kill -9 and a restart, the old processes are gone and the task resumes at the same agent", async (t) => {
  const { app, workspace, task, pids } = await startBusyRun(t);
  const noteSurvivors = () => review(`Survivors: ${pids.filter(isAlive)}.`);
  await app.api.put(`/agents/${workspace.agents[1].id}`, { instruction: app.cli.instruction("Busy", noteSurvivors) });
  await app.server.restart("SIGKILL");

  await app.waitForStatus(task, "in_review");
  assert.deepEqual(app.cli.turns, ["First", "Busy", "Busy"]);
  assert.deepEqual(
    (await app.comments(task)).map((each) => each.content),
    ["Survivors: ."],
  );
  assert.deepEqual(
    (await app.runs(task)).map((run) => run.status),
    ["succeeded", "interrupted", "succeeded"],
  );
});

test("ending one run leaves other runs' processes alone", async (t) => {
  const { app, task, pids } = await startBusyRun(t);
  await app.task(await app.workspace({ Neighbour: hold }));
  const neighbour = await app.cli.waitForRun(3);
  const theirs = [neighbour.pid, await neighbour.detach()];
  await app.cancel(task);
  await waitForExit(...pids);
  assert.ok(theirs.every(isAlive));
});
