import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import test from "node:test";
import { databaseFile, Machine, query, ScriptedCli, startApp, startServer } from "../support/index.mjs";

async function usedMachine(t) {
  const server = await startServer(t);
  await server.stop();
  return server.machine;
}

test("doctor reports each check and each AI CLI, and unhealthy CLIs do not fail it", async (t) => {
  const machine = await usedMachine(t);
  const claude = await ScriptedCli.start(machine, "bin/claude");
  machine.program("codex", "exit 9");
  const { code, stdout } = await machine.run(["doctor"]);
  assert.equal(code, 0);
  const lines = [
    "^Malamar Doctor",
    "✓ Data directory",
    "✓ Database",
    "✓ Configuration",
    "CLI Status:",
    `✓ Claude.*${claude.path}`,
    "✗ Codex.*CLI exited with code 9",
    "✗ Gemini.*Binary not found in PATH",
    "✗ OpenCode.*Binary not found in PATH",
    "1 of 4 CLIs available",
  ];
  assert.match(stdout, new RegExp(lines.join(".*"), "is"));
  assert.equal(claude.checks.filter((check) => check.kind === "prompt").length, 1);
});

test("doctor works beside a running server, with its settings", async (t) => {
  const app = await startApp(t);
  const { code, stdout } = await app.machine.run(["doctor"]);
  assert.equal(code, 0);
  assert.ok(stdout.includes(app.cli.path), stdout);
});

test("doctor on a new machine passes, and does not use up the first launch", async (t) => {
  const machine = new Machine(t);
  const { code, stdout } = await machine.run(["doctor"]);
  assert.equal(code, 0);
  assert.match(stdout, /0 of 4 CLIs available/);
  const { api } = await startServer(t, { machine, firstLaunch: true });
  assert.equal((await api.get("/workspaces")).workspaces.length, 1);
});

const FAULTS = {
  "a data directory that is a file": [
    "Data directory",
    (machine) => ({ MALAMAR_DATA_DIR: machine.file("a-file", "") }),
  ],
  "a damaged database": ["Database", (machine) => writeFileSync(databaseFile(machine), "Not a database. ".repeat(500))],
  "a newer database": ["Database", (machine) => void query(machine, "INSERT INTO _migrations VALUES (999, '')")],
  "a bad setting": ["Configuration", () => ({ MALAMAR_PORT: "high" })],
};

for (const [name, [check, cause]] of Object.entries(FAULTS)) {
  test(`doctor exits 1 for ${name}`, async (t) => {
    const machine = await usedMachine(t);
    const { code, stdout } = await machine.run(["doctor"], { env: cause(machine) });
    assert.equal(code, 1);
    assert.match(stdout, new RegExp(`✗ ${check}`, "i"));
  });
}

test("doctor warns of an inherited key that would be billed, without showing it, until it is removed", async (t) => {
  const app = await startApp(t);
  const doctor = async () => (await app.machine.run(["doctor"], { env: { ANTHROPIC_API_KEY: "made-up-key" } })).stdout;
  const warned = await doctor();
  assert.match(warned, /ANTHROPIC_API_KEY.*subscription/);
  assert.doesNotMatch(warned, /made-up-key/);
  await app.api.put("/settings", { clis: { claude: { env: { ANTHROPIC_API_KEY: null } } } });
  assert.doesNotMatch(await doctor(), /ANTHROPIC_API_KEY/);
});
