import assert from "node:assert/strict";
import { existsSync, renameSync } from "node:fs";
import { test } from "node:test";
import { hold, query, startApp, waitFor } from "../support/index.mjs";
import {
  assertRefused,
  branchOf,
  goOn,
  operate,
  remote,
  repository,
  sh,
  workedTask,
  worktreeMode,
} from "./support.mjs";

test("work is never lost", async (t) => {
  const app = await startApp(t);
  const { machine, api } = app;

  const removals = {
    "deleting the task": (task) => api.delete(`/tasks/${task.id}`),
    "deleting the workspace": (task) => api.delete(`/workspaces/${task.workspaceId}`),
    "deleting done tasks": async (task) => {
      await app.move(task, "done");
      await api.delete(`/workspaces/${task.workspaceId}/tasks/done`);
    },
    "the daily cleanup": async (task, worktreePath) => {
      await app.move(task, "done");
      await api.put(`/workspaces/${task.workspaceId}`, { retentionDays: 1 });
      await app.server.stop();
      query(machine, `UPDATE tasks SET updated_at = 0 WHERE id = '${task.id}'`);
      await app.server.start();
      await waitFor("the cleanup", () => !existsSync(worktreePath));
    },
  };
  for (const [name, remove] of Object.entries(removals)) {
    await t.test(`${name} keeps committed and untracked work on the branch`, async () => {
      const repo = repository(machine);
      const task = await workedTask(app, repo, "echo agent >b.txt");
      const { worktreePath } = await branchOf(app, task);
      sh(machine, worktreePath, "echo user >untracked.txt");
      await remove(task, worktreePath);
      assert.equal((await api.request("GET", `/tasks/${task.id}`)).status, 404);
      assert.equal(repo.sh(`git show ${task.branch}:b.txt ${task.branch}:untracked.txt`), "agent\nuser");
      assert.ok(!existsSync(worktreePath));
    });
  }

  await t.test("deleting a running task keeps what its agent had written", async () => {
    const [repo, count] = [repository(machine), app.cli.runs.length];
    const task = await app.task(await app.workspace({ Writer: hold }, worktreeMode(repo)));
    await (await app.cli.waitForRun(count + 1)).shell("echo half >b.txt");
    const { branch } = await app.read(task);
    await api.delete(`/tasks/${task.id}`);
    assert.equal(repo.sh(`git show ${branch}:b.txt; git worktree list | wc -l`), "half\n1");
  });

  await t.test("a deleted task's branch goes only if the base has all of it", async () => {
    const repo = repository(machine);
    const tasks = [];
    for (const work of [":", "touch b.txt", "touch c.txt"]) tasks.push(await workedTask(app, repo, work));
    for (const task of tasks.slice(1)) await operate(app, task, "merge");
    repo.sh("git reset -q --hard HEAD^");
    for (const task of tasks) await api.delete(`/tasks/${task.id}`);
    assert.equal(repo.sh("git branch --format='%(refname:short)'"), `${tasks[2].branch}\ntrunk`);
  });

  await t.test("a worktree waits for a repository that is away when its task is deleted", async () => {
    const repo = repository(machine);
    const task = await workedTask(app, repo, ":");
    const { worktreePath } = await branchOf(app, task);
    sh(machine, worktreePath, "echo user >untracked.txt");
    renameSync(repo.path, `${repo.path}.away`);
    await api.delete(`/tasks/${task.id}`);
    renameSync(`${repo.path}.away`, repo.path);
    await app.server.restart();
    await waitFor("the worktree to be put away", () => !existsSync(worktreePath));
    assert.equal(repo.sh(`git show ${task.branch}:untracked.txt`), "user");
  });

  await t.test("a task follows its repository to a new folder", async () => {
    const repo = repository(machine);
    const task = await workedTask(app, repo, "git status; echo more >>b.txt");
    const path = `${repo.path} moved`;
    renameSync(repo.path, path);
    await assertRefused(app, task, "merge", /does not exist/);
    await api.put(`/workspaces/${task.workspaceId}`, { workingDirectory: path });
    await operate(app, await goOn(app, task), "merge");
    assert.equal(sh(machine, path, "cat b.txt"), "more\nmore");
  });

  await t.test("a merge never goes over the user's edited, untracked or ignored files", async () => {
    const repo = repository(machine, "echo secret >.gitignore");
    const task = await workedTask(app, repo, "echo agent | tee a.txt b.txt secret; git add -f secret");
    for (const file of ["a.txt", "b.txt", "secret"]) {
      repo.sh(`echo mine >${file}`);
      const before = repo.state();
      await assertRefused(app, task, "merge", new RegExp(`would overwrite uncommitted changes.*${file}`));
      assert.deepEqual([repo.state(), (await app.read(task)).status], [before, "in_review"]);
      repo.sh("git checkout -q .; git clean -qfx");
    }
    await operate(app, task, "merge");
    assert.equal(repo.sh("cat a.txt"), "agent");
  });
});

test("clones and worktrees move with the data directory", async (t) => {
  const app = await startApp(t);
  const { machine } = app;
  const origin = remote(machine, repository(machine));
  const work = "git worktree prune; git status; echo more >>b.txt";
  const task = await workedTask(app, { path: null }, work, { repositoryUrl: origin.path });
  await app.server.stop();
  renameSync(machine.dataDir, `${machine.dataDir}-moved`);
  app.server.args = ["--data-dir", `${machine.dataDir}-moved`];
  await app.server.start();
  await operate(app, await goOn(app, task), "merge");
  assert.equal(origin.sh("git show trunk:b.txt"), "more\nmore");
});
