// A stand-in for Claude Code that a test steers from JavaScript. The program is a few lines of bash, which start in a
// millisecond or two: it calls the test over loopback, and runs the commands that it is sent.
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { findProgram } from "./paths.mjs";
import { waitFor } from "./wait.mjs";

const puppet = (port) => `#!${findProgram("bash")}
exec 3<>/dev/tcp/127.0.0.1/${port} || exit 70
printf -v call '%s\\1' "$$" "$PWD" "$@"
for name in $(compgen -e); do variables+="$name=\${!name}"$'\\1'; done
printf '%s\\0%s\\0' "$call" "$variables" >&3
while IFS= read -r -d '' command <&3; do
  reply=
  eval "$command" 3>&-
  printf '%s\\0' "$reply" >&3
done
exit 71
`;

export const skip = () => ({ actions: [{ type: "skip" }] });
export const comment = (content) => ({ actions: [{ type: "comment", content }] });
export const review = (content) => ({
  actions: [...(content ? comment(content).actions : []), { type: "change_status", status: "in_review" }],
});

/** A script that never answers. The test finishes the run itself, or has the server end it. */
export const hold = () => new Promise(() => {});

/** A script that exits with an error. */
export const fail =
  (stderr = "It broke", code = 1) =>
  (run) =>
    run.exit(code, stderr);

/** A script that plays one step a run, each an answer or a script, and repeats the last. */
export function inTurn(...steps) {
  let turn = 0;
  return (run) => play(steps[Math.min(turn++, steps.length - 1)], run);
}

const play = (script, run) => (typeof script === "function" ? script(run) : script);

export const shellQuote = (text) => `'${text.replaceAll("'", `'\\''`)}'`;

export class ScriptedCli {
  /** Launches for a task or chat, oldest first. */
  runs = [];
  /** Launches for a health check, each with a `kind`: `version`, `login` or `prompt`. */
  checks = [];
  /** Plays runs whose agent has no script, such as the Malamar agent's. */
  onRun = () => skip();
  onCheck = {
    version: (check) => check.print("9.9.9 (Scripted CLI)"),
    login: (check) => check.print({ loggedIn: true }),
    prompt: (check) => check.result({ result: "OK" }),
  };
  #scripts = [];
  #errors = [];

  /** With `name: 'bin/claude'` the program is on the machine's PATH. */
  static async start(machine, name = "scripted/cli") {
    const cli = new ScriptedCli();
    const sockets = [];
    const listener = createServer({ noDelay: true }, (socket) => {
      sockets.push(socket);
      cli.#serve(new Launch(socket)).catch((error) => {
        cli.#errors.push(error);
        socket.destroy();
      });
    });
    await once(listener.listen(0, "127.0.0.1"), "listening");
    cli.path = machine.file(name, puppet(listener.address().port), 0o755);
    // Sockets stay open, so that a launch which the server has leaked is still there for the machine to find.
    machine.defer(() => {
      listener.close();
      for (const socket of sockets) socket.unref();
      if (cli.#errors.length > 0) throw cli.#errors[0];
    });
    return cli;
  }

  /** Returns an instruction that makes an agent follow `script`: an answer, or a function from a launch to one. */
  instruction(agent, script) {
    return `Follow script #${this.#scripts.push({ agent, script }) - 1}#.`;
  }

  /** The name of each run's agent, oldest first. */
  get turns() {
    return this.runs.map((run) => run.agent);
  }

  /** The run with this number, counted from 1, once it has started. */
  async waitForRun(number = 1) {
    const started = () => this.turns;
    await waitFor(`run ${number} of the scripted CLI`, started, (agents) => agents.length >= number);
    return this.runs[number - 1];
  }

  async #serve(launch) {
    await launch.introduce();
    if (!launch.inputPath) {
      launch.kind = launch.args.includes("--version") ? "version" : launch.args.includes("auth") ? "login" : "prompt";
      this.checks.push(launch);
      await this.onCheck[launch.kind](launch);
      return launch.exit(0);
    }
    const { agent, script = this.onRun } = this.#scripts[launch.input.match(/Follow script #(\d+)#/)?.[1]] ?? {};
    launch.agent = agent;
    this.runs.push(launch);
    return launch.finish(await play(script, launch));
  }
}

