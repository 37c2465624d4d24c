import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { assertError, comment, ENCODINGS, query, review, skip, startApp } from "../support/index.mjs";
import { commandsOf } from "./support.mjs";

test("workspaces from templates and files", async (t) => {
  const app = await startApp(t);
  const { api, machine } = app;
  const { says, json, refuses } = commandsOf(app.server);
  const agentsOf = async ({ id }) => (await api.get(`/workspaces/${id}/agents`)).agents;
  const exported = ({ id }) => api.get(`/workspaces/${id}/export`);

  await t.test("each template makes its team", async () => {
    const { templates } = await json(["workspace", "templates"]);
    assert.deepEqual(templates, (await api.get("/templates")).templates);
    const teams = {};
    for (const { id } of templates) {
      const agents = await agentsOf(await json(["workspace", "add", id, "--template", id]));
      teams[id] = agents.map(({ name, cliType }) => `${name}/${cliType}`).join(" ");
    }
    assert.deepEqual(teams, {
      code: "Planner/claude Implementer/claude Reviewer/claude Approver/claude",
      "code-with-tests": "Planner/claude Implementer/claude Reviewer/claude Tests/shell Approver/claude",
      writing: "Outliner/claude Writer/claude Editor/claude",
    });
    const unknown = await api.request("POST", "/workspaces", { json: { title: "A", template: "poems" } });
    assertError(unknown, 400, "VALIDATION_ERROR", "template must be one of code, code-with-tests, writing");
  });

  await t.test(
    "the test gate sends work back until the tests pass, in a folder with ~, spaces and accents",
    async () => {
      machine.file("home/mon dépôt/Makefile", "");
      machine.program("make", 'test -e fixed || { echo "1 test failed"; exit 2; }');
      const add = ["workspace", "add", "Gate", "--template", "code-with-tests", "--directory", "~/mon dépôt"];
      const workspace = await json(add);
      assert.equal(workspace.workingDirectory, join(machine.home, "mon dépôt"));
      app.cli.onRun = async (run) => {
        if (!run.input.includes("1 test failed") || run.input.includes("Mended it")) return skip();
        await run.shell("touch fixed");
        return comment("Mended it");
      };
      const task = await app.runTask(workspace);
      const gate = (await app.runs(task)).filter(({ agentName }) => agentName === "Tests");
      assert.deepEqual(
        [gate[0].actionType, gate.at(-1).actionType, task.loop.stopReason],
        ["comment", "skip", "finished"],
      );
    },
  );

  const fields = { title: "Équipe 🦑", description: "One\nTwo", maxPasses: 3, budgetUsd: 1.5 };
  const original = await app.workspace({}, { ...fields, workingDirectory: machine.home });
  await app.agent(original, "Writer", skip(), { model: "opus", permission: "edit" });
  await app.agent(original, "First", skip(), { instruction: "true\ntrue", cliType: "shell", order: 1 });

  await t.test("an export holds the set-up, and no secret, place or id", async () => {
    await api.put("/settings", { clis: { claude: { env: { ANTHROPIC_API_KEY: "made-up-secret" } } } });
    const remote = `json_set(settings, '$.repositoryUrl', 'ssh://made-up-secret@git.invalid/a')`;
    query(machine, `UPDATE workspaces SET settings = ${remote} WHERE id = '${original.id}'`);
    await says(["workspace", "export", fields.title, "--output", "~/mon équipe.json"]);
    const file = readFileSync(join(machine.home, "mon équipe.json"), "utf8");
    for (const text of ["made-up-secret", machine.home, original.id]) assert.ok(!file.includes(text), text);
    const { format, version, settings, agents } = JSON.parse(file);
    assert.deepEqual([format, version, settings.maxPasses], ["malamar-workspace", 1, 3]);
    assert.deepEqual(
      agents.map(({ name, model, permission }) => [name, model, permission]),
      [
        ["First", null, "full"],
        ["Writer", "opus", "edit"],
      ],
    );
  });

  await t.test("an import is the same in any encoding", async () => {
    const file = await says(["workspace", "export", original.id]);
    for (const [name, encode] of Object.entries(ENCODINGS)) {
      machine.file("home/mon équipe.json", encode(file));
      const copy = await json(["workspace", "import", "~/mon équipe.json"]);
      assert.deepEqual(await exported(copy), JSON.parse(file), name);
      assert.equal(copy.workingDirectoryMode, "temp");
    }
    assert.equal((await json(["workspace", "import", "-", "--title", "Copy"], { input: file })).title, "Copy");
  });

  await t.test("a bad file is refused with the cause, and makes nothing", async () => {
    const [good, before] = [await exported(original), await api.get("/workspaces")];
    const withAgent = (change) => ({ ...good, agents: [good.agents[0], { ...good.agents[1], ...change }] });
    const cases = [
      ["{", /it is not JSON/],
      [Buffer.from('{"title": "é"}', "latin1"), /neither UTF-8 nor UTF-16/],
      [[], /it is not an exported workspace/],
      [{ ...good, version: 2 }, /its version is 2.*Upgrade/],
      [{ ...good, settings: { maxPasses: 0 } }, /settings\.maxPasses must be between 1 and/],
      [withAgent({ name: "First" }), /two agents are called 'First'/],
      [withAgent({ instruction: "" }), /agents\[1\]\.instruction must not be empty/],
      [withAgent({ cliType: "hal" }), /agent 'Writer': cliType must be one of .*not 'hal'/],
    ];
    for (const [file, cause] of cases) {
      const input = typeof file === "string" || Buffer.isBuffer(file) ? file : JSON.stringify(file);
      await refuses(["workspace", "import", "-"], cause, { input });
    }
    assert.deepEqual(await api.get("/workspaces"), before);
  });

  await t.test("an agent's output file reads the same in any encoding", async () => {
    const answer = JSON.stringify(review("Terminé 🦑\n短く"), null, 2);
    for (const [name, encode] of Object.entries(ENCODINGS)) {
      const task = await app.runTask(await app.workspace({ Writer: encode(answer) }));
      assert.deepEqual(await app.said(task, "agent"), ["Terminé 🦑\n短く"], name);
    }
    const legacy = await app.workspace({ Writer: Buffer.from(answer, "latin1") }, { maxFailures: 1 });
    assert.match((await app.said(await app.runTask(legacy), "system"))[0], /neither UTF-8 nor UTF-16/);
  });
});
