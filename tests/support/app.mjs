import { Machine } from "./machine.mjs";
import { ScriptedCli } from "./scripted-cli.mjs";
import { startServer } from "./server.mjs";
import { waitFor } from "./wait.mjs";

/** Starts a server whose `claude` is the scripted CLI. The options are those of `startServer`. */
export async function startApp(t, { machine = new Machine(t), ...options } = {}) {
  const cli = await ScriptedCli.start(machine);
  const server = await startServer(t, { machine, ...options });
  await server.api.put("/settings", { clis: { claude: { binaryPath: cli.path } } });
  return new App(server, cli);
}

/** What a user does most, in a line each. */
export class App {
  constructor(server, cli, api = server.api) {
    Object.assign(this, { server, cli, api, machine: server.machine });
  }

  /** Makes a workspace with one scripted agent for each key of `scripts`, in order, and returns it with its `agents`. */
  async workspace(scripts = {}, fields = {}) {
    const workspace = await this.api.post("/workspaces", { title: "Workshop", ...fields });
    const agents = [];
    for (const [name, script] of Object.entries(scripts)) agents.push(await this.agent(workspace, name, script));
    return { ...workspace, agents };
  }

  agent(workspace, name, script, fields = {}) {
    const instruction = fields.instruction ?? this.cli.instruction(name, script);
    return this.api.post(`/workspaces/${workspace.id}/agents`, { name, instruction, cliType: "claude", ...fields });
  }

  task(workspace, summary = "Do the thing", fields = {}) {
    return this.api.post(`/workspaces/${workspace.id}/tasks`, { summary, ...fields });
  }

  /** Files a task, and resolves to it once it is in review. */
  async runTask(workspace, summary, fields) {
    return this.waitForStatus(await this.task(workspace, summary, fields), "in_review");
  }

  comment(task, content) {
    return this.api.post(`/tasks/${task.id}/comments`, { content });
  }

  move(task, status) {
    return this.api.put(`/tasks/${task.id}`, { status });
  }

  cancel(task) {
    return this.api.post(`/tasks/${task.id}/cancel`);
  }

  read(task) {
    return this.api.get(`/tasks/${task.id}`);
  }

  waitForStatus(task, status, timeout) {
    const hasStatus = (current) => current.status === status;
    return waitFor(`the task to be ${status}`, () => this.read(task), hasStatus, timeout);
  }

  /** Oldest first, as are `logs`, `runs` and `messages`. */
  async comments(task) {
    return (await this.api.get(`/tasks/${task.id}/comments`)).comments.reverse();
  }

  /** The text of a task's comments by one `authorType`. */
  async said(task, authorType) {
    const comments = await this.comments(task);
    return comments.filter((comment) => comment.authorType === authorType).map((comment) => comment.content);
  }

  async logs(task) {
    return (await this.api.get(`/tasks/${task.id}/logs`)).logs.reverse();
  }

  async runs(task) {
    return (await this.api.get(`/tasks/${task.id}/runs`)).runs.reverse();
  }

  /** The first page of a run's transcript. */
  async transcript(run) {
    return (await this.api.get(`/runs/${run.id}/events`)).events;
  }

  chat(workspace, fields = {}) {
    return this.api.post(`/workspaces/${workspace.id}/chats`, fields);
  }

  async messages(chat) {
    return (await this.api.get(`/chats/${chat.id}/messages`)).messages.reverse();
  }

  send(chat, message) {
    return this.api.post(`/chats/${chat.id}/messages`, { message });
  }

  /** Resolves to the whole conversation once the chat has stopped answering. */
  async waitForAnswer(chat, timeout) {
    const isIdle = (current) => !current.isProcessing;
    await waitFor("the chat to answer", () => this.api.get(`/chats/${chat.id}`), isIdle, timeout);
    return this.messages(chat);
  }

  async ask(chat, message, timeout) {
    await this.send(chat, message);
    return this.waitForAnswer(chat, timeout);
  }
}
