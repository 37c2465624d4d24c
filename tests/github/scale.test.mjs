import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { findProgram, PATIENCE, query, shellQuote, startApp, waitFor } from "../support/index.mjs";
import { GitHub } from "./stand-in.mjs";
import { connect, statusOf, sync } from "./support.mjs";

/** What the process has allocated. The pages of its own program are left out, since a debug build has far more. */
const memoryOf = (pid) => Number(readFileSync(`/proc/${pid}/status`, "utf8").match(/^RssAnon:\s+(\d+)/m)[1]) * 1024;

test("50 repositories with 5,000 pull requests", async (t) => {
  const app = await startApp(t);
  const { machine, server } = app;
  const github = await GitHub.start(machine);
  const withCode = github.addRepository("acme/code");
  const pull = withCode.addPull({ script: "echo four >>a.txt", title: "The real one", body: "Please merge" });
  for (let number = 1; number < 50; number++) {
    const repository = github.addRepository(`acme/part-${number}`, { hasCode: false });
    for (let count = number === 1 ? 199 : 100; count > 0; count--) repository.addPull({ body: "Words. ".repeat(200) });
  }
  const gitCalls = join(machine.root, "git-calls");
  machine.program("git", `touch ${shellQuote(gitCalls)}; exec ${findProgram("git")} "$@"`);
  await app.api.get("/adapters");

  await t.test("are synced into rows alone, in under 30 MB, while the API answers", async (t) => {
    const before = memoryOf(server.pid);
    let [peak, answered, slowest] = [before, 0, 0];
    // Every tenth repository waits for the API, so the sync can end only if the API answers all through it.
    github.intercept = async ({ path, query }) => {
      if (!/0\/pulls$/.test(path) || query.get("page") !== "1") return;
      const { id } = await app.workspace();
      await app.api.delete(`/workspaces/${id}`);
      answered++;
    };
    const sample = async () => {
      const start = performance.now();
      await app.api.get("/pull-requests?limit=50");
      slowest = Math.max(slowest, performance.now() - start);
      peak = Math.max(peak, memoryOf(server.pid));
      return statusOf(app);
    };

    await connect(app, github);
    const status = await waitFor("the sync to end", sample, ({ pendingJobs }) => pendingJobs === 0, 5 * PATIENCE);

    t.diagnostic(`Added ${((peak - before) / 1e6).toFixed(1)} MB; the slowest list took ${Math.round(slowest)} ms`);
    assert.deepEqual([status.login, status.failingJobs, answered], ["octocat", 0, 4]);
    assert.equal((await app.api.get("/repositories")).repositories.length, 50);
    assert.equal((await app.api.get("/pull-requests?limit=1")).pagination.total, 5000);
    assert.ok(peak - before < 30e6, `It added ${peak - before} bytes`);
    for (const table of ["tasks", "task_queue", "task_branches", "runs", "workspaces"]) {
      assert.deepEqual(query(server, `SELECT * FROM ${table}`), [], table);
    }
    assert.deepEqual([existsSync(gitCalls), app.cli.runs, machine.cliProcesses()], [false, [], []]);
  });

  await t.test("get only 304s the second time, even after a restart", async () => {
    const first = github.requests.length;
    await server.restart();
    await sync(app);
    const statuses = github.requests.slice(first).map(({ status }) => status);
    assert.deepEqual(statuses, Array(first).fill(304));
  });

  await t.test("give one real task for a virtual one that two tabs open", async () => {
    const open = () => app.api.request("POST", `/pull-requests/${pull.id}/task`);
    const replies = await Promise.all([open(), open()]);

    assert.deepEqual(replies.map(({ status }) => status).sort(), [200, 201]);
    const { tasks } = await app.api.get("/tasks");
    assert.deepEqual(
      replies.map(({ body }) => body.id),
      [tasks[0].id, tasks[0].id],
    );
    assert.deepEqual(
      tasks.map(({ summary, description, status }) => [summary, description, status]),
      [["The real one", "Please merge", "in_review"]],
    );
    assert.equal((await app.api.get("/workspaces")).workspaces.length, 1);
    const { worktreePath, headCommit } = await app.api.get(`/tasks/${tasks[0].id}/branch`);
    assert.deepEqual([worktreePath, headCommit, app.cli.runs], [null, pull.sha, []]);
  });
});
