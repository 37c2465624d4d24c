import assert from "node:assert/strict";
import test from "node:test";
import { comment, fail, hold, inTurn, isAlive, query, skip, startApp } from "../support/index.mjs";

const summaries = (app) => app.cli.runs.map((run) => run.summary);
const prioritize = (app, task, isPriority = true) => app.api.post(`/tasks/${task.id}/prioritize`, { isPriority });

/** Files tasks behind one that is running. `drain` lets that one answer, and gives the order in which all ran. */
async function queueBehindOne(t, names, answer = skip()) {
  const app = await startApp(t);
  const workspace = await app.workspace({ A: inTurn(hold, skip()) });
  const tasks = { first: await app.task(workspace, "first") };
  const run = await app.cli.waitForRun();
  for (const name of names) tasks[name] = await app.task(workspace, name);
  const drain = async () => {
    run.finish(answer);
    for (const task of Object.values(tasks)) await app.waitForStatus(task, "in_review");
    return summaries(app);
  };
  return { app, tasks, drain };
}

test("a workspace runs one task at a time, the most recently queued first", async (t) => {
  const { app, tasks, drain } = await queueBehindOne(t, ["a", "b", "c"]);
  assert.equal((await app.read(tasks.first)).status, "in_progress");
  assert.equal((await app.read(tasks.c)).status, "todo");
  assert.deepEqual(await drain(), ["first", "c", "b", "a"]);
});

test("a comment moves a queued task to the front without queueing it twice", async (t) => {
  const { app, tasks, drain } = await queueBehindOne(t, ["a", "b", "c"]);
  await app.comment(tasks.a, "Hurry");
  await app.comment(tasks.a, "Please");
  assert.deepEqual(await drain(), ["first", "a", "c", "b"]);
});

test("the task last worked on goes before newer ones", async (t) => {
  const { app, tasks, drain } = await queueBehindOne(t, ["a", "b"], comment("More to do"));
  await app.comment(tasks.a, "Hurry");
  assert.deepEqual(await drain(), ["first", "first", "a", "b"]);
});

test("the prioritised task goes first, and the one it displaces returns to todo", async (t) => {
  const { app, tasks, drain } = await queueBehindOne(t, ["a", "b"], comment("More to do"));
  assert.deepEqual(await prioritize(app, tasks.a), { success: true });
  assert.deepEqual((await drain()).slice(0, 2), ["first", "a"]);
  const moves = (await app.logs(tasks.first)).filter((log) => log.eventType === "status_changed");
  assert.deepEqual(
    moves.map((log) => log.metadata.new_status),
    ["in_progress", "todo", "in_progress", "in_review"],
  );
});

test("a workspace has one prioritised task at most, and the flag can be taken back", async (t) => {
  const { app, tasks, drain } = await queueBehindOne(t, ["a", "b", "c"]);
  const flags = async () => [(await app.read(tasks.a)).isPriority, (await app.read(tasks.b)).isPriority];
  await prioritize(app, tasks.a);
  await prioritize(app, tasks.b);
  assert.deepEqual(await flags(), [false, true]);
  await prioritize(app, tasks.b, false);
  assert.deepEqual(await flags(), [false, false]);
  assert.deepEqual(
    (await app.logs(tasks.b)).map((log) => [log.eventType, log.actorType]),
    ["task_created", "task_prioritized", "task_deprioritized"].map((type) => [type, "user"]),
  );
  assert.deepEqual(await drain(), ["first", "c", "b", "a"]);
});

test("workspaces run side by side", async (t) => {
  const app = await startApp(t);
  for (let count = 0; count < 8; count++) await app.task(await app.workspace({ A: hold }));
  await app.cli.waitForRun(8);
  assert.ok(app.cli.runs.every((run) => isAlive(run.pid)));
});

test("--max-runs bounds the runs of all workspaces together", async (t) => {
  const app = await startApp(t, { args: ["--max-runs", "2"] });
  const tasks = [];
  for (let count = 0; count < 5; count++) tasks.push(await app.task(await app.workspace({ A: hold })));
  for (let index = 0; index < 5; index++) {
    const expected = Math.min(index + 2, 5);
    await app.cli.waitForRun(expected);
    await app.api.get("/health");
    assert.equal(app.cli.runs.length, expected);
    app.cli.runs[index].finish(skip());
  }
  for (const task of tasks) await app.waitForStatus(task, "in_review");
});

test("queued work starts without waiting for the poll interval, and so does a retry", async (t) => {
  const app = await startApp(t, { args: ["--runner-poll-interval", "3600000"] });
  const workspace = await app.workspace(
    { A: inTurn(fail(), comment("Go on"), skip()) },
    { retryDelaysSeconds: [0.05] },
  );
  const task = await app.runTask(workspace);
  await app.comment(task, "Again");
  await app.waitForStatus(task, "in_review");
  assert.equal(app.cli.runs.length, 4);
});

test("each pass has a queue item, and a task has one that is queued at most", async (t) => {
  const app = await startApp(t);
  const task = await app.task(await app.workspace({ A: inTurn(fail(), hold, skip()) }, { retryDelaysSeconds: [0] }));
  const items = () => query(app.server, "SELECT id, status FROM task_queue ORDER BY seq");
  const statuses = () => items().map((item) => item.status);
  const run = await app.cli.waitForRun(2);
  await app.comment(task, "One");
  const before = items();
  await app.comment(task, "Two");
  assert.deepEqual(statuses(), ["failed", "in_progress", "queued"]);
  assert.deepEqual(items(), before);

  run.finish(skip());
  await app.waitForStatus(task, "in_review");
  assert.deepEqual(statuses(), ["failed", "completed", "completed"]);
});

test("deleting the running agent does not cost the task its turn", async (t) => {
  const app = await startApp(t);
  const workspace = await app.workspace({ Doomed: hold, Next: skip() });
  const first = await app.task(workspace, "first");
  await app.cli.waitForRun();
  const second = await app.task(workspace, "second");
  await app.api.delete(`/agents/${workspace.agents[0].id}`);
  for (const task of [first, second]) await app.waitForStatus(task, "in_review");
  assert.deepEqual(summaries(app), ["first", "first", "second"]);
});
