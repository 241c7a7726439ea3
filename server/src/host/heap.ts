// How much memory this process may use, by which caches are sized and large jobs are spaced out.
import { totalmem } from "node:os";
import { getHeapStatistics, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { Refusal } from "../treebank/refusal";

export const HEAP_BYTES = getHeapStatistics().heap_size_limit;

/** Electron, which runs the editor's extensions, keeps the heaps of all a process's threads within this. */
const ELECTRON_HEAP_BYTES = 4 * 2 ** 30;

/** For all threads together: the machine's memory, a container's share of it, or Electron's. */
export function machineBytes(): number {
  const ofRuntime = process.versions.electron ? ELECTRON_HEAP_BYTES : Infinity;
  return Math.min(totalmem(), process.constrainedMemory() || Infinity, ofRuntime);
}

/** The part of the limit that is kept for young objects. */
const YOUNG_BYTES = 48 * 2 ** 20;
/** Above this share of the rest, V8 may abort the process, which nothing can catch. */
const SAFE_SHARE = 0.8;
const TOO_LITTLE_MEMORY = "There is not enough memory for this. Try fewer files at a time, or fewer --threads.";

/** For work that gathers much on the main thread to call now and then. */
export function refuseFullHeap(wantedBytes = 0): void {
  const isFull = (): boolean =>
    getHeapStatistics().used_heap_size + wantedBytes > SAFE_SHARE * (HEAP_BYTES - YOUNG_BYTES);
  if (!isFull()) return;
  // Much of it may be garbage.
  setFlagsFromString("--expose-gc");
  runInNewContext("gc()");
  if (isFull())
    throw new Refusal(`${TOO_LITTLE_MEMORY} NODE_OPTIONS=--max-old-space-size=MEGABYTES lets Node take more.`);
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
    return TOO_LITTLE_MEMORY;
  return undefined;
}
