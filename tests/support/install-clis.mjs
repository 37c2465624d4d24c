// Installs the pinned agent CLIs into the cache, once. Run as a program, it prints their folder.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { chmodSync, cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { cacheDirectory, repositoryRoot } from "./paths.mjs";

const manifest = join(repositoryRoot, "tests/support/clis");

/** Returns the folder that holds `claude`, `codex`, `gemini`, `opencode` and `qwen`. */
export function installClis() {
  const versions = readFileSync(join(manifest, "package.json"));
  const folder = join(cacheDirectory, `clis-${createHash("sha256").update(versions).digest("hex").slice(0, 12)}`);
  if (!existsSync(folder)) install(folder);
  return join(folder, "node_modules/.bin");
}

function install(folder) {
  mkdirSync(cacheDirectory, { recursive: true });
  const draft = mkdtempSync(`${folder}-draft-`);
  const umask = process.umask(0o022);
  try {
    chmodSync(draft, 0o755);
    cpSync(manifest, draft, { recursive: true });
    const options = { cwd: draft, stdio: ["ignore", 2, 2] };
    execFileSync("npm", ["install", "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"], options);
    // An install script may start its CLI, so it gets neither the network nor the developer's environment.
    const env = { PATH: process.env.PATH, HOME: join(draft, "home") };
    const rebuild = ["npm", "rebuild", "--offline", "@anthropic-ai/claude-code", "opencode-ai"];
    execFileSync("unshare", ["--map-root-user", "--net", ...rebuild], { ...options, env });
    if (!existsSync(folder)) renameSync(draft, folder);
  } finally {
    process.umask(umask);
    rmSync(draft, { recursive: true, force: true });
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) console.log(installClis());
