import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { repositoryRoot } from "../support/index.mjs";

export const releasesFolder = join(repositoryRoot, "tests/compatibility/releases");

/** What each release promised. `record.mjs` adds one, and nothing ever changes one. */
export function releases() {
  return readdirSync(releasesFolder).map((version) => {
    const folder = join(releasesFolder, version);
    const text = (name) => readFileSync(join(folder, name), "utf8");
    return { version, folder, text, json: (name) => JSON.parse(text(name)) };
  });
}
