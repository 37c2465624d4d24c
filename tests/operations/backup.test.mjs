import assert from "node:assert/strict";
import { existsSync, readdirSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { commandsOf } from "../commands/support.mjs";
import { databaseFile, Machine, sqlite, startApp } from "../support/index.mjs";

test("a backup taken under load is whole, and is restored over a crashed server's files", async (t) => {
  const app = await startApp(t);
  const { machine, server } = app;
  const { says, refuses } = commandsOf(machine);
  const task = await app.move(await app.task(await app.workspace()), "done");
  const [typed, file] = ["~/mes copies/été.db", join(machine.folder("home/mes copies"), "été.db")];

  await app.comment(task, "Before");
  let isWriting = true;
  const writers = [1, 2, 3].map(async () => {
    while (isWriting) await app.comment(task, "During");
  });
  await says(["backup", typed]).finally(() => {
    isWriting = false;
  });
  await Promise.all(writers);
  await app.comment(task, "After");

  assert.equal(statSync(file).mode & 0o777, 0o600);
  assert.deepEqual(sqlite(file, "PRAGMA integrity_check"), [{ integrity_check: "ok" }]);
  await refuses(["restore", typed], /Malamar is running/);
  await server.kill();
  const kept = (await says(["restore", typed])).match(/is kept as (.+)/)[1];
  await server.start();

  const said = await app.said(task, "user");
  assert.deepEqual([said[0], said.includes("After")], ["Before", false]);
  assert.equal((await app.read(task)).commentCount, said.length);
  assert.equal(sqlite(kept, "SELECT 1 FROM task_comments WHERE content = 'After'").length, 1);
  assert.deepEqual(readdirSync(join(machine.home, "mes copies")), ["été.db"]);

  await says(["restore", typed, "--data-dir", "~/new"]);
  assert.equal(sqlite(join(machine.home, "new/malamar.db"), "SELECT 1 FROM workspaces").length, 1);

  await refuses(["backup", typed], /already exists\. Pass --force/);
  await says(["backup", typed, "--force"]);
  await refuses(["backup", "~/mes copies"], /is a folder/);
  await refuses(["backup", "~/nowhere/a.db"], /Cannot write the backup .*nowhere/);
  symlinkSync(machine.dataDir, join(machine.home, "link"));
  for (const own of [databaseFile(machine), "link/malamar.db-wal"]) {
    await refuses(["backup", own, "--force"], /is part of the database itself/);
  }
});

test("without a database or a good backup, nothing is made", async (t) => {
  const machine = new Machine(t);
  const { refuses } = commandsOf(machine);
  const file = join(machine.home, "copy.db");
  await refuses(["backup", file], /There is no database at/);
  await refuses(["restore", file], /No such file/);
  sqlite(file, "CREATE TABLE recipes (name)");
  await refuses(["restore", file], /not a backup of Malamar/);
  sqlite(file, "CREATE TABLE _migrations (version); INSERT INTO _migrations VALUES (9999)");
  await refuses(["restore", file], /a newer Malamar made it/);
  writeFileSync(file, "Just some text, which is long enough to be taken for a header.");
  await refuses(["restore", file], /it is damaged/);
  assert.ok(!existsSync(machine.dataDir));
});
