import assert from "node:assert/strict";
import { readdirSync, readFileSync, rmSync, statSync, truncateSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import test from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import {
  comment,
  databaseFile,
  hold,
  isAlive,
  killIfAlive,
  malamarBinary,
  PATIENCE,
  programOf,
  query,
  review,
  startApp,
  waitFor,
} from "../support/index.mjs";
import { Random, SCALE, SEED } from "./random.mjs";

const KILLS = 20 * SCALE;
const WORKSPACES = 4;
const STUBBORN = "trap '' TERM; sleep 600";

const runIdOf = (run) => basename(dirname(run.inputPath)).replace("malamar_run_", "");

/** Agents that sign each answer with their run's id, and note any process that the run before them has left. */
function makeTeam(random, twins) {
  let earlier = [];
  const work = (answer) => async (run) => {
    twins.push(...earlier.filter(isAlive));
    const pids = [run.pid];
    earlier = pids;
    if (random.below(3) === 0) pids.push(await run.detach(random.below(20) === 0 ? STUBBORN : "sleep 600"));
    await run.say("Working");
    return random.below(8) === 0 ? run.exit(1) : answer(runIdOf(run));
  };
  return { Writer: work(comment), Approver: work(review) };
}

/** Files tasks, comments and chat messages until the server is gone, and notes each write that was acknowledged. */
async function write(app, workspace, random, acknowledged) {
  const tasks = [];
  const writes = [
    async () => {
      tasks.push(await app.task(workspace));
      return tasks.at(-1);
    },
    async () => (await app.send(await app.chat(workspace), "Hello")).message,
    ...Array(6).fill(() => app.comment(random.pick(tasks), "More")),
  ];
  try {
    for (let count = 0; count < 200; count++) {
      acknowledged.push((await (count === 0 ? writes[0] : random.pick(writes))()).id);
      await sleep(random.below(40));
    }
  } catch (error) {
    if (!["ECONNRESET", "ECONNREFUSED", "EPIPE"].includes(error.code)) throw error;
  }
}

/** Kills the server, and now and then its helper processes too, so that nothing is left to tidy up. */
async function crash({ server, machine }, random) {
  const helpers = machine.processes().filter(({ pid }) => pid !== server.pid && programOf(pid) === malamarBinary());
  const killed = server.kill();
  if (random.below(3) === 0) for (const { pid } of helpers) killIfAlive(pid);
  await killed;
}

async function crashWhileStarting({ machine }, random) {
  const { child } = machine.spawn(["--port", "0"]);
  const exited = new Promise((resolve) => child.once("exit", resolve));
  await sleep(random.below(40));
  child.kill("SIGKILL");
  await exited;
}

test(`${KILLS} kills under load lose nothing, repeat nothing and leave nothing stuck (seed ${SEED})`, async (t) => {
  const random = new Random(SEED);
  const app = await startApp(t);
  const rows = (sql) => query(app.server, sql);
  const [acknowledged, twins, workspaces] = [[], [], []];
  app.cli.onRun = (run) => ({ message: runIdOf(run) });
  for (let count = 0; count < WORKSPACES; count++) {
    workspaces.push(
      await app.workspace(makeTeam(random, twins), { retryDelaysSeconds: [0], maxFailures: 1000, maxPasses: 1000 }),
    );
  }

  for (let kill = 0; kill < KILLS; kill++) {
    const writers = workspaces.map((workspace) => write(app, workspace, random, acknowledged));
    await app.cli.waitForRun(app.cli.runs.length + 1 + random.below(12));
    await sleep(random.below(50));
    await crash(app, random);
    await Promise.all(writers);
    if (random.below(4) === 0) await crashWhileStarting(app, random);
    await app.server.start();
    assert.deepEqual(rows("PRAGMA integrity_check"), [{ integrity_check: "ok" }]);
  }

  const isDrained = async () =>
    (await app.api.get("/workspaces")).workspaces.every(
      ({ taskCounts }) => taskCounts.todo + taskCounts.inProgress === 0,
    );
  await waitFor("every task to reach review", isDrained, Boolean, PATIENCE * SCALE * 2);
  await waitFor("every chat to be answered", () => rows("SELECT id FROM chats WHERE is_processing").length === 0);

  const stored = new Set(
    rows("SELECT id FROM tasks UNION SELECT id FROM task_comments UNION SELECT id FROM chat_messages").map(
      ({ id }) => id,
    ),
  );
  assert.deepEqual(
    acknowledged.filter((id) => !stored.has(id)),
    [],
  );
  assert.deepEqual(twins, []);
  assert.deepEqual(app.machine.cliProcesses(), []);
  assert.deepEqual(
    rows(`SELECT content AS id FROM task_comments WHERE author_type = 'agent'
          UNION ALL SELECT message FROM chat_messages WHERE role = 'agent' ORDER BY 1`),
    rows("SELECT id FROM runs WHERE status = 'succeeded' ORDER BY 1"),
  );
  const mustBeEmpty = {
    "broken references": "PRAGMA foreign_key_check",
    "open runs": "SELECT id FROM runs WHERE finished_at IS NULL",
    "open passes": "SELECT id FROM task_queue WHERE status = 'in_progress'",
    "wrong counts":
      "SELECT id FROM tasks WHERE comment_count != (SELECT count(*) FROM task_comments WHERE task_id = tasks.id)",
    "tasks whose last word is not the approver's": `SELECT id FROM tasks WHERE 'Approver' IS NOT
      (SELECT author_name FROM task_comments WHERE task_id = tasks.id ORDER BY seq DESC LIMIT 1)`,
    "chats not answered exactly once":
      "SELECT chat_id FROM chat_messages GROUP BY 1 HAVING group_concat(role) != 'user,agent'",
  };
  for (const [what, sql] of Object.entries(mustBeEmpty)) assert.deepEqual(rows(sql), [], what);
  const runFolders = () => readdirSync(app.machine.tempDir).filter((name) => name.startsWith("malamar_run_"));
  await waitFor("the runs' folders to go", runFolders, (left) => left.length === 0);

  const [{ runs, interrupted }] = rows("SELECT count(*) AS runs, sum(status = 'interrupted') AS interrupted FROM runs");
  assert.ok(interrupted >= KILLS / 2, "The kills must meet runs");
  t.diagnostic(`${acknowledged.length} acknowledged writes, ${runs} runs, ${interrupted} interrupted`);
});

test("a task or chat that is under way at ten crashes in a row is stopped, until a user says to go on", async (t) => {
  const app = await startApp(t);
  const workspace = await app.workspace({ Glutton: hold });
  const task = await app.task(workspace);
  const chat = await app.chat(workspace, { agentId: workspace.agents[0].id });
  await app.send(chat, "Hello");
  for (let crash = 1; crash <= 10; crash++) {
    await app.cli.waitForRun(2 * crash);
    await app.server.restart("SIGKILL");
  }
  await app.waitForStatus(task, "in_review");
  const said = [...(await app.comments(task)), ...(await app.waitForAnswer(chat)).slice(1)];
  assert.deepEqual(
    said.map(({ content, message }) => /10 runs in a row.*Glutton/.test(content ?? message)),
    [true, true],
  );
  assert.equal(app.cli.runs.length, 20);

  await app.comment(task, "Go on");
  await app.cli.waitForRun(21);
  await app.server.restart("SIGKILL");
  await app.cli.waitForRun(22);
});

// What was not synced may be missing after a power cut: the end of the write-ahead log, and of any transcript.
test(`a power cut loses only the newest changes, each one whole, and work goes on (seed ${SEED})`, async (t) => {
  const random = new Random(SEED);
  const app = await startApp(t);
  const rows = (sql) => query(app.server, sql);
  const workspace = await app.workspace({ A: (run) => run.say("Working").then(() => review("Done")) });
  const task = await app.runTask(workspace);
  const file = databaseFile(app.server);
  const cut = (path) => truncateSync(path, random.below(statSync(path).size));

  for (let round = 0; round < 3 * SCALE; round++) {
    await app.server.restart();
    const [synced, before] = [readFileSync(file), await app.said(task, "user")];
    const sent = [1, 2, 3, 4].map((number) => `${round}.${number}`);
    for (const text of sent) await app.comment(task, text);
    await app.waitForStatus(task, "in_review");
    await app.server.kill();
    assert.ok(readFileSync(file).equals(synced), "A checkpoint would have synced the log");
    cut(`${file}-wal`);
    rmSync(`${file}-shm`);
    const folder = join(app.server.dataDir, "workspaces", workspace.id, task.id);
    for (const name of readdirSync(folder)) cut(join(folder, name));

    await app.server.start();
    const { commentCount } = await app.waitForStatus(task, "in_review");
    const [comments, kept] = [await app.comments(task), await app.said(task, "user")];
    assert.deepEqual(kept, [...before, ...sent.slice(0, kept.length - before.length)]);
    assert.deepEqual([comments.at(-1).content, comments.length], ["Done", commentCount]);
    assert.equal((await app.logs(task)).filter((log) => log.eventType === "comment_added").length, commentCount);
    for (const run of await app.runs(task)) await app.transcript(run);
    assert.deepEqual(rows("PRAGMA integrity_check"), [{ integrity_check: "ok" }]);
  }
});
