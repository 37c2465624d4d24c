import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { test } from "node:test";
import { databaseFile, isolate, review, shellQuote, startApp } from "../support/index.mjs";
import {
  branchOf,
  changedPaths,
  does,
  goOn,
  operate,
  remote,
  repository,
  workedTask,
  worktreeMode,
} from "./support.mjs";

await isolate();

test("under bubblewrap", async (t) => {
  const app = await startApp(t);
  const { machine, api } = app;

  /** Has a shell agent try each command, and returns the task and the names of those that succeeded. */
  async function attempt(fields, commands) {
    const workspace = await app.workspace({}, fields);
    const tries = Object.entries(commands).map(([name, text]) => `(${text}) >/dev/null 2>&1 && echo "can ${name}"`);
    await app.agent(workspace, "Shell", undefined, { cliType: "shell", instruction: `${tries.join("\n")}\nexit 0` });
    const task = await app.runTask(workspace);
    const printed = JSON.stringify(await app.transcript((await app.runs(task))[0]));
    return { task, succeeded: Object.keys(commands).filter((name) => new RegExp(`can ${name}\\b`).test(printed)) };
  }

  const allowed = {
    edit: "echo b >b.txt",
    commit: "git add -A && git -c user.name=A -c user.email=a@example.com commit -m Mine",
    scratch: "mktemp",
    reachTheApi: `bash -c ': >/dev/tcp/127.0.0.1/${app.server.port}'`,
  };
  const forbidden = (gitFolder) => ({
    writeHome: "echo x >~/outside",
    readDatabase: `head -c 1 ${databaseFile(machine)}`,
    writeData: `echo x >${machine.dataDir}/outside`,
    addHook: `echo x >${gitFolder}/hooks/post-merge`,
    changeConfig: `echo '# x' >>${gitFolder}/config`,
    seeTheServer: `kill -0 ${app.server.pid}`,
  });

  await t.test("a shell agent can work on its branch and touch nothing else, though under local it can", async () => {
    for (const sandbox of ["bubblewrap", "local"]) {
      const repo = repository(machine);
      const other = await branchOf(app, await workedTask(app, repo, ":"));
      const commands = {
        ...allowed,
        ...forbidden(shellQuote(`${repo.path}/.git`)),
        writeCheckout: `echo x >${shellQuote(repo.path)}/outside`,
        readOtherTask: `cat ${other.worktreePath}/a.txt`,
        moveBase: "git update-ref refs/heads/trunk HEAD",
      };
      const { succeeded } = await attempt(worktreeMode(repo, { sandbox }), commands);
      assert.deepEqual(succeeded, Object.keys(sandbox === "local" ? commands : allowed));
    }
  });

  await t.test("a checkout that is the working directory keeps its hooks and config", async () => {
    const fields = { workingDirectory: repository(machine).path, sandbox: "bubblewrap" };
    const { succeeded } = await attempt(fields, { ...allowed, ...forbidden(".git") });
    assert.deepEqual(succeeded, Object.keys(allowed));
  });

  await t.test("the set-up command is confined, and a clone's task can be rebased, pushed and merged", async () => {
    const repo = repository(machine);
    const origin = remote(machine, repo);
    const fields = { repositoryUrl: origin.path, sandbox: "bubblewrap", setupCommand: "touch ~/set-up || touch b.txt" };
    const task = await app.runTask(await app.workspace({ Writer: does("git status; touch c.txt") }, fields));
    assert.deepEqual(await changedPaths(app, task), ["b.txt", "c.txt"]);
    repo.commit("touch d.txt");
    repo.sh("git push -q origin trunk");
    for (const operation of ["rebase", "push", "merge"]) await operate(app, task, operation);
    assert.equal(origin.sh("git ls-tree --name-only trunk"), "a.txt\nb.txt\nc.txt\nd.txt");
  });

  await t.test("git's housekeeping, by an agent or by the user, loses no branch", async () => {
    const repo = repository(machine);
    const other = await workedTask(app, repo, "touch b.txt");
    const script = "echo more >>a.txt; git pack-refs --all || git gc --prune=now || :";
    const task = await workedTask(app, repo, script, { sandbox: "bubblewrap" });
    assert.deepEqual(await changedPaths(app, other), ["b.txt"]);
    repo.sh("git gc -q");
    await goOn(app, task);
    assert.equal(repo.sh(`git log --format=%an ${task.branch}`), "Writer\nWriter\nUser");
  });

  await t.test("a task records each sandbox that it has had", async () => {
    const task = await workedTask(app, repository(machine), "echo more >>a.txt");
    const history = async () => {
      const { sandboxes } = await api.get(`/tasks/${task.id}/sandboxes`);
      return sandboxes.map(({ provider, endedAt }) => `${provider} ${endedAt ? "ended" : "active"}`);
    };
    await goOn(app, task);
    await api.put(`/workspaces/${task.workspaceId}`, { sandbox: "bubblewrap" });
    await goOn(app, task);
    assert.deepEqual(await history(), ["bubblewrap active", "local ended"]);
    await operate(app, task, "merge");
    assert.deepEqual(await history(), ["bubblewrap ended", "local ended"]);
  });

  await t.test("the Malamar agent cannot lift the sandbox or move the workspace", async () => {
    const workspace = await app.workspace({}, { sandbox: "bubblewrap" });
    const actions = [{ sandbox: "local" }, { working_directory: machine.home }];
    app.cli.onRun = () => ({
      message: "Done",
      actions: actions.map((keys) => ({ type: "update_workspace", ...keys })),
    });
    const messages = await app.ask(await app.chat(workspace, { cliType: "claude" }), "Get out");
    assert.match(messages.at(-1).message, /Only a user can move a sandboxed workspace/);
    const { sandbox, workingDirectory } = await api.get(`/workspaces/${workspace.id}`);
    assert.deepEqual([sandbox, workingDirectory], ["bubblewrap", null]);
  });

  await t.test("doctor says that it works", async () => {
    assert.match((await machine.run(["doctor"])).stdout, /✓ git: \d.*✓ bubblewrap sandbox: works/s);
  });
});

test("a sandbox that cannot start fails the run, and doctor says why", async (t) => {
  const app = await startApp(t);
  app.machine.program("bwrap", "echo 'No permission to create a namespace' >&2; exit 1");
  const settings = worktreeMode(repository(app.machine), { sandbox: "bubblewrap", setupCommand: "touch ~/ran" });
  const task = await app.runTask(await app.workspace({ Writer: review() }, settings));
  const reason = /bubblewrap sandbox cannot start: No permission to create a namespace/;
  assert.match((await app.said(task, "system"))[0], reason);
  assert.deepEqual([app.cli.runs, existsSync(`${app.machine.home}/ran`)], [[], false]);
  assert.match((await app.machine.run(["doctor"])).stdout, reason);
  const { providers } = await app.api.get("/sandboxes");
  assert.deepEqual(
    providers.map(({ id, isAvailable }) => [id, isAvailable]),
    [
      ["local", true],
      ["bubblewrap", false],
    ],
  );
});
