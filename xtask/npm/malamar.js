#!/usr/bin/env node
// Runs the binary from the package for this platform, which npm picks from the optional dependencies.
const { spawn } = require("node:child_process");
const { signals } = require("node:os").constants;
const { optionalDependencies } = require("./package.json");

const FORWARDED = ["SIGHUP", "SIGINT", "SIGQUIT", "SIGTERM"];

/** @param {string} message @returns {never} */
function fail(message) {
  console.error(`Error: ${message}`);
  process.exit(1);
}

/** @returns {string} */
function findBinary() {
  const platform = `${process.platform}-${process.arch}`;
  const name = `@malamar/${platform}`;
  if (!(name in optionalDependencies))
    fail(`Malamar runs on Linux and macOS, on x64 and arm64, and not on ${platform}.`);
  try {
    return require.resolve(`${name}/bin/malamar`);
  } catch {
    const libc = process.platform === "linux" ? " It needs glibc: with musl, build Malamar from source." : "";
    return fail(`The package ${name} is missing. Install malamar again, without --omit=optional.${libc}`);
  }
}

const binary = findBinary();
// Listening comes first, so that no signal can end this process and leave the binary running.
for (const signal of FORWARDED) process.on(signal, () => child.kill(signal));
const child = spawn(binary, process.argv.slice(2), { stdio: "inherit" });
child.on("error", (error) => fail(`Could not run ${binary}: ${error.message}`));
child.on("exit", (code, signal) => {
  if (!signal) process.exit(code);
  // Node.js does not die of every signal, and a shell reports those in this way.
  process.exitCode = 128 + signals[signal];
  process.removeAllListeners(signal);
  if (signal !== "SIGUSR1") process.kill(process.pid, signal);
});
