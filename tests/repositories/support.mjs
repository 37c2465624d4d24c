import { execFileSync } from "node:child_process";
import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { assertError, findProgram, review, shellQuote, waitFor } from "../support/index.mjs";

/** Only the user's own commands have an identity, so every test also covers a server without one. */
const IDENTITY = {
  GIT_AUTHOR_NAME: "User",
  GIT_AUTHOR_EMAIL: "user@example.com",
  GIT_COMMITTER_NAME: "User",
  GIT_COMMITTER_EMAIL: "user@example.com",
};

/** Runs a script as the machine's user, and returns what it printed. */
export function sh(machine, cwd, script) {
  const options = { cwd, env: { ...machine.env, ...IDENTITY }, encoding: "utf8", stdio: "pipe" };
  return execFileSync(findProgram("bash"), ["-ec", script], options).trimEnd();
}

function gitFolder(machine, script) {
  let number = 1;
  while (existsSync(join(machine.root, `my répo ${number}`))) number++;
  const path = machine.folder(`my répo ${number}`);
  sh(machine, path, script);
  return { path, sh: (commands) => sh(machine, path, commands) };
}

/** A checkout of `trunk` with `a.txt` in it. `script` runs before the first commit. */
export function repository(machine, script = ":") {
  const first = `git init -q -b trunk; printf 'one\\ntwo\\nthree\\n' >a.txt; ${script}; git add -A; git commit -qm First`;
  const made = gitFolder(machine, first);
  return {
    ...made,
    commit: (change) => made.sh(`${change}; git add -A; git commit -qm Later`),
    /** All that a user would miss. */
    state: () =>
      made.sh(`git rev-parse HEAD; git status --short --branch --ignored; git diff; git diff --cached
        git ls-files -z --others | xargs -0 -r cat`),
  };
}

/** A bare copy of a repository, which becomes its `origin`. */
export function remote(machine, source) {
  const made = gitFolder(machine, `git clone -q --bare ${shellQuote(source.path)} .`);
  source.sh(`git remote add origin ${shellQuote(made.path)}`);
  return made;
}

export const worktreeMode = ({ path }, fields) => ({
  workingDirectoryMode: "worktree",
  workingDirectory: path,
  ...fields,
});

/** An agent's script that runs shell commands, and then answers. */
export const does =
  (commands, answer = review()) =>
  async (run) => {
    const failure = await run.shell(`reply=$( (set -e; ${commands}) 2>&1 >/dev/null) && reply= || reply="$? $reply"`);
    if (failure) throw new Error(`The agent's commands failed: ${failure}`);
    return answer;
  };

/** A task in review, in a workspace of its own, whose one agent has followed `script`: commands, or a script. */
export async function workedTask(app, source, script, { summary, ...fields } = {}) {
  const Writer = typeof script === "string" ? does(script) : script;
  return app.runTask(await app.workspace({ Writer }, worktreeMode(source, fields)), summary);
}

export const branchOf = (app, task) => app.api.get(`/tasks/${task.id}/branch`);

export const diffOf = (app, task, query = {}) => app.api.get(`/tasks/${task.id}/diff?${new URLSearchParams(query)}`);

export const changedPaths = async (app, task, query) => (await diffOf(app, task, query)).files.map(({ path }) => path);

/** `operation` is `merge`, `rebase`, `push` or `resolve-conflicts`. */
export const operate = (app, task, operation, body) => app.api.post(`/tasks/${task.id}/${operation}`, body);

export async function assertRefused(app, task, operation, message) {
  assertError(await app.api.request("POST", `/tasks/${task.id}/${operation}`), 409, "CONFLICT", message);
}

/** Comments, and resolves once the agents have had their pass. */
export async function goOn(app, task) {
  await app.comment(task, "Go on");
  return app.waitForStatus(task, "in_review");
}

/** A place in a shell script at which it stops, until it is killed or let go. It stops there only while armed. */
export class Gate {
  constructor(machine) {
    this.machine = machine;
    const [armed, reached] = ["armed", "reached"].map((name) => shellQuote(join(machine.root, name)));
    this.script = `while [ -e ${armed} ]; do touch ${reached}; sleep 0.05; done`;
  }

  arm() {
    rmSync(join(this.machine.root, "reached"), { force: true });
    this.machine.file("armed", "");
  }

  reached() {
    return waitFor("a script to reach the gate", () => existsSync(join(this.machine.root, "reached")));
  }

  open() {
    rmSync(join(this.machine.root, "armed"));
  }
}
