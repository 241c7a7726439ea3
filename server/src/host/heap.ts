// How much memory this process may use, by which caches are sized and large jobs are spaced out.
import { totalmem } from "node:os";
import { getHeapStatistics } from "node:v8";

export const HEAP_BYTES = getHeapStatistics().heap_size_limit;

/** Electron, which runs the editor's extensions, keeps the heaps of all a process's threads within this. */
const ELECTRON_HEAP_BYTES = 4 * 2 ** 30;

/** For all threads together: the machine's memory, a container's share of it, or Electron's. */
export function machineBytes(): number {
  const ofRuntime = process.versions.electron ? ELECTRON_HEAP_BYTES : Infinity;
  return Math.min(totalmem(), process.constrainedMemory() || Infinity, ofRuntime);
}

/** What to tell the user, if the error comes of too little memory or too few threads. */
export function shortageIn({ code, message }: NodeJS.ErrnoException): string | undefined {
  const signs = `${code} ${message}`;
  if (/ERR_WORKER_INIT_FAILED|\bEAGAIN\b/.test(signs))
    return "The system would start no further thread. Try again with --threads 1, or when it is less busy.";
  if (
    /ENOMEM|ERR_MEMORY_ALLOCATION_FAILED|ERR_STRING_TOO_LONG|allocation failed|Invalid string length|allocate memory/i.test(
      signs,
    )
  )
    return "There is not enough memory for this. Try fewer files at a time, or fewer --threads.";
  return undefined;
}
