import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import test from "node:test";
import { assertError, fail, hold, inTurn, isAlive, query, startApp, waitForExit } from "../support/index.mjs";

const lines = (messages) => messages.map(({ role, message }) => `${role}: ${message}`);

async function startChat(t, script) {
  const app = await startApp(t);
  const workspace = await app.workspace({ Helper: script });
  return { app, workspace, chat: await app.chat(workspace, { agentId: workspace.agents[0].id }) };
}

test("a chat is created, listed, searched, changed and deleted", async (t) => {
  const app = await startApp(t);
  const workspace = await app.workspace();
  const path = `/workspaces/${workspace.id}/chats`;
  const { status, body: chat } = await app.api.request("POST", path, { json: {} });
  assert.equal(status, 201);
  const defaults = {
    workspaceId: workspace.id,
    agentId: null,
    cliType: null,
    title: "Untitled chat",
    isProcessing: false,
  };
  assert.deepEqual(chat, { ...chat, ...defaults });
  await app.chat(workspace, { title: "ÉTÉ 100%" });

  const titles = async (search) => (await app.api.get(path + search)).chats.map((each) => each.title);
  assert.deepEqual(await titles("?q="), ["ÉTÉ 100%", "Untitled chat"]);
  for (const text of ["été", "%"]) assert.deepEqual(await titles(`?q=${encodeURIComponent(text)}`), ["ÉTÉ 100%"]);
  assert.deepEqual((await app.api.get(`${path}?limit=1`)).pagination, { total: 2, offset: 0, limit: 1, hasMore: true });

  assert.equal((await app.api.put(`/chats/${chat.id}`, { title: "Plans" })).title, "Plans");
  assert.equal((await app.api.request("DELETE", `/chats/${chat.id}`)).status, 204);
  assert.deepEqual(await titles(""), ["ÉTÉ 100%"]);
});

test("a message is acknowledged at once, a second is refused while it is answered, and events tell of it", async (t) => {
  const { app, workspace, chat } = await startChat(t, hold);
  const stream = await app.server.events();
  const send = (message) => app.api.request("POST", `/chats/${chat.id}/messages`, { json: { message } });
  const { status, body } = await send("Hello");
  assert.equal(status, 202);
  assert.deepEqual(body.message, { ...body.message, chatId: chat.id, role: "user", message: "Hello", actions: null });
  assert.equal((await app.api.get(`/chats/${chat.id}`)).isProcessing, true);
  assertError(await send("Are you there?"), 409, "CONFLICT");

  (await app.cli.waitForRun()).finish({ message: "Hi" });
  assert.deepEqual(lines(await app.waitForAnswer(chat)), ["user: Hello", "agent: Hi"]);
  await stream.waitFor("chat.processing_finished");
  for (const [type, count] of [
    ["message_added", 2],
    ["processing_started", 1],
    ["processing_finished", 1],
  ]) {
    const named = stream.ofType(`chat.${type}`).map(({ data }) => [data.workspaceId, data.chatId]);
    assert.deepEqual(named, Array(count).fill([workspace.id, chat.id]), type);
  }
});

test("the agent reads its instruction, the conversation, and a file about the workspace with no secret in it", async (t) => {
  const files = [];
  const { app, workspace, chat } = await startChat(t, (run) => {
    const folder = dirname(run.inputPath);
    files.push(
      ...readdirSync(folder)
        .map((name) => join(folder, name))
        .filter((path) => path !== run.inputPath && run.input.includes(path))
        .map((path) => readFileSync(path, "utf8")),
    );
    return { message: "First answer" };
  });
  await app.api.put("/settings", { clis: { claude: { env: { KEY: "made-up-secret" } } } });
  await app.ask(chat, "First question");
  await app.ask(chat, "Second question");

  const { input, cwd } = app.cli.runs[1];
  assert.match(input, /First question[\s\S]*First answer[\s\S]*Second question/);
  assert.ok(input.includes(workspace.agents[0].instruction));
  assert.equal(cwd, join(app.machine.tempDir, `malamar_chat_${chat.id}`));
  assert.equal(files.length, 2);
  for (const part of [workspace.title, workspace.agents[0].id, "healthy"]) assert.ok(files[1].includes(part), part);
  assert.doesNotMatch(input + files.join(), /made-up-secret/);
});

test("chats run side by side, and beside their workspace's task", async (t) => {
  const { app, workspace, chat } = await startChat(t, hold);
  await app.task(workspace);
  await app.send(chat, "One");
  await app.send(await app.chat(workspace, { agentId: chat.agentId }), "Two");
  await app.cli.waitForRun(3);
  assert.ok(app.cli.runs.every((run) => isAlive(run.pid)));
});

test("a failed run adds a system message and is not retried", async (t) => {
  const { app, chat } = await startChat(t, inTurn(fail("No luck", 2), { message: "Better" }));
  await app.ask(chat, "One");
  const expected = ["user: One", "system: CLI exited with code 2. No luck", "user: Two", "agent: Better"];
  assert.deepEqual(lines(await app.ask(chat, "Two")), expected);
  assert.deepEqual(
    query(app.server, "SELECT status FROM chat_queue").map((item) => item.status),
    ["failed", "completed"],
  );
});

test("an answer needs neither a message nor actions", async (t) => {
  const { app, chat } = await startChat(t, {});
  assert.deepEqual(
    (await app.ask(chat, "Say nothing")).filter(({ role }) => role === "system"),
    [],
  );
});

const ENDINGS = {
  cancel: ({ app, chat }) => app.api.post(`/chats/${chat.id}/cancel`),
  "deleting the chat": ({ app, chat }) => app.api.delete(`/chats/${chat.id}`),
  "deleting the workspace": ({ app, workspace }) => app.api.delete(`/workspaces/${workspace.id}`),
};

