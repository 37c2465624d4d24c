import assert from "node:assert/strict";
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { Machine, prepareDataDirectory, repositoryRoot, startApp, waitFor } from "../support/index.mjs";
import { listed, prebuiltPath, waitForAdapter } from "./support.mjs";

test("add and remove reach a running server, and add shows the program", async (t) => {
  const app = await startApp(t);
  const added = await app.server.run(["adapters", "add", prebuiltPath("qwen")]);
  assert.equal(added.code, 0, added.stderr);
  assert.match(added.stdout, /Program +qwen/);
  await waitForAdapter(app, "qwen");

  assert.equal((await app.server.run(["adapters", "remove", "qwen"])).code, 0);
  await waitFor("the adapter to go", async () => (await listed(app, "qwen")).length === 0);
  const again = await app.server.run(["adapters", "remove", "qwen"]);
  assert.deepEqual([again.code, /not found/.test(again.stderr)], [1, true], again.stderr);
});

test("inspect, and an add that is refused, create nothing", async (t) => {
  const machine = new Machine(t);
  const inspected = await machine.run(["adapters", "inspect", prebuiltPath("qwen"), "--json"]);
  assert.deepEqual(JSON.parse(inspected.stdout).statePaths, [".qwen"]);

  const refused = await machine.run(["adapters", "add", machine.file("core.wasm", "\0asm\x01\0\0\0")]);
  assert.equal(refused.code, 1);
  assert.match(refused.stderr, /core\.wasm.*not a component/);
  assert.match((await machine.run(["adapters", "add", "nowhere.wasm"])).stderr, /nowhere\.wasm.*cannot be read/);
  assert.equal(existsSync(machine.dataDir), false);
});

test("inspect takes the id of an installed adapter too", async (t) => {
  const machine = new Machine(t);
  await prepareDataDirectory(machine.dataDir);
  const { stdout } = await machine.run(["adapters", "inspect", "claude"]);
  assert.match(stdout, /Program +claude/);
  assert.match(stdout, /claude -p --output-format stream-json/);
});

test("every bundled adapter passes `adapters test`", async (t) => {
  const machine = new Machine(t);
  await prepareDataDirectory(machine.dataDir);
  for (const name of ["claude", "codex", "gemini", "opencode", "acp", "shell"]) {
    const recordings = join(repositoryRoot, `adapters/${name}/recordings`);
    const { code, stdout, stderr } = await machine.run([
      "adapters",
      "test",
      prebuiltPath(name),
      "--recordings",
      recordings,
    ]);
    assert.equal(code, 0, stdout + stderr);
    for (const file of readdirSync(recordings).filter((file) => file.endsWith(".json"))) {
      assert.ok(stdout.includes(`✓ recording ${file.slice(0, -".json".length)}\n`), `${name} ${file}`);
    }
  }
});

test("`adapters test` points at a difference, and --update accepts it", async (t) => {
  const machine = new Machine(t);
  await prepareDataDirectory(machine.dataDir);
  const recordings = machine.folder("recordings");
  for (const file of ["ok.stdout", "ok.json"]) {
    cpSync(join(repositoryRoot, "adapters/opencode/recordings", file), join(recordings, file));
  }
  const output = join(recordings, "ok.stdout");
  writeFileSync(output, readFileSync(output, "utf8").replace("I will read", "I shall read"));
  const command = ["adapters", "test", prebuiltPath("opencode"), "--recordings", recordings];

  const failed = await machine.run(command);
  assert.equal(failed.code, 1);
  assert.match(failed.stdout, /✗ recording ok: expected\.events\[1\]\.text is "I will read.*gave "I shall read/);
  assert.equal((await machine.run([...command, "--update"])).code, 0);
  assert.equal((await machine.run(command)).code, 0);

  const empty = await machine.run([
    "adapters",
    "test",
    prebuiltPath("opencode"),
    "--recordings",
    machine.folder("empty"),
  ]);
  assert.deepEqual([empty.code, /no recordings/.test(empty.stderr)], [1, true], empty.stderr);
});

test("new refuses a bad name, and a folder that exists", async (t) => {
  const machine = new Machine(t);
  assert.match((await machine.run(["adapters", "new", "../Up"])).stderr, /lower-case letters/);
  const kept = machine.file("home/taken/README.md", "mine");
  const { code, stderr } = await machine.run(["adapters", "new", "taken"]);
  assert.deepEqual([code, /already exists/.test(stderr), readFileSync(kept, "utf8")], [1, true, "mine"]);
});
