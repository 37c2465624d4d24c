// Root may write anywhere, and only a mount makes a disk small enough to fill.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import {
  chmodSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  truncateSync,
  writeFileSync,
} from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import test from "node:test";
import {
  assertError,
  databaseFile,
  EventStream,
  hold,
  inTurn,
  isolate,
  Machine,
  peakMemory,
  prepareDataDirectory,
  query,
  review,
  StandIn,
  startApp,
  startServer,
  waitFor,
  within,
} from "../support/index.mjs";

const { smallDisk } = await isolate();

const serve = (machine, port = 0) => machine.run(["--port", `${port}`]);

/** Fills the small disk, and returns the function that frees it. */
function fillDisk(machine) {
  const ballast = join(smallDisk, "ballast");
  const free = () => rmSync(ballast, { force: true });
  machine.defer(free);
  assert.throws(() => writeFileSync(ballast, Buffer.alloc(64 << 20)), { code: "ENOSPC" });
  return free;
}

function folderOnSmallDisk(machine, name) {
  const folder = join(smallDisk, name);
  mkdirSync(folder);
  machine.defer(() => rmSync(folder, { recursive: true }));
  return folder;
}

function machineOnSmallDisk(t) {
  const machine = new Machine(t);
  machine.dataDir = folderOnSmallDisk(machine, "data");
  machine.env.MALAMAR_DATA_DIR = machine.dataDir;
  return machine;
}

test("on a full disk writes are refused, reads go on, and a finished run's answer waits for room", async (t) => {
  const app = await startApp(t, { machine: machineOnSmallDisk(t) });
  const task = await app.task(await app.workspace({ A: hold }));
  const run = await app.cli.waitForRun();
  const free = fillDisk(app.machine);

  const refused = await app.api.request("POST", `/tasks/${task.id}/comments`, { json: { content: "Refused" } });
  assertError(refused, 500, "INTERNAL_ERROR", /disk is full/);
  await run.shell("seq 10000");
  run.finish(review("Paid for"));
  await app.server.waitForLog(/\[ERROR\].*disk is full/);
  assert.equal((await app.read(task)).status, "in_progress");

  free();
  await app.waitForStatus(task, "in_review");
  assert.deepEqual(
    (await app.comments(task)).map(({ content }) => content),
    ["Paid for"],
  );
  assert.equal(app.cli.runs.length, 1);
  assert.deepEqual(query(app.server, "PRAGMA integrity_check"), [{ integrity_check: "ok" }]);
});

test("a server that is stopped on a full disk loses nothing, and one that cannot start there says why", async (t) => {
  const app = await startApp(t, { machine: machineOnSmallDisk(t) });
  const workspace = await app.workspace({ A: inTurn(hold, review("Resumed")) });
  const task = await app.task(workspace);
  await app.cli.waitForRun();
  const freeAfterStop = fillDisk(app.machine);
  assert.equal((await app.server.stop()).code, 0);
  freeAfterStop();
  await app.server.start();
  await app.waitForStatus(task, "in_review");

  await app.server.stop();
  const free = fillDisk(app.machine);
  const { code, stderr } = await serve(app.machine);
  assert.equal(code, 1);
  assert.match(stderr, /disk has room|disk space|No space/);
  free();
  await app.server.start();
  assert.deepEqual(await app.said(task, "agent"), ["Resumed"]);
});

test("an attachment that does not fit is refused, and takes up no room", async (t) => {
  const app = await startApp(t, { machine: machineOnSmallDisk(t) });
  const chat = await app.chat(await app.workspace());
  const form = new FormData();
  form.set("file", new Blob([Buffer.alloc(40 << 20)]), "large");
  const request = new Request(app.server.url, { method: "POST", body: form });
  const options = { raw: Buffer.from(await request.arrayBuffer()), headers: Object.fromEntries(request.headers) };
  assertError(await app.api.request("POST", `/chats/${chat.id}/attachments`, options), 500, "INTERNAL_ERROR", /space/);
  app.cli.onRun = { message: "Still here" };
  assert.deepEqual(
    (await app.ask(chat, "Hello")).map(({ role }) => role),
    ["user", "agent"],
  );
});

