import assert from "node:assert/strict";
import { once } from "node:events";
import { request } from "node:http";
import { test } from "node:test";
import {
  assertError,
  isolate,
  Machine,
  prepareDataDirectory,
  Server,
  startApp,
  waitFor,
  within,
} from "../support/index.mjs";
import { addPerson, PASSWORD, routesOf, signIn, startTeam, withToken } from "./support.mjs";

// The walk calls every route, so none may find a network. Nor may anyone find the server that listens everywhere.
await isolate();

// A new route is walked without a change here, unless it is public or for admins: then add it to its list.
const PUBLIC = [
  "GET /api/auth/github",
  "GET /api/auth/github/callback",
  "GET /api/auth/session",
  "GET /api/health",
  "POST /api/auth/login",
  "POST /api/github/webhook",
];
const ADMIN = [
  "DELETE /api/adapters/{id}",
  "DELETE /api/users/{id}",
  "GET /api/audit",
  "GET /api/inspector",
  "GET /api/inspector/runs",
  "GET /api/inspector/runs/{id}",
  "GET /api/settings",
  "GET /api/users",
  "POST /api/adapters",
  "POST /api/adapters/inspect",
  "POST /api/health/cli/refresh",
  "POST /api/settings/test-email",
  "POST /api/settings/test-webhook",
  "POST /api/users",
  "PUT /api/settings",
  "PUT /api/users/{id}",
];

/** Reads no body, since a stream has no end. */
async function statusOf({ api }, method, path) {
  const options = { method, path: path.replace(/\{\w+\}/g, "missing"), headers: api.headers, agent: false };
  const [response] = await within(`${method} ${path}`, once(request(api.origin(), options).end(), "response"));
  response.destroy();
  return response.statusCode;
}

const waitForEnd = (stream) => waitFor("the stream to end", () => stream.isClosed && stream.response.complete);

test("who can reach what", async (t) => {
  const { app, ada, ben } = await startTeam(t);
  const routes = await routesOf(ada);

  await t.test("every route declares its access, and only the listed ones are public or for admins", () => {
    const named = (access) => routes.filter((route) => route.access === access).map(({ name }) => name);
    const undeclared = routes.filter(({ access }) => !["public", "member", "admin"].includes(access));
    assert.deepEqual(undeclared, []);
    assert.deepEqual(named("public").sort(), PUBLIC.toSorted());
    assert.deepEqual(named("admin").sort(), ADMIN.toSorted());
    assert.ok(named("member").includes("GET /api/events"));
  });

  await t.test("every route holds to it for nobody, a member and an admin", async () => {
    const impostor = { api: app.api.withHeaders({ authorization: "Bearer malamar_0", cookie: "malamar_session=0" }) };
    // Tokens, because the walk would sign a session out.
    const callers = [app, impostor, await withToken(ben), await withToken(ada)];
    for (const { name, method, path, access } of routes) {
      for (const verb of method === "GET" ? ["GET", "HEAD"] : [method]) {
        const [nobody, forged, member, admin] = await Promise.all(callers.map((who) => statusOf(who, verb, path)));
        const expected = { public: [admin, admin, admin], member: [401, 401, admin], admin: [401, 401, 403] };
        assert.deepEqual([nobody, forged, member], expected[access], `${name} as ${verb}`);
        if (access !== "public") assert.ok(![401, 403, 500].includes(admin), `${name} gave an admin ${admin}`);
      }
    }
  });

  await t.test("nobody gets the web app and a bare sign of life, and learns nothing else", async () => {
    assert.equal((await app.api.request("GET", "/tasks/any", { prefix: "" })).status, 200);
    assert.deepEqual(await app.api.get("/health"), { status: "ok" });
    assert.ok((await ben.api.get("/health")).clis.length > 0);
    assert.deepEqual(await app.api.get("/auth/session"), { hasAccounts: true, offersGithub: false, user: null });
    assertError(await app.api.request("GET", "/no-such-route"), 401, "UNAUTHORIZED", "Sign in first");
    assertError(await app.api.request("PATCH", "/health"), 401, "UNAUTHORIZED");
    assertError(await ben.api.request("GET", "/no-such-route"), 404, "NOT_FOUND");
    assertError(await ben.api.request("GET", "/users"), 403, "FORBIDDEN", "Only an admin can do that");
  });

  await t.test("another site's page cannot use a session", async () => {
    const options = { json: { title: "Forged" }, headers: { origin: "http://localhost:1" } };
    assertError(await ben.api.request("POST", "/workspaces", options), 403, "FORBIDDEN");
  });

  await t.test("a change of role holds from the next request on", async () => {
    await ada.api.put(`/users/${ben.user.id}`, { isAdmin: true });
    assert.equal(await statusOf(ben, "GET", "/api/users"), 200);
    await ada.api.put(`/users/${ben.user.id}`, { isAdmin: false });
    assert.equal(await statusOf(ben, "GET", "/api/users"), 403);
  });

  const endings = {
    "revoking the token": async (person) => {
      const script = await withToken(person);
      return [script, () => person.api.delete(`/tokens/${script.tokenId}`)];
    },
    "malamar tokens revoke": async (person) => {
      const script = await withToken(person);
      return [script, () => app.server.run(["tokens", "revoke", script.tokenId])];
    },
    "signing out": (person) => [person, () => person.api.post("/auth/logout")],
    "a password reset": (person) => [person, () => ada.api.put(`/users/${person.user.id}`, { password: PASSWORD })],
    "removing the user": (person) => [person, () => ada.api.delete(`/users/${person.user.id}`)],
    "malamar users remove": async (person) => [
      await withToken(person),
      () => app.server.run(["users", "remove", person.user.name]),
    ],
  };
  for (const [name, prepare] of Object.entries(endings)) {
    await t.test(`${name} ends its streams, and nobody else's`, async () => {
      const [caller, end] = await prepare(await addPerson(ada, name));
      const [stream, bystander] = [await caller.events(), await ben.events()];

      await end();

      await waitForEnd(stream);
      assertError(await caller.api.request("GET", "/workspaces"), 401, "UNAUTHORIZED", /has ended/);
      await ada.workspace();
      await bystander.waitFor("workspace.created");
    });
  }
});

test("the first account, added beside a running server, shuts out everyone who has not signed in", async (t) => {
  const app = await startApp(t);
  const stream = await app.server.events();
  const session = await app.api.get("/auth/session");
  assert.deepEqual([session.hasAccounts, session.user.name, session.user.isAdmin], [false, "User", true]);

  await app.server.run(["users", "add", "Ada", "--password-stdin"], { input: PASSWORD });

  await waitForEnd(stream);
  assertError(await app.api.request("GET", "/workspaces"), 401, "UNAUTHORIZED");
  await (await signIn(app, "Ada")).api.get("/workspaces");
});

test("with an account, made before the first start, the server may listen beyond loopback", async (t) => {
  const machine = new Machine(t);
  await prepareDataDirectory(machine.dataDir);
  const args = ["--host", "0.0.0.0"];
  assert.match((await machine.run([...args, "--port", "0"])).stderr, /needs accounts/);

  await machine.run(["users", "add", "Ada", "--password-stdin"], { input: PASSWORD });

  const server = await new Server(machine, { args }).start();
  server.url = `http://127.0.0.1:${server.port}`;
  assertError(await server.api.request("GET", "/workspaces"), 401, "UNAUTHORIZED");
  await (await signIn({ server }, "Ada")).api.get("/users");
});
