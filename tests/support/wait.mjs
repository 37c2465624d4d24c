import { setTimeout as sleep } from "node:timers/promises";
import { inspect } from "node:util";

/** Long enough for a loaded machine. It bounds a failure, and a passing test never waits it out. */
export const PATIENCE = Number(process.env.MALAMAR_TEST_PATIENCE_MS || 60_000);

/**
 * Calls `read` until `accept` likes its value (by default, until it is truthy), and returns that value.
 * `what` finishes the sentence "Timed out waiting for…".
 */
export async function waitFor(what, read, accept = Boolean, timeout = PATIENCE) {
  const deadline = Date.now() + timeout;
  for (let pause = 5; ; pause = Math.min(pause * 1.5, 100)) {
    const value = await read();
    if (accept(value)) return value;
    if (Date.now() > deadline) {
      throw new Error(
        `Timed out waiting for ${what}. Last saw: ${inspect(value, { depth: 4, maxStringLength: 2000 })}`,
      );
    }
    await sleep(pause);
  }
}

/** Awaits a promise, but fails rather than hang. */
export function within(what, promise, timeout = PATIENCE) {
  let timer;
  const expiry = new Promise((_, reject) => {
    timer = setTimeout(() => reject(new Error(`Timed out waiting for ${what}`)), timeout);
  });
  return Promise.race([promise, expiry]).finally(() => clearTimeout(timer));
}
