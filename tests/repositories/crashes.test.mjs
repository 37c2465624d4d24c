import assert from "node:assert/strict";
import { test } from "node:test";
import { findProgram, hold, inTurn, review, startApp, waitFor } from "../support/index.mjs";
import {
  branchOf,
  changedPaths,
  does,
  Gate,
  goOn,
  operate,
  remote,
  repository,
  sh,
  workedTask,
  worktreeMode,
} from "./support.mjs";

test("git's work is cut short", async (t) => {
  const app = await startApp(t);
  const { machine } = app;
  const gate = new Gate(machine);
  const git = findProgram("git");

  /** Puts the gate before or after each git command whose arguments hold `word`. */
  function gateGit(when, word) {
    const stop = `if [[ " $* " = *" ${word} "* ]]; then ${gate.script}; fi`;
    machine.program("git", when === "before" ? `${stop}; exec ${git} "$@"` : `${git} "$@" || exit; ${stop}`);
  }

  /** Puts the gate inside git, where it is about to write `z.txt` into a checkout. */
  function gateCheckout(repo) {
    machine.program("git", `exec ${git} "$@"`);
    const filter = machine.program("slow-filter", `${gate.script}; cat`);
    repo.sh(`git config filter.slow.smudge ${filter}; echo 'z.txt filter=slow' >.git/info/attributes`);
  }

  async function crashDuring(start) {
    gate.arm();
    const started = start().catch(() => {});
    await gate.reached();
    await app.server.kill();
    const noneLeft = (left) => left.length === 0;
    await waitFor("git to be ended", () => machine.processes(), noneLeft);
    gate.open();
    await app.server.start();
    return started;
  }

  const merges = {
    "a crash before a merge moves the base leaves the task to be merged again": () => gateGit("before", "--ff-only"),
    "a crash while a merge writes the user's files is made good at the next start": gateCheckout,
    "a crash after a merge has moved the base is made good at the next start": () => gateGit("after", "--ff-only"),
  };
  for (const [name, placeGate] of Object.entries(merges)) {
    await t.test(name, async () => {
      const repo = repository(machine, "echo old >z.txt; touch mine.txt gone.txt");
      const task = await workedTask(app, repo, "rm gone.txt; echo new | tee a.txt b.txt z.txt");
      repo.sh("echo mine >mine.txt");
      placeGate(repo);
      await crashDuring(() => operate(app, task, "merge"));
      if (name.includes("before")) {
        assert.equal((await app.read(task)).status, "in_review");
        assert.equal(repo.sh("git rev-list --count HEAD; git status --short"), "1\n M mine.txt");
      } else {
        await app.waitForStatus(task, "done");
      }
      await operate(app, task, "merge");
      assert.equal(repo.sh("git rev-list --count HEAD; git status --short"), "2\n M mine.txt");
      assert.equal(repo.sh("cat *.txt"), "new\nnew\nmine\nnew");
      assert.equal((await app.logs(task)).filter((log) => log.eventType === "task_merged").length, 1);
    });
  }

  await t.test("a crash after a merge was pushed to a remote is made good at the next start", async () => {
    const origin = remote(machine, repository(machine));
    const task = await workedTask(app, { path: null }, "touch b.txt", { repositoryUrl: origin.path });
    gateGit("after", "push");
    await crashDuring(() => operate(app, task, "merge"));
    await app.waitForStatus(task, "done");
    assert.equal((await branchOf(app, task)).mergedCommit, origin.sh("git rev-parse trunk"));
  });

  await t.test("a crash in the middle of a rebase leaves the branch as it was", async () => {
    const repo = repository(machine);
    const task = await goOn(app, await workedTask(app, repo, inTurn(does("touch b.txt"), does("echo z >z.txt"))));
    repo.commit("touch c.txt");
    const { headCommit, worktreePath } = await branchOf(app, task);
    gateCheckout(repo);
    await crashDuring(() => operate(app, task, "rebase"));
    const state = () => sh(machine, worktreePath, "git status --short --branch; git rev-parse HEAD");
    await waitFor("the rebase to be undone", state, (now) => now === `## ${task.branch}\n${headCommit}`);
    assert.equal((await operate(app, task, "rebase")).behind, 0);
    assert.deepEqual(await changedPaths(app, task), ["b.txt", "z.txt"]);
  });

  await t.test("a crash after a push does not block the next one", async () => {
    const repo = repository(machine);
    const origin = remote(machine, repo);
    const task = await workedTask(app, repo, "touch b.txt");
    gateGit("after", "push");
    await crashDuring(() => operate(app, task, "push"));
    repo.commit("touch c.txt");
    await operate(app, task, "rebase");
    const { headCommit } = await operate(app, task, "push");
    assert.equal(origin.sh(`git rev-parse ${task.branch}`), headCommit);
  });

  await t.test("a crash while a worktree is made deletes no file from the branch", async () => {
    const repo = repository(machine, "echo z >z.txt");
    const workspace = await app.workspace({ Writer: review() }, worktreeMode(repo));
    gateCheckout(repo);
    const task = await crashDuring(() => app.task(workspace));
    await app.waitForStatus(task, "in_review");
    assert.deepEqual(await changedPaths(app, task), []);
    assert.equal(sh(machine, app.cli.runs.at(-1).cwd, "cat z.txt"), "z");
  });

  await t.test("a crash during a run keeps what the agent had written", async () => {
    const count = app.cli.runs.length;
    const workspace = await app.workspace({ Writer: inTurn(hold, review()) }, worktreeMode(repository(machine)));
    const task = await app.task(workspace);
    await (await app.cli.waitForRun(count + 1)).shell('touch b.txt "$(git rev-parse --git-dir)/index.lock"');
    await app.server.restart("SIGKILL");
    await app.waitForStatus(task, "in_review");
    assert.deepEqual(await changedPaths(app, task), ["b.txt"]);
  });

  await t.test("a push and a merge wait for a rebase that is held up", async () => {
    const repo = repository(machine);
    const origin = remote(machine, repo);
    const task = await workedTask(app, repo, "touch b.txt");
    repo.commit("touch c.txt");
    gateGit("before", "rebase");
    gate.arm();
    const rebase = operate(app, task, "rebase");
    await gate.reached();
    const others = [operate(app, task, "push"), operate(app, task, "merge")];
    assert.equal((await branchOf(app, task)).behind, 1);
    gate.open();
    const [{ headCommit }] = await Promise.all([rebase, ...others]);
    assert.equal(origin.sh(`git rev-parse ${task.branch}`), headCommit);
    const done = (await app.logs(task))
      .map((log) => log.eventType)
      .filter((type) => /rebased|pushed|merged/.test(type));
    assert.deepEqual([done[0], done.length], ["task_rebased", 3]);
  });
});
