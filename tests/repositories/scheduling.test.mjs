import assert from "node:assert/strict";
import { test } from "node:test";
import { assertError, hold, inTurn, isAlive, review, skip, startApp } from "../support/index.mjs";
import {
  assertRefused,
  branchOf,
  changedPaths,
  does,
  operate,
  repository,
  workedTask,
  worktreeMode,
} from "./support.mjs";

const reply = (message) => ({ message, actions: [] });

test("as many tasks run at once as the workspace allows, each in its own worktree", async (t) => {
  const app = await startApp(t);
  const repo = repository(app.machine);
  const workspace = await app.workspace({ Writer: hold }, worktreeMode(repo, { parallelTasks: 3 }));
  const tasks = await Promise.all(["w", "x", "y", "z"].map((summary) => app.task(workspace, summary)));
  await app.cli.waitForRun(3);
  const statuses = await Promise.all(tasks.map(async (task) => (await app.read(task)).status));
  assert.deepEqual(statuses.sort(), ["in_progress", "in_progress", "in_progress", "todo"]);

  await app.api.put(`/workspaces/${workspace.id}`, { parallelTasks: 4 });
  await app.cli.waitForRun(4);
  assert.equal(new Set(app.cli.runs.map((run) => run.cwd)).size, 4);
  for (const run of app.cli.runs) run.finish(await does(`touch ${run.summary}`)(run));
  for (const task of tasks) await app.waitForStatus(task, "in_review");
  await Promise.all(tasks.map((task) => operate(app, task, "merge")));
  assert.equal(repo.sh("echo *; git rev-list --count HEAD; git status --short"), "a.txt w x y z\n5");
});

test("dependencies", async (t) => {
  const app = await startApp(t);
  const change = (task, dependsOn) => app.api.request("PUT", `/tasks/${task.id}`, { json: { dependsOn } });

  await t.test("a task waits, across a restart, until the others are done, and starts from their work", async () => {
    const Writer = (run) => does(`echo $(ls) >${run.summary}`)(run);
    const repo = repository(app.machine);
    const workspace = await app.workspace({ Writer }, worktreeMode(repo, { parallelTasks: 3 }));
    const [x, y] = [await app.runTask(workspace, "x"), await app.runTask(workspace, "y")];
    const z = await app.task(workspace, "z", { dependsOn: [x.id, y.id] });
    await app.comment(z, "Hurry");
    await operate(app, x, "merge");
    await app.server.restart();
    await app.runTask(workspace, "later");
    const { status, wait, branch, dependsOn } = await app.read(z);
    assert.deepEqual([status, wait.reason, branch, dependsOn], ["todo", "dependencies", null, [x.id, y.id]]);

    await operate(app, y, "merge");
    await app.waitForStatus(z, "in_review");
    await operate(app, z, "merge");
    assert.match(repo.sh("cat z"), /^a\.txt x y/);
  });

  await t.test("deleting or dropping a dependency ends the wait", async () => {
    const workspace = await app.workspace({ Writer: review() });
    const first = await app.runTask(workspace);
    const [dropped, orphaned] = await Promise.all(
      ["a", "b"].map((name) => app.task(workspace, name, { dependsOn: [first.id] })),
    );
    await change(dropped, []);
    await app.waitForStatus(dropped, "in_review");
    assert.equal((await app.read(orphaned)).status, "todo");
    await app.api.delete(`/tasks/${first.id}`);
    assert.deepEqual((await app.waitForStatus(orphaned, "in_review")).dependsOn, []);
  });

  await t.test("cycles and tasks of other workspaces are refused", async () => {
    const workspace = await app.workspace({ Writer: review() });
    const a = await app.runTask(workspace);
    const b = await app.task(workspace, "b", { dependsOn: [a.id] });
    const c = await app.task(workspace, "c", { dependsOn: [b.id] });
    for (const { id } of [a, b, c]) assertError(await change(a, [id]), 400, "VALIDATION_ERROR", /cycle/);
    const stranger = await app.task(await app.workspace());
    for (const id of [stranger.id, "none"])
      assertError(await change(b, [id]), 400, "VALIDATION_ERROR", /same workspace/);
    assert.deepEqual([(await app.read(a)).dependsOn, (await app.read(b)).dependsOn], [[], [a.id]]);
  });
});

