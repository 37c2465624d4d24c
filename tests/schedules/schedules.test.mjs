import assert from "node:assert/strict";
import { test } from "node:test";
import { assertError, hold, inTurn, Machine, query, skip, startApp, waitFor } from "../support/index.mjs";
import { controlledClock } from "./clock.mjs";

/** A server on a controlled clock, with one schedule. */
async function startScheduled(t, start, fields, scripts = {}) {
  const machine = new Machine(t);
  const clock = controlledClock(machine, start);
  const app = await startApp(t, { machine, env: clock.env });
  const workspace = await app.workspace(scripts);
  const add = (more) => app.api.post(`/workspaces/${workspace.id}/schedules`, { summary: "{date} {time}", ...more });
  const schedule = await add(fields);
  const path = `/schedules/${schedule.id}`;
  const tasks = async () => (await app.api.get(`/workspaces/${workspace.id}/tasks`)).tasks.reverse();
  return {
    ...{ app, clock, schedule, path, add, tasks },
    summaries: async () => (await tasks()).map(({ summary }) => summary),
    /** Resolves to the schedule once it has dealt with all that is due at `time`. */
    async reach(time) {
      clock.set(time);
      const isPast = ({ nextAt }) => Date.parse(nextAt) > Date.parse(time);
      return waitFor(`the schedule to pass ${time}`, () => app.api.get(path), isPast);
    },
  };
}

test("a nightly task comes once on the nights when the clocks change", async (t) => {
  const fields = { cron: "30 2 * * *", timeZone: "Europe/Paris", description: "Due {date}, {other}" };
  const { app, schedule, reach, tasks, summaries } = await startScheduled(t, "2027-03-26T12:00:00Z", fields);
  const nextAfter = async (time) => {
    const { nextAt, lastTaskId } = await reach(time);
    await app.waitForStatus({ id: lastTaskId }, "in_review");
    return nextAt;
  };

  assert.equal(schedule.nextAt, "2027-03-27T01:30:00.000Z");
  assert.equal(await nextAfter(schedule.nextAt), "2027-03-28T01:00:00.000Z", "02:30 does not exist");
  assert.equal(await nextAfter("2027-03-28T01:00:00Z"), "2027-03-29T00:30:00.000Z");
  assert.equal(await nextAfter("2027-10-30T10:00:00Z"), "2027-10-31T00:30:00.000Z");
  assert.equal(await nextAfter("2027-10-31T00:30:00Z"), "2027-11-01T01:30:00.000Z", "02:30 comes twice");
  assert.deepEqual(await summaries(), ["2027-03-27 02:30", "2027-03-28 03:00", "2027-10-30 12:00", "2027-10-31 02:30"]);
  assert.equal((await tasks())[0].description, "Due 2027-03-27, {other}");
});

test("downtime is made up for once, and neither a restart nor a clock set back repeats a task", async (t) => {
  const { app, clock, reach, summaries } = await startScheduled(t, "2027-01-01T00:10:00Z", { cron: "@hourly" });
  await app.server.kill();
  clock.set("2027-01-08T09:20:00Z");
  await app.server.start();
  const { nextAt, lastTaskId } = await reach("2027-01-08T09:20:00Z");
  assert.equal(nextAt, "2027-01-08T10:00:00.000Z");
  await app.waitForStatus({ id: lastTaskId }, "in_review");

  await app.server.restart("SIGKILL");
  clock.set("2027-01-08T09:00:00Z");
  await app.server.restart();
  await reach("2027-01-08T10:00:00Z");
  assert.deepEqual(await summaries(), ["2027-01-08 09:20", "2027-01-08 10:00"]);
});

