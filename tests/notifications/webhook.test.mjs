import assert from "node:assert/strict";
import { test } from "node:test";
import { assertError, review, StandIn, skip, startApp } from "../support/index.mjs";
import { queued, startMailgun, waitForEmptyQueue } from "./support.mjs";

const TOPIC = "/hooks/very-secret-topic";

test("each service gets the form that it reads, and an agent's text pings nobody", async (t) => {
  const app = await startApp(t);
  const hook = await StandIn.start(app.machine);
  const said = `<!channel> & @everyone ${"界".repeat(3000)}`;
  const workspace = await app.workspace({ Writer: review(said) }, { title: "題".repeat(255) });
  const summary = "é".repeat(255);
  const title = `Ready for review: ${summary}`;
  const sentAs = async (format) => {
    const url = `${hook.url.replace("//", "//me:pass@")}${TOPIC}?auth=abc`;
    await app.api.put("/settings", { webhook: { url, format }, publicUrl: "https://malamar.example" });
    const task = await app.runTask(workspace, summary);
    await waitForEmptyQueue(app);
    const request = hook.requests.at(-1);
    assert.deepEqual([request.method, request.path], ["POST", TOPIC]);
    return { ...request, task, link: `https://malamar.example/tasks/${task.id}` };
  };

  const ntfy = await sentAs("auto");
  const parameters = Object.fromEntries(new URL(ntfy.url, hook.url).searchParams);
  assert.deepEqual(parameters, { auth: "abc", title, click: ntfy.link });
  assert.equal(ntfy.headers.authorization, `Basic ${btoa("me:pass")}`);
  assert.match(ntfy.text, /^Workspace: 題+\n\nWriter: <!channel> & @everyone 界+$/);
  assert.ok(ntfy.bytes.length < 4096);

  const slack = await sentAs("slack");
  assert.ok(JSON.parse(slack.text).text.startsWith(`${title}\n${slack.link}\n`));
  assert.match(JSON.parse(slack.text).text, /Writer: &lt;!channel&gt; &amp; @everyone/);

  const discord = await sentAs("discord");
  const { content, allowed_mentions } = JSON.parse(discord.text);
  assert.deepEqual([content.length, allowed_mentions], [2000, { parse: [] }]);
  assert.ok(content.startsWith(`${title}\n${discord.link}\n`));

  const json = await sentAs("json");
  const { reason, taskId, workspaceId, link } = JSON.parse(json.text);
  assert.deepEqual([reason, taskId, workspaceId, link], ["finished", json.task.id, workspace.id, json.link]);
  assert.equal(hook.requests.length, 4);
});

test("a webhook's failures name the cause but not the URL, and hold up no email", async (t) => {
  const app = await startApp(t, { args: ["--log-level", "debug"] });
  const hook = await StandIn.start(app.machine);
  const send = () => app.api.request("POST", "/settings/test-webhook");
  assertError(await send(), 400, "VALIDATION_ERROR", "These settings are missing: webhook.url");
  await app.api.put("/settings", { webhook: { url: `${hook.url}${TOPIC}` } });
  assert.deepEqual((await send()).body, { success: true });
  assert.equal(hook.requests[0].url, `${TOPIC}?title=Malamar+Test+Message`);

  hook.handler = ({ method }) => (method === "POST" ? { status: 301, headers: { location: "/" } } : { text: "ok" });
  assertError(await send(), 400, "WEBHOOK_FAILED", /301 Moved Permanently: the address redirects/);
  hook.handler = ({ path }) => ({ status: 404, text: `Cannot POST ${path}` });
  assertError(await send(), 400, "WEBHOOK_FAILED", "Webhook error: 404 Not Found: Cannot POST ********");
  await hook.pause();
  assertError(await send(), 400, "WEBHOOK_FAILED", /^Webhook error: Connection refused \(os error \d+\)$/);

  const mailgun = await startMailgun(app);
  await app.runTask(await app.workspace({ Writer: skip() }));
  await mailgun.waitForRequest();
  await app.server.waitForLog(/Cannot send a notification yet/);
  assert.ok(queued(app).some(({ channel }) => channel === "webhook"));
  await app.api.put("/settings", { webhook: null });
  await waitForEmptyQueue(app);
  assert.doesNotMatch(app.machine.log, /very-secret/);
});
