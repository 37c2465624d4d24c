import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { assertError, hold, startApp, waitFor } from "../support/index.mjs";
import { GitHub, TOKEN } from "./stand-in.mjs";
import { connect, pullsOf, repositoryOf, settled, statusOf, sync, waitForGithub } from "./support.mjs";

const SERVER_ERROR = { status: 502, text: "<html>Bad gateway</html>" };

test("the sync", async (t) => {
  const app = await startApp(t);
  const github = await GitHub.start(app.machine);
  const numbers = async (repository, query) =>
    (await pullsOf(app, repository, query)).map(({ number }) => number).sort((left, right) => left - right);
  const withPulls = (name, count) => {
    const repository = github.addRepository(name, { hasCode: false });
    while (repository.pulls.length < count) repository.addPull();
    return repository;
  };
  const isPage = ({ path, query }, end, number) => path.endsWith(end) && query.get("page") === String(number);
  t.afterEach(() => Object.assign(github, { intercept: () => {}, largestPage: 2 }));
  const shop = withPulls("acme/shop", 5);

  await t.test("sends nothing until there is a token, and refuses bad settings", async () => {
    await app.api.put("/settings", { github: { baseUrl: github.baseUrl } });
    assertError(await app.api.request("POST", "/github/sync"), 409, "CONFLICT", /not connected/);
    const json = { github: { baseUrl: "https://me:secret@example.com", token: "two words" } };
    assertError(await app.api.request("PUT", "/settings", { json }), 400, "VALIDATION_ERROR", /baseUrl.*token/);
    await app.server.restart();
    assert.deepEqual([(await statusOf(app)).isConnected, github.requests], [false, []]);
    assert.deepEqual((await app.api.get("/repositories")).repositories, []);
  });

  await t.test("follows pages", async () => {
    for (const name of ["acme/b", "acme/a"]) withPulls(name, 0);
    await connect(app, github);
    await settled(app);
    const { repositories } = await app.api.get("/repositories");
    const counts = repositories.map(({ fullName, openPullRequests }) => `${fullName} ${openPullRequests}`);
    assert.deepEqual(counts, ["acme/a 0", "acme/b 0", "acme/shop 5"]);
    assert.deepEqual(await numbers(shop), [1, 2, 3, 4, 5]);
  });

  await t.test("finds a page that appears behind a full one that has not changed", async () => {
    github.largestPage = 100;
    const full = withPulls("acme/full", 100);
    await sync(app);
    full.addPull();
    await sync(app);
    assert.equal((await repositoryOf(app, full)).openPullRequests, 101);
    full.pulls.length = 0;
    await sync(app);
    assert.equal((await repositoryOf(app, full)).openPullRequests, 0);
  });

  await t.test("is searched by title, number and reviewer", async () => {
    shop.pulls[1].change({ title: "Straße 100%", reviewers: ["OctoCat"] });
    await sync(app);
    for (const query of [{ q: "STRASSE 100%" }, { q: "#2" }, { reviewer: "octocat" }]) {
      assert.deepEqual(await numbers(shop, query), [2]);
    }
  });

  await t.test("deletes nothing after a partial listing, shows the 5xx, and mends itself", async () => {
    shop.pulls[4].change({ state: "closed" });
    github.intercept = (request) =>
      isPage(request, "/shop/pulls", 2) || isPage(request, "/repos", 2) ? SERVER_ERROR : undefined;
    const status = await sync(app);
    assert.deepEqual([status.error, status.failingJobs], ["GitHub answered 502: Bad Gateway", 2]);
    assert.equal((await repositoryOf(app, shop)).error, "GitHub answered 502: Bad Gateway");
    assert.deepEqual(await numbers(shop), [1, 2, 3, 4, 5]);
    assert.ok((await app.api.get("/repositories")).repositories.every(({ isGone }) => !isGone));

    github.intercept = () => {};
    await waitForGithub(app, "the retries", ({ failingJobs, pendingJobs }) => failingJobs + pendingJobs === 0);
    assert.deepEqual([await numbers(shop), await numbers(shop, { state: "closed" })], [[1, 2, 3, 4], [5]]);
    assert.equal((await repositoryOf(app, shop)).error, null);
  });

  await t.test("keeps a pull request that slips between two pages", async () => {
    github.intercept = (request) =>
      void (isPage(request, "/shop/pulls", 2) && shop.pulls[0].change({ state: "closed" }));
    await sync(app);
    assert.ok((await numbers(shop)).includes(3));
    await sync(app);
    assert.deepEqual(await numbers(shop), [2, 3, 4]);
  });

  const limits = {
    primary: () => ({
      status: 403,
      headers: { "x-ratelimit-remaining": "0", "x-ratelimit-reset": Math.ceil(Date.now() / 1000) + 3 },
      json: { message: "API rate limit exceeded" },
    }),
    secondary: () => ({ status: 429, headers: { "retry-after": "3" }, json: { message: "Slow down" } }),
  };
  for (const [name, refusal] of Object.entries(limits)) {
    await t.test(`waits out a ${name} rate limit, even if asked to sync`, async () => {
      const added = shop.addPull();
      const arrivals = [];
      github.intercept = () => (arrivals.push(Date.now()) === 1 ? refusal() : undefined);
      await app.api.post("/github/sync");
      const { pause } = await waitForGithub(app, "the pause", ({ pause }) => pause);
      assert.equal(pause.reason, "rate_limit");

      assert.equal((await sync(app)).pause, null);
      assert.ok(arrivals[1] >= Date.parse(pause.until) && arrivals[1] >= arrivals[0] + 3000);
      assert.ok((await numbers(shop)).includes(added.number));
    });
  }

  await t.test("stays paused through a restart, and refuses a user's request meanwhile", async () => {
    github.intercept = () => ({ status: 403, json: { message: "You have exceeded a secondary rate limit" } });
    await app.api.post("/github/sync");
    await waitForGithub(app, "the pause", ({ pause }) => pause);
    const sent = github.requests.length;
    await app.server.restart();
    assertError(
      await app.api.request("POST", `/pull-requests/${shop.pulls[1].id}/task`),
      409,
      "CONFLICT",
      /rate limit/,
    );
    assert.equal(github.requests.length, sent);
  });

  await t.test("stops at a revoked token, keeps what it has, and goes on with a new one", async () => {
    const [before, sent] = [await numbers(shop), github.requests.length];
    await connect(app, github, { token: "ghp_revoked" });
    const { pause } = await waitForGithub(app, "the pause", ({ pause }) => pause);
    assert.deepEqual([pause.reason, github.requests.length - sent], ["unauthorized", 1]);
    assert.match(pause.message, /refused the token \(Bad credentials\)/);
    assert.deepEqual(await numbers(shop), before);

    await connect(app, github);
    const status = await settled(app);
    assert.deepEqual([status.pause, status.login, status.failingJobs], [null, "octocat", 0]);
  });

  await t.test("follows a renamed repository, even when its name is taken by another", async () => {
    const before = await numbers(shop);
    shop.rename("acme/store");
    github.intercept = ({ path }) => (path === "/user/repos" ? SERVER_ERROR : undefined);
    before.push(shop.addPull().number);
    await sync(app);
    assert.deepEqual(await numbers(shop), before);

    github.intercept = () => {};
    const other = withPulls("acme/shop", 1);
    await sync(app);
    assert.equal((await repositoryOf(app, shop)).fullName, "acme/store");
    assert.deepEqual([await numbers(shop), await numbers(other)], [before, [1]]);
    assert.equal((await pullsOf(app, shop))[0].repository, "acme/store");
  });

  await t.test("marks a deleted repository, hides its pull requests, and takes it back if it is restored", async () => {
    const before = await numbers(shop);
    github.repositories = github.repositories.filter((repository) => repository !== shop);
    assert.equal((await sync(app)).failingJobs, 0);
    const { isGone, error } = await repositoryOf(app, shop);
    assert.deepEqual([isGone, await numbers(shop)], [true, []]);
    assert.match(error, /was deleted/);
    assertError(await app.api.request("POST", `/repositories/${shop.id}/workspace`), 409, "CONFLICT", /was deleted/);

    github.repositories.push(shop);
    await sync(app);
    assert.deepEqual([(await repositoryOf(app, shop)).error, await numbers(shop)], [null, before]);
  });

  await t.test("lists pull requests from a deleted author, a fork and a deleted fork", async () => {
    const repository = withPulls("acme/open", 0);
    for (const fields of [{ author: null }, { fork: 7 }, { fork: null }]) repository.addPull(fields);
    await sync(app);
    const facts = (await pullsOf(app, repository)).reverse().map(({ author, isFork }) => [author, isFork]);
    assert.deepEqual(facts, [
      [null, false],
      ["maintainer", true],
      ["maintainer", true],
    ]);
  });

  await t.test("goes on by itself after being killed halfway", async () => {
    const repository = withPulls("acme/late", 5);
    let isHalfway = false;
    github.intercept = (request) => {
      isHalfway ||= isPage(request, "/late/pulls", 2);
      return isHalfway ? hold() : undefined;
    };
    await app.api.post("/github/sync");
    await waitFor("the second page to be asked for", () => isHalfway);
    assert.ok((await statusOf(app)).pendingJobs > 0);
    await app.server.kill();
    github.intercept = () => {};
    await app.server.start();
    await settled(app);
    assert.deepEqual(await numbers(repository), [1, 2, 3, 4, 5]);
  });

  await t.test("says so when GitHub is out of reach", async () => {
    await github.server.pause();
    assert.match((await sync(app)).error, /^Cannot reach GitHub/);
    await github.server.resume();
    assert.equal((await sync(app)).error, null);
  });

  await t.test("can use the login of gh, which it never stores", async () => {
    const calls = app.machine.file("gh-calls", "");
    app.machine.program("gh", "echo 'no oauth token found' >&2; exit 1");
    await connect(app, github, { token: null, useGhLogin: true });
    assert.match((await settled(app)).error, /gh auth login/);

    app.machine.program("gh", `echo "$*" >>${calls}; echo ${TOKEN}`);
    assert.equal((await sync(app)).login, "octocat");
    assert.equal(readFileSync(calls, "utf8"), "auth token --hostname 127.0.0.1\n");
    assert.equal((await app.api.get("/settings")).github.token, null);
  });

  await t.test("starts afresh on another server", async () => {
    const other = await GitHub.start(app.machine);
    other.addRepository("other/thing", { id: shop.id, hasCode: false });
    await connect(app, other);
    await settled(app);
    const { repositories } = await app.api.get("/repositories");
    assert.deepEqual([repositories.map(({ fullName }) => fullName), await numbers(shop)], [["other/thing"], []]);
  });
});
