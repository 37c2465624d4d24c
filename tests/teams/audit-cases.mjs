// One case for each route that changes something: the action that it must leave in the audit log, and a function that
// sets the scene and returns the request. The request holds the path's values (`id`), and `json` or `raw` and `headers`.
// It is sent as the admin, or as the person in `as`.
import { readFileSync } from "node:fs";
import { prebuiltPath } from "../adapters/support.mjs";
import { GitHub } from "../github/stand-in.mjs";
import { appends, connect, sync, workspaceFor } from "../github/support.mjs";
import { startMailgun } from "../notifications/support.mjs";
import { remote, repository, workedTask } from "../repositories/support.mjs";
import { hold, StandIn, skip, waitFor } from "../support/index.mjs";
import { addPerson, PASSWORD, signIn, upload, withToken } from "./support.mjs";

/** These change only what one user sees, and so are not audited. */
export const CONVENIENCES = [
  "POST /api/tasks/{id}/open",
  "POST /api/chats/{id}/open",
  "POST /api/notifications/read",
  "PUT /api/drafts/{id}",
  "POST /api/drafts/{id}/attachments",
  "DELETE /api/drafts/{id}/attachments/{name}",
];

/** These only queue a look at something outside. What that look changes is audited. */
export const HINTS = ["POST /api/github/webhook"];

/** These take a body, and change nothing. */
export const QUESTIONS = ["POST /api/adapters/inspect"];

const workspace = (app) => app.workspace({ Writer: skip(), Editor: skip() });
const agent = async (app) => (await workspace(app)).agents[0];
const task = async (app) => app.runTask(await app.workspace());
const busyTask = async (app) => app.waitForStatus(await app.task(await app.workspace({ Writer: hold })), "in_progress");
const chat = async (app) => app.chat(await app.workspace());
const branch = (app, source = repository(app.machine)) => workedTask(app, source, "echo four >>a.txt");
const component = () => ({ raw: readFileSync(prebuiltPath("shell")), headers: { "content-type": "application/wasm" } });
const NIGHTLY = { summary: "Nightly", cron: "0 3 * * *", timeZone: "UTC" };
const schedule = async (app) => app.api.post(`/workspaces/${(await app.workspace()).id}/schedules`, NIGHTLY);
const on = (make, json) => async (app) => ({ id: (await make(app)).id, json });
const person = (name) => async (app) => (await addPerson(app, name)).user;

/** A repository on a GitHub that has just been connected. It has one pull request, from a fork. */
async function hosted(app) {
  const github = await GitHub.start(app.machine);
  const repository = github.addRepository(`acme/shop-${github.server.port}`);
  repository.addPull({ fork: 7, script: "echo b >b.txt" });
  await connect(app, github);
  await sync(app);
  return repository;
}
const virtualTask = async (app) => (await hosted(app)).pulls[0];

