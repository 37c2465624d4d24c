import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmdirSync } from "node:fs";
import { networkInterfaces, tmpdir } from "node:os";
import { join, relative } from "node:path";
import { cacheDirectory, malamarBinary, repositoryRoot } from "./paths.mjs";
import { compiledAdapters } from "./server.mjs";

/**
 * Await this at the top of a test file, before its tests. It runs the file again as an unprivileged user with only a
 * loopback network, and returns only in that copy. `prepare` runs first, outside, to fetch what the tests need into the
 * cache. The result's `smallDisk` is a folder on a disk of 32 MB.
 */
export async function isolate(prepare = () => {}) {
  if (process.env.ISOLATION_STAGE) {
    assertIsolated();
    return { smallDisk: join(process.env.ISOLATION_STAGE, "small") };
  }
  mkdirSync(cacheDirectory, { recursive: true });
  await prepare();
  await compiledAdapters();

  const stage = mkdtempSync(join(tmpdir(), "malamar-stage-"));
  const isForTests = ([name]) => /^(MALAMAR_TEST_|NODE_TEST_CONTEXT$)/.test(name);
  const env = {
    ...Object.fromEntries(Object.entries(process.env).filter(isForTests)),
    PATH: "/usr/local/bin:/usr/bin:/bin",
    ISOLATION_STAGE: stage,
    MALAMAR_BIN: join(stage, "malamar"),
    MALAMAR_CACHE_DIR: join(stage, "cache"),
  };
  const script = join(repositoryRoot, "tests/support/isolate.sh");
  const shared = [process.execPath, malamarBinary(), repositoryRoot, cacheDirectory];
  const file = join(stage, "repository", relative(repositoryRoot, process.argv[1]));
  const command = [join(stage, "node"), ...process.execArgv, file];
  const { status } = spawnSync("/bin/sh", [script, stage, ...shared, ...command], { env, stdio: "inherit" });
  rmdirSync(stage);
  process.exit(status ?? 1);
}

export function assertIsolated() {
  assert.ok(process.env.ISOLATION_STAGE, "Put `await isolate()` at the top of this test file.");
  assert.deepEqual(Object.keys(networkInterfaces()), ["lo"]);
  assert.notEqual(process.getuid(), 0);
}
