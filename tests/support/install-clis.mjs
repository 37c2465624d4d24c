// Installs the pinned agent CLIs into the cache, once. Run as a program, it prints their folder.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { cachedFolder } from "./cache.mjs";
import { repositoryRoot } from "./paths.mjs";

/** Returns the folder that holds `claude`, `codex`, `gemini`, `opencode` and `qwen`. */
export function installClis() {
  const manifest = readFileSync(join(repositoryRoot, "tests/support/clis/package.json"));
  const folder = cachedFolder(`clis-${createHash("sha256").update(manifest).digest("hex").slice(0, 12)}`, (draft) => {
    writeFileSync(join(draft, "package.json"), manifest);
    const options = { cwd: draft, stdio: ["ignore", 2, 2] };
    execFileSync("npm", ["install", "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"], options);
    // An install script may start its CLI, so it gets neither the network nor the developer's environment.
    const env = { PATH: process.env.PATH, HOME: join(draft, "home") };
    const rebuild = ["npm", "rebuild", "--offline", "@anthropic-ai/claude-code", "opencode-ai"];
    execFileSync("unshare", ["--map-root-user", "--net", ...rebuild], { ...options, env });
  });
  return join(folder, "node_modules/.bin");
}

if (process.argv[1] === fileURLToPath(import.meta.url)) console.log(installClis());