export const CASES = {
  "POST /api/workspaces": ["workspace.created", () => ({ json: { title: "New" } })],
  "PUT /api/workspaces/{id}": ["workspace.updated", on(workspace, { title: "Renamed" })],
  "DELETE /api/workspaces/{id}": ["workspace.deleted", on(workspace)],
  "POST /api/workspaces/import": [
    "workspace.created",
    async (app) => ({ json: await app.api.get(`/workspaces/${(await workspace(app)).id}/export`) }),
  ],

  "POST /api/workspaces/{id}/agents": [
    "agent.created",
    on(workspace, { name: "New", instruction: "Do", cliType: "claude" }),
  ],
  "PUT /api/workspaces/{id}/agents/reorder": [
    "agent.reordered",
    async (app) => {
      const { id, agents } = await workspace(app);
      return { id, json: { agentIds: agents.map(({ id }) => id).reverse() } };
    },
  ],
  "PUT /api/agents/{id}": ["agent.updated", on(agent, { name: "Renamed" })],
  "DELETE /api/agents/{id}": ["agent.deleted", on(agent)],

  "POST /api/workspaces/{id}/tasks": ["task.created", on(workspace, { summary: "New" })],
  "DELETE /api/workspaces/{id}/tasks/done": [
    "task.deleted",
    async (app) => ({ id: (await app.move(await task(app), "done")).workspaceId }),
  ],
  "PUT /api/tasks/{id}": ["task.updated", on(task, { summary: "Renamed" })],
  "DELETE /api/tasks/{id}": ["task.deleted", on(task)],
  "POST /api/tasks/{id}/prioritize": ["task.prioritized", on(task, { isPriority: true })],
  "POST /api/tasks/{id}/cancel": ["task.cancelled", on(busyTask)],
  "POST /api/tasks/{id}/comments": ["task.comment_added", on(task, { content: "Hello" })],
  "POST /api/tasks/{id}/take-over": [
    "task.owner_changed",
    async (app) => ({ id: (await task(app)).id, as: await signIn(app, "Ben") }),
  ],

  "POST /api/tasks/{id}/diff/comments": ["task.comment_added", on(branch, { path: "a.txt", line: 4, content: "Why?" })],
  "POST /api/tasks/{id}/merge": ["task.merged", on(branch)],
  "POST /api/tasks/{id}/rebase": [
    "task.rebased",
    async (app) => {
      const source = repository(app.machine);
      const { id } = await branch(app, source);
      source.commit("touch b.txt");
      return { id };
    },
  ],
  "POST /api/tasks/{id}/push": [
    "task.pushed",
    async (app) => {
      const source = repository(app.machine);
      remote(app.machine, source);
      return { id: (await branch(app, source)).id };
    },
  ],
  "POST /api/tasks/{id}/resolve-conflicts": [
    "task.comment_added",
    async (app) => {
      const source = repository(app.machine);
      const { id } = await branch(app, source);
      source.commit("echo five >>a.txt");
      await app.api.request("POST", `/tasks/${id}/merge`);
      return { id };
    },
  ],
  "POST /api/runs/{id}/revert": ["task.run_reverted", on(async (app) => (await app.runs(await branch(app)))[0])],

  "POST /api/workspaces/{id}/schedules": ["schedule.created", on(workspace, NIGHTLY)],
  "PUT /api/schedules/{id}": ["schedule.updated", on(schedule, { isEnabled: false })],
  "DELETE /api/schedules/{id}": ["schedule.deleted", on(schedule)],
  "POST /api/schedules/{id}/run": ["schedule.filed", on(schedule)],

  "POST /api/workspaces/{id}/chats": ["chat.created", on(workspace)],
  "POST /api/tasks/{id}/chats": ["chat.created", on(task)],
  "PUT /api/chats/{id}": ["chat.updated", on(chat, { title: "Renamed" })],
  "DELETE /api/chats/{id}": ["chat.deleted", on(chat)],
  "POST /api/chats/{id}/messages": ["chat.message_added", on(chat, { message: "Hello" })],
  "POST /api/chats/{id}/attachments": [
    "chat.attachment_added",
    async (app) => ({ id: (await chat(app)).id, ...upload("a.txt", "text") }),
  ],
  "POST /api/chats/{id}/cancel": [
    "chat.cancelled",
    async (app) => {
      const place = await app.workspace({ Talker: hold });
      const { id } = await app.chat(place, { agentId: place.agents[0].id });
      await app.send({ id }, "Hello");
      await waitFor("the answer to begin", () => app.cli.turns.includes("Talker"));
      return { id };
    },
  ],

  "POST /api/github/sync": ["github.sync_requested", on(hosted)],
  "POST /api/repositories/{id}/workspace": ["workspace.created", on(hosted)],
  "POST /api/pull-requests/{id}/task": ["task.created", on(virtualTask)],
  "POST /api/tasks/{id}/pull-request": [
    "task.pull_request_opened",
    on(async (app) => app.runTask(await workspaceFor(app, await hosted(app), { Writer: appends }))),
  ],
  "POST /api/tasks/{id}/pull-request/trust": [
    "task.fork_trusted",
    on(async (app) => app.api.post(`/pull-requests/${(await virtualTask(app)).id}/task`)),
  ],

  "PUT /api/settings": ["settings.updated", () => ({ json: { clis: { codex: { env: { KEY: PASSWORD } } } } })],
  "POST /api/settings/test-email": ["settings.tested", (app) => startMailgun(app).then(() => ({}))],
  "POST /api/settings/test-webhook": [
    "settings.tested",
    async (app) => {
      await app.api.put("/settings", { webhook: { url: (await StandIn.start(app.machine)).url } });
      return {};
    },
  ],
  "POST /api/health/cli/refresh": ["health.refreshed", () => ({})],
  "POST /api/adapters": ["adapter.added", component],
  "DELETE /api/adapters/{id}": [
    "adapter.removed",
    (app) => app.api.request("POST", "/adapters", component()).then(() => ({ id: "shell" })),
  ],

  "POST /api/auth/login": ["user.signed_in", () => ({ json: { name: "Ada", password: PASSWORD } })],
  "POST /api/auth/logout": ["user.signed_out", async (app) => ({ as: await signIn(app, "Ben") })],
  "POST /api/users": ["user.created", () => ({ json: { name: "Cy", password: PASSWORD } })],
  "PUT /api/users/{id}": ["user.updated", on(person("Di"), { password: PASSWORD })],
  "DELETE /api/users/{id}": ["user.removed", on(person("Ed"))],
  "PUT /api/me": ["user.updated", () => ({ json: { email: "ada@example.com" } })],
  "PUT /api/me/password": ["user.updated", () => ({ json: { currentPassword: PASSWORD, password: PASSWORD } })],
  "POST /api/tokens": ["token.created", () => ({ json: { name: "Script" } })],
  "DELETE /api/tokens/{id}": ["token.revoked", async (app) => ({ id: (await withToken(app)).tokenId })],
};
