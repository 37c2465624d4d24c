import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { assertError, hold, query, StandIn, waitFor } from "../support/index.mjs";
import { addPerson, audit, PASSWORD, signIn, startTeam, tryPassword, withToken } from "./support.mjs";

const DAY = 86_400_000;

test("signing in with a password", async (t) => {
  const { app, ada, ben } = await startTeam(t);

  await t.test("sets a cookie that no script can read, and that https keeps to itself", async () => {
    const [cookie] = (await tryPassword(app.api, "Ben")).headers["set-cookie"];
    assert.match(cookie, /^malamar_session=[0-9a-f]{64}; Path=\/; Max-Age=\d+; HttpOnly; SameSite=Lax$/);
    const proxied = await tryPassword(app.api.withHeaders({ "x-forwarded-proto": "https" }), "Ben");
    assert.match(proxied.headers["set-cookie"][0], /; Secure$/);
  });

  await t.test("the cookie is found among others, and beside a proxy's own password", async () => {
    const headers = { cookie: `theme=é; malamar_session_2=x; ${ben.headers.cookie}`, authorization: "Basic YTpi" };
    assert.equal((await app.api.withHeaders(headers).get("/auth/session")).user.name, "Ben");
  });

  await t.test("no file and no log holds a password, a session or a token", async () => {
    const { token } = await withToken(ben);
    const files = readdirSync(app.server.dataDir).filter((name) => name.startsWith("malamar.db"));
    const kept = files.map((name) => readFileSync(join(app.server.dataDir, name), "latin1")).join("") + app.server.log;
    for (const secret of [PASSWORD, token.slice(8), ben.headers.cookie.split("=")[1]])
      assert.ok(!kept.includes(secret));
    assert.match(kept, /\$argon2id\$v=19\$m=19456,t=2,p=1\$/);
  });

  await t.test("guessing is slowed down, alike for a name that exists and one that does not", async () => {
    const cy = await addPerson(ada, "Cy");
    for (const name of ["Cy", "Nobody"]) {
      const guesses = await Promise.all(Array.from({ length: 8 }, () => tryPassword(app.api, name, "a guess")));
      assert.deepEqual(guesses.map(({ status }) => status).sort(), [401, 401, 401, 401, 401, 429, 429, 429]);
      const wrong = guesses.find(({ status }) => status === 401);
      assertError(wrong, 401, "UNAUTHORIZED", "The name or the password is wrong");
      assertError(await tryPassword(app.api, name.toUpperCase()), 429, "TOO_MANY_REQUESTS", /again in a minute/);
    }
    const failures = () => audit(ada, { action: "user.sign_in_failed" });
    const entries = await waitFor("the failures to be audited", failures, ({ length }) => length === 5);
    assert.deepEqual([...new Set(entries.map(({ subjectName }) => subjectName))], ["Cy"]);

    await cy.api.get("/feed");
    await signIn(app, "Ben");
    await ada.api.put(`/users/${cy.user.id}`, { password: "another password" });
    await signIn(app, "Cy", "another password");
  });

  await t.test("changing your password needs the current one, and signs out your other browsers", async () => {
    const [here, there] = [await addPerson(ada, "Di"), await signIn(app, "Di")];
    const change = (currentPassword) =>
      here.api.request("PUT", "/me/password", { json: { currentPassword, password: "another password" } });
    assertError(await change("a guess"), 400, "VALIDATION_ERROR", "currentPassword is wrong");
    assert.equal((await change(PASSWORD)).status, 200);
    await here.api.get("/feed");
    assertError(await there.api.request("GET", "/feed"), 401, "UNAUTHORIZED");
  });

  await t.test("a member cannot promote themselves", async () => {
    const me = await ben.api.put("/me", { isAdmin: true, githubLogin: "ada", email: "ben@example.com" });
    assert.deepEqual([me.isAdmin, me.githubLogin, me.email], [false, null, "ben@example.com"]);
  });

  await t.test("a session outlives a restart, and ends after 30 idle days, as a token does not", async () => {
    const script = await withToken(ben);
    await app.server.stop();
    const idle = ({ user }, days) => {
      const time = Date.now() - days * DAY;
      query(app.server, `UPDATE credentials SET created_at = 1, last_used_at = ${time} WHERE user_id = '${user.id}'`);
    };
    idle(ada, 29);
    idle(ben, 31);
    await app.server.start();
    await ada.api.get("/feed");
    await script.api.get("/feed");
    assertError(await ben.api.request("GET", "/feed"), 401, "UNAUTHORIZED");
  });
});

test("signing in succeeds while every queue is blocked", async (t) => {
  const { app, ada } = await startTeam(t, { args: ["--max-runs", "1"] });
  let stuck = 0;
  const silent = await StandIn.start(app.machine, () => {
    stuck++;
    return hold();
  });
  const mailgun = { apiKey: "key", domain: "example.com", from: "a@example.com", to: "b@example.com" };
  await ada.api.put("/settings", { webhook: { url: silent.url }, mailgun: { ...mailgun, baseUrl: silent.url } });
  await ada.runTask(await ada.workspace());
  const workspace = await ada.workspace({ Writer: hold });
  for (const summary of ["First", "Second"]) await ada.task(workspace, summary);
  await ada.send(await ada.chat(workspace, { agentId: workspace.agents[0].id }), "Hello");
  await app.cli.waitForRun(2);
  await waitFor("both senders to be stuck", () => stuck >= 2);

  const { api } = await signIn(app, "Ada");

  const { queues } = await api.get("/inspector");
  const lengths = Object.fromEntries(queues.map(({ name, total }) => [name, total]));
  assert.deepEqual(lengths, { tasks: 2, chats: 1, email: 1, webhook: 1 });
});
