// Schemathesis sends random paths, commands and addresses. So the server has only a loopback network with a stand-in for
// its proxy, sees a read-only system, and finds an inert program in place of every shell and agent CLI.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { realpathSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import test from "node:test";
import { GitHub } from "../github/stand-in.mjs";
import { connect, pullsOf, settled } from "../github/support.mjs";
import { repository, sh, worktreeMode } from "../repositories/support.mjs";
import {
  App,
  cachedFolder,
  findProgram,
  isolate,
  Machine,
  malamarBinary,
  PATIENCE,
  REAL_CLIS,
  repositoryRoot,
  StandIn,
  startServer,
  within,
} from "../support/index.mjs";
import { addPerson, PASSWORD, withToken } from "../teams/support.mjs";
import { SCALE, SEED } from "./random.mjs";

const VERSION = "4.32.5";
const CHECKS = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance";

/** Returns a Python that has it. That is the system's, which the unprivileged user can run. */
function installSchemathesis() {
  const folder = cachedFolder(`schemathesis-${VERSION}`, (draft) => {
    const options = { stdio: ["ignore", 2, 2] };
    execFileSync("/usr/bin/python3", ["-m", "venv", draft], options);
    execFileSync(join(draft, "bin/python"), ["-m", "pip", "install", "--quiet", `schemathesis==${VERSION}`], options);
  });
  return join(folder, "bin/python");
}

await isolate(installSchemathesis);

async function startInertServer(t) {
  const machine = new Machine(t);
  const inert = findProgram("true");
  const outside = await StandIn.start(machine, () => ({ status: 403, json: {} }));
  outside.server.on("connect", (_request, socket) => socket.destroy());
  const env = {
    PATH: machine.folder("inert"),
    http_proxy: outside.url,
    https_proxy: outside.url,
    no_proxy: "127.0.0.1",
  };
  for (const name of ["sh", "gh", "bwrap", ...REAL_CLIS]) symlinkSync(inert, join(env.PATH, name));
  symlinkSync(findProgram("git"), join(env.PATH, "git"));
  const shells = ["sh", "bash"].map((name) => `--ro-bind ${inert} ${realpathSync(findProgram(name))}`).join(" ");
  const mounts = `--ro-bind / / --dev /dev --bind ${machine.root} ${machine.root} ${shells}`;
  const program = machine.program(
    "confined",
    `exec ${findProgram("bwrap")} --die-with-parent ${mounts} ${malamarBinary()} "$@"`,
  );
  const server = await startServer(t, { machine, program, env });
  // Bubblewrap passes on no signal.
  machine.defer(() => server.kill());
  return server;
}

/** Makes one of everything, each under the first part of its routes. */
async function makeThings(app) {
  const workspace = await app.workspace({}, worktreeMode(repository(app.machine), { maxFailures: 1 }));
  const agent = await app.agent(workspace, "A", null, { instruction: "Nothing" });
  const task = await app.runTask(workspace);
  const { worktreePath } = await app.api.get(`/tasks/${task.id}/branch`);
  sh(app.machine, worktreePath, "echo four >>a.txt; git commit -qam Four");
  const github = await GitHub.start(app.machine);
  const hosted = github.addRepository();
  hosted.addPull({ script: "echo four >>a.txt" });
  await connect(app, github);
  await settled(app);
  return {
    repositories: hosted,
    "pull-requests": (await pullsOf(app, hosted))[0],
    workspaces: workspace,
    agents: agent,
    tasks: task,
    drafts: task,
    runs: (await app.runs(task))[0],
    chats: await app.chat(workspace),
    schedules: await app.api.post(`/workspaces/${workspace.id}/schedules`, { summary: "A", cron: "@yearly" }),
  };
}

/** Returns a configuration that aims requests at `things`. */
function aimAt(machine, things) {
  const rule = ([name, { id }]) =>
    `[[operations]]\ninclude-path-regex = '^/api/${name}/'\nparameters = { "path.id" = "${id}" }\n`;
  return machine.file("schemathesis.toml", Object.entries(things).map(rule).join("\n"));
}

test(`random requests get no 5xx and no undocumented reply (seed ${SEED})`, async (t) => {
  const app = new App(await startInertServer(t));
  const script = join(repositoryRoot, "tests/faults/fuzz.py");
  const things = await makeThings(app);
  const fuzz = async (selection, token) => {
    const start = [script, "--config-file", aimAt(app.machine, things), "run", `${app.server.url}/api/openapi.json`];
    if (token) start.push("--header", `Authorization: Bearer ${token}`);
    const options = `--checks ${CHECKS} --phases coverage,fuzzing --max-examples ${5 * SCALE} --seed ${SEED} --no-shrink
      --suppress-health-check all --generation-database none --request-timeout 60 ${selection}`;
    const command = app.machine.spawn([...start, ...options.split(/\s+/)], {
      program: installSchemathesis(),
      env: app.server.env,
    });
    const { code, stdout, stderr } = await within("schemathesis", command.exited, 10 * SCALE * PATIENCE);
    assert.equal(code, 0, stdout + stderr);
    t.diagnostic(`${stdout.match(/Tested: \d+/)[0]} operations, ${stdout.match(/\d+ generated.*/)[0]}`);
  };

  await fuzz("--include-path-regex ^/api/(auth|me|tokens|notifications|feed) --exclude-method DELETE");
  const admin = await withToken(await addPerson(app, "Ada"));
  things.users = await admin.api.post("/users", { name: "Ben", password: PASSWORD });
  things.tokens = await admin.api.post("/tokens", { name: "Spare" });
  // The event stream never ends. Deletions and settings go last, so that other requests find something to act on.
  await fuzz("--exclude-path-regex ^/api/(events|settings) --exclude-method DELETE", admin.token);
  await fuzz("--include-path-regex ^/api/settings --include-method DELETE", admin.token);
  // A fuzzer that had locked itself out would have tested nothing.
  await admin.api.get("/settings");
});
