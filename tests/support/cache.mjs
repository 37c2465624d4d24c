import { chmodSync, existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { cacheDirectory } from "./paths.mjs";

/**
 * Returns a folder of the cache, which `fill` makes the first time. Tests run side by side, so it fills a draft that is
 * then renamed. The unprivileged user of isolated tests can read the result.
 */
export function cachedFolder(name, fill) {
  const folder = join(cacheDirectory, name);
  if (existsSync(folder)) return folder;
  const umask = process.umask(0o022);
  mkdirSync(dirname(folder), { recursive: true });
  const draft = mkdtempSync(`${folder}-draft-`);
  try {
    chmodSync(draft, 0o755);
    fill(draft);
    if (!existsSync(folder)) renameSync(draft, folder);
  } finally {
    process.umask(umask);
    rmSync(draft, { recursive: true, force: true });
  }
  return folder;
}
