import assert from "node:assert/strict";
import { test } from "node:test";
import { comment, fail, hold, inTurn, review, skip, startApp, waitFor, within } from "../support/index.mjs";
import { commandsOf } from "./support.mjs";

const printed = (command, pattern) =>
  waitFor(
    `${pattern} to be printed`,
    () => command.stdout,
    (text) => pattern.test(text),
  );

test("following a task", async (t) => {
  const app = await startApp(t);
  const { says } = commandsOf(app.server);

  await t.test("streams the work as it happens, and ends when a human is needed", async () => {
    const workspace = await app.workspace({ Writer: inTurn(hold, comment("Shortened")), Editor: review("Good") });
    const following = app.server.spawn(["task", "add", workspace.id, "Write", "--follow"]);
    const run = await app.cli.waitForRun();
    await run.say("Thinking\n\x1b]0;title\x07aloud");
    const call = { type: "tool_use", id: "1", name: "Bash", input: { command: "ls" } };
    await run.print({ type: "assistant", message: { role: "assistant", content: [call] } });
    await printed(following, /→ Bash ls/);
    run.finish(comment("Drafted"));

    const { code, stdout } = await within("the end", following.exited);
    const id = stdout.match(/^Write \((.+)\)\n/)[1];
    const round = (before, work, said) =>
      [
        `Write (${id})`,
        ...before,
        `▶ Writer (claude, pass 1)${work}`,
        `● Writer:\n  ${said}`,
        "▶ Editor (claude, pass 1)",
        "● Editor:\n  Good",
        "The task is ready for review.",
      ].join("\n\n");
    assert.deepEqual([code, stdout.trimEnd()], [0, round([], "\n  Thinking\n  ]0;titlealoud\n  → Bash ls", "Drafted")]);

    const second = round(["● User:\n  Shorter"], "", "Shortened");
    assert.equal(await says(["task", "comment", id, "Shorter", "--follow"]), second);
    assert.equal(await says(["task", "follow", id]), second);
  });

  await t.test("prints everything once and in order as JSON lines, however quick the agents are", async () => {
    const talk = async (run) => {
      await run.say("Working");
      return comment("More");
    };
    const workspace = await app.workspace({ One: talk, Two: talk }, { maxPasses: 10 });
    const { code, stdout } = await app.server.run(["task", "add", workspace.id, "Loop", "--follow", "--json"]);
    const lines = stdout.trimEnd().split("\n").map(JSON.parse);
    const turns = Array(20).fill(["run", "event", "comment"]).flat();
    assert.deepEqual(
      lines.map(({ type }) => type),
      ["started", ...turns, "comment", "stopped"],
    );
    assert.deepEqual([code, lines.at(-1).task.loop.stopReason], [3, "pass_limit"]);
  });

  await t.test("shows a wait, and exits with 3 when the task stops unfinished", async () => {
    const task = await app.task(await app.workspace({ Coder: fail("No cheese") }, { retryDelaysSeconds: [3600] }));
    const following = app.server.spawn(["task", "follow", task.id]);
    await printed(following, /No cheese\n\nThe task is waiting to retry, until 20/);
    await app.cancel(task);
    const { code, stdout } = await within("the end", following.exited);
    assert.deepEqual([code, stdout.trimEnd().split("\n").at(-1)], [3, "The task was cancelled, and is in review."]);
  });

  await t.test("fails when its workspace is deleted", async () => {
    const workspace = await app.workspace({ Slow: hold });
    const following = app.server.spawn(["task", "follow", (await app.task(workspace)).id]);
    await printed(following, /▶ Slow/);
    await app.api.delete(`/workspaces/${workspace.id}`);
    const { code, stderr } = await within("the end", following.exited);
    assert.equal(code, 1);
    assert.match(stderr, /not found/);
  });

  await t.test("goes on across a restart", async () => {
    const runs = app.cli.runs.length;
    const task = await app.task(await app.workspace({ Slow: inTurn(hold, skip()) }));
    const following = app.server.spawn(["task", "follow", task.id]);
    await app.cli.waitForRun(runs + 1);
    await printed(following, /▶ Slow/);
    app.server.args = ["--port", String(app.server.port)];
    await app.server.restart();
    const { code, stdout, stderr } = await within("the end", following.exited);
    assert.deepEqual([code, stdout.match(/▶ Slow/g).length], [0, 2]);
    assert.match(stderr, /Lost the connection/);
  });
});
