// A machine's data as text that opens anywhere: placeholders stand for its folder and for the outside services.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { databaseFile, sqlite } from "../support/index.mjs";

const ROOT = "/MACHINE";
const OUTSIDE = "http://outside.invalid";
/** Compiled code, the database (which is dumped), and git's templates and reflogs. */
const LEFT_OUT = /\.malamar\/(cache|malamar\.)|\/logs(\/|$)|\.sample$|\/description$|\/info\/exclude$/;

export const generalise = (text, { root }) =>
  text.replaceAll(root, ROOT).replaceAll(/http:\/\/127\.0\.0\.1:\d+/g, OUTSIDE);

export const localise = (text, { root }, outside) => text.replaceAll(ROOT, root).replaceAll(OUTSIDE, outside.url);

export const dumpDatabase = (machine) =>
  execFileSync("sqlite3", ["-init", "/dev/null", databaseFile(machine), ".dump"], { encoding: "utf8" });

/** By path under the machine's root: text, `{base64}`, or null for a folder. */
export function readFiles({ root }, folders) {
  const paths = folders.flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)));
  const contents = (path) => {
    if (statSync(path).isDirectory()) return null;
    const bytes = readFileSync(path);
    return Buffer.from(String(bytes)).equals(bytes) ? String(bytes) : { base64: bytes.toString("base64") };
  };
  const kept = paths.filter((path) => !LEFT_OUT.test(path)).sort();
  return Object.fromEntries(kept.map((path) => [path.slice(root.length + 1), contents(path)]));
}

export function restore(machine, sql, files) {
  for (const [name, contents] of Object.entries(files)) {
    if (contents === null) machine.folder(name);
    else machine.file(name, contents.base64 ? Buffer.from(contents.base64, "base64") : contents);
  }
  sqlite(databaseFile(machine), sql);
}
