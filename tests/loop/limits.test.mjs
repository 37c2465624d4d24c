import assert from "node:assert/strict";
import test from "node:test";
import {
  comment,
  fail,
  hold,
  inTurn,
  isAlive,
  review,
  skip,
  startApp,
  waitFor,
  waitForExit,
} from "../support/index.mjs";

const apiError = (status, result) => async (run) => {
  await run.result({ is_error: true, api_error_status: status, result });
  run.exit(1);
};

const spend = (fields) => (run) => run.result(fields).then(() => comment("More"));

function waitForWait(app, task, reason) {
  return waitFor(
    `the task to wait (${reason})`,
    () => app.read(task),
    (current) => current.wait?.reason === reason,
  );
}

test("a new workspace has the documented limits", async (t) => {
  const workspace = await (await startApp(t)).workspace();
  const limits = {
    retryDelaysSeconds: [2, 8, 30, 120],
    maxFailures: 5,
    maxPasses: 10,
    idleTimeoutSeconds: 1800,
    lingerSeconds: 5,
    budgetUsd: null,
    budgetTokens: null,
    retentionDays: 0,
  };
  assert.deepEqual(workspace, { ...workspace, ...limits });
});

test("retries wait longer each time, stop at the fifth failure, and a user's comment resets the count", async (t) => {
  const app = await startApp(t);
  const delays = [0.02, 0.05, 0.15];
  const task = await app.runTask(await app.workspace({ A: fail(), B: skip() }, { retryDelaysSeconds: delays }));
  const runs = await app.runs(task);
  assert.deepEqual(
    runs.map((run) => run.status),
    Array(5).fill("failed"),
  );
  for (const [index, delay] of [...delays, delays.at(-1)].entries()) {
    assert.ok(Date.parse(runs[index + 1].startedAt) - Date.parse(runs[index].finishedAt) >= delay * 1000 - 1);
  }
  const said = await app.said(task, "system");
  assert.equal(said.length, 6);
  assert.match(said.at(-1), /5 failures in a row/);

  await app.comment(task, "Try again");
  await app.waitForStatus(task, "in_review");
  assert.deepEqual(app.cli.turns, Array(10).fill("A"));
});

test("only failures in a row count", async (t) => {
  const app = await startApp(t);
  const team = { A: inTurn(fail(), comment("One"), fail(), comment("Two"), fail(), review("Three")) };
  const task = await app.runTask(await app.workspace(team, { retryDelaysSeconds: [0], maxFailures: 2 }));
  assert.deepEqual(await app.said(task, "agent"), ["One", "Two", "Three"]);
});

test("other tasks run while one waits to retry, and the wait survives a restart", async (t) => {
  const app = await startApp(t);
  const workspace = await app.workspace({ A: inTurn(fail(), skip()) }, { retryDelaysSeconds: [3600] });
  const task = await app.task(workspace, "Failing");
  const { wait } = await waitForWait(app, task, "retry");
  await app.server.restart();
  await app.runTask(workspace, "Other");
  assert.deepEqual(
    app.cli.runs.map((run) => run.summary),
    ["Failing", "Other"],
  );
  assert.deepEqual((await app.read(task)).wait, wait);

  await app.comment(task, "Go now");
  await app.waitForStatus(task, "in_review");
});

for (const [name, script] of Object.entries({
  "a refused key": apiError(401, "Invalid API key"),
  "a missing login": apiError(null, "Not logged in · Please run /login"),
})) {
  test(`${name} stops the task at once, and says how to log in`, async (t) => {
    const app = await startApp(t);
    const task = await app.runTask(await app.workspace({ A: script }, { retryDelaysSeconds: [0] }));
    assert.equal(app.cli.runs.length, 1);
    const said = await app.said(task, "system");
    assert.equal(said.length, 1);
    assert.match(said[0], /claude auth login/);
  });
}

test("a missing program stops the task at once, and says how to install it", async (t) => {
  const app = await startApp(t);
  const workspace = await app.workspace({}, { retryDelaysSeconds: [0] });
  await app.agent(workspace, "A", skip(), { cliType: "gemini" });
  const said = await app.said(await app.runTask(workspace), "system");
  assert.equal(said.length, 1);
  assert.match(said[0], /npm install -g @google\/gemini-cli/);
});

