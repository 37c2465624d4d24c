import { execFileSync } from "node:child_process";
import { join } from "node:path";

/** Runs SQL on a database file with the `sqlite3` program, and returns the rows of its one query, if any. */
export function sqlite(file, sql) {
  const options = { input: sql, encoding: "utf8", maxBuffer: 1 << 28 };
  const output = execFileSync(
    "sqlite3",
    ["-init", "/dev/null", "-bail", "-json", "-cmd", ".timeout 10000", file],
    options,
  );
  return JSON.parse(output || "[]");
}

export const databaseFile = ({ dataDir }) => join(dataDir, "malamar.db");

/** For what no route shows. `owner` is a server or a machine. */
export const query = (owner, sql) => sqlite(databaseFile(owner), sql);
