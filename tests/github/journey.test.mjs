import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { branchOf, changedPaths, diffOf, does } from "../repositories/support.mjs";
import { findProgram, inTurn, Machine, review, shellQuote, waitFor } from "../support/index.mjs";
import { audit, startTeam } from "../teams/support.mjs";
import { GitHub, TOKEN } from "./stand-in.mjs";
import { connect, pullRequestOf, SECRET, settled, workspaceFor } from "./support.mjs";

test("a task goes all the way to a merged pull request, by polling alone", async (t) => {
  const machine = new Machine(t);
  const gitCalls = machine.file("git-calls", "");
  machine.program("git", `printf '%s\\n' "$*" >>${shellQuote(gitCalls)}; exec ${findProgram("git")} "$@"`);
  // A helper of the user's own would write the token to a file.
  machine.file("home/.gitconfig", "[credential]\n  helper = store\n");
  const { app, ada, ben } = await startTeam(t, { machine, env: { MALAMAR_LOG_LEVEL: "debug" } });
  const github = await GitHub.start(machine);
  const repository = github.addRepository();
  await connect(ada, github, { pollSeconds: 1 });
  const Writer = inTurn(
    does("echo fuor >>a.txt", review("Added the fourth line")),
    does("sed -i s/fuor/four/ a.txt", review("Mended the spelling")),
  );
  const setupEnvironment = join(machine.root, "setup-environment");
  const workspace = await workspaceFor(ada, repository, { Writer }, { setupCommand: `env >${setupEnvironment}` });
  const inbox = async (person) => (await person.api.get("/notifications")).notifications;
  const told = async (kind, text) => {
    const isIt = (notification) => notification.kind === kind && notification.message.includes(text);
    await waitFor(
      `Ben to be told "${text}"`,
      () => inbox(ben),
      (all) => all.some(isIt),
    );
  };
  const summary = async () => (await ben.read(task)).pullRequest;

  const task = await ben.runTask(workspace, "Count to four", { description: "Three is too few." });
  await told("finished", "Added the fourth line");

  const opened = await ben.api.post(`/tasks/${task.id}/pull-request`);
  const [pull] = repository.pulls;
  assert.deepEqual([opened.number, opened.state, opened.repository], [1, "open", "acme/shop"]);
  assert.deepEqual([pull.title, pull.head, pull.base], ["Count to four", task.branch, "main"]);
  assert.equal(pull.body, "Three is too few.\n\n## What the agents say\n\n**Writer**\n\nAdded the fourth line");
  pull.change({ reviewers: ["maintainer"] });
  await told("review_requested", "maintainer");
  assert.equal((await summary()).review, "requested");

  const reviewed = pull.sha;
  pull.change({ reviewers: [] }).commentOnLine("maintainer", "a.txt", 4, "That is not how it is spelt");
  await told("pull_request_comment", "maintainer: That is not how it is spelt");
  const { input } = await app.cli.waitForRun(2);
  assert.ok(input.includes(JSON.stringify("On `a.txt`, line 4:\n\n```\nfuor\n```\n\nThat is not how it is spelt")));
  const [{ path, line, commit, authorName }] = (await diffOf(ben, task)).comments;
  assert.deepEqual([path, line, commit, authorName], ["a.txt", 4, reviewed, "maintainer (GitHub)"]);
  await told("finished", "Mended the spelling");

  const reply = await waitFor("the agents' reply", () => pull.comments[0]);
  assert.equal(repository.git(`show ${pull.sha}:a.txt`), "one\ntwo\nthree\nfour");
  assert.ok(reply.body.endsWith(`**Writer**\n\nMended the spelling\n\nPushed ${pull.sha}.`), reply.body);
  pull.check("build", "success");
  pull.review("maintainer", "APPROVED");
  await waitFor("the card to show it", summary, ({ checks, review }) => checks === "passed" && review === "approved");
  assert.deepEqual((await pullRequestOf(ben, task)).reviews, [{ author: "maintainer", state: "approved" }]);

  const { worktreePath } = await branchOf(ben, task);
  pull.merge();
  await told("pull_request_merged", "#1 was merged into main");
  const { status, owner, pullRequest } = await ben.read(task);
  assert.deepEqual([status, owner.name, pullRequest.state], ["done", "Ben", "merged"]);
  await waitFor("the worktree to go", () => !existsSync(worktreePath));
  await settled(ben);
  assert.equal((await branchOf(ben, task)).mergedCommit, pull.mergeCommit);
  assert.deepEqual(await changedPaths(ben, task), ["a.txt"]);
  assert.deepEqual([app.cli.runs.length, repository.pulls.length, pull.comments.length], [2, 1, 1]);
  assert.deepEqual(await inbox(ada), []);

  await t.test("the token is in no URL, argument, git config, log or agent's environment", async () => {
    const files = readdirSync(machine.home, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile() && !entry.name.startsWith("malamar.db"))
      .map((entry) => join(entry.parentPath ?? entry.path, entry.name));
    assert.ok(files.some((file) => /repositories\/.*\/config$/.test(file)));
    assert.match(readFileSync(gitCalls, "utf8"), / clone [\s\S]* push /);
    const places = {
      ...Object.fromEntries([...files, gitCalls, setupEnvironment].map((file) => [file, readFileSync(file, "latin1")])),
      URLs: github.server.requests.map(({ url }) => url),
      "the log": machine.log,
      "the agents": app.cli.runs.map(({ args, env, input }) => ({ args, env, input })),
      "the API": [await ada.api.get("/settings"), await ada.api.get("/workspaces"), await audit(ada)],
    };
    for (const [place, content] of Object.entries(places)) {
      const text = JSON.stringify(content);
      for (const secret of [TOKEN, btoa(`x-access-token:${TOKEN}`), SECRET]) assert.ok(!text.includes(secret), place);
    }
  });
});