for (const [name, end] of Object.entries(ENDINGS)) {
  test(`${name} ends a chat's processes`, async (t) => {
    const started = await startChat(t, hold);
    await started.app.send(started.chat, "Hello");
    const run = await started.app.cli.waitForRun();
    const child = await run.detach();
    await end(started);
    await waitForExit(run.pid, child);
  });
}

test("a cancelled answer is dropped, and the chat takes a new message at once", async (t) => {
  const { app, chat } = await startChat(t, inTurn(hold, { message: "Fresh" }));
  await app.send(chat, "One");
  (await app.cli.waitForRun()).writeOutput({ message: "Late" });
  assert.deepEqual(await app.api.post(`/chats/${chat.id}/cancel`), { success: true });
  const messages = await app.ask(chat, "Two");
  assert.deepEqual(lines(messages.filter(({ role }) => role === "agent")), ["agent: Fresh"]);
});

test("a message that was being answered when the server was killed is answered once after a restart", async (t) => {
  const { app, chat } = await startChat(t, inTurn(hold, { message: "Back" }));
  await app.send(chat, "Hello");
  await app.cli.waitForRun();
  await app.server.restart("SIGKILL");
  assert.deepEqual(lines(await app.waitForAnswer(chat)), ["user: Hello", "agent: Back"]);
});

test("switching agent keeps the history, adds a system message and starts no run", async (t) => {
  const { app, workspace, chat } = await startChat(t, { message: "From the helper" });
  const critic = await app.agent(workspace, "Critic", { message: "From the critic" });
  await app.ask(chat, "One");
  assert.equal((await app.api.put(`/chats/${chat.id}`, { agentId: critic.id })).isProcessing, false);
  const messages = await app.ask(chat, "Two");
  assert.deepEqual(
    messages.map(({ role }) => role),
    ["user", "agent", "system", "user", "agent"],
  );
  assert.match(messages[2].message, /Critic/);
  assert.deepEqual(app.cli.turns, ["Helper", "Critic"]);
  assert.match(app.cli.runs[1].input, /From the helper/);
});

test("a deleted agent's chats pass to the Malamar agent", async (t) => {
  const { app, chat } = await startChat(t, { message: "From the helper" });
  app.cli.onRun = { message: "From Malamar" };
  await app.ask(chat, "One");
  await app.api.delete(`/agents/${chat.agentId}`);
  assert.equal((await app.api.get(`/chats/${chat.id}`)).agentId, null);
  const answers = (await app.ask(chat, "Two")).filter(({ role }) => role === "agent");
  assert.deepEqual(
    answers.map(({ authorName, message }) => [authorName, message]),
    [
      ["Helper", "From the helper"],
      ["Malamar", "From Malamar"],
    ],
  );
});

test("a chat takes neither another workspace's agent nor the shell adapter", async (t) => {
  const { app, chat } = await startChat(t, {});
  const other = await app.workspace({ Stranger: {} });
  const change = (json) => app.api.request("PUT", `/chats/${chat.id}`, { json });
  assertError(await change({ agentId: other.agents[0].id }), 404, "NOT_FOUND", "Agent not found");
  assertError(await change({ cliType: "shell" }), 400, "VALIDATION_ERROR", /chat/);
  assert.deepEqual(await app.api.get(`/chats/${chat.id}`), chat);
});

test("the adapter is the chat's override, else the agent's, else the first healthy one", async (t) => {
  const { app, workspace, chat } = await startChat(t, {});
  const said = JSON.stringify({ type: "item.completed", item: { type: "agent_message", text: "{}" } });
  app.machine.program("codex", `cat >/dev/null; echo '${said}'; echo '{"type":"turn.completed"}'`);
  const adapterOf = async (each) => {
    await app.ask(each, "Hello");
    return (await app.api.get(`/chats/${each.id}/runs`)).runs[0].cliType;
  };
  await app.api.post("/health/cli/refresh");
  assert.equal(await adapterOf(await app.chat(workspace)), "claude");
  app.cli.onCheck.prompt = fail();
  await app.api.post("/health/cli/refresh");
  assert.equal(await adapterOf(await app.chat(workspace)), "codex");
  assert.equal(await adapterOf(chat), "claude");
  assert.equal(await adapterOf(await app.api.put(`/chats/${chat.id}`, { cliType: "codex" })), "codex");
});

test("the CLI's own conversation is resumed, usage is counted once, and a lost one starts afresh once", async (t) => {
  const answer = (session_id, total_cost_usd) => (run) =>
    run.result({ session_id, total_cost_usd, structured_output: { message: "Yes" } });
  const lost = fail("No conversation found with session ID: one\n");
  const { app, chat } = await startChat(t, inTurn(answer("one", 1), answer("one", 3), lost, answer("two", 4), lost));
  for (const message of ["A", "B"]) await app.ask(chat, message);
  assert.deepEqual(
    (await app.ask(chat, "C")).map(({ role }) => role),
    ["user", "agent", "user", "agent", "user", "agent"],
  );
  assert.equal((await app.ask(chat, "D")).at(-1).role, "system");

  const resumed = app.cli.runs.map((run) => run.args.join(" ").match(/--resume[ =](\S+)/)?.[1]);
  assert.deepEqual(resumed, [undefined, "one", "one", undefined, "two", undefined]);
  const { runs } = await app.api.get(`/chats/${chat.id}/runs`);
  assert.deepEqual(runs.flatMap((run) => run.usage.costUsd ?? []).reverse(), [1, 2, 4]);
});
