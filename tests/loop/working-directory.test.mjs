import assert from "node:assert/strict";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import test from "node:test";
import { databaseFile, hold, inTurn, Machine, review, skip, startApp } from "../support/index.mjs";

test("a task gets a private temp folder, which later runs reuse and nothing removes", async (t) => {
  const app = await startApp(t);
  const leaveFile = (run) => run.shell("echo hello > left.txt").then(skip);
  const task = await app.runTask(await app.workspace({ A: leaveFile, B: skip() }));
  const folder = join(app.machine.tempDir, `malamar_task_${task.id}`);
  assert.deepEqual(
    app.cli.runs.map((run) => run.cwd),
    [folder, folder],
  );
  assert.equal(statSync(folder).mode & 0o777, 0o700);

  await app.api.delete(`/tasks/${task.id}`);
  await app.server.restart();
  assert.equal(readFileSync(join(folder, "left.txt"), "utf8"), "hello\n");
});

test("the folder is made only when the task runs, and never through a link left in its place", async (t) => {
  const app = await startApp(t);
  const workspace = await app.workspace({ A: inTurn(hold, skip()) }, { maxFailures: 1 });
  await app.task(workspace, "Running");
  const run = await app.cli.waitForRun();
  const task = await app.task(workspace, "Waiting");
  const folder = join(app.machine.tempDir, `malamar_task_${task.id}`);
  symlinkSync(app.machine.folder("elsewhere"), folder);
  run.finish(skip());

  await app.waitForStatus(task, "in_review");
  assert.equal(app.cli.runs.length, 1);
  assert.ok((await app.said(task, "system"))[0].includes(folder));
});

test("a static workspace works in its folder, named with ~, spaces and accents", async (t) => {
  const app = await startApp(t);
  const folder = app.machine.folder("home/Mes données/項目 1");
  const workspace = await app.workspace({ A: skip() }, { workingDirectory: "~/Mes données/項目 1" });
  assert.equal(workspace.workingDirectoryMode, "static");
  await app.runTask(workspace);
  assert.equal(app.cli.runs[0].cwd, folder);
  assert.deepEqual(readdirSync(folder), []);
});

test("the data and temp directories may be named with ~, spaces and accents", async (t) => {
  const machine = new Machine(t);
  machine.dataDir = join(machine.home, "données à moi");
  const temp = machine.folder("home/tëmp dir");
  const app = await startApp(t, {
    machine,
    args: ["--data-dir", "~/données à moi"],
    env: { MALAMAR_TEMP_DIR: "~/tëmp dir" },
  });
  const task = await app.runTask(await app.workspace({ A: review("Fine") }));
  assert.deepEqual(await app.said(task, "agent"), ["Fine"]);
  assert.equal(dirname(app.cli.runs[0].cwd), temp);
  assert.ok(existsSync(databaseFile(machine)));
});

test("a static folder that vanishes is not made again, and both the task and the log say so", async (t) => {
  const app = await startApp(t);
  const folder = app.machine.folder("project");
  const workspace = await app.workspace({ A: skip() }, { workingDirectory: folder });
  rmSync(folder, { recursive: true });
  const task = await app.runTask(workspace);
  assert.ok((await app.said(task, "system"))[0].includes(folder));
  await app.server.waitForLog(new RegExp(`\\[WARN\\].*${folder}`));
  assert.ok(!existsSync(folder));

  mkdirSync(folder);
  await app.comment(task, "It is back");
  assert.equal((await app.cli.waitForRun()).cwd, folder);
});
