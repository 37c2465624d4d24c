import assert from "node:assert/strict";
import test from "node:test";
import { assertError, startApp } from "../support/index.mjs";

test("a task is created, read, changed and deleted", async (t) => {
  const app = await startApp(t);
  const workspace = await app.workspace();
  const created = await app.api.request("POST", `/workspaces/${workspace.id}/tasks`, { json: { summary: "Paint" } });
  const task = created.body;
  assert.equal(created.status, 201);
  const expected = {
    workspaceId: workspace.id,
    summary: "Paint",
    description: "",
    status: "todo",
    isPriority: false,
    commentCount: 0,
  };
  assert.deepEqual(task, { ...task, ...expected });
  assert.ok(task.createdAt && task.updatedAt);
  await app.waitForStatus(task, "in_review");

  const path = `/tasks/${task.id}`;
  await app.api.put(path, { description: "Green" });
  const renamed = await app.api.put(path, { summary: "Repaint" });
  assert.deepEqual([renamed.summary, renamed.description, renamed.status], ["Repaint", "Green", "in_review"]);
  assert.equal((await app.api.put(path, { description: null })).description, "");

  assert.deepEqual(await app.api.delete(path), { success: true });
  assertError(await app.api.request("GET", path), 404, "NOT_FOUND", "Task not found");
});

test("comments and logs have the documented shapes, and text comes back as it was sent", async (t) => {
  const app = await startApp(t);
  const task = await app.runTask(await app.workspace());
  await app.move(task, "done");
  const content = "  <b>'); DROP TABLE tasks; --</b>\n\n\t🦑 \u202e\0 ";
  const { status, body } = await app.api.request("POST", `/tasks/${task.id}/comments`, { json: { content } });
  const owners = { taskId: task.id, workspaceId: task.workspaceId };
  assert.equal(status, 201);
  assert.deepEqual(body, { ...body, ...owners, content, authorType: "user", authorId: "0".repeat(21) });
  assert.ok(body.id && body.authorName && body.createdAt && body.updatedAt);
  assert.deepEqual(await app.comments(task), [body]);

  const [moved, commented] = (await app.logs(task)).slice(-2);
  const metadata = { old_status: "in_review", new_status: "done" };
  assert.deepEqual(moved, { ...moved, ...owners, eventType: "status_changed", actorType: "user", metadata });
  assert.deepEqual(
    [commented.eventType, commented.actorName, commented.createdAt],
    ["comment_added", body.authorName, body.createdAt],
  );
});

test("lists hold everything, newest first, unless limit and offset ask for a page", async (t) => {
  const app = await startApp(t);
  const workspace = await app.workspace();
  const task = await app.runTask(workspace, "0");
  await app.move(task, "done");
  for (let number = 1; number < 120; number++) await app.task(workspace, `${number}`);
  for (let number = 0; number < 120; number++) await app.comment(task, `${number}`);
  const newestFirst = Array.from({ length: 120 }, (_, index) => `${119 - index}`);

  for (const [path, key, field] of [
    [`/workspaces/${workspace.id}/tasks`, "tasks", "summary"],
    [`/tasks/${task.id}/comments`, "comments", "content"],
  ]) {
    const page = async (search) => {
      const body = await app.api.get(path + search);
      return [body[key].map((item) => item[field]), body.pagination];
    };
    assert.deepEqual(await page(""), [newestFirst, { total: 120, offset: 0, limit: 120, hasMore: false }]);
    assert.deepEqual(await page("?limit=2&offset=1"), [
      ["118", "117"],
      { total: 120, offset: 1, limit: 2, hasMore: true },
    ]);
    assert.deepEqual(await page("?limit=2&offset=118"), [
      ["1", "0"],
      { total: 120, offset: 118, limit: 2, hasMore: false },
    ]);
    assert.deepEqual(await page("?limit=2&offset=500"), [[], { total: 120, offset: 500, limit: 2, hasMore: false }]);
  }
  const { pagination } = await app.api.get(`/tasks/${task.id}/logs?limit=5`);
  assert.deepEqual(pagination, { total: (await app.logs(task)).length, offset: 0, limit: 5, hasMore: true });
});

test("deleting done tasks takes only those, in only that workspace, and counts them", async (t) => {
  const app = await startApp(t);
  const [workspace, other] = [await app.workspace(), await app.workspace()];
  const kept = [await app.runTask(workspace), await app.move(await app.runTask(other), "done")];
  for (const summary of ["One", "Two"]) await app.move(await app.runTask(workspace, summary), "done");

  const path = `/workspaces/${workspace.id}/tasks/done`;
  assert.deepEqual(await app.api.delete(path), { deletedCount: 2 });
  assert.deepEqual(await app.api.delete(path), { deletedCount: 0 });
  for (const task of kept) assert.deepEqual(await app.read(task), task);
  const { taskCounts } = await app.api.get(`/workspaces/${workspace.id}`);
  assert.deepEqual(taskCounts, { todo: 0, inProgress: 0, inReview: 1, done: 0 });
});
