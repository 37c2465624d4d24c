// Schemathesis sends random paths, commands and addresses. So the server has only a loopback network, sees a read-only
// system, and finds an inert program under every name that it could run.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { realpathSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import test from "node:test";
import {
  App,
  cachedFolder,
  findProgram,
  isolate,
  Machine,
  malamarBinary,
  PATIENCE,
  REAL_CLIS,
  startServer,
  within,
} from "../support/index.mjs";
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
  machine.env.PATH = machine.folder("inert");
  for (const name of ["sh", "git", "gh", "bwrap", ...REAL_CLIS]) symlinkSync(inert, join(machine.env.PATH, name));
  const shells = ["sh", "bash"].map((name) => `--ro-bind ${inert} ${realpathSync(findProgram(name))}`).join(" ");
  const mounts = `--ro-bind / / --dev /dev --bind ${machine.root} ${machine.root} ${shells}`;
  const program = machine.program(
    "confined",
    `exec ${findProgram("bwrap")} --die-with-parent ${mounts} ${malamarBinary()} "$@"`,
  );
  const server = await startServer(t, { machine, program });
  // Bubblewrap passes on no signal.
  machine.defer(() => server.kill());
  return server;
}

/** Makes one of everything, and returns a configuration that aims at them every request which would not delete them. */
async function aimAtRealThings(app) {
  const workspace = await app.workspace({}, { maxFailures: 1 });
  const agent = await app.agent(workspace, "A", null, { instruction: "Nothing" });
  const task = await app.runTask(workspace);
  const [run] = await app.runs(task);
  const things = { workspaces: workspace, agents: agent, tasks: task, runs: run, chats: await app.chat(workspace) };
  const rule = ([name, { id }]) =>
    `[[operations]]\ninclude-path-regex = '^/api/${name}/'\nexclude-method = "DELETE"\nparameters = { "path.id" = "${id}" }\n`;
  return Object.entries(things).map(rule).join("\n");
}

test(`random requests get no 5xx and no undocumented reply (seed ${SEED})`, async (t) => {
  const app = new App(await startInertServer(t));
  const configuration = app.machine.file("schemathesis.toml", await aimAtRealThings(app));
  const options = `--checks ${CHECKS} --phases examples,coverage,fuzzing --max-examples ${5 * SCALE} --seed ${SEED} --no-shrink
    --exclude-path /api/events --suppress-health-check all --generation-database none --request-timeout 60`;
  const args = ["-c", "from schemathesis.cli import schemathesis; schemathesis()", "--config-file", configuration];
  const command = app.machine.spawn([...args, "run", `${app.server.url}/api/openapi.json`, ...options.split(/\s+/)], {
    program: installSchemathesis(),
  });

  const { code, stdout, stderr } = await within("schemathesis", command.exited, 10 * SCALE * PATIENCE);
  assert.equal(code, 0, stdout + stderr);
  t.diagnostic(stdout.match(/\d+ generated.*/)[0]);
  assert.equal((await app.api.get("/health")).status, "ok");
});
