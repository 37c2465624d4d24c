import assert from "node:assert/strict";
import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import {
  findProgram,
  installClis,
  isolate,
  Machine,
  malamarBinary,
  repositoryRoot,
  review,
  startApp,
} from "../support/index.mjs";

// In a network of its own, the server can have the port that the examples name.
await isolate(installClis);

const examplesIn = (page) => {
  const text = readFileSync(join(repositoryRoot, "docs", page), "utf8");
  return [...text.matchAll(/(Stop the server, then:\n\n)?```sh\n(.*?)```/gs)].map(([, stop, script]) => ({
    stop,
    script,
  }));
};

test("every example in the pages on commands and operations runs as it is written", async (t) => {
  const machine = new Machine(t);
  symlinkSync(malamarBinary(), join(machine.binDir, "malamar"));
  for (const name of ["curl", "gzip"]) symlinkSync(findProgram(name), join(machine.binDir, name));
  const app = await startApp(t, { machine, args: ["--port", "3456"] });
  app.cli.onRun = () => review("Written");
  const withClis = { PATH: `${machine.binDir}:${installClis()}`, CLAUDE_CODE_DISABLE_NONESSENTIAL_TRAFFIC: "1" };
  const bash = async (script, env) => {
    const { code, stdout, stderr } = await machine.run(["-euo", "pipefail", "-c", script], { program: "bash", env });
    assert.equal(code, 0, `${script}\n${stdout}\n${stderr}`);
    return stdout;
  };

  let printed = "";
  for (const { stop, script } of ["commands.md", "operations.md"].flatMap(examplesIn)) {
    if (stop) await app.server.stop();
    printed += await bash(script, script.includes("mcp add") ? withClis : {});
    if (stop) await app.server.start();
  }

  assert.match(printed, /done +Write the launch post +Two paragraphs, for beginners/);
  assert.match(printed, /in_review +Write the FAQ +Make it five/);
  assert.equal((await app.api.get("/tasks")).tasks.length, 2);
  assert.match(await bash("claude mcp list", withClis), /malamar mcp.*Connected/);
});
