import assert from "node:assert/strict";
import { test } from "node:test";
import { startMailgun, waitForEmptyQueue } from "../notifications/support.mjs";
import { comment, fail, hold, query, review, startApp, waitFor } from "../support/index.mjs";
import { addPerson, startTeam } from "./support.mjs";

const feed = async ({ api }) => (await api.get("/feed")).entries;
const entryOf = async (person, task) => (await feed(person)).find((entry) => entry.task.id === task.id);
const open = ({ api }, task) => api.post(`/tasks/${task.id}/open`);

/** The kinds of the person's unread notifications about a task. */
async function unread({ api }, task) {
  const { notifications } = await api.get("/notifications?unread=true");
  return notifications.filter(({ taskId }) => taskId === task.id).map(({ kind }) => kind);
}

test("what moves a task up the feed, and what notifies", async (t) => {
  const { app, ada, ben } = await startTeam(t);
  const quiet = await ada.workspace();
  const doneTask = async (person) => person.move(await person.runTask(quiet), "done");
  const other = await doneTask(ben);

  const userRows = {
    comments: [(task) => ben.comment(task, "Hello"), "Ben"],
    "edits the task": [(task) => ben.api.put(`/tasks/${task.id}`, { description: "More" }), "Ben"],
    "writes in one of its chats": [async (task) => ben.ask(await ada.api.post(`/tasks/${task.id}/chats`), "Hi"), "Ben"],
    "takes it over": [(task) => ben.api.post(`/tasks/${task.id}/take-over`), "Ben"],
    "opens the task": [(task) => open(ben, task), "Ada"],
    "starts a chat in it": [(task) => ben.api.post(`/tasks/${task.id}/chats`), "Ada"],
  };
  for (const [name, [act, owner]] of Object.entries(userRows)) {
    await t.test(`the user ${name}: moves it up, notifies nobody, and leaves it with ${owner}`, async () => {
      const task = await doneTask(ada);
      for (const person of [ada, ben]) await open(person, task).then(() => open(person, other));

      await act(task);

      const [first, second] = await feed(ben);
      assert.deepEqual([first.task.id, second.task.id, first.task.owner.name], [task.id, other.id, owner]);
      assert.deepEqual([await unread(ada, task), await unread(ben, task)], [[], []]);
    });
  }

  const agentRows = {
    finish: ["finished", {}, (run) => run.finish(review("All done")), /^Writer: All done$/],
    fail: ["failed", { maxFailures: 1 }, fail("It broke"), /It broke/],
    "need input": ["needs_input", { maxPasses: 1 }, (run) => run.finish(comment("Which one?")), /Add a comment/],
  };
  for (const [name, [kind, limits, end, message]] of Object.entries(agentRows)) {
    await t.test(`the agents ${name}: moves it up its owner's feed, and notifies only them`, async () => {
      const [number, mine, theirs] = [app.cli.runs.length + 1, await ben.events(), await ada.events()];
      const workspace = await ada.workspace({ Writer: hold }, limits);
      const task = await ben.task(workspace, name);
      assert.deepEqual([(await feed(ben))[0].task.id, await unread(ben, task)], [task.id, []]);
      for (const person of [ada, ben]) await open(person, task).then(() => open(person, other));

      await end(await app.cli.waitForRun(number));

      const { data } = await mine.waitFor("inbox.notified");
      assert.deepEqual([data.taskId, data.kind], [task.id, kind]);
      const [first] = await feed(ben);
      assert.deepEqual([first.task.id, first.isUnread, (await feed(ada))[0].task.id], [task.id, true, other.id]);
      const [notification] = (await ben.api.get("/notifications")).notifications;
      assert.deepEqual([notification.taskSummary, notification.workspaceTitle], [name, workspace.title]);
      assert.match(notification.message, message);
      assert.deepEqual([await unread(ben, task), await unread(ada, task)], [[kind], []]);
      await ada.workspace({}, { title: "Afterwards" });
      await theirs.waitFor("workspace.created", ({ workspaceTitle }) => workspaceTitle === "Afterwards");
      assert.deepEqual(theirs.ofType("inbox.notified"), []);
    });
  }

  await t.test("a scheduled task belongs to whoever it is filed for", async () => {
    const { id } = await ben.api.post(`/workspaces/${quiet.id}/schedules`, { summary: "Nightly", cron: "0 3 1 1 *" });
    const task = await ben.waitForStatus(await ben.api.post(`/schedules/${id}/run`), "in_review");
    assert.deepEqual([await unread(ada, task), await unread(ben, task)], [[], ["finished"]]);
  });

  await t.test("cancelling notifies nobody", async () => {
    const task = await ben.task(await ada.workspace({ Writer: hold }));
    await ada.cancel(task);
    assert.deepEqual([await unread(ada, task), await unread(ben, task)], [[], []]);
  });

  await t.test("opening clears one's own mark and notifications, and changes nothing shared", async () => {
    const task = await ada.runTask(quiet);
    await open(ben, task);
    assert.deepEqual([(await entryOf(ada, task)).isUnread, await unread(ada, task)], [true, ["finished"]]);
    await open(ada, task);
    assert.deepEqual([(await entryOf(ada, task)).isUnread, await unread(ada, task)], [false, []]);
    assert.deepEqual((await entryOf(ada, task)).task, task);

    await ada.move(task, "done");
    await ada.comment(task, "One more thing");
    assert.deepEqual([(await entryOf(ada, task)).isUnread, (await entryOf(ben, task)).isUnread], [false, true]);
  });

  await t.test("a task that ends twice has one unread notification, and none once it is deleted", async () => {
    const task = await ada.runTask(quiet);
    await ada.comment(task, "Again");
    await ada.waitForStatus(task, "in_review");
    assert.deepEqual(await unread(ada, task), ["finished"]);
    await ada.api.delete(`/tasks/${task.id}`);
    assert.deepEqual([await unread(ada, task), await entryOf(ada, task)], [[], undefined]);
  });
});

