import assert from "node:assert/strict";
import test from "node:test";
import { fail, inTurn, query, skip, startApp, waitFor } from "../support/index.mjs";

const DAY = 24 * 60 * 60 * 1000;

/** SQL that makes the rows which match `where` this many days older. */
const age = (table, days, where) =>
  `UPDATE ${table} SET created_at = created_at - ${days * DAY}, updated_at = updated_at - ${days * DAY} WHERE ${where};`;

test("at start-up, done tasks past their workspace's retention are deleted, and no others", async (t) => {
  const app = await startApp(t);
  const [limited, unlimited] = [await app.workspace({}, { retentionDays: 10 }), await app.workspace()];
  const make = async (workspace, status, days) => ({ ...(await app.move(await app.runTask(workspace), status)), days });
  const expired = await make(limited, "done", 11);
  const kept = [
    await make(limited, "done", 9),
    await make(limited, "in_review", 11),
    await make(unlimited, "done", 4000),
  ];
  await app.server.stop();
  query(app.server, [expired, ...kept].map(({ id, days }) => age("tasks", days, `id = '${id}'`)).join(""));
  await app.server.start();

  await waitFor("the task to go", async () => (await app.api.request("GET", `/tasks/${expired.id}`)).status === 404);
  for (const task of kept) assert.equal((await app.read(task)).status, task.status);
});

test("at start-up, finished queue items older than 7 days are deleted, and no others", async (t) => {
  const app = await startApp(t);
  const workspace = await app.workspace({ A: inTurn(skip(), skip(), fail()) }, { retryDelaysSeconds: [3600] });
  const [old, recent] = [await app.runTask(workspace), await app.runTask(workspace)];
  const waiting = await app.task(workspace);
  await waitFor("the retry's wait", async () => (await app.read(waiting)).wait);
  await app.ask(await app.chat(workspace), "Hello");
  await app.server.stop();
  query(
    app.server,
    age("task_queue", 8, `task_id IN ('${old.id}', '${waiting.id}')`) +
      age("task_queue", 6, `task_id = '${recent.id}'`) +
      age("chat_queue", 8, "true"),
  );
  await app.server.start();

  const left = () =>
    query(
      app.server,
      "SELECT task_id, status FROM task_queue UNION ALL SELECT chat_id, status FROM chat_queue ORDER BY 2",
    );
  const items = await waitFor("old items to go", left, (rows) => rows.length <= 2);
  assert.deepEqual(items, [
    { task_id: recent.id, status: "completed" },
    { task_id: waiting.id, status: "queued" },
  ]);
});
