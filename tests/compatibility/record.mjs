// Records what the binary's version promises, in releases/: its interfaces, and data with every kind of record.
import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { GitHub } from "../github/stand-in.mjs";
import { announce, connect, proposedTask, runsAtRest, sync } from "../github/support.mjs";
import { operate, repository, workedTask } from "../repositories/support.mjs";
import { comment, inTurn, query, StandIn, skip, startApp, waitFor } from "../support/index.mjs";
import { addPerson, PASSWORD, upload, withToken } from "../teams/support.mjs";
import { describeCommandLine } from "./command-line.mjs";
import { releasesFolder } from "./releases.mjs";
import { dumpDatabase, generalise, readFiles } from "./snapshot.mjs";

async function addTasksAndChats(ada, ben) {
  const Writer = async (run) => {
    await run.say("Thinking about the café 🦑");
    await run.result({ total_cost_usd: 0.25, usage: { input_tokens: 100, output_tokens: 20 } });
    return comment("Drafted the ünïcode section");
  };
  const workspace = await ada.workspace(
    { Writer: inTurn(Writer, skip()) },
    { description: "House style", maxPasses: 4 },
  );
  const first = await ben.runTask(workspace, "Write the guide", { description: "# Guide\n\nWith 'quotes'" });
  await ben.move(first, "done");
  const second = await ada.runTask(workspace, "Check the guide", { dependsOn: [first.id] });
  await ada.api.post(`/tasks/${second.id}/prioritize`, { isPriority: true });
  await ada.api.put(`/drafts/${second.id}`, { field: "comment", text: "Not sent yet" });
  const schedule = { summary: "Nightly", cron: "0 3 * * *", timeZone: "Europe/Paris", isEnabled: false };
  await ada.api.post(`/workspaces/${workspace.id}/schedules`, schedule);

  const talker = await ada.agent(workspace, "Talker", { message: "Hello" }, { model: "a-model", permission: "edit" });
  const chat = await ada.chat(workspace, { agentId: talker.id });
  await ada.api.request("POST", `/chats/${chat.id}/attachments`, upload("notes é.txt", "Attached"));
  await ada.ask(chat, "Read this");
  await ada.api.post(`/chats/${chat.id}/open`);
  await ada.api.request("POST", `/drafts/${chat.id}/attachments`, upload("later.txt", "Not attached yet"));

  const gate = await ada.workspace({}, { title: "Gate" });
  await ada.agent(gate, "Tests", null, { cliType: "shell", instruction: "true" });
  return { workspace, shellTask: await ada.runTask(gate, "Pass the gate") };
}

async function addBranches(ada, source) {
  await operate(ada, await workedTask(ada, source, "echo merged >b.txt", { summary: "Merged" }), "merge");
  const open = await workedTask(ada, source, "echo four >>a.txt", { summary: "Unmerged" });
  await ada.api.post(`/tasks/${open.id}/diff/comments`, { path: "a.txt", line: 4, content: "Why four?" });
  return ada.waitForStatus(open, "in_review");
}

async function addPullRequests(ada, github) {
  await connect(ada, github);
  const { task, repository, pull } = await proposedTask(ada, github);
  pull.commentOnLine("maintainer", "a.txt", 4, "Please reword this");
  await announce(ada, "pull_request_review_comment", pull);
  await runsAtRest(ada, task);
  repository.addPull({ script: "echo c >c.txt" });
  await sync(ada);
}

/** Leaves a row in each queue whose rows go once they are dealt with. */
async function addWaitingWork(ada, github, shellTask) {
  const webhook = await StandIn.start(ada.machine, () => ({ status: 503, text: "Down" }));
  await ada.api.put("/settings", { webhook: { url: webhook.url } });
  const Limited = async (run) => {
    await run.print({
      type: "rate_limit_event",
      rate_limit_info: { status: "rejected", resetsAt: Date.now() / 1000 + 3600 },
    });
    await run.result({ is_error: true, api_error_status: 429, result: "You've hit your limit" });
    await run.exit(1);
  };
  const limited = await ada.task(await ada.workspace({ Limited }));
  await waitFor("the rate limit", async () => (await ada.read(limited)).wait?.reason === "rate_limit");
  await ada.cancel(limited);
  github.intercept = () => new Promise(() => {});
  await ada.api.post("/github/sync");
  await ada.comment(shellTask, "Once more");
  await webhook.waitForRequest();
}