test("rate limits are waited out, and count as no failure", async (t) => {
  const app = await startApp(t);
  const limited = apiError(429, "Rate limit reached");
  const team = { A: skip(), B: inTurn(limited, limited, review("Through")) };
  const task = await app.runTask(await app.workspace(team, { maxFailures: 1, rateLimitWaitSeconds: 0.1 }));
  const runs = await app.runs(task);
  assert.deepEqual(
    runs.map((run) => run.status),
    ["succeeded", "rate_limited", "rate_limited", "succeeded"],
  );
  assert.ok(Date.parse(runs[3].startedAt) - Date.parse(runs[2].startedAt) >= 200);
  assert.deepEqual(app.cli.turns, ["A", "B", "B", "B"]);
});

test("a usage limit holds that adapter everywhere until its reset, across a restart, and no other", async (t) => {
  const app = await startApp(t);
  const resetsAt = Math.floor(Date.now() / 1000) + 3600;
  const limited = async (run) => {
    await run.print({ type: "rate_limit_event", rate_limit_info: { status: "rejected", resetsAt } });
    await apiError(429, "You've hit your limit")(run);
  };
  const task = await app.task(await app.workspace({ A: limited }));
  const { wait, status } = await waitForWait(app, task, "rate_limit");
  assert.equal(Date.parse(wait.until), resetsAt * 1000);
  assert.notEqual(status, "in_review");

  await app.server.restart();
  const neighbour = await app.task(await app.workspace({ B: skip() }));
  assert.equal((await waitForWait(app, neighbour, "rate_limit")).wait.until, wait.until);
  const scripts = await app.workspace();
  await app.agent(scripts, "Shell", null, { cliType: "shell", instruction: "true" });
  await app.runTask(scripts);
  assert.deepEqual(app.cli.turns, ["A"]);
});

test("agents that keep commenting are stopped after 10 passes, and a user's comment grants 10 more", async (t) => {
  const app = await startApp(t);
  const task = await app.runTask(await app.workspace({ A: comment("And another thing") }));
  assert.equal(app.cli.runs.length, 10);
  const said = await app.said(task, "system");
  assert.equal(said.length, 1);
  assert.match(said[0], /10 passes/);

  await app.comment(task, "Carry on");
  await app.waitForStatus(task, "in_review");
  assert.equal(app.cli.runs.length, 20);
});

for (const [budget, fields] of [
  [{ budgetUsd: 1 }, { total_cost_usd: 0.4 }],
  [{ budgetTokens: 1000 }, { usage: { input_tokens: 300, output_tokens: 100 } }],
]) {
  test(`a task that passes ${Object.keys(budget)} stops, and a user's comment renews it`, async (t) => {
    const app = await startApp(t);
    const task = await app.runTask(await app.workspace({ A: spend(fields) }, budget));
    assert.equal(app.cli.runs.length, 3);
    assert.deepEqual(await app.said(task, "agent"), ["More", "More", "More"]);
    const said = await app.said(task, "system");
    assert.equal(said.length, 1);
    assert.match(said[0], /budget/);

    await app.comment(task, "Worth it");
    await app.waitForStatus(task, "in_review");
    assert.equal(app.cli.runs.length, 6);
  });
}

test("a budget also stops a single run that never ends", async (t) => {
  const app = await startApp(t);
  const message = { id: "one", content: [], usage: { input_tokens: 5000, output_tokens: 1 } };
  const team = { A: (run) => run.print({ type: "assistant", message }).then(hold) };
  const task = await app.runTask(await app.workspace(team, { budgetTokens: 1000 }));
  assert.match((await app.said(task, "system")).join(), /budget/);
  await waitForExit(app.cli.runs[0].pid);
});

test("failed runs count towards the budget", async (t) => {
  const app = await startApp(t);
  const team = { A: (run) => run.result({ total_cost_usd: 0.6 }).then(() => "not JSON") };
  const task = await app.runTask(await app.workspace(team, { budgetUsd: 1, retryDelaysSeconds: [0] }));
  assert.equal(app.cli.runs.length, 2);
  assert.match((await app.said(task, "system")).at(-1), /budget/);
});

test("a CLI that has answered but does not exit is ended, and its answer counts", async (t) => {
  const app = await startApp(t);
  const team = { A: (run) => run.result({ structured_output: review("Answered") }).then(hold) };
  const task = await app.runTask(await app.workspace(team, { lingerSeconds: 0.1 }));
  assert.deepEqual(
    (await app.comments(task)).map((each) => each.content),
    ["Answered"],
  );
  assert.ok(!isAlive(app.cli.runs[0].pid));
});
