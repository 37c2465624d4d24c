import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import test from "node:test";
import {
  comment,
  installClis,
  isolate,
  REAL_CLIS,
  REAL_PATIENCE,
  review,
  startRealApp,
  steps,
  TOKENS,
  waitFor,
} from "../support/index.mjs";

await isolate(installClis);

const CLI_OF_API = { anthropic: "claude", openaiResponses: "codex", gemini: "gemini", openaiChat: "opencode" };

test("four agents, one on each real CLI, take one task to review", async (t) => {
  const app = await startRealApp(t);
  const folder = app.machine.folder("mön project");
  const workspace = await app.workspace({}, { workingDirectory: folder, maxFailures: 1 });
  for (const cliType of REAL_CLIS)
    await app.agent(workspace, cliType, null, { cliType, instruction: `Your word is ${cliType}-42.` });

  await t.test("each is healthy, and an idle server sends no model request after its first check", async () => {
    const read = async () => (await app.api.get("/health/cli")).clis;
    const first = await waitFor(
      "the first checks",
      read,
      (clis) => clis.every((cli) => cli.lastCheckedAt),
      REAL_PATIENCE,
    );
    const requests = app.model.turns.length;
    await app.api.put("/settings", { healthIntervalSeconds: 0.1 });
    const isLater = (cli, index) => cli.lastCheckedAt > first[index].lastCheckedAt;
    const second = await waitFor("the next checks", read, (clis) => clis.every(isLater), REAL_PATIENCE);
    await app.api.put("/settings", { healthIntervalSeconds: null });
    for (const cli of [...first, ...second]) {
      assert.equal(cli.status, "healthy", JSON.stringify(cli));
      assert.match(cli.version, /\d+\.\d+/);
    }
    assert.equal(app.model.turns.length, requests);
  });

  // All that the model writes comes from what the CLI's own tool read in the input file.
  app.model.script = ({ api, inputPath, results }) => {
    const cli = CLI_OF_API[api];
    const word = results[0]?.match(/Your word is (\S+)\./)?.[1];
    const earlier = results[0]?.match(/Wrote \w+-42/g) ?? [];
    const text = `Wrote ${word} after ${earlier.length}`;
    return [
      steps.read(inputPath),
      steps.write(join(folder, `${cli}.txt`), `${word}\n`),
      steps.shell(`cat ${cli}.txt >> all.txt`),
      steps.answer(cli === REAL_CLIS.at(-1) ? review(text) : comment(text)),
    ];
  };
  const task = await app.waitForStatus(await app.task(workspace), "in_review", REAL_PATIENCE);

  assert.deepEqual(
    (await app.comments(task)).map(({ authorName, content }) => [authorName, content]),
    REAL_CLIS.map((cli, index) => [cli, `Wrote ${cli}-42 after ${index}`]),
  );
  assert.equal(readFileSync(join(folder, "all.txt"), "utf8"), REAL_CLIS.map((cli) => `${cli}-42\n`).join(""));
  assert.deepEqual(
    (await app.logs(task)).filter((log) => log.eventType === "agent_finished").map((log) => log.metadata),
    REAL_CLIS.map((cli, index) => ({ agent_name: cli, action_type: index < 3 ? "comment" : "in_review" })),
  );

  const runs = await app.runs(task);
  assert.deepEqual(
    runs.map((run) => [run.cliType, run.status]),
    REAL_CLIS.map((cli) => [cli, "succeeded"]),
  );
  for (const run of runs) {
    const events = await app.transcript(run);
    const shown = JSON.stringify(events);
    assert.ok(
      events.some((event) => event.type === "session"),
      shown,
    );
    assert.ok(
      events.some((event) => event.type === "tool_call" && event.input.includes("all.txt")),
      shown,
    );
    assert.deepEqual(
      [...new Set(events.filter((event) => event.type === "tool_result").map((event) => event.isError))],
      [false],
      shown,
    );
    // Four steps, and Gemini asks its router first.
    const requests = run.cliType === "gemini" ? 5 : 4;
    assert.deepEqual(
      [run.usage.inputTokens, run.usage.outputTokens],
      [requests * TOKENS.input, requests * TOKENS.output],
      run.cliType,
    );
  }
  assert.ok(runs[0].usage.costUsd > 0);
  assert.equal(task.usage.inputTokens, 17 * TOKENS.input);
});