/** By path. These read the same whenever they are read. */
async function readEverything({ api }) {
  const replies = {};
  const read = async (path) => Object.assign(replies, { [path]: await api.get(path) })[path];
  const readRuns = async (owner) => {
    for (const { id } of (await read(`${owner}/runs`)).runs) {
      for (const path of [`/runs/${id}/events`, `/inspector/runs/${id}`]) await read(path);
    }
  };
  for (const { id } of (await read("/workspaces")).workspaces) {
    for (const part of ["agents", "schedules", "chats/marks"]) await read(`/workspaces/${id}/${part}`);
    for (const chat of (await read(`/workspaces/${id}/chats`)).chats) {
      for (const path of [`/chats/${chat.id}/messages`, `/drafts/${chat.id}`]) await read(path);
      await readRuns(`/chats/${chat.id}`);
    }
  }
  for (const { id, branch, pullRequest } of (await read("/tasks")).tasks) {
    // A clone is found by its remote's address, which differs wherever this is opened.
    const gitParts = branch && !pullRequest ? ["branch", "diff"] : [];
    for (const part of ["comments", "logs", "sandboxes", ...gitParts]) {
      await read(`/tasks/${id}/${part}`);
    }
    await read(`/drafts/${id}`);
    await readRuns(`/tasks/${id}`);
  }
  const [{ seq }] = (await api.get("/audit?limit=1")).entries;
  const lists = ["/settings", "/feed", "/notifications", "/pull-requests", "/search?q=unicode"];
  for (const path of [...lists, `/audit?before=${seq + 1}&limit=500`]) await read(path);
  return replies;
}

const app = await startApp(null);
const { machine } = app;
try {
  const ada = await withToken(await addPerson(app, "Ada", { email: "ada@example.com" }));
  const [github, source] = [await GitHub.start(machine), repository(machine)];
  const { workspace, shellTask } = await addTasksAndChats(ada, await addPerson(ada, "Ben"));
  const branchTask = await addBranches(ada, source);
  await addPullRequests(ada, github);
  await addWaitingWork(ada, github, shellTask);
  const facts = { token: ada.token, password: PASSWORD, shellTask: shellTask.id, branchTask: branchTask.id };
  const [replies, setup] = [await readEverything(ada), await ada.api.get(`/workspaces/${workspace.id}/export`)];
  await app.server.stop();

  // The search tests cover the indexes, and their queue is empty after any search.
  const tables = query(machine, "SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT LIKE '%_index%'");
  const isEmpty = ({ name }) => name !== "search_queue" && query(machine, `SELECT 1 FROM "${name}"`).length === 0;
  assert.deepEqual(tables.filter(isEmpty), [], "Make a record for each of these tables");

  const folder = join(releasesFolder, (await machine.run(["version"])).stdout.match(/\d+\.\d+\.\d+/)[0]);
  const recorded = {
    "openapi.json": JSON.parse((await machine.run(["openapi"])).stdout),
    "commands.json": await describeCommandLine(machine),
    "database.sql": dumpDatabase(machine),
    "files.json": readFiles(machine, [machine.dataDir, source.path]),
    "replies.json": replies,
    "setup.json": setup,
    "facts.json": facts,
  };
  // Fails for a version that is already recorded.
  mkdirSync(folder);
  for (const [name, contents] of Object.entries(recorded)) {
    const text = typeof contents === "string" ? contents : `${JSON.stringify(contents, null, 1)}\n`;
    writeFileSync(join(folder, name), generalise(text, machine));
  }
  console.log(`Recorded ${folder}`);
} finally {
  await machine.dispose();
}
