import assert from "node:assert/strict";
import test from "node:test";
import { assertError, REAL_CLIS, skip, startApp, startServer } from "../support/index.mjs";

const list = async (app, workspace) => (await app.api.get(`/workspaces/${workspace.id}/agents`)).agents;

test("a new agent goes last, and can be changed and deleted", async (t) => {
  const app = await startApp(t);
  const workspace = await app.workspace({ A: skip(), B: skip() });
  const json = { name: "C", instruction: "Check it", cliType: "codex" };
  const { status, body: agent } = await app.api.request("POST", `/workspaces/${workspace.id}/agents`, { json });
  assert.equal(status, 201);
  assert.deepEqual(agent, { ...agent, ...json, workspaceId: workspace.id, order: 3, model: null, permission: "full" });
  assert.ok(agent.createdAt && agent.updatedAt);

  await app.api.put(`/agents/${agent.id}`, { model: "tiny" });
  const renamed = await app.api.put(`/agents/${agent.id}`, { name: "D" });
  assert.deepEqual([renamed.name, renamed.instruction, renamed.model], ["D", "Check it", "tiny"]);
  assert.equal((await app.api.put(`/agents/${agent.id}`, { model: null })).model, null);

  assert.equal((await app.api.request("DELETE", `/agents/${workspace.agents[0].id}`)).status, 204);
  await app.agent(workspace, "E", skip());
  assert.deepEqual(
    (await list(app, workspace)).map((each) => each.name),
    ["B", "D", "E"],
  );
});

test("a name is unique in its workspace only", async (t) => {
  const app = await startApp(t);
  const workspace = await app.workspace({ Reviewer: skip(), Other: skip() });
  const [reviewer, other] = workspace.agents;
  const json = { name: "Reviewer", instruction: "Review", cliType: "claude" };
  const message = "Agent name 'Reviewer' already exists";
  assertError(await app.api.request("POST", `/workspaces/${workspace.id}/agents`, { json }), 409, "CONFLICT", message);
  assertError(await app.api.request("PUT", `/agents/${other.id}`, { json }), 409, "CONFLICT", message);
  assert.deepEqual(await list(app, workspace), workspace.agents);
  await app.api.put(`/agents/${reviewer.id}`, json);
  await app.workspace({ Reviewer: skip() });
});

test("reordering takes each of the workspace's agents exactly once, and numbers them from 1", async (t) => {
  const app = await startApp(t);
  const workspace = await app.workspace({ A: skip(), B: skip(), C: skip() });
  const [a, b, c] = workspace.agents.map((agent) => agent.id);
  const foreign = (await app.workspace({ X: skip() })).agents[0].id;
  const path = `/workspaces/${workspace.id}/agents/reorder`;
  for (const agentIds of [[], [c, b], [c, b, b], [c, b, a, a], [c, b, foreign], [c, b, a, foreign]]) {
    assertError(await app.api.request("PUT", path, { json: { agentIds } }), 400, "VALIDATION_ERROR");
  }
  assert.deepEqual(await list(app, workspace), workspace.agents);

  const { agents } = await app.api.put(path, { agentIds: [c, a, b] });
  assert.deepEqual(
    agents.map((agent) => `${agent.order}${agent.name}`),
    ["1C", "2A", "3B"],
  );
  assert.deepEqual(await list(app, workspace), agents);
});

test("the bundled adapters are listed with the program that each runs", async (t) => {
  const { api } = await startServer(t);
  const { adapters } = await api.get("/adapters");
  assert.deepEqual(
    adapters.slice(0, 4).map((adapter) => adapter.id),
    REAL_CLIS,
  );
  for (const [id, program] of [...REAL_CLIS.map((name) => [name, name]), ["shell", "sh"]]) {
    const adapter = adapters.find((each) => each.id === id);
    assert.deepEqual([adapter.program, adapter.source, adapter.status], [program, "bundled", "ready"]);
    assert.ok(adapter.name && adapter.version);
  }
});
