import { createHmac, randomUUID } from "node:crypto";
import { does } from "../repositories/support.mjs";
import { review, startApp, waitFor } from "../support/index.mjs";
import { GitHub } from "./stand-in.mjs";

export const SECRET = "a made-up webhook secret";

/** Polls are an hour apart unless `settings` say otherwise, so that a test decides when Malamar looks. */
export function connect(app, github, settings = {}) {
  const { token, baseUrl } = github;
  return app.api.put("/settings", {
    github: { token, baseUrl, webhookSecret: SECRET, pollSeconds: 3600, ...settings },
  });
}

/** A server that is connected to a stand-in GitHub of its own. */
export async function startConnected(t, settings) {
  const app = await startApp(t);
  const github = await GitHub.start(app.machine);
  await connect(app, github, settings);
  return { app, github };
}

export const statusOf = (app) => app.api.get("/github");

export const waitForGithub = (app, what, accept) => waitFor(what, () => statusOf(app), accept);

/** Resolves once all that was asked for has been tried. */
export const settled = (app) => waitForGithub(app, "the sync to end", ({ pendingJobs }) => pendingJobs === 0);

export async function sync(app) {
  await app.api.post("/github/sync");
  return settled(app);
}

export const repositoryOf = async (app, { id }) =>
  (await app.api.get("/repositories")).repositories.find((repository) => repository.id === id);

export const pullsOf = async (app, { id }, query = {}) =>
  (await app.api.get(`/pull-requests?${new URLSearchParams({ repositoryId: id, ...query })}`)).pullRequests;

export const pullRequestOf = (app, task) => app.api.get(`/tasks/${task.id}/pull-request`);

/** Makes the repository's workspace, with one agent for each key of `scripts` in place of the template's. */
export async function workspaceFor(app, repository, scripts, fields = {}) {
  await sync(app);
  const workspace = await app.api.post(`/repositories/${repository.id}/workspace`);
  for (const { id } of (await app.api.get(`/workspaces/${workspace.id}/agents`)).agents)
    await app.api.delete(`/agents/${id}`);
  for (const [name, script] of Object.entries(scripts)) await app.agent(workspace, name, script);
  return app.api.put(`/workspaces/${workspace.id}`, fields);
}

/** An agent's script that adds a line to `a.txt` at every run. */
export const appends = does("echo more >>a.txt", review("Added a line"));

/** A task in a new repository, which has been run and has opened its pull request. */
export async function proposedTask(app, github, Writer = appends) {
  const repository = github.addRepository(`acme/shop-${github.nextId()}`);
  const task = await app.runTask(await workspaceFor(app, repository, { Writer }));
  await app.api.post(`/tasks/${task.id}/pull-request`);
  await settled(app);
  return { task, repository, pull: repository.pulls[0] };
}

/** Resolves to the number of the task's runs, once the agents and the jobs that follow them are at rest. */
export async function runsAtRest(app, task) {
  await settled(app);
  await app.waitForStatus(task, "in_review");
  await settled(app);
  return (await app.runs(task)).length;
}

export const sign = (raw, secret = SECRET) => `sha256=${createHmac("sha256", secret).update(raw).digest("hex")}`;

/** The options of `Api.request` for a webhook's delivery. */
export function delivery(
  event,
  payload,
  { id = randomUUID(), raw = JSON.stringify(payload), signature = sign(raw) } = {},
) {
  return { raw, headers: { "x-github-event": event, "x-github-delivery": id, "x-hub-signature-256": signature } };
}

export const deliver = (app, ...what) => app.server.api.request("POST", "/github/webhook", delivery(...what));

/** Tells Malamar that something has happened to a pull request. */
export const announce = (app, event, { repository, number, sha }, options) =>
  deliver(app, event, { repository: { id: repository.id }, pull_request: { number }, sha }, options);
