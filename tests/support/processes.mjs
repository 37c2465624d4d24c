import { readdirSync, readFileSync, readlinkSync } from "node:fs";
import { waitFor } from "./wait.mjs";

/** A process may vanish at any moment, and other users' are closed to us. */
function readProc(pid, name) {
  try {
    return readFileSync(`/proc/${pid}/${name}`, "utf8");
  } catch {
    return "";
  }
}

/** A zombie is not alive: it only waits for its parent. */
export function isAlive(pid) {
  return /^State:\s+[^ZX\s]/m.test(readProc(pid, "status"));
}

export function killIfAlive(pid) {
  try {
    process.kill(pid, "SIGKILL");
  } catch (error) {
    if (error.code !== "ESRCH") throw error;
  }
}

export function waitForExit(...pids) {
  return waitFor(
    "processes to end",
    () => pids.filter(isAlive).map(describe),
    (alive) => alive.length === 0,
  );
}

/** The live processes that inherited `NAME=value`, as `{pid, command}`, whatever their parent, group or session. */
export function processesWithVariable(assignment) {
  return readdirSync("/proc")
    .filter((name) => /^\d+$/.test(name) && readProc(name, "environ").split("\0").includes(assignment))
    .map(Number)
    .filter(isAlive)
    .map(describe);
}

function describe(pid) {
  return { pid, command: readProc(pid, "cmdline").replaceAll("\0", " ").trim() };
}

/** The file that a process runs, if it is still there. */
export function programOf(pid) {
  try {
    return readlinkSync(`/proc/${pid}/exe`).replace(/ \(deleted\)$/, "");
  } catch {
    return undefined;
  }
}

/** The most memory that a process has had resident, in bytes. */
export function peakMemory(pid) {
  return Number(readProc(pid, "status").match(/^VmHWM:\s+(\d+) kB/m)[1]) * 1024;
}
