// These servers bind every address, so they run where loopback is the only one.
import assert from "node:assert/strict";
import test from "node:test";
import { Api, assertError, isolate, Machine, prepareDataDirectory, startServer, waitFor } from "../support/index.mjs";

await isolate();

test("binding beyond loopback is refused without accounts", async (t) => {
  const machine = new Machine(t);
  await prepareDataDirectory(machine.dataDir);
  const { code, stderr } = await machine.run(["--host", "0.0.0.0", "--port", "0"]);
  assert.equal(code, 1);
  assert.match(stderr, /--no-auth/);
});

test("--no-auth allows it, and foreign names are still refused", async (t) => {
  const server = await startServer(t, { args: ["--host", "0.0.0.0", "--no-auth"] });
  const api = new Api(() => `http://127.0.0.1:${server.port}`);
  assert.deepEqual((await api.get("/workspaces")).workspaces, []);
  assertError(await api.request("GET", "/workspaces", { headers: { host: "other.example" } }), 403, "FORBIDDEN");
});

test("with no configuration the server is at 127.0.0.1:3456", async (t) => {
  const machine = new Machine(t);
  await prepareDataDirectory(machine.dataDir);
  const command = machine.spawn([]);
  machine.defer(() => command.child.kill());
  await waitFor("the server", () => command.stdout.includes("Malamar is listening on http://127.0.0.1:3456"));
  assert.equal((await new Api(() => "http://127.0.0.1:3456").get("/health")).status, "ok");
});
