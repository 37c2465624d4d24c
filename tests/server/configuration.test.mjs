import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import test from "node:test";
import { fail, Machine, prepareDataDirectory, startApp, startServer } from "../support/index.mjs";

/** The line of `malamar config` that shows a setting. */
const lineOf = (name, { stdout }) => stdout.split("\n").find((line) => new RegExp(`\\b${name}\\b`).test(line));

test("version and help answer, and an unknown command or a bad value is named", async (t) => {
  const machine = new Machine(t);
  assert.match((await machine.run(["version"])).stdout, /\d+\.\d+\.\d+/);
  const help = await machine.run(["help"]);
  assert.equal(help.code, 0);
  for (const word of ["config", "doctor", "adapters", "--port", "--data-dir"])
    assert.ok(help.stdout.includes(word), word);

  for (const [args, env, message] of [
    [["frobnicate"], {}, /frobnicate/],
    [["config", "--port", "99999"], {}, /--port/],
    [["config"], { MALAMAR_PORT: "high" }, /MALAMAR_PORT/],
    [["config"], { MALAMAR_LOG_LEVEL: "loud" }, /MALAMAR_LOG_LEVEL/],
  ]) {
    const { code, stderr } = await machine.run(args, { env });
    assert.notEqual(code, 0);
    assert.match(stderr, message);
  }
});

test("a variable beats a flag, which beats the default, and config says where each value came from", async (t) => {
  const machine = new Machine(t);
  const settings = [
    ["host", "127.0.0.1", "127.0.0.2", "127.0.0.3"],
    ["port", "3456", "4000", "5000"],
    ["data-dir", machine.dataDir, join(machine.root, "one"), join(machine.root, "two")],
    ["temp-dir", machine.tempDir, machine.folder("three"), machine.folder("four")],
    ["log-level", "info", "debug", "warn"],
    ["log-format", "text", "json", "text"],
    ["runner-poll-interval", "1000", "2000", "3000"],
  ];
  const variable = (name) => `MALAMAR_${name.toUpperCase().replaceAll("-", "_")}`;
  const flags = settings.flatMap(([name, , value]) => [`--${name}`, value]);
  const env = Object.fromEntries(settings.map(([name, , , value]) => [variable(name), value]));
  const outputs = [
    await machine.run(["config"]),
    await machine.run(["config", ...flags]),
    await machine.run(["config", ...flags], { env }),
  ];
  for (const [name, ...values] of settings) {
    for (const [index, source] of ["default", "flag|--", `environment|${variable(name)}`].entries()) {
      assert.match(lineOf(name, outputs[index]), new RegExp(`${values[index]}.*(${source})`));
    }
  }
});

test("the server warns when a variable overrides a flag", async (t) => {
  const server = await startServer(t, { args: ["--port", "1"], env: { MALAMAR_PORT: "0" } });
  assert.notEqual(server.port, 1);
  assert.match(server.log, /\[WARN\](?=.*MALAMAR_PORT)(?=.*--port)/);
});

test("commands that only read create nothing", async (t) => {
  const machine = new Machine(t);
  for (const command of ["version", "help", "config", "adapters list"])
    assert.equal((await machine.run(command.split(" "))).code, 0);
  assert.deepEqual([readdirSync(machine.home), readdirSync(machine.tempDir)], [[], []]);
});

test("adapters list shows each adapter's version, program, where that was found, and source", async (t) => {
  const machine = new Machine(t);
  await prepareDataDirectory(machine.dataDir);
  const path = machine.program("codex", "exit 1");
  const { adapters } = JSON.parse((await machine.run(["adapters", "list", "--json"])).stdout);
  assert.deepEqual(
    adapters.slice(0, 2).map(({ id, program, binaryPath, source }) => [id, program, binaryPath, source]),
    [
      ["claude", "claude", null, "bundled"],
      ["codex", "codex", path, "bundled"],
    ],
  );
  const line = lineOf("codex", await machine.run(["adapters", "list"]));
  for (const part of [adapters[1].version, path, "bundled"]) assert.ok(line.includes(part), line);
});

test("the log goes to stdout as text, one line an entry whatever a user writes", async (t) => {
  const app = await startApp(t, { args: ["--log-level", "debug"] });
  await app.runTask(
    await app.workspace({ "Two\nlines": fail("Three\nmore\nlines") }, { maxFailures: 1 }),
    "Four\nlines",
  );
  await app.server.stop();
  for (const line of app.server.stdout.trimEnd().split("\n")) {
    assert.match(line, /^\[\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ\] \[(DEBUG|INFO|WARN|ERROR)\] \S/);
  }
  assert.equal(app.server.log, app.server.stdout);
});

test("the log can be JSON lines", async (t) => {
  const app = await startApp(t, { env: { MALAMAR_LOG_FORMAT: "json" } });
  const task = await app.runTask(await app.workspace({ A: fail() }, { maxFailures: 1 }));
  await app.server.stop();
  const entries = app.server.log
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
  for (const entry of entries)
    assert.deepEqual(Object.keys(entry).sort(), ["context", "level", "message", "timestamp"]);
  assert.ok(entries.some(({ context }) => Object.values(context).includes(task.id)));
  assert.ok(entries.every(({ level }) => !/debug/i.test(level)));
});
