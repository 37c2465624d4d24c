import { readFileSync } from "node:fs";
import { join } from "node:path";
import { repositoryRoot, waitFor } from "../support/index.mjs";

export const prebuiltPath = (name) => join(repositoryRoot, `adapters/prebuilt/${name}.wasm`);
export const prebuilt = (name) => readFileSync(prebuiltPath(name));

/** A component with one text in it changed to another of the same length. */
export function patched(component, from, to) {
  return Buffer.from(component.toString("latin1").replaceAll(from, to), "latin1");
}

/** Copies a component into the server's adapters folder, as a user would. */
export function dropIn(app, name, component) {
  return app.machine.file(`home/.malamar/adapters/${name}.wasm`, component);
}

export function upload(api, component, path = "/adapters") {
  return api.request("POST", path, { raw: component, headers: { "content-type": "application/wasm" } });
}

/** What the API lists under an id. */
export async function listed(app, id) {
  return (await app.api.get("/adapters")).adapters.filter((adapter) => adapter.id === id);
}

export async function waitForAdapter(app, id, fields = { status: "ready" }, timeout = undefined) {
  const matches = (adapter) => Object.entries(fields).every(([name, value]) => adapter[name] === value);
  const hasMatch = (adapters) => adapters.some(matches);
  return (await waitFor(`${id} to be ${JSON.stringify(fields)}`, () => listed(app, id), hasMatch, timeout)).find(
    matches,
  );
}

/** A workspace whose one agent goes through the given adapter. */
export async function workspaceWith(app, cliType, instruction, agentFields = {}, fields = {}) {
  const workspace = await app.workspace({}, fields);
  await app.agent(workspace, "Worker", undefined, { cliType, instruction, ...agentFields });
  return workspace;
}

export async function commentTexts(app, task) {
  return (await app.comments(task)).map((comment) => comment.content);
}
