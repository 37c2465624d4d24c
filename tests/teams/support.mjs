import assert from "node:assert/strict";
import { App, startApp } from "../support/index.mjs";

export const PASSWORD = "correct horse battery";

export const tryPassword = (api, name, password = PASSWORD) =>
  api.request("POST", "/auth/login", { json: { name, password } });

/** The `name=value` of a cookie that a reply sets. */
export const cookieOf = (reply, name = "malamar_session") =>
  reply.headers["set-cookie"]?.find((cookie) => cookie.startsWith(`${name}=`))?.split(";")[0];

/** The app as someone who sends `headers` sees it, with their `user` and their event stream. */
export function personWith(app, user, headers) {
  const person = new App(app.server, app.cli, app.server.api.withHeaders(headers));
  return Object.assign(person, { user, headers, events: (path) => app.server.events(path, headers) });
}

export async function signIn(app, name, password) {
  const reply = await tryPassword(app.server.api, name, password);
  assert.equal(reply.status, 200, reply.text);
  return personWith(app, reply.body, { cookie: cookieOf(reply) });
}

/** The same person, through a new API token. */
export async function withToken(person) {
  const { id, token } = await person.api.post("/tokens", { name: "Script" });
  return Object.assign(personWith(person, person.user, { authorization: `Bearer ${token}` }), { tokenId: id, token });
}

/** `admin` adds an account, which then signs in. */
export async function addPerson(admin, name, fields = {}) {
  await admin.api.post("/users", { name, password: PASSWORD, ...fields });
  return signIn(admin, name);
}

/** A server with two accounts: Ada is an admin and Ben a member. `app` is the server as nobody sees it. */
export async function startTeam(t, options) {
  const app = await startApp(t, options);
  const ada = await addPerson(app, "Ada");
  return { app, ada, ben: await addPerson(ada, "Ben") };
}

/** Every route in the OpenAPI document, each with a `name` such as "POST /api/tasks/{id}/cancel". */
export async function routesOf({ api }) {
  const { paths } = await api.get("/openapi.json");
  return Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([verb, operation]) => {
      const method = verb.toUpperCase();
      return { name: `${method} ${path}`, method, path, access: operation["x-access"] };
    }),
  );
}

/** The options of `Api.request` that upload a file. */
export function upload(name, text) {
  const raw = `--x\r\nContent-Disposition: form-data; name="file"; filename="${name}"\r\n\r\n${text}\r\n--x--\r\n`;
  return { raw, headers: { "content-type": "multipart/form-data; boundary=x" } };
}

export const audit = async ({ api }, filter = {}) => (await api.get(`/audit?${new URLSearchParams(filter)}`)).entries;
