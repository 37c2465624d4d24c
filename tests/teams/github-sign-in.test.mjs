import assert from "node:assert/strict";
import { test } from "node:test";
import { Api, assertError } from "../support/index.mjs";
import { CLIENT, startGithubOauth } from "./github-oauth.mjs";
import { audit, cookieOf, startTeam, tryPassword } from "./support.mjs";

test("signing in with GitHub", async (t) => {
  const { app, ada } = await startTeam(t);
  const github = await startGithubOauth(app.machine, () => `${app.server.url}/api/auth/github/callback`);

  /** Goes as far as GitHub's redirect, and gives it with the browser's cookie. */
  async function begin(account) {
    github.account = account;
    const start = await app.api.request("GET", "/auth/github");
    const page = new URL(start.headers.location);
    assert.equal(page.origin, github.url);
    const approval = await new Api(() => github.url).request("GET", page.pathname + page.search, { prefix: "" });
    return { page, back: new URL(approval.headers.location), cookie: cookieOf(start, "malamar_github") };
  }

  /** Gives the name that the browser is then signed in under, or else the page that it is sent to. */
  async function finish({ back, cookie }) {
    const reply = await app.api.request("GET", back.pathname + back.search, { prefix: "", headers: { cookie } });
    assert.equal(reply.status, 303);
    if (!cookieOf(reply)) return reply.headers.location;
    return (await app.api.withHeaders({ cookie: cookieOf(reply) }).get("/auth/session")).user.name;
  }

  const signInAs = async (account) => finish(await begin(account));
  const octocat = { id: 583231, login: "Octocat" };

  await t.test("is offered once it is set up, and its secret is never shown", async () => {
    assertError(await app.api.request("GET", "/auth/github"), 409, "CONFLICT", /not set up/);
    const settings = await ada.api.put("/settings", { githubSignIn: { ...CLIENT, baseUrl: github.url } });
    assert.equal(settings.githubSignIn.clientSecret, "********");
    assert.equal((await app.api.get("/auth/session")).offersGithub, true);
    assert.equal((await begin(octocat)).page.searchParams.has("scope"), false);
  });

  await t.test("works only for someone whom an admin has let in", async () => {
    assert.equal(await signInAs(octocat), "/?signInError=not_let_in");
    assert.equal(await signInAs({ id: 2, login: "Ada" }), "/?signInError=not_let_in");
    await ada.api.post("/users", { name: "Cy", githubLogin: "octocat" });
    assert.equal(await signInAs(octocat), "Cy");
    const [entry] = await audit(ada, { action: "user.signed_in" });
    assert.deepEqual([entry.actorName, entry.details], ["Cy", { method: "github" }]);
    assertError(await tryPassword(app.api, "Cy", ""), 401, "UNAUTHORIZED");
  });

  await t.test("follows the account through a rename, and not the login to its next holder", async () => {
    assert.equal(await signInAs({ id: 99, login: "octocat" }), "/?signInError=not_let_in");
    assert.equal(await signInAs({ ...octocat, login: "renamed" }), "Cy");
    assert.equal((await ada.api.get("/users")).users.at(-1).githubLogin, "renamed");
  });

  await t.test("refuses a reply that this browser did not ask for, or that has been used", async () => {
    const [mine, theirs] = [await begin(octocat), await begin(octocat)];
    assert.equal(await finish({ ...theirs, cookie: mine.cookie }), "/?signInError=expired");
    assert.equal(await finish({ ...theirs, cookie: "" }), "/?signInError=expired");
    assert.equal(await finish(mine), "Cy");
    assert.equal(await finish(mine), "/?signInError=failed");
    await app.server.waitForLog(/GitHub refused: The code passed is incorrect or expired/);
  });

  await t.test("says so when the user refuses, or GitHub is down", async () => {
    assert.equal(await signInAs(null), "/?signInError=denied");
    const attempt = await begin(octocat);
    await github.pause();
    assert.equal(await finish(attempt), "/?signInError=failed");
    await app.server.waitForLog(/Cannot reach GitHub/);
    await github.resume();
  });

  await t.test("returns to the public URL, if there is one", async () => {
    await ada.api.put("/settings", { publicUrl: "https://malamar.example.com/" });
    const attempt = await begin(octocat);
    assert.match(attempt.back.href, /^https:\/\/malamar.example.com\/api\/auth\/github\/callback\?/);
    assert.equal(await finish(attempt), "Cy");
  });

  await t.test("ends when an admin gives the account another login", async () => {
    const cy = (await ada.api.get("/users")).users.at(-1);
    await ada.api.put(`/users/${cy.id}`, { githubLogin: "someone-else" });
    assert.equal(await signInAs(octocat), "/?signInError=not_let_in");
    assert.equal(await signInAs({ id: 7, login: "someone-else" }), "Cy");
  });
});
