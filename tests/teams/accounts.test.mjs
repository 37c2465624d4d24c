import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { test } from "node:test";
import { assertError, Machine, prepareDataDirectory, review, startApp } from "../support/index.mjs";
import { addPerson, audit, PASSWORD, signIn, startTeam, tryPassword, withToken } from "./support.mjs";

/** Runs a command that must succeed, and gives what it printed. */
async function succeed(runner, args, options) {
  const { code, stdout, stderr } = await runner.run(args, options);
  assert.equal(code, 0, stderr);
  return stdout;
}

async function refuse(runner, args, message, options) {
  const { code, stderr } = await runner.run(args, options);
  assert.notEqual(code, 0);
  assert.match(stderr, message);
}

const typed = { input: `${PASSWORD}\n` };

test("the single user's data belongs to the first account", async (t) => {
  const app = await startApp(t);
  const workspace = await app.workspace({ Writer: review("Done") });
  const task = await app.runTask(workspace);
  await app.comment(task, "Once more");
  await app.waitForStatus(task, "in_review");
  const chat = await app.chat(workspace);
  await app.ask(chat, "Hello");
  await app.api.put(`/drafts/${task.id}`, { field: "comment", text: "Half a thought" });
  assertError(await app.api.request("POST", "/tokens", { json: { name: "Early" } }), 409, "CONFLICT", /no accounts/);
  const { notifications } = await app.api.get("/notifications");

  const said = await succeed(app.server, ["users", "add", "Ada", "--password-stdin"], typed);

  assert.match(said, /Added Ada as an admin.\n.*belongs to Ada/);
  const ada = await signIn(app, "ada");
  assert.deepEqual((await ada.read(task)).owner, { id: ada.user.id, name: "Ada" });
  const comment = (await ada.comments(task)).find(({ authorType }) => authorType === "user");
  assert.deepEqual([comment.authorId, comment.authorName], [ada.user.id, "Ada"]);
  assert.equal((await ada.logs(task))[0].actorName, "Ada");
  assert.equal((await ada.messages(chat))[0].authorName, "Ada");
  assert.deepEqual((await ada.api.get(`/drafts/${task.id}`)).texts, { comment: "Half a thought" });
  assert.equal((await ada.api.get(`/workspaces/${workspace.id}/chats/marks`)).openChatId, chat.id);
  assert.equal(notifications.length, 1);
  assert.deepEqual((await ada.api.get("/notifications")).notifications, notifications);
  assert.equal((await ada.api.get("/feed")).entries[0].task.id, task.id);
  assert.equal((await audit(ada, { action: "task.created" }))[0].actorId, ada.user.id);

  const ben = await addPerson(ada, "Ben");
  assert.deepEqual(await ben.api.get("/feed"), { entries: [], unreadCount: 0 });
  assert.deepEqual((await ben.api.get(`/drafts/${task.id}`)).texts, {});
});

