import assert from "node:assert/strict";
import { readdirSync, statSync } from "node:fs";
import test from "node:test";
import { App, databaseFile, PATIENCE, peakMemory, startServer, waitFor } from "../support/index.mjs";
import { SCALE } from "./random.mjs";

const RUNS_PER_ROUND = 100;
const ROUNDS = 4 * SCALE;

test(`${ROUNDS * RUNS_PER_ROUND} runs leave no memory, open file, process or folder behind`, async (t) => {
  const app = new App(await startServer(t));
  const { pid } = app.server;
  const workspaces = [];
  for (let count = 0; count < 4; count++) {
    const workspace = await app.workspace({}, { maxPasses: RUNS_PER_ROUND / 4 });
    await app.agent(workspace, "Grumbler", null, { cliType: "shell", instruction: "seq 200; exit 1" });
    workspaces.push(workspace);
  }
  const round = async () => {
    const stream = await app.server.events();
    for (const task of await Promise.all(workspaces.map((workspace) => app.task(workspace)))) {
      assert.equal((await app.waitForStatus(task, "in_review", 2 * PATIENCE)).loop.passes, RUNS_PER_ROUND / 4);
    }
    stream.close();
  };
  const openFiles = () => readdirSync(`/proc/${pid}/fd`).length;

  await round();
  const before = { memory: peakMemory(pid), files: openFiles() };
  for (let count = 0; count < ROUNDS; count++) await round();

  // Pools of readers and keepers may still have filled up, and so may the caches of pages and of recent events.
  await waitFor("files to be closed", openFiles, (files) => files <= before.files + 12);
  const growth = peakMemory(pid) - before.memory;
  assert.ok(growth < 24 << 20, `The server grew by ${growth} bytes`);
  assert.ok(app.machine.processes().length <= 12);
  assert.ok(statSync(`${databaseFile(app.server)}-wal`).size < 64 << 20);
  const strays = () => readdirSync(app.machine.tempDir).filter((name) => !name.startsWith("malamar_task_"));
  await waitFor("the runs' folders to go", strays, (left) => left.length === 0);
  t.diagnostic(`Peak memory grew by ${growth >> 10} KiB, and open files from ${before.files} to ${openFiles()}`);
});
