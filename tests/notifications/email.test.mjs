import assert from "node:assert/strict";
import { test } from "node:test";
import { assertError, fail, hold, query, review, skip, startApp, startServer, waitFor } from "../support/index.mjs";
import { CREDENTIALS, KEY, queued, startMailgun, waitForEmptyQueue } from "./support.mjs";

test("the test email is sent while the caller waits, and no failure shows the key", async (t) => {
  const server = await startServer(t);
  const { api } = server;
  const send = () => api.request("POST", "/settings/test-email");
  await api.put("/settings", { mailgun: { domain: "mg.example.com" } });
  const missing = "These settings are missing: mailgun.apiKey, mailgun.from, mailgun.to";
  assertError(await send(), 400, "VALIDATION_ERROR", missing);

  const mailgun = await startMailgun(server);
  assert.deepEqual((await send()).body, { success: true });
  assert.deepEqual(mailgun.emails, [
    {
      from: "Malamar <bot@mg.example.com>",
      to: "me@example.com",
      subject: "Malamar Test Email",
      text: "This is a test email from Malamar. If you received this, your email notifications are configured correctly.",
    },
  ]);

  await api.put("/settings", { mailgun: { apiKey: "key-wrong" } });
  assertError(await send(), 400, "EMAIL_FAILED", /^Mailgun error: 401 Unauthorized: Forbidden\. Check .* region\.$/);
  await api.put("/settings", { mailgun: { apiKey: KEY } });
  mailgun.handler = ({ headers }) => ({ status: 400, json: { message: `Bad ${KEY}\nin ${headers.authorization}` } });
  assertError(await send(), 400, "EMAIL_FAILED", "Mailgun error: 400 Bad Request: Bad ******** in Basic ********");
  mailgun.handler = () => ({ status: 502, text: "x".repeat(1 << 20) });
  assertError(await send(), 400, "EMAIL_FAILED", /^Mailgun error: 502 Bad Gateway: x{299}…$/);
  await mailgun.pause();
  assertError(await send(), 400, "EMAIL_FAILED", /^Mailgun error: Connection refused/);
  assert.equal((await api.get("/settings")).mailgun.apiKey, "********");
});

test("plain http works on a machine without certificates", async (t) => {
  const server = await startServer(t, { env: { SSL_CERT_FILE: "/dev/null", SSL_CERT_DIR: "/nonexistent" } });
  await startMailgun(server);
  assert.deepEqual(await server.api.post("/settings/test-email"), { success: true });
});

test("one email is sent for each stop that the workspace asks about", async (t) => {
  const app = await startApp(t);
  const mailgun = await startMailgun(app);
  await app.api.put("/settings", { publicUrl: "https://malamar.example/" });
  const failing = { maxFailures: 2, retryDelaysSeconds: [0] };

  const writing = await app.workspace({ Writer: review("Terminé & 完了") }, { title: "Blog" });
  const task = await app.runTask(writing, "Café\r\nBcc: x@example.com");
  await app.runTask(await app.workspace({ Coder: fail("Out of cheese") }, failing), "Breaks");
  await app.runTask(await app.workspace({ Writer: skip() }, { notifyOnInReview: false }), "Muted");
  await app.runTask(await app.workspace({ Coder: fail() }, { ...failing, notifyOnError: false }), "Muted failure");
  await app.cancel(await app.task(await app.workspace({ Slow: hold }), "Cancelled"));
  app.cli.onRun = () => ({ message: "Hello" });
  await app.ask(await app.chat(writing), "Hi");
  await waitForEmptyQueue(app);

  const [ready, failed, ...more] = mailgun.emails;
  assert.equal(ready.subject, "Ready for review: Café  Bcc: x@example.com");
  assert.equal(ready.text, `Workspace: Blog\n\nWriter: Terminé & 完了\n\nhttps://malamar.example/tasks/${task.id}`);
  assert.equal(failed.subject, "Failed: Breaks");
  assert.match(failed.text, /CLI exited with code 1\. Out of cheese/);
  assert.deepEqual(more, []);
});

test("with Mailgun down no task waits, and each email goes out once when it returns, across a crash", async (t) => {
  const app = await startApp(t, { args: ["--log-level", "debug"] });
  const mailgun = await startMailgun(app);
  const workspace = await app.workspace({ Writer: skip() });
  const working = mailgun.handler;
  mailgun.handler = () => undefined;
  await app.runTask(workspace, "First");
  await mailgun.waitForRequest();
  await app.runTask(workspace, "Second");
  assert.equal(mailgun.requests.length, 1, "the first request is still open");

  await mailgun.pause();
  await app.server.waitForLog(/Cannot send a notification yet/);
  await app.server.restart("SIGKILL");
  assert.equal(queued(app).length, 2);
  mailgun.handler = working;
  await mailgun.resume();
  await waitForEmptyQueue(app);

  const subjects = mailgun.emails.map(({ subject }) => subject).sort();
  assert.deepEqual(subjects, ["Ready for review: First", "Ready for review: Second"]);
  const shown = app.machine.log + JSON.stringify(query(app.machine, "SELECT * FROM audit_log"));
  for (const secret of [KEY, CREDENTIALS]) assert.ok(!shown.includes(secret));
});

test("a refused email waits as long as it is told, blocks no other, and is given up after three days", async (t) => {
  const app = await startApp(t);
  const mailgun = await startMailgun(app);
  const workspace = await app.workspace({ Writer: skip() });
  const working = mailgun.handler;
  const refusal = { status: 429, headers: { "retry-after": "3000" }, json: { message: `Slow down, ${KEY}` } };
  mailgun.handler = (request) => (request.text.includes("Refused") ? refusal : working(request));
  const waitForFailures = (count) =>
    waitFor(`failure ${count}`, () => queued(app).find(({ failures }) => failures === count));

  await app.runTask(workspace, "Refused");
  const { due_at, created_at } = await waitForFailures(1);
  assert.ok(due_at - created_at >= 3_000_000);
  await app.runTask(workspace, "Accepted");
  await waitForFailures(2);
  assert.equal(mailgun.emails[0].subject, "Ready for review: Accepted");

  query(app.machine, "UPDATE notification_queue SET created_at = created_at - 3 * 86400000");
  await app.api.put("/settings", { mailgun: { to: "other@example.com" } });
  await app.server.waitForLog(/Gave up on notifications/);
  assert.deepEqual(queued(app), []);
  assert.match(app.server.log, /Slow down, \*{8}/);
});
