import assert from "node:assert/strict";
import { chmodSync, cpSync, existsSync, mkdirSync, readdirSync, renameSync, rmSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { Api } from "./api.mjs";
import { EventStream } from "./events.mjs";
import { Machine } from "./machine.mjs";
import { cacheDirectory, malamarBinary } from "./paths.mjs";
import { waitFor, within } from "./wait.mjs";

const LISTENING = /Malamar is listening on (http:\/\/[^\s"]+)/;
const DAY = 24 * 60 * 60 * 1000;

/**
 * Starts the real binary on a free port. Options: `args`, `env`, a `machine` that is already prepared, and `firstLaunch`,
 * which leaves the data directory to the server (so it has the sample workspace, and compiles its adapters).
 */
export async function startServer(t, { machine = new Machine(t), firstLaunch = false, ...options } = {}) {
  if (!firstLaunch) await prepareDataDirectory(machine.dataDir);
  return new Server(machine, options).start();
}

export class Server {
  #command;

  constructor(machine, { args = [], env = {}, program } = {}) {
    Object.assign(this, { machine, args, env, program, dataDir: machine.dataDir });
    this.api = new Api(() => this.url);
    machine.defer(async () => {
      if (this.isRunning) assert.equal((await this.stop()).code, 0, `The server's exit code. Its log:\n${this.log}`);
      assert.doesNotMatch(machine.log, /panicked at/);
    });
  }

  async start() {
    const port = this.args.includes("--port") ? [] : ["--port", "0"];
    this.#command = this.machine.spawn([...this.args, ...port], { env: this.env, program: this.program });
    for (const pipe of [this.#command.child.stdout, this.#command.child.stderr]) {
      pipe.on("data", (text) => {
        this.machine.log += text;
      });
    }
    await waitFor(
      "the server to listen",
      () => this.log,
      (log) => LISTENING.test(log) || !this.isRunning,
    );
    if (!this.isRunning) assert.fail(`The server exited at start-up: ${JSON.stringify(await this.#command.exited)}`);
    this.url = this.log.match(LISTENING)[1];
    this.port = Number(new URL(this.url).port);
    return this;
  }

  get pid() {
    return this.#command.child.pid;
  }

  get isRunning() {
    return this.#command?.child.exitCode === null && this.#command.child.signalCode === null;
  }

  /** What the server has printed since its latest start. */
  get log() {
    return this.#command.stdout + this.#command.stderr;
  }

  get stdout() {
    return this.#command.stdout;
  }

  /** Closes the pipes that the server logs to, as `malamar | head` does. */
  closeLog() {
    this.#command.child.stdout.destroy();
    this.#command.child.stderr.destroy();
  }

  /** Signals the server, and resolves to `{code, signal}` once it has exited. */
  async stop(signal = "SIGTERM") {
    const { child } = this.#command;
    if (this.isRunning) {
      const exited = new Promise((resolve) => child.once("exit", resolve));
      child.kill(signal);
      await within("the server to exit", exited);
    }
    return { code: child.exitCode, signal: child.signalCode };
  }

  kill() {
    return this.stop("SIGKILL");
  }

  /** Starts again on the same data, on a new port. */
  async restart(signal) {
    await this.stop(signal);
    return this.start();
  }

  /** Runs a `malamar` command on the server's machine, aimed at this server. */
  run(args, options) {
    return this.machine.run(args, this.#aim(options));
  }

  spawn(args, options) {
    return this.machine.spawn(args, this.#aim(options));
  }

  #aim(options) {
    return { ...options, env: { MALAMAR_PORT: String(this.port), ...options?.env } };
  }

  async events(path = "/events", headers = {}) {
    const stream = await EventStream.open(`${this.url}/api${path}`, headers);
    this.machine.defer(() => stream.close());
    return stream;
  }

  waitForLog(pattern) {
    return waitFor(
      `${pattern} in the log`,
      () => this.log,
      (log) => pattern.test(log),
    );
  }
}

/** Makes a data directory that holds only compiled adapters, which saves each server the compiling. */
export async function prepareDataDirectory(dataDir) {
  const compiled = await compiledAdapters();
  mkdirSync(dataDir, { recursive: true, mode: 0o700 });
  cpSync(compiled, join(dataDir, "cache"), { recursive: true });
}

let compiling;

/** The compile cache of a server that has loaded its adapters, made once for each binary. */
export function compiledAdapters() {
  compiling ??= compileAdapters();
  return compiling;
}

async function compileAdapters() {
  const { size, mtimeMs } = statSync(malamarBinary());
  const folder = join(cacheDirectory, "compiled", `${size}-${Math.floor(mtimeMs)}`);
  if (existsSync(folder)) return folder;

  const machine = new Machine(null);
  const draft = `${folder}-${process.pid}`;
  try {
    const server = await new Server(machine).start();
    await server.api.get("/adapters");
    await server.stop();
    cpSync(join(machine.dataDir, "cache"), draft, { recursive: true });
    // The unprivileged user of the real-CLI tests reads it too.
    for (const name of [".", ...readdirSync(draft, { recursive: true })]) chmodSync(join(draft, name), 0o755);
    if (!existsSync(folder)) renameSync(draft, folder);
  } finally {
    rmSync(draft, { recursive: true, force: true });
    await machine.dispose();
  }
  for (const old of readdirSync(dirname(folder)).map((name) => join(dirname(folder), name))) {
    const age = Date.now() - (statSync(old, { throwIfNoEntry: false })?.mtimeMs ?? Date.now());
    if (age > DAY) rmSync(old, { recursive: true, force: true });
  }
  return folder;
}
