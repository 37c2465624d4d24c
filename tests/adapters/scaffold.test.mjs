import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { test } from "node:test";
import { promisify } from "node:util";
import { PATIENCE, repositoryRoot, review, startApp } from "../support/index.mjs";
import { commentTexts, dropIn, waitForAdapter, workspaceWith } from "./support.mjs";

/** A debug build of the server needs a minute of CPU to compile Python's interpreter. */
const COMPILE_PATIENCE = 10 * PATIENCE;

for (const language of ["rust", "python"]) {
  test(`a new ${language} project builds as it stands, and completes a task in a running server`, async (t) => {
    const app = await startApp(t);
    const id = `oracle-${language}`;
    const project = join(app.machine.home, id);
    assert.equal((await app.machine.run(["adapters", "new", id, "--lang", language])).code, 0);

    // The build needs the developer's toolchain, and shares what the bundled adapters' build compiled.
    const target = resolve(repositoryRoot, process.env.CARGO_TARGET_DIR ?? "target", "adapters");
    await promisify(execFile)("sh", ["build.sh"], { cwd: project, env: { ...process.env, CARGO_TARGET_DIR: target } });

    const answer = JSON.stringify(review(`Hello from ${language}`));
    app.machine.program(id, `grep -q 'Read the file at' || { echo OK; exit; }\necho 'Here it is:'\necho '${answer}'`);
    dropIn(app, id, readFileSync(join(project, `${id}.wasm`)));
    if (language === "python") await waitForAdapter(app, id, { status: "compiling" });
    await waitForAdapter(app, id, { status: "ready" }, COMPILE_PATIENCE);
    const task = await app.runTask(await workspaceWith(app, id, "Say hello."));
    assert.deepEqual(await commentTexts(app, task), [`Hello from ${language}`]);

    const tested = await app.machine.run(["adapters", "test", `${id}.wasm`, "--recordings", "recordings"], {
      cwd: project,
    });
    assert.equal(tested.code, 0, tested.stdout + tested.stderr);
    assert.match(tested.stdout, /✓ recording not-logged-in\n✓ recording ok\n/);
  });
}
