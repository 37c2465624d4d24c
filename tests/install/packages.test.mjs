import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { after, test } from "node:test";
import {
  findProgram,
  Machine,
  malamarBinary,
  repositoryRoot,
  review,
  StandIn,
  startApp,
  waitFor,
  within,
} from "../support/index.mjs";

const packager = new Machine(null);
after(() => packager.dispose());
const dist = packager.folder("dist");
const version = (await packager.run(["version"])).stdout.trim().split(" ")[1];
const platform = `linux-${process.arch}`;

// `cargo build --workspace` puts the task runner beside the binary.
const built = join(dirname(malamarBinary()), "xtask");
const [xtask, ...words] = existsSync(built) ? [built] : ["cargo", "xtask"];
execFileSync(xtask, [...words, "package", "--binary", malamarBinary(), "--out", dist], {
  cwd: repositoryRoot,
  env: { ...process.env, CARGO_MANIFEST_DIR: join(repositoryRoot, "xtask") },
});

async function runTool(machine, name, args, options) {
  const result = await machine.run(args, { program: findProgram(name), ...options });
  assert.equal(result.code, 0, result.stdout + result.stderr);
  return result;
}

/** From an empty home folder to a task in review. */
async function assertWorks(t, machine, program) {
  assert.deepEqual(readdirSync(machine.home), []);
  const app = await startApp(t, { machine, program, firstLaunch: true });
  assert.match((await app.api.request("GET", "/", { prefix: "" })).text, /^<!doctype html>/i);
  const { adapters } = await app.api.get("/adapters");
  assert.deepEqual(
    adapters.map(({ id, status }) => `${id} ${status}`).sort(),
    ["acp", "claude", "codex", "gemini", "opencode", "shell"].map((id) => `${id} ready`),
  );
  const task = await app.runTask(await app.workspace({ Writer: review("Unpacked") }));
  assert.deepEqual(await app.said(task, "agent"), ["Unpacked"]);
  assert.deepEqual(await app.server.stop(), { code: 0, signal: null });
}

test("the archive unpacks into a prefix, with a working binary, completions and man pages", async (t) => {
  const machine = new Machine(t);
  const archive = readdirSync(dist).find((name) => name.endsWith(".tar.gz"));
  const prefix = machine.folder("prefix");
  mkdirSync(join(prefix, "share"), { mode: 0o700 });
  symlinkSync(findProgram("gzip"), join(machine.binDir, "gzip"));
  await runTool(machine, "sha256sum", ["--check", `${archive}.sha256`], { cwd: dist });
  await runTool(machine, "tar", ["-xzf", join(dist, archive), "--strip-components=1", "-C", prefix]);
  assert.deepEqual(readdirSync(prefix).sort(), ["bin", "share"]);
  assert.equal(statSync(join(prefix, "share")).mode & 0o777, 0o700);

  const complete = `. ${prefix}/share/bash-completion/completions/malamar
    COMP_WORDS=(malamar service un) COMP_CWORD=2; _malamar malamar un service; echo "$COMPREPLY"`;
  assert.equal((await runTool(machine, "bash", ["-c", complete])).stdout, "uninstall\n");
  assert.match(readFileSync(join(prefix, "share/zsh/site-functions/_malamar"), "utf8"), /^#compdef malamar/);
  assert.match(readFileSync(join(prefix, "share/fish/vendor_completions.d/malamar.fish"), "utf8"), /complete -c/);

  const env = { MANPATH: join(prefix, "share/man"), PATH: "/usr/bin:/bin" };
  assert.match((await runTool(machine, "man", ["malamar"], { env })).stdout, /SYNOPSIS.*--data-dir.*malamar-adapters/s);
  assert.match((await runTool(machine, "man", ["malamar-adapters-new"], { env })).stdout, /--lang/);

  await assertWorks(t, machine, join(prefix, "bin/malamar"));
});

test("the check that the release workflow makes on each platform passes", async (t) => {
  await runTool(new Machine(t), "node", [join(repositoryRoot, "tests/install/smoke.mjs"), malamarBinary()]);
});

/** Serves the tarballs as npm's registry would, and returns the variables that make npm use it and nothing else. */
async function publish(machine) {
  const registry = await StandIn.start(machine, ({ path }) => {
    const name = decodeURIComponent(path.slice(1));
    if (name.endsWith(".tgz")) return { text: readFileSync(join(dist, "npm", name)) };
    const tarball = `${name.replace("@", "").replace("/", "-")}-${version}.tgz`;
    if (!existsSync(join(dist, "npm", tarball))) return { status: 404, json: {} };
    const manifest = JSON.parse(execFileSync("tar", ["-xzOf", join(dist, "npm", tarball), "package/package.json"]));
    assert.equal(manifest.scripts, undefined);
    const versions = { [version]: { ...manifest, dist: { tarball: `${registry.url}/${tarball}` } } };
    return { json: { name, versions, "dist-tags": { latest: version } } };
  });
  const settings = { registry: registry.url, cache: machine.folder("npm"), audit: false, update_notifier: false };
  return Object.fromEntries(Object.entries(settings).map(([name, value]) => [`npm_config_${name}`, String(value)]));
}

test("npx and a global install each fetch this platform's binary, and it works through the launcher", async (t) => {
  const machine = new Machine(t);
  const env = await publish(machine);
  assert.equal(
    (await runTool(machine, "npx", ["--yes", "malamar", "version"], { env })).stdout,
    `malamar ${version}\n`,
  );

  const prefix = machine.folder("prefix");
  await runTool(machine, "npm", ["install", "--global", "--prefix", prefix, "malamar"], { env });
  await assertWorks(t, machine, join(prefix, "bin/malamar"));
});

test("the launcher passes on arguments, input, exit codes and signals", async (t) => {
  const machine = new Machine(t);
  execFileSync("tar", ["-xzf", join(dist, `npm/malamar-${version}.tgz`), "-C", machine.root]);
  const program = join(machine.root, "package/malamar.js");
  // With a shell in the binary's place, a test chooses what it does.
  const binary = machine.file(`node_modules/@malamar/${platform}/bin/malamar`, '#!/bin/sh\neval "$1"\n', 0o755);

  const echoed = await machine.run(['cat; echo "$2" >&2; exit 42', "two $words"], { program, input: "typed" });
  assert.deepEqual(echoed, { code: 42, signal: null, stdout: "typed", stderr: "two $words\n" });

  for (const name of ["HUP", "INT", "QUIT", "TERM"]) {
    const running = machine.spawn([`trap 'exit 7' ${name}; echo ready; while :; do sleep 0.05; done`], { program });
    await waitFor("the trap to be set", () => running.stdout);
    running.child.kill(`SIG${name}`);
    assert.equal((await within("the launcher to exit", running.exited)).code, 7, name);
  }
  for (const name of ["INT", "TERM", "KILL"]) {
    assert.equal((await machine.run([`kill -${name} $$`], { program })).signal, `SIG${name}`);
  }

  rmSync(binary);
  const missing = await machine.run([], { program });
  assert.deepEqual([missing.code, missing.stderr.includes(`@malamar/${platform} is missing`)], [1, true]);
});
