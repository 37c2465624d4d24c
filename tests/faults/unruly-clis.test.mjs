import assert from "node:assert/strict";
import test from "node:test";
import { App, peakMemory, review, startApp, startServer, waitFor } from "../support/index.mjs";

const MIB = 1 << 20;
const PIPES = { stdout: "", stderr: ">&2" };

/** Does something in the CLI's own shell, then answers. */
const answerAfter = (command) => (run) => run.shell(command).then(() => review("Answered"));

/** Runs one task to review, and checks what must hold however its CLI behaved. */
async function survive(app, script, { limits, interfere } = {}) {
  const number = app.cli.runs.length + 1;
  const task = await app.task(await app.workspace({ A: script }, { maxFailures: 1, ...limits }));
  await interfere?.(task, await app.cli.waitForRun(number));
  await app.waitForStatus(task, "in_review");
  const [run] = await waitFor(
    "the run to end",
    () => app.runs(task),
    ([first]) => first.finishedAt,
  );
  assert.deepEqual(app.machine.cliProcesses(), []);
  const [first] = await app.comments(task);
  return { said: first.content, run };
}

test("a CLI's answer counts although it", async (t) => {
  const app = await startApp(t);
  const cases = {
    "leaves a daemon that holds its pipes and ignores signals": `(setsid bash -c "trap '' TERM HUP; sleep 600" &)`,
    "leaves a daemon with no variables": "(setsid env -i sleep 600 &)",
    "leaves a process that keeps handing over to a new one": `export hop='((left-- > 0)) && left=$left setsid bash -c "$hop" &'; left=3000 bash -c "$hop"`,
    "leaves 200 children": "for _ in {1..200}; do sleep 600 & done",
    "leaves a stopped child": "sleep 600 & kill -STOP $!",
    "leaves a child that never stops writing": "(yes Still here &)",
    "signals its own process group": "trap '' TERM; kill 0",
    "closes both pipes": "exec >&- 2>&-",
    "deletes its input file and working directory": 'rm -r "$PWD" "$TMPDIR"/malamar_run_*/input.md',
  };
  for (const [name, command] of Object.entries(cases)) {
    await t.test(name, async () => assert.equal((await survive(app, answerAfter(command))).said, "Answered"));
  }
  await t.test("lingers, keeps talking and ignores signals", async () => {
    const linger = async (run) => {
      await run.shell("trap '' TERM HUP INT PIPE");
      await run.result({ structured_output: review("Answered") });
      await run.shell("while :; do echo Still here; sleep 0.01; done");
    };
    assert.equal((await survive(app, linger, { limits: { lingerSeconds: 0.2 } })).said, "Answered");
  });
});

test("a CLI is ended, and its run fails, when it", async (t) => {
  const app = await startApp(t);
  const idle = { idleTimeoutSeconds: 1 };
  const cases = {
    "hangs and ignores signals": ["trap '' TERM HUP INT; sleep 600", idle, /no output/],
    "closes both pipes and hangs": ["exec >&- 2>&-; sleep 600", idle, /no output/],
    "stops itself": ["kill -STOP $$", idle, /no output/],
    "drips output for ever": ["while :; do printf .; sleep 0.05; done", { runTimeoutSeconds: 1 }, /still running/],
    "suspends its parent and hangs": ["kill -STOP $PPID; sleep 600", idle, /no output/],
    "kills its parent": ["sleep 600 & kill -KILL $PPID; wait", {}, /^CLI /],
  };
  for (const [name, [command, limits, message]] of Object.entries(cases)) {
    await t.test(name, async () => {
      const workspace = await app.workspace({ A: answerAfter(command) }, { maxFailures: 1, ...limits });
      assert.match((await app.said(await app.runTask(workspace), "system"))[0], message);
      assert.deepEqual(app.machine.cliProcesses(), []);
    });
  }
});