/**
 * One process of the scripted CLI: `pid`, `cwd`, `args`, `env`, `prompt`, `inputPath`, `input`, `outputPath`, and the
 * `agent`'s name and task's `summary`.
 */
class Launch {
  startedAt = Date.now();
  hasEnded = false;
  #socket;
  #received = [];
  #waiting = [];

  constructor(socket) {
    this.#socket = socket;
    let partial = "";
    socket.setEncoding("utf8").on("data", (text) => {
      const messages = (partial + text).split("\0");
      partial = messages.pop();
      this.#received.push(...messages);
      this.#deliver();
    });
    // The server may kill the process at any moment. Its script then simply stays where it is.
    socket.on("error", () => {});
    socket.on("close", () => {
      this.hasEnded = true;
    });
  }

  #deliver() {
    while (this.#received.length > 0 && this.#waiting.length > 0) this.#waiting.shift()(this.#received.shift());
  }

  #receive() {
    return new Promise((resolve) => {
      this.#waiting.push(resolve);
      this.#deliver();
    });
  }

  async introduce() {
    const fields = async () => (await this.#receive()).split("\x01").slice(0, -1);
    const [pid, cwd, ...args] = await fields();
    const env = Object.fromEntries((await fields()).map((entry) => entry.split(/=(.*)/s, 2)));
    const prompt = await this.shell(`IFS= read -r -d '' reply`);
    const inputPath = prompt.match(/Read the file at (.+) and follow/)?.[1];
    const input = inputPath && (await this.shell(`reply=$(<${shellQuote(inputPath)})`));
    const outputPath = input && [...input.matchAll(/^Write your response as JSON to: (.+)$/gm)].at(-1)?.[1];
    const summary = input?.match(/^## Summary\n+(.*)/m)?.[1];
    Object.assign(this, { pid: Number(pid), cwd, args, env, prompt, inputPath, input, outputPath, summary });
  }

  /** Runs bash in the CLI's own process, and resolves to what the command put in `$reply`. */
  shell(command) {
    this.#socket.write(`${command}\0`);
    return this.#receive();
  }

  /** Starts a command in a session of its own, as the real CLIs do, and resolves to its process id. */
  async detach(command = "sleep 600") {
    const announced = shellQuote(`echo $$; exec >/dev/null; ${command}`);
    return Number(await this.shell(`reply=$(setsid bash -c ${announced} </dev/null 2>/dev/null &)`));
  }

  /** Prints a line on stdout: text, or an object as JSON. */
  async print(line) {
    await this.shell(`printf '%s\\n' ${shellQuote(typeof line === "string" ? line : JSON.stringify(line))}`);
  }

  /** Prints what the model says, in Claude Code's format. */
  say(text) {
    return this.print({ type: "assistant", message: { role: "assistant", content: [{ type: "text", text }] } });
  }

  /** Prints Claude Code's closing event: give `result`, `structured_output`, `usage`, `total_cost_usd` and so on. */
  result(fields) {
    return this.print({ type: "result", subtype: "success", is_error: false, result: "", ...fields });
  }

  /** Writes the output file: text or bytes as they are, anything else as JSON. */
  writeOutput(answer) {
    const isRaw = typeof answer === "string" || Buffer.isBuffer(answer);
    writeFileSync(this.outputPath, isRaw ? answer : JSON.stringify(answer));
  }

  /** Writes the output file, if there is an answer, and exits 0. */
  finish(answer) {
    try {
      if (answer !== undefined) this.writeOutput(answer);
    } catch (error) {
      // The server removes the folder of a run that it has ended.
      if (error.code !== "ENOENT") throw error;
    }
    return this.exit(0);
  }

  exit(code, stderr = "") {
    this.shell(`printf %s ${shellQuote(stderr)} >&2; exit ${code}`);
  }
}
