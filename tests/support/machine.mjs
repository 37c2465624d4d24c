import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { findProgram, malamarBinary } from "./paths.mjs";
import { killIfAlive, processesWithVariable, programOf } from "./processes.mjs";
import { waitFor, within } from "./wait.mjs";

/** All that is on a machine's PATH, so that no agent CLI of the developer's can be. */
const TOOLS =
  `awk basename bash bwrap cat chmod cp cut date dd dirname env false find getconf git grep head id kill ln ls
  mkdir mkfifo mktemp mv nohup od pgrep printenv printf ps pwd readlink realpath rm rmdir sed seq setsid sh sleep sort
  stat tail tar tee test touch tr true uname wc which xargs yes`
    .split(/\s+/)
    .map((name) => [name, findProgram(name)])
    .filter(([, path]) => path);

/** A user's computer in a scratch folder: its own home, temp folder, PATH and data directory, and nothing inherited. */
export class Machine {
  #cleanups = [];

  /** `t` is the test whose end clears the machine away. With `null`, call `dispose` yourself. */
  constructor(t) {
    this.root = realpathSync(mkdtempSync(join(tmpdir(), "malamar-test-")));
    this.home = this.folder("home");
    this.tempDir = this.folder("tmp");
    this.binDir = this.folder("bin");
    this.dataDir = join(this.home, ".malamar");
    for (const [name, path] of [...TOOLS, ["node", process.execPath]]) symlinkSync(path, join(this.binDir, name));
    this.env = { HOME: this.home, TMPDIR: this.tempDir, PATH: this.binDir, LANG: "C.UTF-8", TEST_MACHINE: this.root };
    /** The output of every server that has run here. */
    this.log = "";
    t?.after(() => {
      if (t.passed === false) t.diagnostic(`The end of the server's log:\n${this.log.slice(-4000)}`);
      return this.dispose();
    });
  }

  /** Makes a folder under the scratch root, and returns its path. */
  folder(name) {
    const path = join(this.root, name);
    mkdirSync(path, { recursive: true });
    return path;
  }

  /** Writes a file under the scratch root, and returns its path. */
  file(name, contents, mode = 0o644) {
    this.folder(dirname(name));
    writeFileSync(join(this.root, name), contents, { mode });
    return join(this.root, name);
  }

  /** Puts a shell script on the machine's PATH, and returns its path. */
  program(name, script) {
    // The name may be a link to a real tool, which must not be written through.
    rmSync(join(this.binDir, name), { force: true });
    return this.file(`bin/${name}`, `#!${findProgram("bash")}\n${script}\n`, 0o755);
  }

  /** Starts `malamar` with arguments. The result's `stdout` and `stderr` grow, and `exited` gives `{code, signal, stdout, stderr}`. */
  spawn(args, { env, input, cwd = this.home, program = malamarBinary() } = {}) {
    const child = spawn(program, args, { env: { ...this.env, ...env }, cwd });
    const command = { child, stdout: "", stderr: "" };
    for (const pipe of ["stdout", "stderr"]) {
      child[pipe].setEncoding("utf8").on("data", (text) => {
        command[pipe] += text;
      });
    }
    // A command may exit without reading its input.
    child.stdin.on("error", () => {});
    if (input !== null) child.stdin.end(input);
    command.exited = once(child, "close").then(([code, signal]) => {
      return { code, signal, stdout: command.stdout, stderr: command.stderr };
    });
    return command;
  }

  /** Runs `malamar` with arguments to its end. */
  run(args, options) {
    return within(`malamar ${args.join(" ")} to exit`, this.spawn(args, options).exited);
  }

  /** Every live process that descends from one started here. */
  processes() {
    return processesWithVariable(`TEST_MACHINE=${this.root}`);
  }

  /** The same, less Malamar itself and its helpers. */
  cliProcesses() {
    return this.processes().filter(({ pid }) => ![malamarBinary(), undefined].includes(programOf(pid)));
  }

  /** Registers work for `dispose`, which does the latest first. */
  defer(cleanup) {
    this.#cleanups.push(cleanup);
  }

  /** Stops what was started and removes the folder. It fails if a process is left behind, so every test checks that. */
  async dispose() {
    const errors = [];
    const noneLeft = (left) => left.length === 0;
    const checkForLeaks = () => waitFor("leaked processes to end", () => this.processes(), noneLeft, 10_000);
    for (const step of [...this.#cleanups.splice(0).reverse(), checkForLeaks]) {
      try {
        await step();
      } catch (error) {
        errors.push(error);
      }
    }
    for (const { pid } of this.processes()) killIfAlive(pid);
    rmSync(this.root, { recursive: true, force: true, maxRetries: 3 });
    if (errors.length > 0) throw errors[0];
  }
}