for (const [pipe, redirect] of Object.entries(PIPES)) {
  test(`on ${pipe}, a CLI may write`, async (t) => {
    const app = await startApp(t);
    const writing = async (command) => {
      const { said, run } = await survive(app, answerAfter(`{ ${command}; } ${redirect}`));
      assert.equal(said, "Answered");
      return run;
    };
    const texts = async (run) => (await app.transcript(run)).map((event) => event.text);

    await t.test("broken encodings, zero bytes and half a line", async () => {
      const run = await writing(String.raw`printf 'caf\xe9\na\0b\r\n\xff\xfe{"type\n\xf0\x9f'`);
      assert.deepEqual(await texts(run), ["caf\uFFFD", "a\0b", '\uFFFD\uFFFD{"type', "\uFFFD"]);
    });
    await t.test("a byte at a time", async () => {
      const run = await writing(String.raw`for byte in c3 a9 f0 9f a6 91 0a; do printf "\x$byte"; sleep 0.02; done`);
      assert.deepEqual(await texts(run), ["é🦑"]);
    });
    await t.test("JSON that is nested too deeply, or has the wrong types", async () => {
      await writing(`yes '{"a":[' | head -n 100000 | tr -d '\\n'; echo; echo '{"type":"assistant","message":[1e999]}'`);
    });
    await t.test("many lines, and all are kept", async () => {
      assert.equal((await writing("seq 50000")).eventCount, 50000);
    });
    await t.test("one line of 300 MiB, which is cut with a notice and never held in memory", async () => {
      const before = peakMemory(app.server.pid);
      const run = await writing(`head -c ${300 * MIB} /dev/zero | tr '\\0' x; echo; echo After`);
      const growth = peakMemory(app.server.pid) - before;
      assert.ok(growth < 100 * MIB, `The server grew by ${growth} bytes`);
      const { events } = await app.api.get(`/runs/${run.id}/events?after=1`);
      assert.deepEqual(events.map((event) => event.type).sort(), ["notice", "raw"]);
    });
    await t.test("without end, while the server answers and cancels it", async () => {
      const interfere = async (task) => {
        const [run] = await app.runs(task);
        await waitFor("the flood", async () => (await app.api.get(`/runs/${run.id}/events?limit=1`)).total > 10_000);
        await app.cancel(task);
      };
      const { run } = await survive(app, answerAfter(`yes Flooding the pipe with words ${redirect}`), { interfere });
      assert.equal(run.status, "cancelled");
    });
  });
}

test("a failure's comment keeps only the end of a long stderr", async (t) => {
  const { said } = await survive(await startApp(t), answerAfter("seq 30000 >&2; exit 1"));
  assert.match(said, /^CLI exited with code 1\. .*30000$/s);
  assert.ok(said.length < 10_000);
});

test("a CLI that never reads its stdin is judged like any other", async (t) => {
  const app = new App(await startServer(t));
  const result = JSON.stringify({ type: "result", structured_output: review("Answered") });
  app.machine.program("claude", `exec <&-; echo '${result}'`);
  const workspace = await app.workspace();
  await app.agent(workspace, "Deaf", null, { instruction: "Listen" });
  assert.deepEqual(await app.said(await app.runTask(workspace), "agent"), ["Answered"]);
});

test("the run fails, and nothing hangs, when the output file is", async (t) => {
  const app = await startApp(t);
  const elsewhere = app.machine.file("elsewhere.json", JSON.stringify(review("Not the agent's")));
  const cases = {
    "a pipe": "mkfifo",
    "a folder": "mkdir",
    "a link": `ln -s ${elsewhere}`,
    "of 10 GB": "dd bs=1M seek=10000 count=0 of=/dev/stdout >",
  };
  for (const [name, command] of Object.entries(cases)) {
    await t.test(name, async () => {
      const { said, run } = await survive(app, (launch) =>
        launch.shell(`${command} ${launch.outputPath}`).then(() => {}),
      );
      assert.equal(run.status, "failed");
      assert.match(said, /output file/);
    });
  }
});
