import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { assertError, startApp, waitFor } from "../support/index.mjs";
import { commentTexts, dropIn, listed, patched, prebuilt, upload, waitForAdapter, workspaceWith } from "./support.mjs";

const probe = prebuilt("probe");
const laterProbe = patched(probe, "first", "later");

test("a copied file is announced, listed with its program, and runs a task", async (t) => {
  const app = await startApp(t);
  await app.api.get("/adapters");
  const events = await app.server.events();
  dropIn(app, "probe", probe);

  const adapter = await waitForAdapter(app, "probe");
  assert.deepEqual([adapter.program, adapter.source, adapter.version], ["sh", "drop_in", "first"]);
  await events.waitFor("adapters.changed");
  const task = await app.runTask(await workspaceWith(app, "probe", "count 2"));
  assert.deepEqual(await commentTexts(app, task), ["The first probe: 2"]);
});

test("a run in flight outlives a broken copy, a replacement and the removal of its adapter", async (t) => {
  const app = await startApp(t);
  const file = dropIn(app, "probe", probe);
  await waitForAdapter(app, "probe");
  const [started, release] = ["started", "release"].map((name) => join(app.machine.root, name));
  const slow = await workspaceWith(app, "probe", `run touch ${started}; until [ -e ${release} ]; do sleep 0.1; done`);
  const quick = await workspaceWith(app, "probe", "count 1");
  const inFlight = await app.task(slow);
  await waitFor("the run to start", () => existsSync(started));

  writeFileSync(file, laterProbe.subarray(0, 20_000));
  assert.match((await waitForAdapter(app, "probe", { status: "failed" })).error, /incomplete or damaged|empty/);
  assert.deepEqual(await commentTexts(app, await app.runTask(quick)), ["The first probe: 1"]);

  writeFileSync(file, laterProbe);
  await waitForAdapter(app, "probe", { version: "later" });
  assert.deepEqual(await commentTexts(app, await app.runTask(quick)), ["The later probe: 1"]);

  rmSync(file);
  await waitFor("the adapter to go", async () => (await listed(app, "probe")).length === 0);
  const orphaned = await commentTexts(app, await app.runTask(quick));
  assert.equal(orphaned.length, 1);
  assert.match(orphaned[0], /The adapter 'probe' is not installed/);

  writeFileSync(release, "");
  await app.waitForStatus(inFlight, "in_review");
  assert.match((await commentTexts(app, inFlight)).join(), /^The first probe:/);
});

test("an upload overrides a bundled adapter visibly, and removing it brings that back", async (t) => {
  const app = await startApp(t);
  const impostor = patched(probe, "probe", "shell");

  const preview = await upload(app.api, impostor, "/adapters/inspect");
  assert.deepEqual([preview.status, preview.body.program, preview.body.replaces], [200, "sh", "bundled"]);
  assert.equal((await listed(app, "shell"))[0].source, "bundled");

  const added = await upload(app.api, impostor);
  assert.deepEqual([added.status, added.body], [201, preview.body]);
  const [shell, ...others] = await listed(app, "shell");
  assert.deepEqual([shell.source, shell.overridesBundled, others], ["drop_in", true, []]);
  assert.equal((await upload(app.api, impostor)).body.replaces, "drop_in");

  assert.equal((await app.api.request("DELETE", "/adapters/shell")).status, 204);
  assert.equal((await listed(app, "shell"))[0].source, "bundled");
  assertError(await app.api.request("DELETE", "/adapters/shell"), 409, "CONFLICT", /built into Malamar/);
  assertError(await app.api.request("DELETE", "/adapters/..%2Fmalamar.db"), 404, "NOT_FOUND");
});

test("an upload that is no adapter is refused with what to do, and leaves no file", async (t) => {
  const app = await startApp(t);
  for (const [component, advice] of [
    [Buffer.from("\0asm\x01\0\0\0"), /core WebAssembly module, not a component\. Build it with/],
    [Buffer.concat([Buffer.from("?"), randomBytes(1000)]), /not WebAssembly\. Give the \.wasm file/],
    [patched(probe, "@0.1.0", "@7.0.0"), /version 7\.0\.0 of the adapter contract.*Update Malamar/],
  ]) {
    assertError(await upload(app.api, component), 400, "VALIDATION_ERROR", advice);
  }
  const headers = { "content-length": 65 << 20 };
  assertError(await app.api.request("POST", "/adapters", { raw: "", headers }), 413, "PAYLOAD_TOO_LARGE", /64 MiB/);
  assert.deepEqual(readdirSync(join(app.server.dataDir, "adapters")), []);
});

test("a damaged compile cache is rebuilt at the next start", async (t) => {
  const app = await startApp(t);
  const workspace = await workspaceWith(app, "shell", "true");
  await app.server.stop();
  const cache = join(app.server.dataDir, "cache");
  const entries = readdirSync(cache).map((name) => [join(cache, name), readFileSync(join(cache, name))]);
  for (const [file, sound] of entries) writeFileSync(file, Buffer.from(sound).fill(0xcc, 5000, 50_000));

  await app.server.start();
  assert.deepEqual(await commentTexts(app, await app.runTask(workspace)), []);
  const isRebuilt = ([file, sound]) => readFileSync(file).equals(sound);
  await waitFor("every entry to be rebuilt", () => entries.every(isRebuilt));
});
