import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { test } from "node:test";
import {
  cachedFolder,
  installClis,
  isolate,
  REAL_PATIENCE,
  review,
  startRealApp,
  steps,
  TOKENS,
} from "../support/index.mjs";
import { commentTexts, prebuilt, upload, workspaceWith } from "./support.mjs";

/** The protocol's own schema, and a validator. */
function installSchema() {
  const packages = ["@agentclientprotocol/sdk@2.12.1", "ajv@8.20.0"];
  return cachedFolder("acp-schema-2.12.1", (draft) => {
    const flags = ["--ignore-scripts", "--legacy-peer-deps", "--no-audit", "--no-fund", "--loglevel=error"];
    execFileSync("npm", ["install", "--prefix", draft, ...flags, ...packages], { stdio: ["ignore", 2, 2] });
  });
}

await isolate(() => [installClis(), installSchema()]);

const AGENTS = {
  gemini: { args: "--acp --skip-trust", model: "gemini-3.8-flash" },
  opencode: { args: "acp", model: "scripted/model" },
};

/** Gives each CLI an id of its own that goes through `acp`, and keeps a copy of what it is sent. */
async function startAcpApp(t, clis) {
  const app = await startRealApp(t, { clis });
  const settings = clis.map((name) => {
    const copy = join(app.machine.root, `${name}.sent`);
    const binaryPath = app.machine.program(`${name}-overheard`, `tee -a ${copy} | ${name} "$@"`);
    return [`${name}-acp`, { adapter: "acp", binaryPath, args: AGENTS[name].args.split(" ") }];
  });
  await app.api.put("/settings", { clis: Object.fromEntries(settings) });
  // So that no health check is setting up the CLI's home folder while the task does.
  await app.api.post("/health/cli/refresh");
  return app;
}

async function runTask(app, cliType, agentFields) {
  const directory = app.machine.folder(`work-${cliType}`);
  const fields = { workingDirectoryMode: "static", workingDirectory: directory, idleTimeoutSeconds: 60 };
  const workspace = await workspaceWith(app, cliType, "Greet.", agentFields, fields);
  const task = await app.waitForStatus(await app.task(workspace, "Say MARKER-42"), "in_review", REAL_PATIENCE);
  // OpenCode sometimes hangs as it starts, and Malamar then ends it and tries again.
  const isHang = (text) => /^CLI gave no output/.test(text);
  const [run, ...others] = (await app.runs(task)).filter(({ error }) => !isHang(error));
  const comments = (await commentTexts(app, task)).filter((text) => !isHang(text));
  assert.deepEqual(others, [], comments.join("\n"));
  return { directory, comments, run, events: await app.transcript(run) };
}

function scriptGreeting(app) {
  app.model.script = ({ inputPath, results }) => [
    steps.read(inputPath),
    steps.shell("echo hello > hello.txt"),
    steps.answer(review(/MARKER-42/.test(results[0]) ? "Greeted" : `Could not read the task: ${results[0]}`)),
  ];
}

function assertGreeted({ directory, comments, events }) {
  assert.deepEqual(comments, ["Greeted"]);
  assert.equal(readFileSync(join(directory, "hello.txt"), "utf8"), "hello\n");
  const call = events.find((event) => event.type === "tool_call" && event.input.includes("echo hello"));
  assert.equal(events.find((event) => event.type === "tool_result" && event.id === call.id).isError, false);
}

/** Checks every message that the adapter sent against the definition of its method in the protocol's own schema. */
function assertFollowsSchema(app, name) {
  const require = createRequire(join(installSchema(), "index.js"));
  const { $defs } = require("@agentclientprotocol/sdk/schema/v1/schema.json");
  const ajv = new (require("ajv/dist/2020").default)({ strict: false, validateFormats: false });
  ajv.addSchema({ $defs }, "acp");
  const sent = readFileSync(join(app.machine.root, `${name}.sent`), "utf8")
    .trim()
    .split("\n")
    .map(JSON.parse);
  const checked = [];
  for (const { jsonrpc, id, method, params, result } of sent) {
    assert.deepEqual([jsonrpc, id === undefined], ["2.0", false]);
    // Gemini CLI follows a draft here, which the schema has dropped.
    if (method === "session/set_model") continue;
    const isRequestFor = (type) => type.endsWith("Request") && $defs[type]["x-method"] === method;
    const type = method ? Object.keys($defs).find(isRequestFor) : "RequestPermissionResponse";
    assert.ok(ajv.validate(`acp#/$defs/${type}`, params ?? result), `${type}: ${ajv.errorsText()}`);
    checked.push(type);
  }
  assert.deepEqual(checked.slice(0, 2), ["InitializeRequest", "NewSessionRequest"]);
  assert.ok(checked.includes("PromptRequest"));
}

test("Gemini CLI and OpenCode each complete a task through acp, side by side", async (t) => {
  const app = await startAcpApp(t, Object.keys(AGENTS));
  scriptGreeting(app);
  const each = Object.entries(AGENTS).map(async ([name, { model }]) => {
    const outcome = await runTask(app, `${name}-acp`, { model });
    assertGreeted(outcome);
    assert.ok(outcome.run.usage.inputTokens >= TOKENS.input, name);
    assertFollowsSchema(app, name);
  });
  await Promise.all(each);
});

test("at the edit level, an ACP agent reads its task and is denied a command", async (t) => {
  const app = await startAcpApp(t, ["gemini"]);
  scriptGreeting(app);
  const { directory, comments, events } = await runTask(app, "gemini-acp", { permission: "edit" });
  assert.deepEqual(comments, ["Greeted"]);
  assert.equal(existsSync(join(directory, "hello.txt")), false);
  assert.ok(events.some((event) => event.type === "notice" && /Denied.*echo hello/.test(event.text)));
  assertFollowsSchema(app, "gemini");
});

test("Qwen Code completes a task through the example adapter", async (t) => {
  const app = await startRealApp(t, { clis: ["qwen"] });
  assert.equal((await upload(app.api, prebuilt("qwen"))).status, 201);
  scriptGreeting(app);
  const outcome = await runTask(app, "qwen");
  assertGreeted(outcome);
  assert.ok(outcome.run.usage.inputTokens >= TOKENS.input);
});
