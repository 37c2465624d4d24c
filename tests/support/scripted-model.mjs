// A scripted stand-in for the model APIs, enough to drive the real agent CLIs. It keeps no state: the next step
// follows from the number of tool results since the latest prompt.
import { APIS } from "./model-apis.mjs";
import { StandIn } from "./stand-in.mjs";

const PROMPT = /Read the file at (.+?) and follow/;

/** Codex's default model gets one free-form tool, `exec`, whose input is JavaScript. */
const javascript = (tool, input) => `text(await tools.${tool}(${JSON.stringify(input)}));`;

const SHELL_TOOLS = {
  Bash: (command) => ({ command }),
  run_shell_command: (command) => ({ command }),
  bash: (command) => ({ command, description: "Run a command" }),
  exec_command: (cmd) => ({ cmd, yield_time_ms: 30000 }),
  exec: (cmd) => javascript("exec_command", { cmd, yield_time_ms: 30000 }),
};
const READ_TOOLS = {
  Read: (path) => ({ file_path: path }),
  read_file: (path) => ({ file_path: path }),
  read: (path) => ({ filePath: path }),
};
const WRITE_TOOLS = {
  Write: (path, content) => ({ file_path: path, content }),
  write_file: (path, content) => ({ file_path: path, content }),
  write: (path, content) => ({ filePath: path, content }),
  exec: (path, content) => {
    const lines = content.replace(/\n$/, "").replace(/^/gm, "+");
    return javascript("apply_patch", `*** Begin Patch\n*** Add File: ${path}\n${lines}\n*** End Patch`);
  },
};
const ANSWER_TOOLS = { StructuredOutput: (answer) => answer, structured_output: (answer) => answer };

/** A call to the first tool of `table` that the CLI offers, if any. */
function call(table, turn, ...values) {
  const tool = Object.keys(table).find((name) => turn.tools.includes(name));
  return tool && { tool, args: table[tool](...values) };
}

/** What the model can do in a step, with whichever tools the CLI offers. */
export const steps = {
  shell: (command) => (turn) => call(SHELL_TOOLS, turn, command) ?? { text: "I have no shell." },
  read: (path) => (turn) => call(READ_TOOLS, turn, path) ?? steps.shell(`cat '${path}'`)(turn),
  write: (path, content) => (turn) => call(WRITE_TOOLS, turn, path, content) ?? { text: "I cannot write." },
  /** Answers through the CLI's structured output where it has that, and as bare JSON elsewhere. */
  answer: (answer) => (turn) =>
    (!turn.isRepeat && call(ANSWER_TOOLS, turn, answer)) || { text: JSON.stringify(answer) },
  say: (text) => () => ({ text }),
};

export class ScriptedModel {
  /** Every model request, as `{api, body, tools, inputPath, results}`. */
  turns = [];
  /** While this is an HTTP status, such as 401, every request fails with it. */
  failure = undefined;
  /**
   * Gives the list of steps for a run. It is called at every request, with `inputPath`, the `results` of the tool calls
   * so far, and the `api` in use (`anthropic`, `openaiResponses`, `gemini` or `openaiChat`). The last step repeats.
   */
  script = () => [steps.answer({ actions: [{ type: "skip" }] })];

  static async start(machine) {
    const model = new ScriptedModel();
    const standIn = await StandIn.start(machine, (request, response) => model.#handle(request, response));
    // Codex tries a WebSocket first, and the CLIs are told that this is their proxy. Nothing is ever forwarded.
    standIn.server.on("upgrade", refuse("426 Upgrade Required")).on("connect", refuse("403 Forbidden"));
    model.url = standIn.url;
    return model;
  }

  #handle({ path, text }, response) {
    const api = text && APIS.find((candidate) => candidate.matches(path));
    if (!api) return { status: 404, json: { error: { message: `Not scripted: ${path}` } } };
    const body = JSON.parse(text);
    const turn = { api: api.name, body, ...readTurn(api.parse(body)) };
    this.turns.push(turn);
    if (this.failure) return { status: this.failure, json: api.error(this.failure, `Scripted error ${this.failure}`) };
    if (path.endsWith(":generateContent")) return { json: api.routerAnswer() };

    const reply = this.#reply(turn);
    const send = (data, event) => {
      if (event) response.write(`event: ${event}\n`);
      response.write(`data: ${typeof data === "string" ? data : JSON.stringify(data)}\n\n`);
    };
    response.writeHead(200, { "content-type": "text/event-stream" });
    api.stream(reply, send, body);
    response.end();
  }

  #reply(turn) {
    // Health checks, and the requests that CLIs make for titles.
    if (!turn.inputPath || turn.tools.length === 0) return { text: "OK" };
    const plan = this.script(turn);
    const step = turn.results.length;
    return plan[Math.min(step, plan.length - 1)]({ ...turn, isRepeat: step >= plan.length });
  }
}

function readTurn({ tools, history }) {
  const promptAt = history.findLastIndex((entry) => PROMPT.test(entry.user ?? ""));
  const results = history.slice(promptAt + 1).flatMap((entry) => entry.toolResult ?? []);
  return { tools, results, inputPath: history[promptAt]?.user.match(PROMPT)[1] };
}

const refuse = (statusLine) => (_request, socket) => {
  socket.on("error", () => {}).end(`HTTP/1.1 ${statusLine}\r\ncontent-length: 0\r\n\r\n`);
};
