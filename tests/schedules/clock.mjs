import { execFileSync } from "node:child_process";
import { renameSync } from "node:fs";
import { join } from "node:path";

// Only the wall clock is replaced, so timers run as usual.
const LIBRARY = `
#include <stdio.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

int clock_gettime(clockid_t clock, struct timespec *time) {
  FILE *file = clock == CLOCK_REALTIME ? fopen(TIME_FILE, "re") : NULL;
  if (!file) return syscall(SYS_clock_gettime, clock, time);
  time->tv_nsec = 0;
  int fields = fscanf(file, "%ld", &time->tv_sec);
  fclose(file);
  return fields == 1 ? 0 : -1;
}`;

/** A wall clock that stands still until it is `set`, for a server that is started with `env`. */
export function controlledClock(machine, start) {
  const [file, library] = ["time", "clock.so"].map((name) => join(machine.root, name));
  const flags = ["-shared", "-fPIC", `-DTIME_FILE=${JSON.stringify(file)}`, "-o", library, "-x", "c", "-"];
  execFileSync("cc", flags, { input: LIBRARY });
  const set = (time) => renameSync(machine.file("time.draft", String(Date.parse(time) / 1000)), file);
  set(start);
  return { set, env: { LD_PRELOAD: library } };
}
