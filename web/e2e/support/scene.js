// A server as it might look after a few weeks of use.
import { does, repository, worktreeMode } from "../../../tests/repositories/support.mjs";
import { comment, fail, hold, query, review, skip } from "../../../tests/support/index.mjs";
import { callTool, spend, think } from "./agent.js";

const HOUR = 60 * 60 * 1000;

const DESCRIPTION = `A customer who double-clicks **Pay** is charged twice, because \`POST /checkout\` is not idempotent.`;

const PLAN = `Store each key with the order that it made, in the same transaction as the charge.

- [x] Reproduce it in a test
- [ ] Look the key up in \`createOrder\`, and return the earlier order if there is one`;

const WORK = `A repeated key returns the first order, and the card is charged once.

\`\`\`ts
const earlier = await tx.idempotencyKeys.find(key);
if (earlier) return tx.orders.get(earlier.orderId);
\`\`\``;

const FINISHED = [
  "Upgrade to Node 22",
  "Show delivery dates on the product page",
  "Remove the legacy coupon service",
  "Fix the flaky inventory test",
  "Compress product photos on upload",
];
const WAITING = [
  "Let guests track an order by email address",
  "Add Apple Pay to the checkout",
  "Cache the category tree",
  "Translate the order emails into German and French",
];

async function keepReviewing(run) {
  await think(run, "Two requests with one key could both miss the lookup, so the index has to decide.");
  await run.say("I'll read the change, then try two requests at once.");
  await callTool(run, "Bash", { command: "git diff --stat main" }, " src/checkout/order.ts | 18 ++++++++++++---");
  await callTool(run, "Grep", { pattern: "idempotencyKeys", path: "src" }, "src/checkout/order.ts\nsrc/db/schema.ts");
  const edit = {
    old_string: "await pay(cart);\nawait pay(cart);",
    new_string: "await Promise.all([pay(cart), pay(cart)]);",
  };
  await callTool(run, "Edit", { file_path: `${run.cwd}/test/checkout.test.ts`, ...edit }, "The file was updated.");
  await run.say("The unique index settles a race between two requests. Running the tests to be sure.");
  await callTool(run, "Bash", { command: "npm test -- checkout" });
  return hold();
}

/** Resolves to the `workspace`, its running `task`, a `reviewed` task, a `failed` one and a `chat`. */
export async function setScene(app) {
  const workspace = await app.api.post("/workspaces", {
    title: "Storefront",
    description: "The online shop: TypeScript, Postgres and Stripe. Run `npm test` before you hand anything over.",
    template: "code",
  });
  let script = spend(0.21, review("Done, and the tests pass."));
  app.cli.onRun = (run) => script(run);
  for (const [index, summary] of FINISHED.entries()) {
    script = spend(0.4 + ((index * 7) % 5) * 0.37, review("Done, and the tests pass."));
    await app.move(await app.runTask(workspace, summary), "done");
  }
  script = spend(0.62, review("Should a search with no results suggest categories, or best sellers?"));
  await app.runTask(workspace, "Make search forgive typos");

  const team = (...steps) => {
    script = (run) => (steps.shift() ?? spend(0.03, skip()))(run);
  };
  team(spend(0.18, comment(PLAN)), spend(0.94, comment(WORK)), spend(0.27, skip()), spend(0.08, review("Ready.")));
  const reviewed = await app.runTask(workspace, "Retry failed refunds", { description: DESCRIPTION });

  const docs = await app.workspace(
    { Writer: fail("The model service is overloaded.") },
    { title: "Help centre", description: "Guides for customers, in plain English.", maxFailures: 1 },
  );
  const failed = await app.runTask(docs, "Rewrite the returns guide");
  await app.api.post("/workspaces", { title: "Data pipeline", description: "Nightly reports.", template: "code" });

  const chat = await app.chat(workspace);
  const instruction = "Check each change for leaked secrets and missing access checks. Skip if there are none.";
  script = () => ({
    message: "I added a **Security** agent before the Approver. It reads each change, and skips when all is well.",
    actions: [
      { type: "rename_chat", title: "A security review" },
      { type: "create_agent", name: "Security", instruction, cli_type: "claude", order: 4 },
    ],
  });
  await app.ask(chat, "Can someone check every change for security problems?");
  await app.chat(workspace, { title: "Why is the build slow?" });

  const source = repository(app.machine, "git checkout -q -b main");
  await app.api.put(`/workspaces/${workspace.id}`, worktreeMode(source));
  const implement = async (run) => does("seq 18 >order.ts", await spend(0.87, comment(WORK))(run))(run);
  team(spend(0.16, comment(PLAN)), implement, keepReviewing);
  const runsBefore = app.cli.runs.length;
  const task = await app.task(workspace, "Stop double charges at checkout", { description: DESCRIPTION });
  await app.api.post(`/tasks/${task.id}/prioritize`, { isPriority: true });
  await app.cli.waitForRun(runsBefore + 3);
  for (const summary of WAITING) await app.task(workspace, summary);

  query(app.server, `UPDATE task_sandboxes SET directory = replace(directory, '${app.machine.home}', '~')`);
  stretchTime(app, workspace);
  addPastUsage(app, workspace);
  return { workspace, task, reviewed, failed, chat };
}

const TIMES = {
  tasks: ["created_at", "updated_at"],
  task_comments: ["created_at"],
  task_logs: ["created_at"],
  runs: ["started_at", "finished_at"],
  chats: ["updated_at"],
  chat_messages: ["created_at"],
};

/** Spreads the few seconds that the scene took over an hour, in the same order. */
function stretchTime(app, { createdAt }) {
  const now = Date.now();
  const factor = Math.ceil(HOUR / (now - Date.parse(createdAt)));
  const updates = Object.entries(TIMES).flatMap(([table, columns]) =>
    columns.map((column) => `UPDATE ${table} SET ${column} = ${now} - (${now} - ${column}) * ${factor};`),
  );
  const start = "(SELECT strftime('%Y-%m-%dT%H:%M:%fZ', max(started_at) / 1000.0, 'unixepoch') FROM runs)";
  const restart = `UPDATE tasks SET current_run = json_set(current_run, '$.startedAt', ${start})
    WHERE current_run->>'id' IS NOT NULL;`;
  query(app.server, [...updates, restart].join("\n"));
}

function addPastUsage(app, workspace) {
  const agents = {
    Planner: ["claude", 1],
    Implementer: ["codex", 4],
    Reviewer: ["claude", 2],
    Approver: ["gemini", 0.5],
  };
  const rows = [];
  for (let age = 1; age < 28; age++) {
    const day = new Date(Date.now() - age * 24 * HOUR).toISOString().slice(0, 10);
    const runs = age % 7 < 2 ? 1 : 3 + ((age * 5) % 7);
    for (const [name, [cli, weight]] of Object.entries(agents)) {
      const tokens = { inputTokens: runs * weight * 20_000, outputTokens: 0, cacheReadTokens: 0, cacheWriteTokens: 0 };
      const usage = JSON.stringify({ ...tokens, costUsd: runs * weight * 0.17 });
      rows.push(`('${workspace.id}', '${day}', '${name}', '${cli}', ${runs}, ${runs * weight * 50_000}, '${usage}')`);
    }
  }
  const columns = "workspace_id, day, agent_name, cli_type, runs, duration_ms, usage";
  query(app.server, `INSERT OR IGNORE INTO daily_usage (${columns}) VALUES ${rows.join(",")}`);
}