test("managing accounts", async (t) => {
  const { app, ada, ben } = await startTeam(t);
  const { server } = app;

  await t.test("the last admin cannot be removed or demoted", async () => {
    const path = `/users/${ada.user.id}`;
    assertError(await ada.api.request("DELETE", path), 409, "CONFLICT", /Ada is the last admin/);
    assertError(await ada.api.request("PUT", path, { json: { isAdmin: false } }), 409, "CONFLICT", /last admin/);
    await refuse(server, ["users", "remove", "Ada"], /last admin/);
    await refuse(server, ["users", "edit", "Ada", "--member"], /last admin/);
  });

  await t.test("a bad account is refused with its cause", async () => {
    const add = (json) => ada.api.request("POST", "/users", { json: { name: "Cy", password: PASSWORD, ...json } });
    assertError(await add({ name: " BEN " }), 409, "CONFLICT", "There is already a user called 'Ben'");
    assertError(await add({ password: "short" }), 400, "VALIDATION_ERROR", "password must be 8 to 1024 characters");
    assertError(await add({ password: null }), 400, "VALIDATION_ERROR", /needs a password or a GitHub login/);
    assertError(await add({ name: "system" }), 400, "VALIDATION_ERROR", /must not be System/);
    assertError(await add({ name: "a\nb", email: "a@b, c@d" }), 400, "VALIDATION_ERROR", /control.*; email must/);
    await refuse(server, ["users", "add", "Cy"], /Pass --password-stdin/);
    await refuse(server, ["users", "add", "Cy", "--password-stdin"], /must be 8 to 1024/, { input: "" });
    await refuse(server, ["users", "remove", "Cy"], /no user called 'Cy'/);
    assert.equal((await ada.api.get("/users")).users.length, 2);
  });

  await t.test("commands add, change and list them beside the server", async () => {
    const stream = await ada.events();
    await succeed(
      server,
      ["users", "add", "Zoë Kim", "--admin", "--password-stdin", "--email", "z@example.com"],
      typed,
    );
    await stream.waitFor("users.changed");
    assert.equal((await signIn(app, "ZOË KIM")).user.isAdmin, true);
    await succeed(server, ["users", "edit", "zoë kim", "--member", "--email", "", "--github", "zoe"]);
    const table = await succeed(server, ["users", "list"]);
    assert.match(table, /^NAME +ROLE +EMAIL +GITHUB\nAda +admin +- +-\nBen +member +- +-\nZoë Kim +member +- +zoe\n$/);
    assert.deepEqual(JSON.parse(await succeed(server, ["users", "list", "--json"])), await ada.api.get("/users"));
  });

  await t.test("a token acts as its user, on the command line too", async () => {
    const token = (await succeed(server, ["tokens", "add", "Ben", "--name", "Laptop"])).trim();
    const workspace = await ada.workspace();
    await refuse(server, ["task", "list"], /Sign in first. Set MALAMAR_TOKEN/);
    const env = { MALAMAR_TOKEN: token };
    await succeed(server, ["task", "add", workspace.id, "From a script", "--follow"], { env });
    assert.equal((await ada.api.get("/tasks")).tasks[0].owner.name, "Ben");

    const { tokens } = await ben.api.get("/tokens");
    assert.deepEqual([tokens.length, tokens[0].name, typeof tokens[0].lastUsedAt], [1, "Laptop", "string"]);
    assert.match(await succeed(server, ["tokens", "list"]), /Ben +Laptop/);
    assert.deepEqual(await ada.api.get("/tokens"), { tokens: [] });
    const others = await withToken(ada);
    assertError(await ben.api.request("DELETE", `/tokens/${others.tokenId}`), 404, "NOT_FOUND");
  });

  await t.test("a reset replaces the password and leaves the tokens", async () => {
    const script = await withToken(ben);
    await succeed(server, ["users", "reset-password", "Ben", "--password-stdin"], { input: " a new one \r\n" });
    assertError(await tryPassword(app.api, "Ben"), 401, "UNAUTHORIZED");
    await signIn(app, "Ben", " a new one ");
    assertError(await ben.api.request("GET", "/feed"), 401, "UNAUTHORIZED");
    await script.api.get("/feed");
  });

  await t.test("of two admins who remove each other at once, one stays", async () => {
    const cy = await addPerson(ada, "Cy", { isAdmin: true });
    const remove = (caller, other) => caller.api.request("DELETE", `/users/${other.user.id}`);
    const replies = await Promise.all([remove(ada, cy), remove(cy, ada)]);
    assert.equal(replies.filter(({ status }) => status === 204).length, 1);
    assert.equal((await succeed(server, ["users", "list"])).match(/ admin /g).length, 1);
  });
});

test("a list names no owner whom a command has removed", async (t) => {
  // No poll of the queues comes by to refresh it.
  const { app, ada, ben } = await startTeam(t, { args: ["--runner-poll-interval", "3600000"] });
  const { workspaceId } = await ben.runTask(await ada.workspace());
  const stream = await ada.events();
  const owner = async () => (await ada.api.get(`/workspaces/${workspaceId}/tasks`)).tasks[0].owner;
  assert.equal((await owner()).name, "Ben");

  await succeed(app.server, ["users", "remove", "Ben"]);

  await stream.waitFor("users.changed");
  assert.equal(await owner(), null);
});

test("the commands make no data directory by mistake, and no first account that cannot sign in", async (t) => {
  const machine = new Machine(t);
  await refuse(machine, ["users", "list"], /no Malamar database/);
  assert.equal(existsSync(machine.dataDir), false);
  await prepareDataDirectory(machine.dataDir);
  await refuse(machine, ["users", "add", "Ada", "--no-password", "--github", "ada"], /first account needs a password/);
  assert.match(await succeed(machine, ["users", "list"]), /no accounts/);
});
