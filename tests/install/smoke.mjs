// Takes a task to In Review with the given binary and an empty home folder. Unlike the test suite, it runs on macOS too.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { Api } from "../support/api.mjs";
import { App } from "../support/app.mjs";
import { waitFor } from "../support/wait.mjs";

const home = mkdtempSync(join(tmpdir(), "malamar-smoke-"));
// The server looks beyond its PATH for CLIs, but one that it finds has no login here.
const env = { HOME: home, TMPDIR: home, PATH: join(home, "bin") };
const server = spawn(resolve(process.argv[2]), ["--port", "0"], {
  cwd: home,
  env,
  stdio: ["ignore", "pipe", "inherit"],
});
const exited = once(server, "exit");
let log = "";
server.stdout.on("data", (text) => {
  log += text;
});

try {
  const [, url] = await waitFor("the server to listen", () => log.match(/listening on (http\S+)/));
  const app = new App({ api: new Api(() => url) });
  assert.match((await app.api.request("GET", "/", { prefix: "" })).text, /^<!doctype html>/i);
  await app.api.put("/settings", { clis: { shell: { binaryPath: "/bin/sh" } } });
  const workspace = await app.workspace();
  await app.agent(workspace, "Gate", undefined, { cliType: "shell", instruction: 'test -s "$MALAMAR_INPUT"' });
  const task = await app.runTask(workspace);
  assert.deepEqual([await app.comments(task), (await app.runs(task)).length], [[], 1]);
} finally {
  server.kill();
  await exited;
  console.log(log);
  rmSync(home, { recursive: true });
}
assert.equal(server.exitCode, 0);