test("chats inside a task", async (t) => {
  const app = await startApp(t);
  const { api, cli, machine } = app;
  const chatIn = (task) => api.post(`/tasks/${task.id}/chats`, { cliType: "claude" });

  await t.test("a chat sees the task, works in its worktree, and has its changes committed", async () => {
    const task = await workedTask(app, repository(machine), does("touch b.txt", review("I chose b")));
    const [chat, other] = [await chatIn(task), await chatIn(task)];
    cli.onRun = does("cp b.txt c.txt", reply("Copied"));
    assert.equal((await app.ask(chat, "Copy it")).at(-1).message, "Copied");
    assert.match(cli.runs.at(-1).input, /Do the thing.*I chose b.*Copy it/s);
    const { runs } = await branchOf(app, task);
    assert.deepEqual(await changedPaths(app, task, { runId: runs[1].runId }), ["c.txt"]);
    assert.equal((await app.read(task)).status, "in_review");

    const ids = async (path) => (await api.get(`${path}/chats`)).chats.map(({ id }) => id);
    assert.deepEqual(await ids(`/tasks/${task.id}`), [other.id, chat.id]);
    assert.deepEqual(await ids(`/workspaces/${task.workspaceId}`), []);
  });

  await t.test("a chat takes its turn between two agents", async () => {
    const count = cli.runs.length;
    const task = await app.task(await app.workspace({ Writer: inTurn(hold, skip()), Editor: review() }));
    const writer = await cli.waitForRun(count + 1);
    const chat = await chatIn(task);
    cli.onRun = hold;
    await app.send(chat, "How is it going?");
    // A chat of the workspace, asked later, shows that the first has had its chance to start.
    await app.send(await app.chat({ id: task.workspaceId }, { cliType: "claude" }), "Unrelated");
    const unrelated = await cli.waitForRun(count + 2);
    assert.match(unrelated.input, /Unrelated/);
    unrelated.finish(reply("Yes"));

    writer.finish(skip());
    const answering = await cli.waitForRun(count + 3);
    assert.deepEqual([answering.agent, answering.cwd], [undefined, writer.cwd]);
    assert.equal((await app.runs(task)).length, 1);
    answering.finish(reply("Well"));
    await app.waitForStatus(task, "in_review");
    assert.equal(cli.turns.at(-1), "Editor");
  });

  await t.test("a question about a merged task leaves it merged", async () => {
    const repo = repository(machine);
    const task = await workedTask(app, repo, "touch b.txt");
    repo.commit("touch c.txt");
    const { mergedCommit } = await operate(app, task, "merge");
    const chat = await chatIn(task);
    cli.onRun = does("test -e b.txt", reply("Because"));
    for (const question of ["Why?", "Really?"]) assert.equal((await app.ask(chat, question)).at(-1).message, "Because");
    assert.equal((await branchOf(app, task)).mergedCommit, mergedCommit);
    assert.deepEqual(await changedPaths(app, task), ["b.txt"]);
    await api.delete(`/tasks/${task.id}`);
    assert.equal(repo.sh("git branch"), "* trunk");
  });

  await t.test("a chat that is answering holds off a merge, and goes with its task", async () => {
    const repo = repository(machine);
    const task = await workedTask(app, repo, ":");
    const [chat, count] = [await chatIn(task), cli.runs.length];
    cli.onRun = hold;
    await app.send(chat, "Write something");
    const run = await cli.waitForRun(count + 1);
    await run.shell("echo half >b.txt");
    await assertRefused(app, task, "merge", /agent is working/);
    await api.delete(`/tasks/${task.id}`);
    assert.ok(!isAlive(run.pid));
    assertError(await api.request("GET", `/chats/${chat.id}`), 404, "NOT_FOUND");
    assert.equal(repo.sh(`git show ${task.branch}:b.txt`), "half");
  });
});
