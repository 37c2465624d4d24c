import assert from "node:assert/strict";
import { test } from "node:test";
import { commandsOf } from "../commands/support.mjs";
import { assertError, query, review, startApp, waitFor } from "../support/index.mjs";

test("full-text search", async (t) => {
  const app = await startApp(t);
  const [shop, blog] = [await app.workspace(), await app.workspace({ Writer: review("The zebra is drafted") })];
  const search = (q, more) => app.api.get(`/search?${new URLSearchParams({ q, ...more })}`);
  const found = async (q, more) => (await search(q, more)).hits.map(({ summary }) => summary);

  await t.test("gives each task once: by summary, then description, then newest comment", async () => {
    const titled = await app.task(shop, "Zebra crossing");
    await app.comment(titled, "Another zebra");
    await app.task(shop, "Described", { description: "Feed the zebra" });
    const old = await app.task(shop, "Commented");
    await app.comment(old, "First zebra");
    const latest = await app.comment(old, `${"filler ".repeat(100)}one\nZEBRA more`);
    await app.runTask(blog, "By an agent");

    assert.deepEqual(await found("zebra"), ["Zebra crossing", "Described", "By an agent", "Commented"]);
    assert.deepEqual(await found("zebra", { limit: 3 }), ["Zebra crossing", "Described", "By an agent"]);
    assert.deepEqual(await found("zebra", { workspaceId: blog.id }), ["By an agent"]);
    const { hits, isComplete } = await search("zebra");
    assert.deepEqual([hits[1].commentId, hits[1].excerpt, isComplete], [null, "Feed the zebra", true]);
    assert.deepEqual([hits[3].taskId, hits[3].commentId, hits[3].authorName], [old.id, latest.id, "User"]);
    assert.match(hits[3].excerpt, /^….{26}one ZEBRA more$/);
    const printed = await commandsOf(app.server).says(["task", "search", "zebra", "--workspace", blog.id]);
    assert.match(printed, /^ID .*\n.* in_review +By an agent +The zebra is drafted$/);
  });

  await t.test("ignores case and accents, and finds words in any script", async () => {
    const description = "Straße ПРИВЕТ ログイン画面を修正する 로그인을 แก้ไขหน้าจอ हिन्दी parse_config() src/main.rs";
    await app.task(shop, "Café crème", { description });
    const hits = ["CAFE", "creme café", "cre", "strasse", "привет", "画面", "修正", "로그인", "หน้าจอ", "हिन्दी"];
    for (const q of [...hits, "parse_config", "main.rs", '"café crème"']) {
      assert.deepEqual(await found(q), ["Café crème"], q);
    }
    for (const q of ['"crème café"', '"cre"', "café zebra", "面画", ""]) assert.deepEqual(await found(q), [], q);
  });

  await t.test("takes what is typed as text", async () => {
    await app.task(shop, "This AND NOT that");
    for (const q of ["AND NOT", 'NOT "that', "(this) -that*", "^this\0 that:"]) {
      assert.deepEqual(await found(q), ["This AND NOT that"], q);
    }
    for (const q of ['"', "*", "🦑", "summary:zebra", "NEAR(a b)", "zebra OR café", "'; --", "\u0345"]) {
      assert.deepEqual(await found(q), [], q);
    }
    assertError(await app.api.request("GET", `/search?q=${"a".repeat(256)}`), 400, "VALIDATION_ERROR", /at most 255/);
    assertError(await app.api.request("GET", "/search?q=a&workspaceId=x"), 404, "NOT_FOUND", "Workspace not found");
  });

  await t.test("follows edits and deletions, although rows' numbers are used again", async () => {
    const task = await app.task(shop, "Aardvark");
    await app.comment(task, "Badger");
    assert.deepEqual(await found("badger"), ["Aardvark"]);
    await app.api.put(`/tasks/${task.id}`, { summary: "Capybara" });
    assert.deepEqual([await found("aardvark"), await found("capybara")], [[], ["Capybara"]]);
    await app.api.delete(`/tasks/${task.id}`);
    await app.comment(await app.task(shop, "Dingo"), "Emu");
    assert.deepEqual([await found("capybara"), await found("badger"), await found("emu")], [[], [], ["Dingo"]]);
    await app.api.delete(`/workspaces/${shop.id}`);
    assert.deepEqual(await found("zebra"), ["By an agent"]);
    assert.deepEqual(query(app.machine, "SELECT count(*) AS count FROM comment_index_docsize"), [{ count: 1 }]);
  });

  await t.test("indexes a backlog by itself, also after a crash", async () => {
    await app.server.kill();
    query(
      app.machine,
      `INSERT INTO task_comments (id, task_id, author_type, author_name, content, created_at, updated_at)
       SELECT value, (SELECT id FROM tasks), 'user', 'User', 'note' || value, 0, 0 FROM generate_series(1, 1200)`,
    );
    await app.server.start();
    await waitFor("the index", () => query(app.machine, "SELECT 1 FROM search_queue LIMIT 1").length === 0);
    for (const number of [1, 500, 501, 1200]) assert.deepEqual(await found(`"note${number}"`), ["By an agent"]);
  });
});
