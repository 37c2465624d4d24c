import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { test } from "node:test";
import { assertError, hold, inTurn, review, skip, startApp, waitFor } from "../support/index.mjs";
import {
  assertRefused,
  branchOf,
  changedPaths,
  diffOf,
  does,
  goOn,
  operate,
  remote,
  repository,
  workedTask,
  worktreeMode,
} from "./support.mjs";

test("a task is a branch", async (t) => {
  const app = await startApp(t);
  const { machine, api } = app;

  await t.test("each run is a commit in its agent's name, which can be read and undone", async () => {
    const repo = repository(machine);
    const before = repo.state();
    const team = { Writer: does("echo b >b.txt", skip()), Reader: skip(), Editor: does("echo c >c.txt") };
    const task = await app.runTask(await app.workspace(team, worktreeMode(repo)), "Add two files");
    assert.equal(task.branch, `malamar/add-two-files-${task.id.slice(0, 8)}`);
    assert.equal(repo.sh(`git log --format=%an ${task.branch}`), "Editor\nWriter\nUser");
    assert.equal(repo.state(), before);
    assert.ok(app.cli.runs.at(-1).cwd.startsWith(machine.dataDir));
    assert.ok(app.cli.runs.at(-1).input.includes("git diff trunk...HEAD"));

    const runs = await app.runs(task);
    const byRun = await Promise.all(runs.map((run) => changedPaths(app, task, { runId: run.id })));
    assert.deepEqual(byRun, [["b.txt"], [], ["c.txt"]]);
    assert.deepEqual(await changedPaths(app, task), ["b.txt", "c.txt"]);
    assertError(await api.request("GET", `/tasks/${task.id}/diff?runId=none`), 404, "NOT_FOUND");

    await api.post(`/runs/${runs[0].id}/revert`);
    assert.deepEqual(await changedPaths(app, task), ["c.txt"]);
    assertError(await api.request("POST", `/runs/${runs[0].id}/revert`), 409, "CONFLICT", /already undone/);
    assertError(await api.request("POST", `/runs/${runs[1].id}/revert`), 409, "CONFLICT", /changed nothing/);

    await api.put(`/tasks/${task.id}`, { summary: "Another name" });
    assert.equal((await goOn(app, task)).branch, task.branch);
  });

  await t.test("a comment on a line reaches the next agent with its file, line and code", async () => {
    const task = await workedTask(app, repository(machine), inTurn(does("sed -i s/two/deux/ a.txt"), review()));
    const path = `/tasks/${task.id}/diff/comments`;
    await api.post(path, { path: "a.txt", line: 2, content: "In English, please" });
    await api.post(path, { path: "a.txt", line: 2, side: "old", content: "This was right" });
    await app.waitForStatus(task, "in_review");
    const { input } = app.cli.runs.at(-1);
    assert.match(input, /`a\.txt`, line 2:.*deux.*In English, please/);
    assert.match(input, /`a\.txt`, line 2 \(before the change\):.*two.*This was right/);
    const shown = (await diffOf(app, task)).comments.map(({ path, line, side }) => `${path} ${line} ${side}`);
    assert.deepEqual(shown, ["a.txt 2 new", "a.txt 2 old"]);
    for (const bad of [{ line: 4 }, { line: 0 }, { path: "../a.txt" }, { path: "." }, { commit: "--all" }]) {
      const json = { path: "a.txt", line: 1, content: "No", ...bad };
      assertError(await api.request("POST", path, { json }), 400, "VALIDATION_ERROR");
    }
  });

  await t.test("a merge squashes unless asked not to, happens once, and makes the task done", async () => {
    const repo = repository(machine, "git config user.name Owner; git config user.email owner@example.com");
    const task = await workedTask(app, repo, "echo b >b.txt", { summary: "Add b" });
    const { worktreePath } = await branchOf(app, task);
    const merges = await Promise.all([operate(app, task, "merge"), operate(app, task, "merge")]);
    assert.equal(repo.sh("git log --format='%an: %s'; cat b.txt"), "Owner: Add b\nUser: First\nb");
    for (const merge of merges) assert.equal(merge.mergedCommit, repo.sh("git rev-parse HEAD"));
    assert.equal((await app.read(task)).status, "done");
    assert.equal((await app.logs(task)).filter((log) => log.eventType === "task_merged").length, 1);
    assert.ok(!existsSync(worktreePath));
    assert.deepEqual(await changedPaths(app, task), ["b.txt"]);

    const other = await workedTask(app, repo, "echo c >c.txt");
    await operate(app, other, "merge", { strategy: "merge", message: "Bring in c" });
    assert.equal(repo.sh("git log -1 --format=%s; git log -1 --format=%an HEAD^2"), "Bring in c\nWriter");

    repo.sh("git reset -q --hard HEAD^");
    await operate(app, other, "merge");
    assert.equal(repo.sh("cat c.txt"), "c", "a merge that the user took back can be made again");
  });

  await t.test("a merged task that is reopened goes on from the merge", async () => {
    const repo = repository(machine);
    const task = await workedTask(app, repo, inTurn(does("echo 1 >b.txt"), does("echo 2 >b.txt")));
    await operate(app, task, "merge");
    await app.move(task, "todo");
    await app.waitForStatus(task, "in_review");
    assert.equal((await branchOf(app, task)).mergedCommit, null);
    assert.equal((await diffOf(app, task)).files[0].patch, "@@ -1 +1 @@\n-1\n+2\n");
    repo.commit("touch c.txt");
    assert.equal((await operate(app, task, "rebase")).behind, 0);
    await operate(app, task, "merge");
    assert.equal(repo.sh("cat b.txt; git rev-list --count HEAD"), "2\n4");
  });

  await t.test("a conflict changes nothing, and the agents can be asked to resolve it", async () => {
    const repo = repository(machine);
    const resolves = does("grep -q '^<<<<<<<' a.txt; echo both >a.txt");
    const task = await workedTask(app, repo, inTurn(does("echo theirs >a.txt"), review(), resolves));
    repo.commit("echo mine >a.txt");
    const [before, { headCommit }] = [repo.state(), await branchOf(app, task)];
    for (const operation of ["merge", "rebase"]) await assertRefused(app, task, operation, /conflict in a\.txt/);
    const branch = await branchOf(app, task);
    assert.deepEqual([branch.headCommit, branch.conflictFiles, repo.state()], [headCommit, ["a.txt"], before]);

    for (const isResolved of [false, true]) {
      await operate(app, task, "resolve-conflicts");
      await app.waitForStatus(task, "in_review");
      assert.match(app.cli.runs.at(-1).input, /with conflicts in:.*`a\.txt`/);
      if (!isResolved) await assertRefused(app, task, "merge", /conflict in a\.txt/);
    }
    repo.commit("touch c.txt");
    assert.equal((await operate(app, task, "rebase")).behind, 0, "a rebase keeps the resolution");
    await operate(app, task, "merge");
    assert.equal(repo.sh("cat a.txt"), "both");
  });

  await t.test("a push follows a rebase, and never replaces someone else's commits", async () => {
    const repo = repository(machine);
    const task = await workedTask(app, repo, "echo b >b.txt");
    await assertRefused(app, task, "push", /no remote/);
    const origin = remote(machine, repo);
    await operate(app, task, "push");
    repo.commit("touch c.txt");
    await operate(app, task, "rebase");
    const { headCommit, pushedCommit } = await operate(app, task, "push");
    assert.deepEqual([origin.sh(`git rev-parse ${task.branch}`), pushedCommit], [headCommit, headCommit]);
    assert.equal(origin.sh(`git log --format=%an ${task.branch}`), "Writer\nUser\nUser");

    const theirs = origin.sh(`git commit-tree -m Theirs -p ${task.branch} ${task.branch}^{tree}`);
    origin.sh(`git branch -f ${task.branch} ${theirs}`);
    repo.commit("touch d.txt");
    await operate(app, task, "rebase");
    await assertRefused(app, task, "push", /has commits that are not here/);
    assert.equal(origin.sh(`git rev-parse ${task.branch}`), theirs);
  });

  await t.test("a workspace that names a remote clones it, and merges into it", async () => {
    const repo = repository(machine);
    const origin = remote(machine, repo);
    const workspace = await app.workspace({ Writer: does("echo b >b.txt") }, { repositoryUrl: origin.path });
    const task = await app.runTask(workspace, "Add b");
    repo.commit("touch c.txt");
    repo.sh("git push -q origin trunk");
    await operate(app, task, "merge");
    assert.equal(origin.sh("git ls-tree --name-only trunk"), "a.txt\nb.txt\nc.txt");

    const json = { title: "Leaky", repositoryUrl: "https://me:secret@example.invalid/a.git" };
    assertError(await api.request("POST", "/workspaces", { json }), 400, "VALIDATION_ERROR", /password or token/);
  });

  await t.test("nothing is merged, rebased or pushed under a running agent", async () => {
    const count = app.cli.runs.length;
    const task = await app.task(await app.workspace({ Writer: hold }, worktreeMode(repository(machine))));
    await (await app.cli.waitForRun(count + 1)).shell("echo half >b.txt");
    for (const operation of ["merge", "rebase", "push"]) await assertRefused(app, task, operation, /agent is working/);
    await app.cancel(task);
    assert.deepEqual(await changedPaths(app, task), ["b.txt"], "a cancelled run's work is committed");
  });

  await t.test("the set-up command runs once, after ignored files are copied in", async () => {
    const repo = repository(machine, "printf '.env\\nbuilt\\n' >.gitignore; echo KEY=1 >.env");
    const settings = { copyFiles: [".env", "absent"], setupCommand: "cat .env >>built" };
    const task = await workedTask(app, repo, '[ "$(cat built)" = KEY=1 ]', settings);
    await goOn(app, task);
    assert.equal((await app.runs(task)).filter((run) => run.status === "succeeded").length, 2);
    assert.deepEqual(await changedPaths(app, task), []);
    assert.match((await branchOf(app, task)).notice, /Could not copy absent/);
  });

  await t.test("a set-up command that fails stops the task with its output, and is tried again", async () => {
    const count = app.cli.runs.length;
    const task = await workedTask(app, repository(machine), review(), { setupCommand: "echo No disk >&2; exit 3" });
    assert.match((await app.said(task, "system"))[0], /set-up command exited with code 3.*No disk/s);
    assert.equal(app.cli.runs.length, count);
    await api.put(`/workspaces/${task.workspaceId}`, { setupCommand: "touch ready" });
    await goOn(app, task);
    assert.ok(existsSync(`${app.cli.runs[count].cwd}/ready`));
  });

  await t.test("cancelling a task ends its set-up command", async () => {
    const settings = worktreeMode(repository(machine), { setupCommand: "touch ~/started; sleep 600" });
    const task = await app.task(await app.workspace({ Writer: review() }, settings));
    await waitFor("the set-up command", () => existsSync(`${machine.home}/started`));
    await app.cancel(task);
    assert.deepEqual(machine.cliProcesses(), []);
  });

  await t.test("the folder picker lists folders and marks repositories", async () => {
    const repo = repository(machine, "mkdir Src docs .hidden");
    const list = (query) => api.request("GET", `/folders?${new URLSearchParams(query)}`);
    const { body } = await list({ path: repo.path });
    const names = body.folders.map(({ name }) => name);
    assert.deepEqual([names, body.isRepository, body.parent], [["docs", "Src"], true, machine.root]);
    assert.equal((await list({})).body.path, machine.home);
    assertError(await list({ path: `${repo.path}/a.txt` }), 400, "VALIDATION_ERROR");
  });
});
