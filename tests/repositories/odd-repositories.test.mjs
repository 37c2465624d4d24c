import assert from "node:assert/strict";
import { existsSync, rmSync } from "node:fs";
import { test } from "node:test";
import { assertError, inTurn, peakMemory, review, shellQuote, startApp } from "../support/index.mjs";
import {
  assertRefused,
  branchOf,
  changedPaths,
  diffOf,
  does,
  goOn,
  operate,
  repository,
  sh,
  workedTask,
  worktreeMode,
} from "./support.mjs";

test("odd repositories work, or say what is wrong", async (t) => {
  const app = await startApp(t);
  const { machine, api } = app;

  await t.test("a folder that is no repository", async () => {
    const json = { title: "Plain", ...worktreeMode({ path: machine.folder("plain") }) };
    assertError(await api.request("POST", "/workspaces", { json }), 400, "VALIDATION_ERROR", /not a git repository/);
  });

  await t.test("no commits", async () => {
    const path = machine.folder("empty");
    sh(machine, path, "git init -q");
    const task = await workedTask(app, { path }, "touch b.txt");
    assert.match((await app.said(task, "system"))[0], /has no commits yet/);
    await assertRefused(app, task, "merge", /has no branch/);
    sh(machine, path, "git commit -q --allow-empty -m First");
    assert.deepEqual(await changedPaths(app, await goOn(app, task)), ["b.txt"]);
  });

  await t.test("a detached HEAD", async () => {
    const repo = repository(machine);
    repo.sh("git checkout -q --detach");
    const before = repo.state();
    await operate(app, await workedTask(app, repo, "echo b >b.txt"), "merge");
    assert.deepEqual([repo.sh("git show trunk:b.txt"), repo.state()], ["b", before]);

    repo.sh("git branch -m trunk stable");
    const task = await workedTask(app, repo, "touch c.txt");
    assert.match((await app.said(task, "system"))[0], /detached HEAD.*base branch/);
    await api.put(`/workspaces/${task.workspaceId}`, { baseBranch: "stable" });
    assert.equal((await branchOf(app, await goOn(app, task))).baseBranch, "stable");
  });

  await t.test("no identity, failing hooks, and a user who has moved to another branch", async () => {
    const repo = repository(machine, "git config user.useConfigOnly true");
    repo.sh(`for hook in pre-commit commit-msg prepare-commit-msg post-checkout; do
      printf '#!/bin/sh\\nexit 1\\n' >.git/hooks/$hook; chmod +x .git/hooks/$hook; done`);
    const task = await workedTask(app, repo, "echo b >b.txt");
    repo.sh("git -c core.hooksPath=/dev/null checkout -q -b mine");
    await operate(app, task, "merge");
    assert.equal(repo.sh("git log -1 --format=%an trunk; git show trunk:b.txt; ls"), "Malamar\nb\na.txt");
  });

  await t.test("submodules", async () => {
    machine.file("home/.gitconfig", '[protocol "file"]\nallow = always\n');
    const repo = repository(machine, `git submodule -q add ${shellQuote(repository(machine).path)} library`);
    const task = await workedTask(app, repo, "cp library/a.txt b.txt; echo changed >library/a.txt");
    const { notice, worktreePath } = await branchOf(app, task);
    assert.match(notice, /only in the worktree: library/);
    await operate(app, task, "merge");
    assert.equal(repo.sh("head -1 b.txt; git status --short"), "one");
    assert.equal(sh(machine, worktreePath, "cat library/a.txt"), "changed");
  });

  await t.test("a folder inside a repository", async () => {
    const repo = repository(machine, "mkdir app; touch app/main.c");
    const task = await workedTask(app, { path: `${repo.path}/app` }, "touch b.txt");
    assert.deepEqual(await changedPaths(app, task), ["app/b.txt"]);
  });

  await t.test("summaries that are only emoji, or look like options or commands", async () => {
    const repo = repository(machine);
    for (const summary of ["🦑🎉", "--force", "$(touch owned) `x` ../@{1}.lock", "Écrire le café"]) {
      const task = await workedTask(app, repo, "echo more >>a.txt", { summary });
      await operate(app, task, "merge");
      assert.equal(repo.sh("git log -1 --format=%s; ls"), `${summary}\na.txt`);
    }
  });

  await t.test("odd names, renames and binary files", async () => {
    const repo = repository(machine, "seq 50 >'old name.txt'; echo gone >gone");
    const work = `mv 'old name.txt' 'café crème.txt'; echo 51 >>'café crème.txt'; rm gone
      printf '\\0\\1' >logo.png; echo dash >'-rf "x"'`;
    const task = await workedTask(app, repo, work);
    const { files } = await diffOf(app, task);
    assert.deepEqual(
      files.map((file) => [file.path, file.oldPath, file.status, file.isBinary, file.patch.split("\n").at(-2)]),
      [
        ['-rf "x"', null, "added", false, "+dash"],
        ["café crème.txt", "old name.txt", "renamed", false, "+51"],
        ["gone", null, "deleted", false, "-gone"],
        ["logo.png", null, "added", true, undefined],
      ],
    );
    assert.deepEqual((await diffOf(app, task, { path: "café crème.txt" })).files, [files[1]]);
    await operate(app, task, "merge");
    assert.equal(repo.sh("tail -1 'café crème.txt'; wc -c <logo.png"), "51\n2");
  });

  await t.test("a diff of 50 MB", async () => {
    const repo = repository(machine);
    const task = await workedTask(app, repo, "yes $(printf %099d 0) | head -500000 >big.txt; echo z >z.txt");
    const memoryBefore = peakMemory(app.server.pid);
    const { files, additions } = await diffOf(app, task);
    assert.deepEqual([additions, ...files.map(({ patch }) => patch)], [500_001, null, "@@ -0,0 +1 @@\n+z\n"]);
    assert.equal((await diffOf(app, task, { path: "big.txt" })).files[0].patch, null);
    await operate(app, task, "merge");
    assert.equal(repo.sh("wc -c <big.txt"), "50000000");
    assert.ok(peakMemory(app.server.pid) - memoryBefore < 25e6);
  });

  await t.test("a worktree deleted by hand", async () => {
    const repo = repository(machine);
    const script = inTurn(does("echo b >b.txt"), does("cp b.txt c.txt"), review());
    const task = await workedTask(app, repo, script, { setupCommand: "echo x >>~/set-ups" });
    const { worktreePath } = await branchOf(app, task);
    rmSync(worktreePath, { recursive: true });
    assert.deepEqual(await changedPaths(app, task), ["b.txt"]);
    await goOn(app, task);
    assert.ok(existsSync(`${worktreePath}/c.txt`));
    assert.equal(repo.sh("cat ~/set-ups"), "x\nx");

    repo.sh(`git worktree remove ${worktreePath}`);
    await operate(app, task, "merge");
    assert.equal(repo.sh("cat c.txt"), "b");
  });
});
