import assert from "node:assert/strict";
import { test } from "node:test";
import { assertError, hold, review, waitFor } from "../support/index.mjs";
import { webhookExamples } from "./published.mjs";
import {
  announce,
  connect,
  deliver,
  proposedTask,
  pullsOf,
  repositoryOf,
  runsAtRest,
  settled,
  sign,
  startConnected,
  sync,
  workspaceFor,
} from "./support.mjs";

test("the webhook", async (t) => {
  const { app, github } = await startConnected(t);
  const { task, repository, pull } = await proposedTask(app, github);
  const fromGithub = async () => (await app.comments(task)).filter(({ authorName }) => authorName.endsWith("(GitHub)"));

  await t.test("refuses a bad signature, and every delivery while there is no secret", async () => {
    const sent = github.requests.length;
    const payload = { repository: { id: repository.id } };
    const raw = JSON.stringify(payload);
    for (const signature of [
      "",
      "sha256=",
      "sha256=zz",
      sign(raw, "another"),
      sign(`${raw} `),
      sign(raw).slice(0, -2),
    ]) {
      assertError(await deliver(app, "repository", payload, { signature }), 401, "UNAUTHORIZED", /Signature/);
    }
    assertError(await deliver(app, "repository", payload, { id: "" }), 400, "VALIDATION_ERROR", /X-GitHub-Delivery/);
    assertError(await deliver(app, "repository", payload, { raw: "{" }), 400, "VALIDATION_ERROR", /payload/);
    await settled(app);
    assert.equal(github.requests.length, sent);

    for (const webhookSecret of [null, ""]) {
      await connect(app, github, { webhookSecret });
      assertError(await deliver(app, "repository", payload, { signature: sign(raw, "") }), 401, "UNAUTHORIZED");
    }
    await connect(app, github);
    await settled(app);
  });

  await t.test("acts once on a comment that comes twice, under two ids, and by poll", async () => {
    pull.comment("maintainer", "One more, please");
    const first = await announce(app, "issue_comment", pull, { id: "first" });
    assert.deepEqual([first.status, first.body], [202, { isNew: true }]);
    assert.equal(await runsAtRest(app, task), 2);

    await app.server.restart();
    assert.deepEqual((await announce(app, "issue_comment", pull, { id: "first" })).body, { isNew: false });
    await Promise.all([announce(app, "issue_comment", pull), sync(app)]);
    assert.equal(await runsAtRest(app, task), 2);
    assert.deepEqual(
      (await fromGithub()).map(({ content }) => content),
      ["One more, please"],
    );
  });

  await t.test("takes the form that GitHub sends by default", async () => {
    const added = repository.addPull({ script: "echo b >b.txt" });
    const payload = JSON.stringify({ repository: { id: repository.id }, pull_request: { number: added.number } });
    await deliver(app, "pull_request", null, { raw: new URLSearchParams({ payload }).toString() });
    await settled(app);
    assert.ok((await pullsOf(app, repository)).some(({ id }) => id === added.id));
  });

  await t.test("loses no delivery that it has taken when it is killed", async () => {
    let isAsked = false;
    github.intercept = () => {
      isAsked = true;
      return hold();
    };
    pull.review("maintainer", "APPROVED");
    await announce(app, "pull_request_review", pull);
    await waitFor("the job to begin", () => isAsked);
    await app.server.kill();
    github.intercept = () => {};
    await app.server.start();
    await settled(app);
    assert.equal((await app.read(task)).pullRequest.review, "approved");
  });

  await t.test("is not misled by deliveries out of order", async () => {
    const about = (action, state) => ({
      action,
      repository: { id: repository.id },
      pull_request: { number: 1, state },
    });
    pull.merge();
    for (const payload of [about("closed", "closed"), about("reopened", "open"), about("closed", "closed")]) {
      await deliver(app, "pull_request", payload);
      await settled(app);
      const { status, pullRequest } = await app.read(task);
      assert.deepEqual([status, pullRequest.state], ["done", "merged"]);
    }
    assert.equal((await app.logs(task)).filter(({ eventType }) => eventType === "pull_request_merged").length, 1);
  });

  await t.test("takes every real payload, and each kind that matters has its effect", async () => {
    const examples = webhookExamples();
    const example = (event, accept = () => true) =>
      examples.find((it) => it.event === event && accept(it.payload)).payload;
    const send = async (event, payload = example(event)) => {
      assert.equal((await deliver(app, event, payload)).status, 202, event);
      await settled(app);
    };
    const hello = github.addRepository("Codertocat/Hello-World", { id: example("pull_request").repository.id });
    await send("repository");
    assert.equal((await repositoryOf(app, hello)).fullName, hello.name);
    // The examples comment on number 1, and review number 2.
    const [first, second] = ["b", "c"].map((name) => hello.addPull({ script: `echo >${name}.txt` }));
    await send("pull_request");
    assert.equal((await pullsOf(app, hello)).length, 2);
    await workspaceFor(app, hello, { Writer: review() });
    const [one, two] = await Promise.all([first, second].map(({ id }) => app.api.post(`/pull-requests/${id}/task`)));
    await settled(app);

    first.comment("maintainer", "Said");
    await send("issue_comment");
    second.review("maintainer", "COMMENTED", "Reviewed");
    await send("pull_request_review");
    assert.deepEqual([await app.said(one, "user"), await app.said(two, "user")], [["Said"], ["Reviewed"]]);
    second.commentOnLine("maintainer", "a.txt", 1, "Here");
    await send("pull_request_review_comment");
    assert.match((await app.said(two, "user"))[1], /Here$/);
    for (const event of ["check_run", "check_suite", "status"]) {
      const payload = example(event, ({ repository }) => repository.id === hello.id);
      second.change({ sha: payload[event]?.head_sha ?? payload.sha });
      hello.checks = [];
      await sync(app);
      assert.equal((await app.read(two)).pullRequest.checks, null);
      second.check("build", "success");
      await send(event, payload);
      assert.equal((await app.read(two)).pullRequest.checks, "passed", event);
    }

    const runs = app.cli.runs.length;
    for (const { event, payload } of examples) assert.equal((await deliver(app, event, payload)).status, 202, event);
    assert.equal((await settled(app)).failingJobs, 0);
    assert.deepEqual(
      [(await app.comments(one)).length, (await app.comments(two)).length, app.cli.runs.length],
      [1, 2, runs],
    );
  });
});
