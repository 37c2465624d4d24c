import assert from "node:assert/strict";
import { test } from "node:test";
import { App, Machine, prepareDataDirectory, query, Server, StandIn } from "../support/index.mjs";
import { signIn } from "../teams/support.mjs";
import { releases } from "./releases.mjs";
import { localise, restore } from "./snapshot.mjs";

/** `current` without the keys that `recorded` lacks, since a later version may add some. */
function narrowed(current, recorded) {
  if (!current || !recorded || typeof current !== "object") return current;
  if (Array.isArray(current)) return current.map((item, index) => narrowed(item, recorded[index]));
  return Object.fromEntries(Object.keys(recorded).map((key) => [key, narrowed(current[key], recorded[key])]));
}

for (const release of releases()) {
  test(`the data of ${release.version} opens whole`, async (t) => {
    const machine = new Machine(t);
    const outside = await StandIn.start(machine, () => ({ status: 503, text: "Down" }));
    const local = (name) => localise(release.text(name), machine, outside);
    await prepareDataDirectory(machine.dataDir);
    restore(machine, local("database.sql"), JSON.parse(local("files.json")));
    const server = await new Server(machine).start();
    const { token, password, shellTask, branchTask } = release.json("facts.json");
    const app = new App(server, null, server.api.withHeaders({ authorization: `Bearer ${token}` }));

    await t.test("everything reads as it did", async () => {
      for (const [path, recorded] of Object.entries(JSON.parse(local("replies.json")))) {
        assert.deepEqual(narrowed(await app.api.get(path), recorded), recorded, path);
      }
      assert.deepEqual(query(machine, "PRAGMA foreign_key_check"), []);
    });

    await t.test("passwords work", async () => {
      assert.equal((await signIn(app, "Ben", password)).user.name, "Ben");
    });

    await t.test("a task goes on", async () => {
      const task = { id: shellTask };
      const before = (await app.runs(task)).length;
      await app.comment(task, "And again");
      await app.waitForStatus(task, "in_review");
      assert.deepEqual(
        (await app.runs(task)).slice(before).map(({ status }) => status),
        ["succeeded"],
      );
    });

    await t.test("a branch merges", async () => {
      await app.api.post(`/tasks/${branchTask}/merge`);
      assert.equal((await app.read({ id: branchTask })).status, "done");
    });

    await t.test("an exported set-up imports", async () => {
      const setup = release.json("setup.json");
      const { id } = await app.api.post("/workspaces/import", setup);
      const { version: _, ...contents } = setup;
      assert.deepEqual(narrowed(await app.api.get(`/workspaces/${id}/export`), contents), contents);
    });
  });
}