test("ownership passes with a comment, and emails go to the owner alone", async (t) => {
  const { ada, ben } = await startTeam(t);
  const cy = await addPerson(ada, "Cy", { email: "cy@example.com" });
  const { emails } = await startMailgun(ada);
  const task = await ada.runTask(await ada.workspace({ Writer: review("Done") }));

  /** Who has been told since the last call, and at which addresses. */
  async function told(people = [ada, ben, cy]) {
    await ada.waitForStatus(task, "in_review");
    await waitForEmptyQueue(ada);
    const names = [];
    for (const person of people) {
      if ((await unread(person, task)).length > 0) names.push(person.user.name);
      await person.api.post("/notifications/read");
    }
    return [...names, ...emails.splice(0).map(({ to }) => to)];
  }

  assert.deepEqual(await told(), ["Ada", "me@example.com"]);
  await cy.comment(task, "Mine");
  assert.deepEqual(await told(), ["Cy", "cy@example.com"]);
  await ben.comment(task, "Mine, and I have no address");
  assert.deepEqual(await told(), ["Ben"]);
  await cy.move(task, "todo");
  assert.deepEqual(await told(), ["Ben"]);

  await cy.comment(task, "Mine again");
  await told();
  await ada.api.delete(`/users/${cy.user.id}`);
  assert.equal((await ada.read(task)).owner, null);
  assert.equal((await ada.comments(task)).findLast(({ authorType }) => authorType === "user").authorName, "Cy");
  await ben.move(task, "todo");
  assert.deepEqual(await told([ada, ben]), ["Ben"]);

  const number = ada.cli.runs.length + 1;
  const orphan = await ben.task(await ada.workspace({ Writer: hold }));
  await ada.api.delete(`/users/${ben.user.id}`);
  await (await ada.cli.waitForRun(number)).finish(review());
  await ada.waitForStatus(orphan, "in_review");
  assert.deepEqual(await unread(ada, orphan), ["finished"]);
});

test("the single user has an inbox too, and read notifications go after the set number of days", async (t) => {
  const app = await startApp(t);
  const workspace = await app.workspace();
  const tasks = {};
  for (const name of ["old", "recent", "unread"]) tasks[name] = await app.runTask(workspace, name);
  await app.api.put("/settings", { readNotificationDays: 5 });
  await app.server.stop();
  query(app.server, "UPDATE notifications SET created_at = 1");
  for (const [name, days] of Object.entries({ old: 6, recent: 4 })) {
    const time = Date.now() - days * 86_400_000;
    query(app.server, `UPDATE notifications SET read_at = ${time} WHERE task_id = '${tasks[name].id}'`);
  }

  await app.server.start();

  const list = () => app.api.get("/notifications");
  const { notifications, unreadCount } = await waitFor("the cleanup", list, ({ pagination }) => pagination.total < 3);
  assert.deepEqual([unreadCount, ...notifications.map(({ taskSummary }) => taskSummary)], [1, "unread", "recent"]);
});
