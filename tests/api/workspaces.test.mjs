import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import test from "node:test";
import { assertError, review, startApp, startServer, waitFor } from "../support/index.mjs";

const TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z$/;
const titles = async (api, search = "") => (await api.get(`/workspaces${search}`)).workspaces.map((each) => each.title);

test("a workspace is created with defaults and no agents, then read, changed and deleted", async (t) => {
  const { api } = await startServer(t);
  const { status, body: workspace } = await api.request("POST", "/workspaces", {
    json: { title: "Shed", colour: "red" },
  });
  assert.equal(status, 201);
  assert.match(workspace.id, /^[\w-]{21}$/);
  assert.deepEqual(workspace, {
    ...workspace,
    title: "Shed",
    description: "",
    workingDirectory: null,
    workingDirectoryMode: "temp",
  });
  for (const key of ["lastActivityAt", "createdAt", "updatedAt"]) assert.match(workspace[key], TIME);
  assert.ok(!("colour" in workspace));

  const path = `/workspaces/${workspace.id}`;
  assert.deepEqual(await api.get(path), workspace);
  assert.deepEqual((await api.get(`${path}/agents`)).agents, []);

  await api.put(path, { description: "Rules", budgetUsd: 5, maxPasses: 3 });
  const renamed = await api.put(path, { title: "Barn" });
  assert.deepEqual([renamed.title, renamed.description, renamed.budgetUsd, renamed.maxPasses], ["Barn", "Rules", 5, 3]);
  const cleared = await api.put(path, { description: null, budgetUsd: null, maxPasses: null });
  assert.deepEqual([cleared.title, cleared.description, cleared.budgetUsd, cleared.maxPasses], ["Barn", "", null, 10]);

  assert.equal((await api.request("DELETE", path)).status, 204);
  assertError(await api.request("GET", path), 404, "NOT_FOUND", "Workspace not found");
});

test("a working directory without a mode means static, null means temp, and it must be a folder", async (t) => {
  const { api, machine } = await startServer(t);
  const folder = machine.folder("project");
  const workspace = await api.post("/workspaces", { title: "Shed", workingDirectory: folder });
  assert.deepEqual([workspace.workingDirectory, workspace.workingDirectoryMode], [folder, "static"]);

  const path = `/workspaces/${workspace.id}`;
  const message = "The specified path does not exist or is not a valid directory";
  for (const workingDirectory of [join(folder, "missing"), machine.file("a-file", ""), "nul\0"]) {
    const json = { title: "Other", workingDirectory };
    assertError(await api.request("POST", "/workspaces", { json }), 400, "VALIDATION_ERROR", message);
    assertError(await api.request("PUT", path, { json }), 400, "VALIDATION_ERROR", message);
  }
  assert.deepEqual(readdirSync(folder), []);
  assert.deepEqual(await titles(api), ["Shed"]);

  const moved = await api.put(path, { workingDirectory: null });
  assert.deepEqual([moved.workingDirectory, moved.workingDirectoryMode], [null, "temp"]);
});

test("workspaces are listed by their last activity", async (t) => {
  const app = await startApp(t);
  const old = await app.workspace({}, { title: "Old" });
  const task = await app.runTask(old);
  await app.move(task, "done");
  const { createdAt } = await app.workspace({}, { title: "New" });
  assert.deepEqual(await titles(app.api), ["New", "Old"]);

  await waitFor("the clock to move", () => Date.now() > Date.parse(createdAt));
  const added = await app.comment(task, "Hello");
  assert.deepEqual(await titles(app.api), ["Old", "New"]);
  assert.equal((await app.api.get(`/workspaces/${old.id}`)).lastActivityAt, added.createdAt);
  assert.deepEqual(await titles(app.api, "?limit=1&offset=1"), ["New"]);
});

test("q matches a literal substring of the title, ignoring case in any script", async (t) => {
  const { api } = await startServer(t);
  const all = ["ПРИВЕТ мир", "École", "100% done", "snake_case", "it's a \\ b"];
  for (const title of all) await api.post("/workspaces", { title, description: "needle" });
  const find = (text) => titles(api, `?q=${encodeURIComponent(text)}`);
  for (const [index, text] of ["привет", "éCOLE", "%", "_", "'s a \\"].entries())
    assert.deepEqual(await find(text), [all[index]]);
  assert.deepEqual(await find("needle"), []);
  assert.equal((await find("")).length, all.length);
});

test("deleting a workspace removes what it owns, transcripts too, and nothing of another's", async (t) => {
  const app = await startApp(t);
  const talk = (run) => run.say(`Transcript of ${run.summary}`).then(() => review("Done"));
  const [doomed, kept] = [await app.workspace({ A: talk }), await app.workspace({ A: talk })];
  const [task, keptTask] = [await app.runTask(doomed, "doomed"), await app.runTask(kept, "kept")];
  const [run] = await app.runs(task);
  await app.api.delete(`/workspaces/${doomed.id}`);

  for (const path of [`/tasks/${task.id}`, `/tasks/${task.id}/comments`, `/runs/${run.id}/events`]) {
    assertError(await app.api.request("GET", path), 404, "NOT_FOUND");
  }
  assertError(await app.api.request("DELETE", `/agents/${doomed.agents[0].id}`), 404, "NOT_FOUND");
  const filesOf = ({ id }) => readdirSync(app.server.dataDir, { recursive: true }).filter((name) => name.includes(id));
  await waitFor("the run's files to go", () => filesOf(run).length === 0);
  assert.notDeepEqual(filesOf((await app.runs(keptTask))[0]), []);
});

test("each template gives a team, and the test gate stands before the approver", async (t) => {
  const { api } = await startServer(t);
  const teams = {};
  for (const { id: template } of (await api.get("/templates")).templates) {
    const { id } = await api.post("/workspaces", { title: template, template });
    teams[template] = (await api.get(`/workspaces/${id}/agents`)).agents.map(
      (agent) => `${agent.name}:${agent.cliType}`,
    );
  }
  assert.deepEqual(teams, {
    code: ["Planner:claude", "Implementer:claude", "Reviewer:claude", "Approver:claude"],
    "code-with-tests": ["Planner:claude", "Implementer:claude", "Reviewer:claude", "Tests:shell", "Approver:claude"],
    writing: ["Outliner:claude", "Writer:claude", "Editor:claude"],
  });
  const unknown = await api.request("POST", "/workspaces", { json: { title: "A", template: "opera" } });
  assertError(unknown, 400, "VALIDATION_ERROR", /writing/);
});
