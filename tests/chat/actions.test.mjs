import assert from "node:assert/strict";
import { join } from "node:path";
import test from "node:test";
import { fail, inTurn, skip, startApp } from "../support/index.mjs";

const create = (name, more) => ({
  type: "create_agent",
  name,
  instruction: `Be the ${name}`,
  cli_type: "claude",
  ...more,
});
const rename = (title) => ({ message: "Renamed", actions: [{ type: "rename_chat", title }] });
const agentsOf = async (app, { id }) => (await app.api.get(`/workspaces/${id}/agents`)).agents;
const namesOf = async (app, workspace) => (await agentsOf(app, workspace)).map((agent) => agent.name);

/** Has the Malamar agent answer with these actions, and returns the messages after the user's. */
async function act(app, workspace, actions) {
  app.cli.onRun = { message: "Done", actions };
  return (await app.ask(await app.chat(workspace), "Set it up")).slice(1);
}

test("the Malamar agent has the guide, and creates, changes, reorders and deletes agents", async (t) => {
  const app = await startApp(t);
  const workspace = await app.workspace();
  const actions = [create("Writer"), create("Editor"), create("Planner", { order: 1 })];
  const [answer, ...rest] = await act(app, workspace, actions);
  assert.deepEqual([answer.role, answer.message, answer.actions, rest], ["agent", "Done", actions, []]);
  assert.deepEqual(await namesOf(app, workspace), ["Planner", "Writer", "Editor"]);
  for (const word of ["create_agent", "reorder_agents", "update_workspace", "pass"])
    assert.ok(app.cli.runs[0].input.includes(word), word);

  const [planner, writer, editor] = await agentsOf(app, workspace);
  const messages = await act(app, workspace, [
    { type: "delete_agent", agent_id: planner.id },
    { type: "update_agent", agent_id: writer.id, name: "Poet", cli_type: "codex" },
    { type: "reorder_agents", agent_ids: [editor.id, writer.id] },
    { type: "update_workspace", title: "Verse", description: "Rhyme" },
  ]);
  assert.equal(messages.length, 1);
  assert.deepEqual(
    (await agentsOf(app, workspace)).map(({ name, cliType, instruction }) => [name, cliType, instruction]),
    [
      ["Editor", "claude", "Be the Editor"],
      ["Poet", "codex", "Be the Writer"],
    ],
  );
  const { title, description } = await app.api.get(`/workspaces/${workspace.id}`);
  assert.deepEqual([title, description], ["Verse", "Rhyme"]);
});

test("a failing action does not stop the next, and gives the one system message", async (t) => {
  const app = await startApp(t);
  const workspace = await app.workspace({ Reviewer: skip() });
  const messages = await act(app, workspace, [create("Reviewer"), create("Tester")]);
  assert.deepEqual(
    messages.map(({ role, message }) => [role, message]),
    [
      ["agent", "Done"],
      ["system", "Action failed: create_agent - Agent name 'Reviewer' already exists"],
    ],
  );
  assert.deepEqual(await namesOf(app, workspace), ["Reviewer", "Tester"]);
});

test("several failures are gathered into one message, and none is half applied", async (t) => {
  const app = await startApp(t);
  const workspace = await app.workspace();
  const [, failures, ...rest] = await act(app, workspace, [
    { type: "dance" },
    { type: "create_agent", name: "No instruction" },
    { type: "update_workspace", title: "Moved", working_directory: join(app.machine.root, "missing") },
    create("Good"),
  ]);
  assert.deepEqual(rest, []);
  assert.match(failures.message, /dance[\s\S]*create_agent - [\s\S]*update_workspace - /);
  assert.deepEqual(await namesOf(app, workspace), ["Good"]);
  assert.equal((await app.api.get(`/workspaces/${workspace.id}`)).title, workspace.title);
});

test("actions are confined to the chat's own workspace", async (t) => {
  const app = await startApp(t);
  const other = await app.workspace({ Stranger: skip(), Second: skip() }, { title: "Theirs" });
  const [stranger, second] = other.agents;
  const [, failures] = await act(app, await app.workspace(), [
    { type: "update_agent", agent_id: stranger.id, name: "Taken" },
    { type: "reorder_agents", agent_ids: [second.id, stranger.id] },
    { type: "delete_agent", agent_id: stranger.id },
    { type: "update_workspace", id: other.id, workspace_id: other.id, title: "Taken" },
  ]);
  assert.match(failures.message, /update_agent[\s\S]*reorder_agents[\s\S]*delete_agent/);
  assert.deepEqual(await agentsOf(app, other), other.agents);
  assert.equal((await app.api.get(`/workspaces/${other.id}`)).title, "Theirs");
});

test("an ordinary agent cannot change the workspace", async (t) => {
  const app = await startApp(t);
  const workspace = await app.workspace({ Helper: { message: "Hired", actions: [create("Friend")] } });
  const messages = await app.ask(await app.chat(workspace, { agentId: workspace.agents[0].id }), "Hello");
  assert.equal(messages[1].message, "Hired");
  assert.deepEqual(await namesOf(app, workspace), ["Helper"]);
});

test("any agent may rename the chat in its first agent message, and later tries are dropped silently", async (t) => {
  const app = await startApp(t);
  const workspace = await app.workspace({ Helper: inTurn(fail(), rename("First"), rename("Second")) });
  const chat = await app.chat(workspace, { agentId: workspace.agents[0].id });
  await app.ask(chat, "This run fails");
  await app.ask(chat, "One");
  const messages = await app.ask(chat, "Two");
  assert.deepEqual(
    messages.slice(2).map(({ role }) => role),
    ["user", "agent", "user", "agent"],
  );
  assert.equal((await app.api.get(`/chats/${chat.id}`)).title, "First");
});
