import assert from "node:assert/strict";
import test from "node:test";
import { comment, ENCODINGS, fail, hold, inTurn, review, skip, startApp, waitFor } from "../support/index.mjs";

const json = JSON.stringify;

/** Runs one task for each case, on one server, and hands each its comments. */
async function forEachCase(t, cases, check) {
  const app = await startApp(t);
  for (const [name, [script, expected]] of Object.entries(cases)) {
    await t.test(name, async () => {
      const task = await app.runTask(await app.workspace({ A: script }, { maxFailures: 1 }));
      await check(await app.comments(task), expected, app.cli.runs.at(-1), (await app.runs(task))[0]);
    });
  }
}

const ending = (fields, file) => (run) => run.result(fields).then(() => file);

test("the answer is", async (t) => {
  const [first, second, third] = ["Structured", "File", "Message"].map(review);
  const pretty = json(review("é 🦑\nline"), null, 2);
  const cases = {
    "the structured output first": [ending({ structured_output: first, result: json(third) }, second), "Structured"],
    "else the output file": [ending({ result: json(third) }, second), "File"],
    "else the final message": [ending({ result: json(third) }), "Message"],
    "also when the file is empty": [ending({ result: json(third) }, ""), "Message"],
    "also in a fence": [ending({ result: `Done.\n\n\`\`\`json\n${json(third, null, 2)}\n\`\`\`\nBye` }), "Message"],
    "also among prose with braces": [ending({ result: `I saw {a} and {"b": 1}, so ${json(third)} it is}` }), "Message"],
  };
  for (const [name, encode] of Object.entries(ENCODINGS)) cases[`the same in ${name}`] = [encode(pretty), "é 🦑\nline"];
  await forEachCase(t, cases, (comments, expected) => {
    assert.deepEqual(
      comments.map((each) => [each.authorType, each.content]),
      [["agent", expected]],
    );
  });
});

test("a failure becomes a system comment when", async (t) => {
  const invalid = (why) => new RegExp(`^CLI output structure was invalid: .*${why}`);
  const goodAnswerBadExit = (run) => {
    run.writeOutput(review("Ignored"));
    run.exit(3, "disk on fire");
  };
  const cases = {
    "the CLI exits with an error, whatever it wrote": [goodAnswerBadExit, /^CLI exited with code 3\. disk on fire$/],
    "the CLI explains its error on stdout": [
      (run) => run.result({ is_error: true, result: "The model is gone" }).then(() => run.exit(1)),
      /^CLI exited with code 1\. The model is gone$/,
    ],
    "the CLI is killed": [(run) => run.shell("kill -KILL $$"), /^CLI exited with code 137\.|signal/],
    "there is no output file": [
      () => {},
      (run) => `CLI completed but output file was not created at ${run.outputPath}`,
    ],
    "the output file is empty": ["", () => "CLI completed but output file was empty"],
    "the output file is blank": [" \n", () => "CLI completed but output file was empty"],
    "the output is not JSON": ['{"actions": [', /^CLI output was not valid JSON: \S/],
    "the output is in a legacy encoding": [Buffer.from(json(review("café")), "latin1"), /not valid JSON: .*UTF-8/],
    "there are no actions": [{ action: "skip" }, invalid("actions")],
    "an action is unknown": [{ actions: [{ type: "dance" }] }, invalid("dance")],
    "a comment has no content": [{ actions: [{ type: "comment" }] }, invalid("content")],
    "an agent sets another status, and its good actions are not applied either": [
      { actions: [...comment("Lost").actions, { type: "change_status", status: "done" }] },
      invalid("in_review"),
    ],
  };
  await forEachCase(t, cases, (comments, expected, launch, run) => {
    assert.deepEqual(
      comments.map((each) => each.authorType),
      ["system", "system"],
    );
    if (expected instanceof RegExp) assert.match(comments[0].content, expected);
    else assert.equal(comments[0].content, expected(launch));
    assert.deepEqual([run.status, run.error], ["failed", comments[0].content]);
  });
});

test("a failure stops the pass, and in the retry the same agent can read what went wrong", async (t) => {
  const app = await startApp(t);
  const team = { A: skip(), B: inTurn(fail("no such table"), review()), C: skip() };
  await app.runTask(await app.workspace(team, { retryDelaysSeconds: [0] }));
  assert.deepEqual(app.cli.turns, ["A", "B", "B"]);
  assert.match(app.cli.runs[2].input, /CLI exited with code 1\. no such table/);
});

test("a run keeps its transcript, tokens and cost, and the task their sum", async (t) => {
  const app = await startApp(t);
  const work = async (run) => {
    await run.say("Thinking aloud");
    await run.print("not JSON at all");
    await run.result({ usage: { input_tokens: 30, output_tokens: 4 }, total_cost_usd: 0.25 });
    return skip();
  };
  const task = await app.runTask(await app.workspace({ A: work, B: work }));
  await app.server.restart();

  const [run] = await app.runs(task);
  const figures = ({ usage }) => [usage.inputTokens, usage.outputTokens, usage.costUsd];
  assert.deepEqual([run.agentName, run.cliType, run.status, run.actionType], ["A", "claude", "succeeded", "skip"]);
  assert.ok(run.startedAt <= run.finishedAt);
  assert.deepEqual(figures(run), [30, 4, 0.25]);
  assert.deepEqual(figures(await app.read(task)), [60, 8, 0.5]);
  assert.deepEqual(
    (await app.transcript(run)).filter((event) => event.text).map((event) => [event.type, event.text]),
    [
      ["text", "Thinking aloud"],
      ["raw", "not JSON at all"],
    ],
  );
});

test("a transcript can be read while it grows, oldest first and always paged", async (t) => {
  const app = await startApp(t);
  const task = await app.task(await app.workspace({ A: hold }));
  await (await app.cli.waitForRun()).shell("seq 20000");
  const [run] = await app.runs(task);
  const page = (parameters) => app.api.get(`/runs/${run.id}/events${parameters}`);
  await waitFor("the whole transcript", async () => (await page("?limit=1")).total === 20000);

  const texts = async (parameters) => (await page(parameters)).events.map((event) => event.text);
  assert.deepEqual(await texts("?limit=2"), ["1", "2"]);
  assert.deepEqual(await texts("?after=12345&limit=2"), ["12346", "12347"]);
  assert.deepEqual(await texts("?after=19999"), ["20000"]);
  assert.deepEqual(await texts("?after=20000"), []);
  for (const parameters of ["", "?limit=20000"]) assert.ok((await texts(parameters)).length < 20000);
});
