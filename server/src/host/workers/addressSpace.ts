// Fits the program into a limit on address space (`ulimit -v`), as shared servers set. Node reserves 10 GB of addresses
// around each WebAssembly memory unless it is started with a flag, and aborts if a new thread finds too few.
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { constants } from "node:os";

const NO_GUARD_REGIONS = "--disable-wasm-trap-handler";
const GIGABYTE = 2 ** 30;
/** What Node, its heap and the files being read take on the main thread. */
const MAIN_THREAD = 1.5 * GIGABYTE;
/** A worker's code, stack and heap. */
const WORKER_THREAD = 0.6 * GIGABYTE;
/** The default induced model has three charts, each in an arena of its own. */
const ARENAS_PER_WORKER = 3;
const LEAST_ARENA = 0.25 * GIGABYTE;
/** Shells report a process that a signal ended with this status plus the signal's number. */
const SIGNAL_STATUS_BASE = 128;

/** In bytes. Only Linux enforces one. */
export function addressSpaceLimit(): number {
  try {
    const limits = readFileSync("/proc/self/limits", "utf8");
    const bytes = /^Max address space +(\d+)/m.exec(limits)?.[1];
    return bytes === undefined ? Infinity : Number(bytes);
  } catch {
    return Infinity;
  }
}

/** How many of the wanted workers fit, and how many bytes an arena may then reserve. */
export function shareAddressSpace(wanted: number): { threads: number; arenaBytes: number } {
  const room = addressSpaceLimit() - MAIN_THREAD;
  const fitting = Math.floor(room / (WORKER_THREAD + ARENAS_PER_WORKER * LEAST_ARENA));
  const threads = Math.max(1, Math.min(wanted, fitting));
  // The main thread takes one arena too.
  const arenaCount = threads * ARENAS_PER_WORKER + 1;
  const arenaBytes = (room - threads * WORKER_THREAD) / arenaCount;
  return { threads, arenaBytes: Math.max(LEAST_ARENA / 2, arenaBytes) };
}

/** The flags that a Node process needs to run under the present limit. */
export function addressSpaceFlags(): string[] {
  const isNeeded = addressSpaceLimit() < Infinity && process.allowedNodeEnvironmentFlags.has(NO_GUARD_REGIONS);
  return isNeeded ? [NO_GUARD_REGIONS] : [];
}

/** If this process lacks those flags, runs the same command with them, ends as that does, and returns true. */
export function restartsWithFlags(): boolean {
  const missing = addressSpaceFlags().filter((flag) => !process.execArgv.includes(flag));
  if (missing.length === 0) return false;
  const child = spawn(process.execPath, [...process.execArgv, ...missing, ...process.argv.slice(1)], {
    stdio: "inherit",
    // The C library would reserve 64 MB for every thread that allocates.
    env: { MALLOC_ARENA_MAX: "2", ...process.env },
  });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) process.on(signal, () => child.kill(signal));
  child.on("exit", (status, signal) => {
    if (signal === "SIGABRT" || signal === "SIGTRAP") {
      process.stderr.write(
        'pltig: Out of memory under the limit that "ulimit -v" sets. Raise it, or use --threads 1.\n',
      );
      process.exit(2);
    }
    process.exit(signal ? SIGNAL_STATUS_BASE + constants.signals[signal] : status);
  });
  return true;
}
