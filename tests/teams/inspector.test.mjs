import assert from "node:assert/strict";
import { test } from "node:test";
import { assertError, fail, hold, review, StandIn, startApp, waitFor } from "../support/index.mjs";

test("the inspector", async (t) => {
  const app = await startApp(t, { args: ["--max-runs", "1"] });
  const inspect = () => app.api.get("/inspector");
  const waiting = (task) => waitFor("the task to wait", async () => (await app.read(task)).wait);

  const broken = await StandIn.start(app.machine, () => ({ status: 503, text: "Down" }));
  await app.api.put("/settings", { webhook: { url: broken.url } });
  await app.runTask(await app.workspace(), "Finished");
  await waiting(await app.task(await app.workspace({ Writer: fail() }, { retryDelaysSeconds: [3600] }), "Failed"));
  await app.api.put("/settings", { clis: { spare: { adapter: "claude", binaryPath: app.cli.path } } });
  const limited = await app.workspace();
  const hitLimit = (run) =>
    run.result({ is_error: true, api_error_status: 429, result: "API Error: 429 rate limit" }).then(() => run.exit(1));
  await app.agent(limited, "Writer", hitLimit, { cliType: "spare" });
  await waiting(await app.task(limited, "Limited"));
  const busy = await app.workspace({ Writer: hold });
  const running = await app.task(busy, "Running");
  const run = await app.cli.waitForRun(3);
  await app.task(busy, "Behind");
  await app.task(busy, "Blocked", { dependsOn: [running.id] });
  await app.task(await app.workspace(), "Elsewhere");
  await app.send(await app.api.post(`/tasks/${running.id}/chats`, { title: "Aside", cliType: "claude" }), "Hello");

  await t.test("says why each item of each queue waits", async () => {
    const isSettled = ({ queues }) => queues.at(-1).items[0].state === "retry";
    const { queues } = await waitFor("the webhook to fail", inspect, isSettled);
    const states = queues.flatMap(({ name, items }) => items.map(({ title, state }) => `${name} ${title}: ${state}`));
    assert.deepEqual(states.sort(), [
      "chats Aside: turn",
      "tasks Behind: workspace_busy",
      "tasks Blocked: dependencies",
      "tasks Elsewhere: max_runs",
      "tasks Failed: retry",
      "tasks Limited: rate_limit",
      "tasks Running: running",
      "webhook Ready for review: Finished: retry",
    ]);
    const item = queues[0].items.find(({ title }) => title === "Limited");
    assert.deepEqual([item.why, Date.parse(item.until) > Date.now()], ["spare is rate-limited", true]);
  });

  await t.test("shows the workers, their processes, paused adapters and jobs", async () => {
    const isComplete = ({ workers, jobs }) => workers.length === 2 && jobs.some(({ name }) => name === "Accounts");
    const { workers, processes, pausedAdapters, jobs } = await waitFor("the chat's worker", inspect, isComplete);
    const described = workers.map(({ title, run }) => `${title}: ${run?.agentName ?? "idle"}`);
    assert.deepEqual(described, ["Running: Writer", "Aside: idle"]);
    assert.equal(processes[0].pid, app.server.pid);
    assert.ok(processes.some(({ pid }) => pid === run.pid));
    assert.ok(!processes.some(({ pid }) => pid === process.pid));
    assert.deepEqual(
      pausedAdapters.map(({ id }) => id),
      ["spare"],
    );
    const cleanup = jobs.find(({ name }) => name === "Cleanup");
    assert.deepEqual(
      [cleanup.error, Date.parse(cleanup.nextRunAt) - Date.parse(cleanup.lastRunAt)],
      [null, 86_400_000],
    );
  });

  await t.test("shows a run's command and input file, while it runs and afterwards", async () => {
    const { runs } = await app.api.get(`/inspector/runs?taskId=${running.id}`);
    assert.deepEqual(
      runs.map(({ title, run }) => [title, run.status]),
      [["Running", "running"]],
    );
    const used = async () => {
      const { command, input } = await app.api.get(`/inspector/runs/${runs[0].run.id}`);
      return [command, input.trimEnd()];
    };
    const expected = [[app.cli.path, ...run.args], run.input];
    assert.deepEqual(await used(), expected);

    await run.finish(review());
    await app.waitForStatus(running, "in_review");
    await app.server.restart();

    assert.deepEqual(await used(), expected);
    const history = (await app.api.get("/inspector/runs")).runs.map(({ title }) => title);
    assert.deepEqual(history.slice(-3), ["Running", "Limited", "Failed"]);
    assertError(await app.api.request("GET", "/inspector/runs/missing"), 404, "NOT_FOUND", "Run not found");
  });
});
