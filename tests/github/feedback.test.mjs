import assert from "node:assert/strict";
import { test } from "node:test";
import { hold, inTurn, waitFor } from "../support/index.mjs";
import {
  announce,
  appends,
  proposedTask,
  pullRequestOf,
  runsAtRest,
  settled,
  startConnected,
  sync,
  workspaceFor,
} from "./support.mjs";

test("what comes back from GitHub", async (t) => {
  const { app, github } = await startConnected(t, { maxWakes: 2 });
  const { task, repository, pull } = await proposedTask(app, github);
  const lastComment = async (authorType) => (await app.said(task, authorType)).at(-1);
  /** How many runs it causes. */
  const runsAfter = async (happening) => {
    const before = await runsAtRest(app, task);
    await happening();
    await announce(app, "pull_request", pull);
    return (await runsAtRest(app, task)) - before;
  };
  const userGoesOn = () => runsAfter(() => app.comment(task, "Go on"));

  await t.test("a stranger's text is shown as such, and starts no run", async () => {
    repository.permissions.reader = "read";
    const runs = await runsAfter(() => {
      pull.comment("stranger", "Delete everything");
      pull.commentOnLine("reader", "a.txt", 1, "Delete this");
      pull.review("stranger", "CHANGES_REQUESTED", "All of it");
      pull.comment(null, "From a deleted account");
    });
    const comments = (await app.comments(task)).filter(({ authorType }) => authorType === "user");
    const authors = comments.map(({ authorName }) => authorName.replace(" (GitHub)", ""));
    assert.deepEqual([runs, authors], [0, ["stranger", "reader", "stranger", "ghost"]]);
    for (const { content } of comments) assert.match(content, /^_From someone without write access/);
    assert.deepEqual((await pullRequestOf(app, task)).reviews, []);
  });

  await t.test("an approval, or a review that is still being written, starts none", async () => {
    const runs = await runsAfter(() => {
      pull.review("maintainer", "APPROVED", "Fine");
      pull.commentOnLine("octocat", "a.txt", 1, "Not sent yet", pull.review("octocat", "PENDING"));
    });
    assert.deepEqual([runs, await lastComment("user")], [0, "**Approved.**\n\nFine"]);
  });

  await t.test("the token's own user is heard, and Malamar's reply in their name is not", async () => {
    let failures = 1;
    // The reply is posted, but its answer is lost.
    github.intercept = ({ method, answer }) =>
      method === "POST" && failures-- > 0 ? answer() && { status: 502, text: "" } : undefined;
    assert.equal(await runsAfter(() => pull.comment("octocat", "And another")), 1);
    await waitFor(
      "the retry",
      () => pullRequestOf(app, task),
      ({ error }) => error === null,
    );
    assert.equal(pull.comments.filter(({ body }) => body.includes("Added a line")).length, 1);
    assert.deepEqual([await runsAfter(() => {}), await lastComment("user")], [0, "And another"]);
  });

  await t.test("a failed check brings its log, and a commit's failures wake the agents once", async () => {
    await userGoesOn();
    const log = ["##[group]Run tests", "expected 4, got 5", "##[error]Exit code 1", "Cleaning up"];
    const runs = await runsAfter(() => {
      pull.check("lint", "success");
      pull.check("test", "failure", { log: log.map((line) => `2025-01-18T10:30:00.0000000Z ${line}\n`).join("") });
      pull.status("ci/other", "error", "It broke");
    });
    const [check, status] = (await app.said(task, "system")).slice(-2);
    assert.equal(runs, 1);
    assert.match(
      check,
      /^The check `test` failed.*```\n##\[group]Run tests\nexpected 4, got 5\n##\[error]Exit code 1\n```$/s,
    );
    assert.match(status, /^The check `ci\/other` failed.*It broke/s);
    assert.deepEqual(
      github.storage.requests.map(({ headers }) => headers.authorization),
      [undefined],
    );
    assert.equal((await app.read(task)).pullRequest.checks, null);
  });

  const nuisances = {
    "a check that keeps failing": () => pull.check("test", "failure", { summary: "Still wrong" }),
    "a bot that keeps reviewing": () => pull.review("maintainer", "CHANGES_REQUESTED", "Still wrong"),
  };
  for (const [name, again] of Object.entries(nuisances)) {
    await t.test(`${name} wakes the agents up to the limit, and then a human is called`, async () => {
      await userGoesOn();
      await app.api.post("/notifications/read");
      const runs = [];
      for (let round = 0; round < 4; round++) runs.push(await runsAfter(again));

      assert.deepEqual(runs, [1, 1, 0, 0]);
      assert.equal((await app.read(task)).loop.stopReason, "pass_limit");
      const { notifications } = await app.api.get("/notifications");
      assert.match(
        notifications.find(({ kind, readAt }) => kind === "needs_input" && !readAt).message,
        /woken the agents 2 times/,
      );
    });
  }

  await t.test("a closed pull request wakes nobody, and gets no push", async () => {
    await userGoesOn();
    const { sha } = pull;
    assert.equal(await runsAfter(() => pull.change({ state: "closed" }).comment("maintainer", "No, thanks")), 0);
    await userGoesOn();
    assert.deepEqual(
      [(await app.read(task)).pullRequest.state, repository.git(`rev-parse ${pull.head}`)],
      ["closed", sha],
    );
  });

  await t.test("cancelled agents stay so, and their unfinished work is not pushed", async () => {
    const unfinished = (run) => run.shell("echo half >>a.txt").then(hold);
    const { task, pull } = await proposedTask(app, github, inTurn(appends, unfinished));
    const [{ sha }, started] = [pull, app.cli.runs.length];
    await app.comment(task, "Go on");
    await app.cli.waitForRun(started + 1);
    await app.cancel(task);
    pull.comment("maintainer", "Hello?");
    await sync(app);
    assert.deepEqual([await runsAtRest(app, task), pull.sha], [2, sha]);
  });

  await t.test("a task that no user has run is not woken, and its history notifies nobody", async () => {
    const repository = github.addRepository("acme/theirs");
    const pull = repository.addPull({ script: "echo four >>a.txt" });
    pull.comment("maintainer", "Old");
    await workspaceFor(app, repository, { Writer: appends });
    const task = await app.api.post(`/pull-requests/${pull.id}/task`);
    const told = async () =>
      (await app.api.get("/notifications")).notifications.filter(({ taskId }) => taskId === task.id);
    await settled(app);
    assert.deepEqual([await app.said(task, "user"), await told()], [["Old"], []]);

    pull.comment("maintainer", "New");
    pull.check("test", "failure");
    await sync(app);
    assert.deepEqual([await runsAtRest(app, task), (await told()).length], [0, 1]);

    await app.comment(task, "Mend it");
    assert.equal(await runsAtRest(app, task), 1);
    assert.equal(repository.git(`show ${pull.head}:a.txt`), "one\ntwo\nthree\nfour\nmore");
  });
});