test("a full temp directory fails the run with the cause, and a retry succeeds once there is room", async (t) => {
  const machine = new Machine(t);
  const app = await startApp(t, { machine, args: ["--temp-dir", folderOnSmallDisk(machine, "temp")] });
  const workspace = await app.workspace({ A: review("Done") }, { retryDelaysSeconds: [0.1], maxFailures: 1000 });
  const free = fillDisk(machine);
  const task = await app.task(workspace);
  assert.match(await waitFor("a failure", async () => (await app.said(task, "system"))[0]), /No space/);
  free();
  await app.waitForStatus(task, "in_review");
  assert.deepEqual(await app.said(task, "agent"), ["Done"]);
});

test("an unwritable data directory stops the start with its path, and fails doctor", async (t) => {
  const app = await startApp(t);
  const { id } = await app.workspace();
  await app.server.stop();
  const { dataDir } = app.server;
  const setMode = (mode) => execFileSync("chmod", ["-R", mode, dataDir]);
  setMode("a-w");
  const [start, doctor] = [await serve(app.machine), await app.machine.run(["doctor"])];
  setMode("u+w");

  assert.deepEqual([start.code, doctor.code], [1, 1]);
  assert.match(start.stderr, new RegExp(`${dataDir}.*Permission denied`));
  assert.match(doctor.stdout, /✗ Data directory/i);
  await app.server.start();
  await app.api.get(`/workspaces/${id}`);
});

test("a data directory that becomes unwritable fails runs with the cause, until it is mended", async (t) => {
  const app = await startApp(t);
  const workspace = await app.workspace({ A: review("Done") }, { maxFailures: 1 });
  chmodSync(app.server.dataDir, 0o500);
  const task = await app.runTask(workspace);
  chmodSync(app.server.dataDir, 0o700);
  assert.match((await app.said(task, "system"))[0], /data directory.*Permission denied/);
  await app.comment(task, "Mended");
  await app.waitForStatus(task, "in_review");
  assert.deepEqual(await app.said(task, "agent"), ["Done"]);
});

test("a temp directory that vanishes costs one run, and is made again", async (t) => {
  const app = await startApp(t);
  const task = await app.task(await app.workspace({ A: inTurn(hold, review("Done")) }, { retryDelaysSeconds: [0] }));
  const run = await app.cli.waitForRun();
  rmSync(app.machine.tempDir, { recursive: true });
  run.finish(review("Lost with the folder"));
  await app.waitForStatus(task, "in_review");
  assert.deepEqual(
    (await app.comments(task)).map(({ content }) => content),
    [`CLI completed but output file was not created at ${run.outputPath}`, "Done"],
  );
});

const DAMAGE = {
  "its header overwritten": (bytes) => Buffer.from(bytes).fill("x", 0, 100),
  "its second half missing": (bytes) => bytes.subarray(0, bytes.length / 2),
  "every page but the first overwritten": (bytes) => Buffer.from(bytes).fill("x", 4096),
};

for (const [name, damage] of Object.entries(DAMAGE)) {
  test(`a database with ${name} stops the start and is left as it is, and a restored one works`, async (t) => {
    const server = await startServer(t);
    const { id } = await server.api.post("/workspaces", { title: "Kept" });
    await server.stop();
    const file = databaseFile(server);
    const good = readFileSync(file);
    writeFileSync(file, damage(good));

    const { code, stderr } = await serve(server.machine);
    assert.equal(code, 1);
    assert.match(stderr, new RegExp(`${file}.*damaged.*backup`));
    assert.ok(readFileSync(file).equals(damage(good)));
    writeFileSync(file, good);
    await server.start();
    await server.api.get(`/workspaces/${id}`);
  });
}

