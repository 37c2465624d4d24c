import assert from "node:assert/strict";
import test from "node:test";
import { comment, hold, inTurn, review, skip, startApp, waitForExit } from "../support/index.mjs";

test("a pass of skips runs each agent once, by position, and ends in review", async (t) => {
  const app = await startApp(t);
  const workspace = await app.workspace({ A: skip(), B: skip(), C: skip() });
  const [a, b, c] = workspace.agents;
  await app.api.put(`/workspaces/${workspace.id}/agents/reorder`, { agentIds: [c.id, a.id, b.id] });
  const task = await app.runTask(workspace);
  assert.deepEqual(app.cli.turns, ["C", "A", "B"]);
  assert.deepEqual(await app.comments(task), []);
});

test("a workspace with no agents moves the task to review", async (t) => {
  const app = await startApp(t);
  assert.deepEqual(await app.runs(await app.runTask(await app.workspace())), []);
});

test("a pass in which anyone commented is followed by another", async (t) => {
  const app = await startApp(t);
  const task = await app.runTask(await app.workspace({ A: skip(), B: inTurn(comment("One"), comment("Two"), skip()) }));
  assert.deepEqual(app.cli.turns, ["A", "B", "A", "B", "A", "B"]);
  assert.deepEqual(await app.said(task, "agent"), ["One", "Two"]);
  assert.equal(task.commentCount, 2);
  assert.deepEqual(
    (await app.runs(task)).map((run) => run.pass),
    [1, 1, 2, 2, 3, 3],
  );
});

test("asking for review ends the loop at once, and the activity tells the story", async (t) => {
  const app = await startApp(t);
  const task = await app.runTask(await app.workspace({ A: skip(), B: comment("Hm"), C: review("Done"), D: skip() }));
  assert.deepEqual(app.cli.turns, ["A", "B", "C"]);

  const logs = await app.logs(task);
  const entries = (type) => logs.filter((log) => log.eventType === type).map((log) => [log.actorType, log.metadata]);
  assert.deepEqual([logs[0].eventType, logs[0].actorType], ["task_created", "user"]);
  assert.deepEqual(
    entries("agent_started"),
    ["A", "B", "C"].map((name) => ["agent", { agent_name: name }]),
  );
  assert.deepEqual(entries("agent_finished"), [
    ["agent", { agent_name: "A", action_type: "skip" }],
    ["agent", { agent_name: "B", action_type: "comment" }],
    ["agent", { agent_name: "C", action_type: "in_review" }],
  ]);
  assert.deepEqual(
    entries("comment_added").map(([actor]) => actor),
    ["agent", "agent"],
  );
  assert.deepEqual(entries("status_changed"), [
    ["system", { old_status: "todo", new_status: "in_progress" }],
    ["agent", { old_status: "in_progress", new_status: "in_review" }],
  ]);
});

test("agents that are edited, added or deleted in mid-pass apply straight away", async (t) => {
  const app = await startApp(t);
  const workspace = await app.workspace({ A: hold, Deleted: skip(), Edited: skip() });
  const task = await app.task(workspace);
  const run = await app.cli.waitForRun();
  await app.api.delete(`/agents/${workspace.agents[1].id}`);
  await app.api.put(`/agents/${workspace.agents[2].id}`, { instruction: app.cli.instruction("Rewritten", skip()) });
  await app.agent(workspace, "Added", skip());
  run.finish(skip());
  await app.waitForStatus(task, "in_review");
  assert.deepEqual(app.cli.turns, ["A", "Rewritten", "Added"]);
});

for (const [name, answer] of Object.entries({ skips: skip(), "asks for review": review() })) {
  test(`a user's comment that no agent has read earns another pass, although the last agent ${name}`, async (t) => {
    const app = await startApp(t);
    const task = await app.task(await app.workspace({ A: inTurn(hold, skip()) }));
    const run = await app.cli.waitForRun();
    await app.comment(task, "One more thing");
    run.finish(answer);
    await app.waitForStatus(task, "in_review");
    assert.deepEqual(
      app.cli.runs.map(({ input }) => input.includes("One more thing")),
      [false, true],
    );
  });
}

test("a user's comment returns a task in review to todo, and the agents start from the first", async (t) => {
  const app = await startApp(t);
  const task = await app.runTask(await app.workspace({ A: skip(), B: review(), C: skip() }));
  await app.comment(task, "Again");
  await app.waitForStatus(task, "in_review");
  assert.deepEqual(app.cli.turns, ["A", "B", "A", "B"]);
  const moves = (await app.logs(task)).filter((log) => log.eventType === "status_changed");
  assert.deepEqual(
    moves.map((log) => log.metadata.new_status),
    ["in_progress", "in_review", "todo", "in_progress", "in_review"],
  );
});

test("a comment on a done task queues nothing, and moving it to todo does", async (t) => {
  const app = await startApp(t);
  const workspace = await app.workspace({ A: skip() });
  const task = await app.runTask(workspace, "Finished");
  await app.move(task, "done");
  await app.comment(task, "For the record");
  await app.runTask(workspace, "Later");
  assert.equal((await app.read(task)).status, "done");

  await app.move(task, "todo");
  await app.waitForStatus(task, "in_review");
  assert.deepEqual(
    app.cli.runs.map((run) => run.summary),
    ["Finished", "Later", "Finished"],
  );
});

test("cancel stops the run, says so, and leaves the task in review", async (t) => {
  const app = await startApp(t);
  const workspace = await app.workspace({ A: inTurn(hold, review()), B: skip() });
  const task = await app.task(workspace, "Cancelled");
  const run = await app.cli.waitForRun();
  assert.deepEqual(await app.cancel(task), { success: true });
  await waitForExit(run.pid);
  await app.runTask(workspace, "Later");

  assert.equal((await app.read(task)).status, "in_review");
  assert.deepEqual(await app.said(task, "system"), ["Task cancelled by user"]);
  assert.deepEqual(
    (await app.runs(task)).map((each) => each.status),
    ["cancelled"],
  );
  assert.ok((await app.logs(task)).some((log) => log.eventType === "task_cancelled" && log.actorType === "user"));

  await app.cancel(task);
  assert.equal((await app.comments(task)).length, 1);
});

for (const status of ["in_review", "done"]) {
  test(`moving a running task to ${status} stops its run, and a late answer changes nothing`, async (t) => {
    const app = await startApp(t);
    const workspace = await app.workspace({ A: inTurn(hold, skip()) });
    const task = await app.task(workspace);
    const run = await app.cli.waitForRun();
    run.writeOutput(review("Too late"));
    await run.shell("trap 'exit 0' TERM");
    await app.move(task, status);
    await waitForExit(run.pid);
    await app.runTask(workspace, "Later");
    assert.equal((await app.read(task)).status, status);
    assert.deepEqual(await app.comments(task), []);
  });
}

test("comments outlive their agent and keep its name", async (t) => {
  const app = await startApp(t);
  const workspace = await app.workspace({ Critic: review("Fine") });
  const task = await app.runTask(workspace);
  await app.api.delete(`/agents/${workspace.agents[0].id}`);
  const [{ authorName, authorType, content }] = await app.comments(task);
  assert.deepEqual([authorName, authorType, content], ["Critic", "agent", "Fine"]);
});
