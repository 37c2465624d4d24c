import { accessSync, constants, realpathSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

export const repositoryRoot = resolve(fileURLToPath(import.meta.url), "../../..");

/** Holds what is slow to make and outlives a clone: the pinned CLIs and compiled adapters. */
export const cacheDirectory = resolve(process.env.MALAMAR_CACHE_DIR || join(homedir(), ".cache/malamar"));

let binary;

/** The binary under test. */
export function malamarBinary() {
  const path = process.env.MALAMAR_BIN || join(repositoryRoot, "target/debug/malamar");
  if (!isProgram(path)) throw new Error(`No binary at ${path}. Run "cargo build", or set MALAMAR_BIN.`);
  binary ??= realpathSync(path);
  return binary;
}

/** Where the developer's own PATH, or a system folder, has a program. */
export function findProgram(name) {
  const folders = [...(process.env.PATH ?? "").split(delimiter), "/usr/sbin", "/sbin"];
  return folders.map((folder) => resolve(folder, name)).find(isProgram);
}

function isProgram(path) {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