test("damage deep in the database gives an error that says so, and doctor finds it", async (t) => {
  const app = await startApp(t);
  const task = await app.runTask(await app.workspace({ A: review("Done") }));
  await app.server.stop();
  const [{ rootpage }] = query(app.server, "SELECT rootpage FROM sqlite_schema WHERE name = 'task_comments'");
  const file = databaseFile(app.server);
  writeFileSync(file, readFileSync(file).fill("x", (rootpage - 1) * 4096, rootpage * 4096));

  const doctor = await app.machine.run(["doctor"]);
  assert.equal(doctor.code, 1);
  assert.match(doctor.stdout, /✗ Database.*damaged/i);
  await app.server.start();
  assertError(await app.api.request("GET", `/tasks/${task.id}/comments`), 500, "INTERNAL_ERROR", /damaged.*backup/);
  assert.equal((await app.read(task)).status, "in_review");
});

test("a damaged compile cache is made again", async (t) => {
  const machine = new Machine(t);
  await prepareDataDirectory(machine.dataDir);
  const cache = join(machine.dataDir, "cache");
  for (const name of readdirSync(cache)) truncateSync(join(cache, name), statSync(join(cache, name)).size >> 1);
  const app = await startApp(t, { machine, firstLaunch: true });
  assert.deepEqual(await app.said(await app.runTask(await app.workspace({ A: review("Done") })), "agent"), ["Done"]);
});

test("while another program holds the database's lock, reads go on and a write is refused with the cause", async (t) => {
  const server = await startServer(t);
  const holder = spawn("sqlite3", [databaseFile(server)], { env: { PATH: process.env.PATH } });
  server.machine.defer(() => holder.kill());
  holder.stdin.write(".timeout 10000\nBEGIN IMMEDIATE;\nSELECT 'locked';\n");
  await within("the lock", once(holder.stdout, "data"));

  const write = server.api.request("POST", "/workspaces", { json: { title: "Refused" } });
  assert.deepEqual((await server.api.get("/workspaces")).workspaces, []);
  assertError(await write, 500, "INTERNAL_ERROR", /locked/);
  holder.stdin.end();
  await server.api.post("/workspaces", { title: "Taken" });
});

test("a port in use stops the start, names the way out, and starts no CLI", async (t) => {
  const app = await startApp(t);
  await app.task(await app.workspace({ A: hold }));
  await app.cli.waitForRun();
  await app.server.stop();
  const { port } = await StandIn.start(app.machine);
  const launches = app.cli.runs.length;
  const { code, stderr } = await serve(app.machine, port);
  assert.equal(code, 1);
  assert.match(stderr, new RegExp(`${port}.*in use.*--port`, "s"));
  assert.equal(app.cli.runs.length, launches);
});

test("a client that never reads its stream slows nothing, grows nothing and does not hold up a shutdown", async (t) => {
  const app = await startApp(t);
  const task = await app.task(await app.workspace({ A: hold }));
  const run = await app.cli.waitForRun();
  const flood = (mebibytes) => run.shell(`yes ${"x".repeat(1023)} | head -c ${mebibytes}M`);
  await flood(2);
  const before = peakMemory(app.server.pid);

  const stalled = [];
  for (let count = 0; count < 10; count++) {
    const [response] = await once(get(`${app.server.url}/api/events?watch=${task.id}`, { agent: false }), "response");
    stalled.push(response.on("error", () => {}));
  }
  const attentive = await app.server.events();
  await flood(40);
  run.finish(review());
  await attentive.waitFor("task.status_changed", (data) => data.newStatus === "in_review");
  const growth = peakMemory(app.server.pid) - before;
  assert.ok(growth < 24 << 20, `The server grew by ${growth} bytes`);

  const wokenUp = new EventStream(stalled[0]);
  await wokenUp.waitFor("run.output");
  await wokenUp.waitFor("task.status_changed", (data) => data.newStatus === "in_review");
  assert.equal((await app.server.stop()).code, 0);
});

test("the server carries on when the reader of its log goes away", async (t) => {
  const app = await startApp(t);
  app.server.closeLog();
  assert.deepEqual(await app.said(await app.runTask(await app.workspace({ A: review("Done") })), "agent"), ["Done"]);
});
