import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { Readable } from "node:stream";
import test from "node:test";
import { assertError, hold, peakMemory, startApp, waitFor } from "../support/index.mjs";

const GIB = 2 ** 30;
const BOUNDARY = "attachment-boundary";

function upload(app, chat, name, chunks, field = "file") {
  async function* body() {
    yield `--${BOUNDARY}\r\nContent-Disposition: form-data; name="${field}"; filename="${name}"\r\n\r\n`;
    yield* chunks;
    yield `\r\n--${BOUNDARY}--\r\n`;
  }
  const headers = { "content-type": `multipart/form-data; boundary=${BOUNDARY}` };
  return app.api.request("POST", `/chats/${chat.id}/attachments`, { raw: Readable.from(body()), headers });
}

function* zeros(bytes) {
  const chunk = Buffer.alloc(1 << 20);
  for (let left = bytes; left > 0; left -= chunk.length) yield chunk.subarray(0, left);
}

/** Every file on the machine whose path has the chat's id in it. */
function filesOf(app, chat) {
  const paths = readdirSync(app.machine.root, { recursive: true }).filter((path) => path.includes(chat.id));
  return paths
    .map((path) => join(app.machine.root, path))
    .filter((path) => statSync(path, { throwIfNoEntry: false })?.isFile());
}

async function startChat(t) {
  const app = await startApp(t);
  return { app, chat: await app.chat(await app.workspace()) };
}

test("an attachment is noted, given to the agent, replaced by its namesake and removed with the chat", async (t) => {
  const { app, chat } = await startChat(t);
  assert.equal((await upload(app, chat, "notes.txt", ["First"])).status, 201);
  assert.equal((await upload(app, chat, "notes.txt", ["Second"])).status, 201);
  const [path, ...others] = filesOf(app, chat);
  assert.deepEqual([readFileSync(path, "utf8"), others], ["Second", []]);
  const notes = await app.waitForAnswer(chat);
  assert.deepEqual(
    notes.map(({ role, message }) => [role, message.includes("notes.txt")]),
    [
      ["system", true],
      ["system", true],
    ],
  );

  app.cli.onRun = { message: "Read" };
  await app.ask(chat, "Look");
  assert.equal(app.cli.runs.length, 1);
  assert.ok(app.cli.runs[0].input.includes(path));
  assert.equal((await app.api.request("GET", `/chats/${chat.id}/attachments/notes.txt`)).status, 404);

  await app.api.delete(`/chats/${chat.id}`);
  await waitFor("the attachment to go", () => !existsSync(path));
});

test("whatever its name, an attachment lands in the chat's folder", async (t) => {
  const { app, chat } = await startChat(t);
  await upload(app, chat, "plain", ["plain"]);
  const folder = dirname(filesOf(app, chat)[0]);
  const names = {
    "../../x": "x",
    [join(app.machine.root, "absolute")]: "absolute",
    "..\\\\..\\\\windows.txt": "windows.txt",
    "résumé 履歴書 سيرة 🦑.pdf": "résumé 履歴書 سيرة 🦑.pdf",
  };
  for (const [sent, stored] of Object.entries(names)) {
    assert.equal((await upload(app, chat, sent, [sent])).status, 201, sent);
    assert.equal(readFileSync(join(folder, stored), "utf8"), sent);
  }
  for (const sent of ["..", ".", "", "a/", `${"長".repeat(200)}.txt`]) {
    const reply = await upload(app, chat, sent, ["odd"]);
    if (reply.status !== 201) assertError(reply, 400, "VALIDATION_ERROR", /name/);
  }
  assert.deepEqual([...new Set(filesOf(app, chat).map(dirname))], [folder]);
});

test("an upload with no file, or one that breaks off, changes nothing", async (t) => {
  const { app, chat } = await startChat(t);
  await upload(app, chat, "notes.txt", ["Whole"]);
  const before = filesOf(app, chat);
  assertError(await upload(app, chat, "notes.txt", ["Other"], "picture"), 400, "VALIDATION_ERROR", /file/);
  const path = `/chats/${chat.id}/attachments`;
  assertError(await app.api.request("POST", path, { json: {} }), 400, "VALIDATION_ERROR");
  const raw = `--b\r\nContent-Disposition: form-data; name="file"; filename="notes.txt"\r\n\r\n${"Half".repeat(50_000)}`;
  const headers = { "content-type": "multipart/form-data; boundary=b" };
  assertError(await app.api.request("POST", path, { raw, headers }), 400, "VALIDATION_ERROR");

  assert.deepEqual(filesOf(app, chat), before);
  assert.equal(readFileSync(before[0], "utf8"), "Whole");
  assert.equal((await app.messages(chat)).length, 1);
});

test("an upload that a crash cuts off takes up no room after a restart", async (t) => {
  const { app, chat } = await startChat(t);
  async function* neverEnding() {
    yield "The start of a file".repeat(10_000);
    await hold();
  }
  const sending = assert.rejects(upload(app, chat, "notes.txt", neverEnding()));
  const parts = () => {
    const paths = readdirSync(app.server.dataDir, { recursive: true }).map((path) => join(app.server.dataDir, path));
    return paths.filter((path) => statSync(path).isFile() && readFileSync(path).includes("The start of a file"));
  };
  await waitFor("a part on the disk", () => parts().length > 0);
  await app.server.restart("SIGKILL");
  await sending;
  assert.deepEqual(parts(), []);
});

test("1 GiB is taken without growing memory, and a byte more is refused", async (t) => {
  const { app, chat } = await startChat(t);
  await upload(app, chat, "large", ["Warming up"]);
  const before = peakMemory(app.server.pid);
  assert.equal((await upload(app, chat, "large", zeros(GIB))).status, 201);
  assert.deepEqual(
    filesOf(app, chat).map((path) => statSync(path).size),
    [GIB],
  );
  const growth = peakMemory(app.server.pid) - before;
  assert.ok(growth < 32 << 20, `The server grew by ${growth} bytes`);

  await upload(app, chat, "large", ["Small"]);
  assertError(await upload(app, chat, "large", zeros(GIB + 1)), 413, "PAYLOAD_TOO_LARGE", /1 GiB/);
  assert.deepEqual(
    filesOf(app, chat).map((path) => statSync(path).size),
    [5],
  );
});
