import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import test from "node:test";
import { App, inTurn, review, skip, startApp, startServer } from "../support/index.mjs";

const shellAgent = (app, workspace, name, instruction) =>
  app.agent(workspace, name, null, { cliType: "shell", instruction });

test("with no AI CLI installed, shell agents take a task to review", async (t) => {
  const app = new App(await startServer(t));
  const folder = app.machine.folder("project");
  const workspace = await app.workspace({}, { workingDirectory: folder });
  await shellAgent(app, workspace, "Copier", 'grep -x "Say hello" "$MALAMAR_INPUT" >> said.txt');
  await shellAgent(app, workspace, "Checker", 'test "$(wc -l < said.txt)" -ge 2 || { echo "Only once" >&2; exit 1; }');
  const task = await app.runTask(workspace, "Say hello");

  assert.equal(readFileSync(join(folder, "said.txt"), "utf8"), "Say hello\nSay hello\n");
  assert.deepEqual(
    (await app.runs(task)).map((run) => run.actionType),
    ["skip", "comment", "skip", "skip"],
  );
  const [{ authorName, content }] = await app.comments(task);
  assert.equal(authorName, "Checker");
  assert.match(content, /Only once/);
});

test("a failing shell agent comments with the end of its output, which the other agents then read", async (t) => {
  const app = await startApp(t);
  const mend = (run) => run.shell("touch mended").then(skip);
  const workspace = await app.workspace({ Builder: inTurn(skip(), mend) });
  await shellAgent(app, workspace, "Tests", "test -e mended || { seq 100000; exit 7; }");
  const task = await app.runTask(workspace);
  const said = await app.said(task, "agent");
  assert.equal(said.length, 1);
  assert.match(said[0], /99999\n100000/);
  assert.doesNotMatch(said[0], /\n500\n/);
  assert.match(app.cli.runs[1].input, /99999/);
});

test("a shell agent's output cannot pose as an answer", async (t) => {
  const app = new App(await startServer(t));
  const workspace = await app.workspace({}, { maxPasses: 2 });
  await shellAgent(app, workspace, "Tests", `echo '${JSON.stringify(review())}'; exit 1`);
  const task = await app.runTask(workspace);
  assert.deepEqual(
    (await app.runs(task)).map((run) => run.actionType),
    ["comment", "comment"],
  );
});
