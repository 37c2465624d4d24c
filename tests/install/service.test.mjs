import assert from "node:assert/strict";
import { copyFileSync, existsSync, linkSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { findProgram, Machine, malamarBinary, prepareDataDirectory, Server } from "../support/index.mjs";

/** Each of these characters means something to systemd, to XML or to a shell. */
const AWKWARD = `my "odd" 100%h $HOME \\n <é> & 'more'`;
const JOB = `gui/${process.getuid()}/local.malamar`;

/** A machine whose `systemctl` and `launchctl` are stand-ins. `calls()` gives those made since it was last asked. */
function withManagers(t) {
  const machine = new Machine(t);
  const [log, loaded, refused] = ["calls", "loaded", "refused"].map((name) => join(machine.root, name));
  const record = `echo "$*" >> ${log}; if grep -qsxF -e "$*" ${refused}; then echo "Not today" >&2; exit 1; fi`;
  machine.program("systemctl", record);
  // As with launchd, a job lingers after `bootout` (here until it has been seen once), and cannot be loaded meanwhile.
  machine.program(
    "launchctl",
    `if [ $1 = print ]; then [ -s ${loaded} ] && exec rm ${loaded}; exec test -e ${loaded}; fi
    ${record}
    case $1 in bootout) echo stopping > ${loaded} ;; bootstrap) [ ! -e ${loaded} ] && touch ${loaded} ;; esac`,
  );
  return {
    machine,
    unit: join(machine.home, ".config/systemd/user/malamar.service"),
    plist: join(machine.home, "Library/LaunchAgents/local.malamar.plist"),
    refuse: (call) => machine.file("refused", `${call}\n`),
    calls() {
      const calls = existsSync(log) ? readFileSync(log, "utf8").trim().split("\n") : [];
      rmSync(log, { force: true });
      return calls;
    },
  };
}

async function succeeds(running) {
  const result = await running;
  assert.equal(result.code, 0, result.stderr);
  return result;
}

function binaryIn(machine, folder) {
  const program = join(machine.folder(folder), "malamar");
  try {
    linkSync(malamarBinary(), program);
  } catch {
    copyFileSync(malamarBinary(), program);
  }
  return program;
}

test("systemd reads the unit as it was meant, with the PATH and the configuration but no key", async (t) => {
  const { machine, unit, calls } = withManagers(t);
  const program = binaryIn(machine, "50% of my $tools");
  const PATH = `${machine.binDir}:/opt/${AWKWARD}`;
  const env = { PATH: `.:${PATH}:`, MALAMAR_MAX_RUNS: "2", ANTHROPIC_API_KEY: "made-up" };
  Object.assign(env, { MALAMAR_TOKEN: "made-up", MALAMAR_URL: "http://127.0.0.1:4000" });
  await succeeds(machine.run(["service", "install", "--port", "4000", "--data-dir", "data"], { env, program }));
  assert.doesNotMatch(readFileSync(unit, "utf8"), /MALAMAR_(TOKEN|URL)/);
  assert.deepEqual(calls(), [
    "--user daemon-reload",
    "--user enable malamar.service",
    "--user restart malamar.service",
  ]);
  assert.equal(existsSync(join(machine.home, "data")), false);

  // `verify` starts nothing and speaks to no manager. At the debug level it prints what it understood.
  const verify = (level) => {
    const env = { XDG_RUNTIME_DIR: machine.folder("runtime"), SYSTEMD_LOG_LEVEL: level };
    const args = ["--user", "--generators=no", "verify", unit];
    return succeeds(machine.run(args, { env, program: findProgram("systemd-analyze") }));
  };
  assert.doesNotMatch((await verify("info")).stderr, /malamar/);
  const { stdout } = await verify("debug");
  assert.deepEqual(
    [...stdout.matchAll(/^\s*Environment: (.*)$/gm)].map(([, assignment]) => assignment),
    [`PATH=${PATH}`, "MALAMAR_PORT=4000", `MALAMAR_DATA_DIR=${machine.home}/data`, "MALAMAR_MAX_RUNS=2"],
  );
  assert.match(stdout, /Command Line: .*50% of my \\?\$tools\/malamar" serve$/m);

  await succeeds(machine.run(["service", "uninstall"]));
  assert.deepEqual([calls(), existsSync(unit)], [["--user disable --now malamar.service"], false]);
  assert.match((await succeeds(machine.run(["service", "uninstall"]))).stdout, /not installed/);
  assert.deepEqual(calls(), []);
});

test("the launchd agent's command and variables start a server that finds the user's CLI", async (t) => {
  const { machine, plist, calls } = withManagers(t);
  const cli = machine.file(`${AWKWARD}/claude`, "#!/bin/sh\n", 0o755);
  const env = { PATH: `${machine.binDir}:${join(cli, "..")}` };
  const install = () => succeeds(machine.run(["service", "install", "--manager", "launchd"], { env }));
  const loading = [`enable ${JOB}`, `bootstrap gui/${process.getuid()} ${plist}`];
  await install();
  assert.deepEqual(calls(), loading);
  await install();
  assert.deepEqual(calls(), [`bootout ${JOB}`, ...loading]);

  const toJson = "import json, plistlib, sys; print(json.dumps(plistlib.load(open(sys.argv[1], 'rb'))))";
  const agent = JSON.parse(
    (await succeeds(machine.run(["-c", toJson, plist], { program: "/usr/bin/python3" }))).stdout,
  );
  assert.deepEqual(
    [agent.Label, agent.RunAtLoad, agent.KeepAlive, agent.EnvironmentVariables],
    ["local.malamar", true, { SuccessfulExit: false }, env],
  );
  assert.ok(existsSync(join(agent.StandardOutPath, "..")));

  await prepareDataDirectory(machine.dataDir);
  const [program, ...args] = agent.ProgramArguments;
  const server = await new Server(machine, { program, args, env: agent.EnvironmentVariables }).start();
  assert.equal((await server.api.get("/adapters")).adapters.find(({ id }) => id === "claude").binaryPath, cli);

  await succeeds(machine.run(["service", "uninstall", "--manager", "launchd"]));
  assert.deepEqual([calls(), existsSync(plist)], [[`bootout ${JOB}`], false]);
});

test("when the manager refuses, its words are shown and the file is as it was", async (t) => {
  const { machine, unit, refuse } = withManagers(t);
  refuse("--user restart malamar.service");
  const first = await machine.run(["service", "install"]);
  assert.deepEqual([first.code, existsSync(unit)], [1, false]);
  assert.match(first.stderr, /not installed: `systemctl --user restart malamar.service` failed: Not today/);

  machine.file("home/.config/systemd/user/malamar.service", "earlier");
  assert.equal((await machine.run(["service", "install"])).code, 1);
  assert.equal(readFileSync(unit, "utf8"), "earlier");

  refuse("--user disable --now malamar.service");
  assert.match((await machine.run(["service", "uninstall"])).stderr, /could not be stopped/);
  assert.ok(existsSync(unit));
});

test("--print, and what cannot be a service, change nothing", async (t) => {
  const { machine, unit, calls } = withManagers(t);
  assert.match((await succeeds(machine.run(["service", "install", "--print"]))).stdout, /^ExecStart=/m);
  for (const [options, reason] of [
    [{ env: { MALAMAR_PORT: "0" } }, /a port that stays the same/],
    [{ env: { MALAMAR_DATA_DIR: "/two\nlines" } }, /MALAMAR_DATA_DIR has a character/],
    [{ program: binaryIn(machine, ".npm/_npx/1") }, /npm install --global malamar/],
    [{ program: binaryIn(machine, "it's") }, /quote or a backslash/],
  ]) {
    const { code, stderr } = await machine.run(["service", "install"], options);
    assert.deepEqual([code, reason.test(stderr)], [1, true], stderr);
  }
  assert.deepEqual([calls(), existsSync(unit)], [[], false]);
});