test("tasks do not pile up behind one that is unfinished", async (t) => {
  const scripts = { Slow: inTurn(hold, skip()) };
  const started = await startScheduled(t, "2027-01-01T00:10:00Z", { cron: "0 * * * *" }, scripts);
  const { app, path, reach, summaries } = started;
  const { lastTaskId } = await reach("2027-01-01T01:00:00Z");
  const run = await app.cli.waitForRun();
  assert.equal((await reach("2027-01-01T02:00:00Z")).lastSkippedAt, "2027-01-01T02:00:00.000Z");
  assertError(await app.api.request("POST", `${path}/run`), 409, "CONFLICT", /not finished/);

  run.finish(skip());
  await app.waitForStatus({ id: lastTaskId }, "in_review");
  const third = await reach("2027-01-01T03:00:00Z");
  assert.equal(third.lastSkippedAt, null);
  assert.deepEqual(await summaries(), ["2027-01-01 01:00", "2027-01-01 03:00"]);

  await app.api.delete(`/tasks/${third.lastTaskId}`);
  assert.equal((await app.api.post(`${path}/run`)).summary, "2027-01-01 03:00");
  assert.equal((await app.api.get(path)).nextAt, "2027-01-01T04:00:00.000Z");
});

test("a paused, deleted or broken schedule files nothing, and holds up no other", async (t) => {
  const { app, add, reach, summaries } = await startScheduled(t, "2027-01-01T00:10:00Z", { cron: "0 12 * * *" });
  const [paused, deleted, broken] = await Promise.all([1, 2, 3].map(() => add({ summary: "No", cron: "@hourly" })));
  assert.equal((await app.api.put(`/schedules/${paused.id}`, { isEnabled: false })).nextAt, null);
  await app.api.delete(`/schedules/${deleted.id}`);
  query(app.machine, `UPDATE schedules SET time_zone = 'Atlantis' WHERE id = '${broken.id}'`);

  await reach("2027-01-01T12:00:00Z");
  const { isEnabled, error } = await app.api.get(`/schedules/${broken.id}`);
  assert.deepEqual([isEnabled, error], [false, "timeZone must be a name such as Europe/Paris, not 'Atlantis'"]);
  assert.equal((await app.api.put(`/schedules/${paused.id}`, { isEnabled: true })).nextAt, "2027-01-01T13:00:00.000Z");
  const moved = await app.api.put(`/schedules/${paused.id}`, { timeZone: "Asia/Calcutta" });
  assert.equal(moved.nextAt, "2027-01-01T12:30:00.000Z");
  assert.deepEqual(await summaries(), ["2027-01-01 12:00"]);
});

test("a bad schedule is refused with the cause", async (t) => {
  const { app, schedule, path, add } = await startScheduled(t, "2027-01-01T00:10:00Z", { cron: "0 9 * * MON-FRI" });
  const list = `/workspaces/${schedule.workspaceId}/schedules`;
  for (const [fields, cause] of [
    [{ cron: "* * * * * *" }, /^cron must be five fields/],
    [{ cron: "61 * * * *", timeZone: "../../etc/passwd" }, /^cron must be .*; timeZone must be/],
    [{ cron: "0 0 30 2 *" }, "cron names a date that never comes"],
    [{ cron: "@reboot" }, /@reboot is not supported/],
    [{ cron: "é * * * 🦑" }, /^cron must be five fields/],
    [{ cron: "@daily", summary: " " }, "summary must not be empty"],
  ]) {
    const json = { summary: "Bad", ...fields };
    assertError(await app.api.request("POST", list, { json }), 400, "VALIDATION_ERROR", cause);
    assertError(await app.api.request("PUT", path, { json }), 400, "VALIDATION_ERROR", cause);
  }
  assert.deepEqual(await app.api.get(list), { schedules: [schedule] });
  const { times } = await app.api.get("/schedules/preview?cron=0+9+*+*+1-5&timeZone=America/New_York");
  assert.deepEqual(times, ["2027-01-01T14:00:00.000Z", "2027-01-04T14:00:00.000Z", "2027-01-05T14:00:00.000Z"]);

  await Promise.all(Array.from({ length: 99 }, () => add({ cron: "@daily" })));
  const json = { summary: "One more", cron: "@daily" };
  assertError(await app.api.request("POST", list, { json }), 409, "CONFLICT", /at most 100 schedules/);
  await app.api.delete(`/workspaces/${schedule.workspaceId}`);
  assertError(await app.api.request("GET", path), 404, "NOT_FOUND", "Schedule not found");
});
