import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { assertError, hold, query } from "../support/index.mjs";
import { startTeam, upload } from "./support.mjs";

test("what each user keeps for themselves", async (t) => {
  const { app, ada, ben } = await startTeam(t);
  const workspace = await ada.workspace({ Talker: { message: "Hello" } });
  const [agent] = workspace.agents;
  const task = await ada.runTask(await ada.workspace());
  const draft = ({ api }, { id }) => api.get(`/drafts/${id}`);
  const attach = ({ api }, { id }, name, text) => api.request("POST", `/drafts/${id}/attachments`, upload(name, text));

  await t.test("a draft is its author's, outlives a crash, and is announced only to them", async () => {
    const [mine, theirs] = [await ada.events(), await ben.events()];
    await ada.api.put(`/drafts/${task.id}`, { field: "comment", text: "Ada's 🦑\n" });
    await ada.api.put(`/drafts/${workspace.id}`, { field: "summary", text: "A task" });
    await ben.api.put(`/drafts/${task.id}`, { field: "comment", text: "Ben's" });
    await mine.waitFor("draft.changed", ({ subjectId }) => subjectId === workspace.id);
    await theirs.waitFor("draft.changed");
    assert.equal(theirs.ofType("draft.changed").length, 1);

    await app.server.restart("SIGKILL");

    assert.deepEqual(await draft(ada, task), { texts: { comment: "Ada's 🦑\n" }, attachments: [] });
    assert.deepEqual((await draft(ben, task)).texts, { comment: "Ben's" });
    assert.deepEqual((await draft(ben, workspace)).texts, {});
  });

  await t.test("a draft goes when it is emptied, or with what it is about", async () => {
    await ada.api.put(`/drafts/${workspace.id}`, { field: "summary", text: "" });
    await ada.api.delete(`/tasks/${task.id}`);
    assert.deepEqual(query(app.server, "SELECT * FROM drafts"), []);
    const save = (id, json) => ada.api.request("PUT", `/drafts/${id}`, { json });
    assertError(await save(task.id, { field: "comment", text: "Late" }), 404, "NOT_FOUND", "Task not found");
    assertError(await save(workspace.id, { field: "quick", text: "a".repeat(100_001) }), 400, "VALIDATION_ERROR");
  });

  await t.test("a draft's files stay private until their author sends a message", async () => {
    const chat = await ada.chat(workspace, { agentId: agent.id });
    await attach(ada, chat, "../notes.txt", "Ada's notes");
    await attach(ada, chat, "slip.txt", "Not this one");
    assertError(await ben.api.request("DELETE", `/drafts/${chat.id}/attachments/slip.txt`), 404, "NOT_FOUND");
    await ada.api.delete(`/drafts/${chat.id}/attachments/slip.txt`);
    assert.deepEqual((await draft(ben, chat)).attachments, []);
    await ben.ask(chat, "Anything?");
    assert.doesNotMatch(app.cli.runs.at(-1).input, /notes\.txt/);
    assert.deepEqual((await draft(ada, chat)).attachments, [{ name: "notes.txt", size: 11 }]);

    await ada.ask(chat, "Read it");

    const [, path] = app.cli.runs.at(-1).input.match(/Attached notes\.txt \(11 bytes\), stored at (\S+notes\.txt)/);
    assert.equal(readFileSync(path, "utf8"), "Ada's notes");
    assert.deepEqual((await draft(ada, chat)).attachments, []);
  });

  await t.test("a refused message leaves its files in the draft, which holds 20", async () => {
    const busy = await ada.workspace({ Talker: hold });
    const chat = await ada.chat(busy, { agentId: busy.agents[0].id });
    await ben.send(chat, "First");
    for (let number = 0; number < 20; number++) await attach(ada, chat, `${number}.txt`, "text");
    assertError(await attach(ada, chat, "one more.txt", "text"), 409, "CONFLICT", /20 attachments/);
    assertError(
      await ada.api.request("POST", `/chats/${chat.id}/messages`, { json: { message: "Hi" } }),
      409,
      "CONFLICT",
    );
    assert.equal((await draft(ada, chat)).attachments.length, 20);
  });

  await t.test("each has their own open chat and unread chats", async () => {
    const place = await ada.workspace({ Talker: { message: "Hello" } });
    const marks = ({ api }) => api.get(`/workspaces/${place.id}/chats/marks`);
    const first = await ada.chat(place, { agentId: place.agents[0].id });
    const second = await ada.chat(place);
    assert.deepEqual(await marks(ben), { openChatId: null, unreadChatIds: [] });

    await ben.ask(first, "Hello");
    await ben.api.post(`/chats/${first.id}/open`);

    assert.deepEqual(await marks(ada), { openChatId: second.id, unreadChatIds: [first.id] });
    assert.deepEqual(await marks(ben), { openChatId: first.id, unreadChatIds: [] });
    await ada.api.delete(`/chats/${first.id}`);
    assert.deepEqual(await marks(ben), { openChatId: null, unreadChatIds: [] });
  });
});
