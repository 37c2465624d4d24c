import assert from "node:assert/strict";
import { existsSync, readdirSync } from "node:fs";
import { test } from "node:test";
import { installClis, isolate, REAL_CLIS, REAL_PATIENCE, review, startRealApp, steps } from "../support/index.mjs";
import { changedPaths, operate, repository, worktreeMode } from "./support.mjs";

await isolate(installClis);

async function assertFinished(app, task) {
  const { loop } = await app.waitForStatus(task, "in_review", REAL_PATIENCE);
  assert.deepEqual([loop.stopReason, await app.said(task, "system")], ["finished", []]);
}

test("three tasks run at once in one repository and are merged, beside the user's uncommitted work", async (t) => {
  const app = await startRealApp(t, { clis: ["codex"] });
  const repo = repository(app.machine, "echo .env >.gitignore; touch staged.txt");
  repo.sh("echo edit >>a.txt; echo staged >staged.txt; git add staged.txt; echo new >notes.txt; echo key >.env");
  const before = repo.state();

  // No agent gets past this until all three are here.
  const meeting = app.machine.folder("meeting");
  const meet = `touch ${meeting}/$(basename $PWD); until [ $(ls ${meeting} | wc -l) = 3 ]; do sleep 0.1; done`;
  app.model.script = () => [
    steps.shell(`git branch --show-current >$(basename $PWD).out; ${meet}`),
    readdirSync(meeting).length < 3 ? steps.shell(meet) : steps.answer(review()),
  ];
  const workspace = await app.workspace({}, worktreeMode(repo, { parallelTasks: 3 }));
  await app.agent(workspace, "Writer", undefined, { cliType: "codex", instruction: "Write a file." });
  const tasks = await Promise.all(["One", "Two", "Three"].map((summary) => app.task(workspace, summary)));
  for (const task of tasks) await assertFinished(app, task);
  assert.equal(repo.state(), before);

  const branches = await Promise.all(tasks.map((task) => operate(app, task, "merge")));
  assert.deepEqual(repo.sh("cat *.out").split("\n").sort(), branches.map(({ name }) => name).sort());
  assert.equal(repo.sh("git rev-list --count HEAD"), "4");
  const withoutHead = (state) => state.slice(state.indexOf("\n"));
  assert.equal(withoutHead(repo.state()), withoutHead(before));
});

test("each real CLI completes a task under bubblewrap", async (t) => {
  const app = await startRealApp(t);
  app.model.script = ({ inputPath }) => [
    steps.read(inputPath),
    steps.shell("touch ~/outside; git status --short >status.txt && echo done >b.txt"),
    steps.answer(review()),
  ];
  for (const cliType of REAL_CLIS) {
    await t.test(cliType, async () => {
      const repo = repository(app.machine);
      const workspace = await app.workspace({}, worktreeMode(repo, { sandbox: "bubblewrap" }));
      await app.agent(workspace, "Writer", undefined, { cliType, instruction: "Write a file." });
      const task = await app.task(workspace);
      await assertFinished(app, task);
      assert.deepEqual(await changedPaths(app, task), ["b.txt", "status.txt"]);
      assert.ok(!existsSync(`${app.machine.home}/outside`));
      await operate(app, task, "merge");
      assert.equal(repo.sh("cat b.txt"), "done");
    });
  }
});
