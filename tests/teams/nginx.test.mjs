// Runs the nginx set-up in docs/teams.md, changing only where it listens, its certificate and Malamar's port.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { request } from "node:https";
import { join } from "node:path";
import { test } from "node:test";
import { EventStream, findProgram, hold, repositoryRoot, waitFor, within } from "../support/index.mjs";
import { cookieOf, PASSWORD, startTeam, upload } from "./support.mjs";

const HOST = "malamar.example.com";

async function startNginx({ machine, server }) {
  const folder = machine.folder("nginx");
  const [socket, certificate, key] = ["socket", "cert.pem", "key.pem"].map((name) => join(folder, name));
  const selfSigned = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=${HOST}`.split(" ");
  execFileSync("openssl", [...selfSigned, "-keyout", key, "-out", certificate], { stdio: "pipe" });
  const [, documented] = readFileSync(join(repositoryRoot, "docs/teams.md"), "utf8").match(/```nginx\n(.*?)```/s);
  const site = documented
    .replace("listen 443", `listen unix:${socket}`)
    .replace(/ssl_certificate .*/, `ssl_certificate ${certificate};`)
    .replace(/ssl_certificate_key .*/, `ssl_certificate_key ${key};`)
    .replace("http://127.0.0.1:3456", server.url);
  const temp = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map((name) => `${name}_temp_path ${folder};`);
  const main = `daemon off; master_process off; pid ${folder}/pid; error_log stderr; events {}`;
  const config = machine.file("nginx/nginx.conf", `${main} http { access_log off; ${temp.join(" ")} ${site} }`);

  const program = findProgram("nginx") ?? "/usr/sbin/nginx";
  const nginx = machine.spawn(["-p", folder, "-e", "stderr", "-c", config], { program });
  machine.defer(() => {
    nginx.child.kill();
    return nginx.exited;
  });
  await waitFor("nginx to listen", () => existsSync(join(folder, "pid")) || nginx.child.exitCode !== null);
  assert.equal(nginx.child.exitCode, null, nginx.stderr);

  return async (method, path, { headers, raw } = {}) => {
    const tls = { socketPath: socket, host: HOST, ca: readFileSync(certificate), agent: false };
    const options = { ...tls, method, path, headers: { origin: `https://${HOST}`, ...headers } };
    const [response] = await within(`${method} ${path}`, once(request(options).end(raw), "response"));
    return response;
  };
}

test("the documented nginx set-up carries sign-in, live events and large uploads", async (t) => {
  const { app, ada } = await startTeam(t, { args: ["--allowed-host", HOST] });
  const send = await startNginx(app);
  const workspace = await ada.workspace({ Writer: hold });

  assert.equal((await send("GET", "/")).resume().statusCode, 200);
  assert.equal((await send("GET", "/api/workspaces")).resume().statusCode, 401);
  const raw = JSON.stringify({ name: "Ben", password: PASSWORD });
  const signedIn = (await send("POST", "/api/auth/login", { raw })).resume();
  assert.match(signedIn.headers["set-cookie"][0], /HttpOnly; SameSite=Lax; Secure$/);
  const headers = { cookie: cookieOf(signedIn) };

  const task = await ada.task(workspace);
  const stream = new EventStream(await send("GET", `/api/events?watch=${task.id}`, { headers }));
  await (await app.cli.waitForRun()).say("Thinking aloud");
  await stream.waitFor("run.output", ({ events }) => JSON.stringify(events).includes("Thinking aloud"));
  (await send("POST", `/api/tasks/${task.id}/comments`, { headers, raw: '{"content": "Hello"}' })).resume();
  assert.equal((await stream.waitFor("task.comment_added")).data.authorName, "Ben");

  const form = upload("large.txt", "x".repeat(3 << 20));
  const path = `/api/chats/${(await ada.chat(workspace)).id}/attachments`;
  const uploaded = await send("POST", path, { ...form, headers: { ...form.headers, ...headers } });
  assert.equal(uploaded.resume().statusCode, 201);

  (await send("POST", "/api/auth/logout", { headers })).resume();
  await waitFor("the stream to end", () => stream.isClosed);
});
