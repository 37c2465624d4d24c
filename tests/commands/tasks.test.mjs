import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { test } from "node:test";
import { ENCODINGS, hold, Machine, query, review, StandIn, startApp } from "../support/index.mjs";
import { commandsOf } from "./support.mjs";

test("tasks from the command line", async (t) => {
  const app = await startApp(t);
  const { says, json, refuses } = commandsOf(app.server);
  const blog = await app.workspace({ Writer: review("Drafted \x1b[2Jit") }, { title: "Café Blog" });
  const empty = await app.workspace({}, { title: "Empty" });

  await t.test("are filed, listed, shown, commented on and closed", async () => {
    const id = await says(["task", "add", "CAFÉ blog", "Write the post", "-d", "- short"]);
    assert.equal((await app.waitForStatus({ id }, "in_review")).description, "- short");
    assert.match(await says(["task", "list"]), new RegExp(`^ID .*\n${id} +in_review +Café Blog +Write the post$`));
    assert.deepEqual((await json(["task", "list", blog.id, "--status", "done"])).tasks, []);
    assert.match(await says(["workspace", "list"]), new RegExp(`${blog.id} +1 +0 +0 +1 +0 +Café Blog`));
    assert.deepEqual(await json(["workspace", "list"]), await app.api.get("/workspaces"));
    const shown = await says(["task", "show", id]);
    assert.match(shown, /^Write the post\nhttp.*\nThe task is ready for review\.\n/);
    assert.match(shown, /\nWriter at .*:\n {2}Drafted \[2Jit$/);

    assert.equal(await says(["task", "done", id]), "The task is done.");
    assert.equal(
      await says(["task", "comment", id, "--file", "-"], { input: "Merci\n" }),
      "Commented. The task is done.",
    );
    const { status, comments } = await json(["task", "show", id]);
    assert.deepEqual([status, comments.at(-1).content], ["done", "Merci"]);
  });

  await t.test("are cancelled", async () => {
    const task = await app.task(await app.workspace({ Slow: hold }));
    await app.waitForStatus(task, "in_progress");
    assert.equal(await says(["task", "cancel", task.id]), "The task was cancelled, and is in review.");
    assert.deepEqual(await app.said(task, "system"), ["Task cancelled by user"]);
  });

  await t.test("take ids that begin with dashes", async () => {
    for (const id of ["-hf4567890123456789ab", "--json7890123456789ab"]) {
      query(
        app.machine,
        `INSERT INTO workspaces (id, title, description, working_directory_mode, last_activity_at, created_at, updated_at)
           VALUES ('${id}', 'Dashes', '', 'temp', 0, 0, 0);
         INSERT INTO tasks (id, workspace_id, summary, description, status, created_at, updated_at)
           VALUES ('${id}', '${id}', 'Dashed', '', 'done', 0, 0)`,
      );
      assert.equal((await json(["task", "show", id])).id, id);
      assert.equal((await json(["task", "comment", id, "Hi"])).taskId, id);
      assert.equal((await json(["task", "add", id, "More"])).workspaceId, id);
      assert.equal((await json(["task", "list", id])).tasks.length, 2);
      assert.equal((await json(["task", "cancel", id])).id, id);
      await says(["task", "follow", id]);
    }
    await refuses(["task", "list", "dashes"], /Several workspaces are called 'dashes'\. Use one of their ids: -/);
  });

  await t.test("read the same from any encoding, from a path with ~, spaces and accents, and from stdin", async () => {
    for (const [name, encode] of Object.entries(ENCODINGS)) {
      const bytes = encode("# Réparer 🦑\n\nOne\n短く\n");
      app.machine.file("home/mes tâches/à faire.md", bytes);
      for (const [file, input] of [["~/mes tâches/à faire.md"], ["-", bytes]]) {
        const { summary, description } = await json(["task", "add", "Empty", "--file", file], { input });
        assert.deepEqual([summary, description], ["Réparer 🦑", "One\n短く"], name);
      }
    }
  });

  await t.test("are refused with the cause, and nothing is filed", async () => {
    const count = async () => (await app.api.get(`/workspaces/${empty.id}/tasks`)).pagination.total;
    const before = await count();
    const add = ["task", "add", "Empty", "Summary", "--file"];
    await refuses([...add, "-"], /standard input: .*neither UTF-8 nor UTF-16/, {
      input: Buffer.from("café", "latin1"),
    });
    await refuses([...add, "missing.md"], /Cannot read missing\.md: No such file/);
    await refuses([...add, "/dev/zero"], /larger than 1 MiB/);
    await refuses([...add, "-"], /description must be at most 100000 characters/, { input: "x".repeat(100_001) });
    await refuses(["task", "add", "Empty", " "], /summary must not be empty/);
    await refuses(["task", "add", "Emp", "Summary"], /There is no workspace 'Emp'.*'Empty'/);
    await refuses(["task", "show", "../settings"], /Task not found/);
    assert.equal(await count(), before);
  });
});

test("commands send the token, never show it, and say what is wrong with the address", async (t) => {
  const machine = new Machine(t);
  const { says, refuses } = commandsOf(machine);
  const server = await StandIn.start(machine, () => ({ json: { workspaces: [] } }));
  const proxy = await StandIn.start(machine);
  const list = ["workspace", "list", "--url", `${server.url}/under/`];
  const env = { MALAMAR_TOKEN: "secret-variable", http_proxy: proxy.url };

  await says(list);
  await says([...list, "--token", "-secret-flag"]);
  const { stderr } = await machine.run([...list, "--token", "secret-flag"], { env });
  assert.deepEqual(
    server.requests.map(({ path, headers }) => [path, headers.authorization]),
    [undefined, "Bearer -secret-flag", "Bearer secret-variable"].map((sent) => ["/under/api/workspaces", sent]),
  );
  assert.equal(stderr, "Warning: MALAMAR_TOKEN=******** overrides --token ********\n");
  assert.doesNotMatch(await says(["config", "--json"], { env }), /secret/);

  server.handler = () => ({ status: 401, json: { error: { code: "UNAUTHORIZED", message: "Sign in first" } } });
  await refuses(list, /Sign in first\. Set MALAMAR_TOKEN/);
  server.handler = () => ({ text: "<html>" });
  await refuses(list, /is not Malamar/);
  await server.pause();
  await refuses(list, /Cannot reach Malamar at http:\/\/127\.0\.0\.1:\d+: Connection refused.*Start it with `malamar`/);
  assert.ok(!existsSync(machine.dataDir));
});

test("bash completes commands and their flags", async (t) => {
  const machine = new Machine(t);
  const { says } = commandsOf(machine);
  const script = machine.file("malamar.bash", await says(["completions", "bash"]));
  const complete = (...words) => {
    const call = `COMP_WORDS=(malamar ${words.join(" ")}); COMP_CWORD=${words.length}`;
    const command = `source "$0"; ${call}; _malamar malamar ${words.at(-1)} ${words.at(-2)}; echo "\${COMPREPLY[*]}"`;
    return says(["-c", command, script], { program: "bash" });
  };
  assert.equal(await complete("task", "fol"), "follow");
  assert.equal(await complete("task", "list", "--status", "in_"), "in_progress in_review");
  for (const shell of ["zsh", "fish"]) assert.match(await says(["completions", shell]), /Stream the agents/);
});
