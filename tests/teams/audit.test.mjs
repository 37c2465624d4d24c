import assert from "node:assert/strict";
import { test } from "node:test";
import { assertError, query, review } from "../support/index.mjs";
import { CASES, CONVENIENCES, HINTS, QUESTIONS } from "./audit-cases.mjs";
import { audit, PASSWORD, routesOf, startTeam } from "./support.mjs";

test("every route that changes something is audited", async (t) => {
  const { app, ada } = await startTeam(t);
  const changing = (await routesOf(ada)).filter(({ method }) => method !== "GET");

  await t.test("each has a case in audit-cases.mjs, or is listed there as needing none", () => {
    const known = [...Object.keys(CASES), ...CONVENIENCES, ...HINTS, ...QUESTIONS];
    const names = changing.map(({ name }) => name);
    const withoutCase = names.filter((name) => !known.includes(name));
    const withoutRoute = known.filter((name) => !names.includes(name));
    assert.deepEqual({ withoutCase, withoutRoute }, { withoutCase: [], withoutRoute: [] });
  });

  for (const { name, method, path } of changing.filter(({ name }) => name in CASES)) {
    await t.test(name, async () => {
      const [action, prepare] = CASES[name];
      const { as: caller = ada, actorName = caller.user.name, ...request } = await prepare(ada);
      const [{ seq }] = await audit(ada, { limit: 1 });

      const filled = path.replace(/\{(\w+)\}/g, (_, key) => request[key]);
      const reply = await caller.api.request(method, filled, { ...request, prefix: "" });

      assert.ok(reply.status < 300, `${reply.status}: ${reply.text}`);
      const added = (await audit(ada)).filter((entry) => entry.seq > seq && entry.actorName === actorName);
      const actions = added.map((entry) => entry.action);
      assert.ok(actions.includes(action), `${actorName} has no ${action} among: ${actions}`);
    });
  }

  await t.test("no entry holds a secret", () => {
    const text = JSON.stringify(query(app.server, "SELECT * FROM audit_log"));
    assert.doesNotMatch(text, new RegExp(`${PASSWORD}|malamar_[0-9a-f]{64}|argon2|key-0123`));
  });
});

test("the audit log", async (t) => {
  const { app, ada, ben } = await startTeam(t);
  const workspace = await ada.workspace({ Writer: review("Done") });
  const task = await ben.runTask(workspace, "Straße 100%");
  await ben.api.delete(`/tasks/${task.id}`);
  const story = async (filter) => (await audit(ada, filter)).map((entry) => `${entry.actorName} ${entry.action}`);

  await t.test("says who did what, and outlives both the subject and the user", async () => {
    await ada.api.delete(`/users/${ben.user.id}`);
    const [{ seq, at, ...entry }] = await audit(ada, { subjectId: task.id });
    assert.deepEqual(entry, {
      actorType: "user",
      actorId: ben.user.id,
      actorName: "Ben",
      action: "task.deleted",
      subjectType: "task",
      subjectId: task.id,
      subjectName: "Straße 100%",
      workspaceId: workspace.id,
      details: {},
    });
    assert.deepEqual(await story({ since: at, before: seq + 1, actorType: "user" }), ["Ben task.deleted"]);
    assert.ok(!(await story({ until: at })).includes("Ben task.deleted"));
  });

  await t.test("is filtered", async () => {
    assert.deepEqual(await story({ actorId: ben.user.id, action: "task" }), ["Ben task.deleted", "Ben task.created"]);
    assert.deepEqual(await story({ actorType: "agent", action: "task.comment_added" }), ["Writer task.comment_added"]);
    assert.deepEqual(await story({ actorType: "system", subjectId: task.id }), ["System task.status_changed"]);
    assert.deepEqual(await story({ q: "STRASSE 100%", action: "task.created" }), ["Ben task.created"]);
    assert.deepEqual(await story({ workspaceId: workspace.id, action: "user" }), []);
    assert.deepEqual(await story({ action: "tas" }), []);
    assertError(await ada.api.request("GET", "/audit?since=yesterday"), 400, "VALIDATION_ERROR", /since/);
  });

  await t.test("is paged, steadily while it grows", async () => {
    const all = await audit(ada);
    const first = await ada.api.get("/audit?limit=4");
    assert.deepEqual(first.pagination, { total: all.length, offset: 0, limit: 4, hasMore: true });
    assert.deepEqual(await audit(ada, { limit: 4, offset: 4 }), all.slice(4, 8));
    await ada.workspace();
    const rest = await ada.api.get(`/audit?before=${first.entries.at(-1).seq}&limit=99999`);
    assert.deepEqual([...first.entries, ...rest.entries], all);
    assert.deepEqual(rest.pagination, { total: all.length - 4, offset: 0, limit: 1000, hasMore: false });
    assert.equal((await ada.api.get("/audit?action=user.created&limit=1")).pagination.total, 2);
  });

  await t.test("cannot be changed, even in the database", () => {
    for (const sql of ["DELETE FROM audit_log", "UPDATE audit_log SET actor_name = 'Eve'"]) {
      assert.throws(() => query(app.server, sql), /cannot be changed/);
    }
  });
});
