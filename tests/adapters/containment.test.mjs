import assert from "node:assert/strict";
import { test } from "node:test";
import { startApp, waitFor } from "../support/index.mjs";
import { commentTexts, prebuilt, upload, workspaceWith } from "./support.mjs";

const DEEDS = {
  "parse:loop": /took more than 5 seconds/,
  "sleep 3600000": /took more than 5 seconds/,
  "parse:memory 300": /more than 256 MiB of memory/,
  "conclude:recurse 100000000": /ran out of stack/,
  "parse:trap": /crashed/,
  "return 100": /returned more than 64 MiB/,
  "file ../outside": /must be a plain name inside the run folder/,
  "variable LD_PRELOAD": /changes what code is loaded/,
};

test("unruly adapters each fail their own run, by name, while another workspace's task completes", async (t) => {
  const app = await startApp(t);
  await upload(app.api, prebuilt("probe"));
  const unruly = [];
  for (const [deed, reason] of Object.entries(DEEDS)) {
    unruly.push({ deed, reason, task: await app.task(await workspaceWith(app, "probe", deed)) });
  }

  const orderly = await app.runTask(await workspaceWith(app, "shell", "true"));
  assert.deepEqual(await commentTexts(app, orderly), []);

  for (const { deed, reason, task } of unruly) {
    const comment = await waitFor(`a comment on ${deed}`, async () => (await commentTexts(app, task))[0]);
    assert.match(comment, /The adapter 'probe'/);
    assert.match(comment, reason);
  }
});

test("an adapter sees no folder, variable, argument or socket, and what it prints goes to the debug log", async (t) => {
  const app = await startApp(t, { args: ["--log-level", "debug"], env: { SOME_KEY: "made-up" } });
  await upload(app.api, prebuilt("probe"));

  const task = await app.runTask(await workspaceWith(app, "probe", "look"));
  const findings = "0 folders, 0 variables, 0 arguments, 0 TCP sockets, 0 UDP sockets";
  assert.deepEqual(await commentTexts(app, task), [`The first probe: ${findings}`]);

  await app.runTask(await workspaceWith(app, "probe", "print 200"));
  await app.server.stop();
  assert.equal(app.server.log.match(/p{1024}/g).length, 64);
});
