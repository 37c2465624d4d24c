import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { App, findProgram, repositoryRoot, startServer } from "../support/index.mjs";

const read = (page) => readFileSync(join(repositoryRoot, page), "utf8");

/** Runs the page's first shell example that calls the API, against a server that has no AI CLI. */
async function runExample(t, page) {
  const server = await startServer(t);
  symlinkSync(findProgram("curl"), join(server.machine.binDir, "curl"));
  const [, example] = read(page).match(/```sh\n(api=[^`]+)```/);
  const script = example.replace("http://127.0.0.1:3456", server.url);
  const { code, stdout } = await server.machine.run(["-ec", script], { program: findProgram("sh") });
  assert.equal(code, 0);
  assert.doesNotMatch(stdout, /"error"/);
  const { tasks } = await server.api.get("/tasks");
  return { app: new App(server), task: tasks[0] };
}

test("the README's shell agents take a task to In Review", async (t) => {
  const { app, task } = await runExample(t, "README.md");
  await app.waitForStatus(task, "in_review");
  const runs = (await app.runs(task)).map(({ agentName, actionType }) => `${agentName} ${actionType}`);
  assert.deepEqual(runs, ["Writer skip", "Checker skip"]);
});

test("the API page's example files a task", async (t) => {
  const { task } = await runExample(t, "docs/api.md");
  assert.equal(task.summary, "Explain our release process");
});

test("every link between pages leads to a file, and to a heading if it names one", () => {
  const pages = execFileSync("find", ["README.md", "CONTRIBUTING.md", "docs", "-name", "*.md"], {
    cwd: repositoryRoot,
  });
  const anchor = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-");
  const anchors = (page) => [...read(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) => anchor(heading));
  const broken = [];
  for (const page of String(pages).trim().split("\n")) {
    for (const [link, file, heading] of read(page).matchAll(/\]\(([^):#]*)(?:#([^)]*))?\)/g)) {
      const target = file ? join(dirname(page), file) : page;
      const leads = existsSync(join(repositoryRoot, target)) && (!heading || anchors(target).includes(heading));
      if (!leads) broken.push(`${page}: ${link}`);
    }
  }
  assert.deepEqual(broken, []);
});
