// Runs users' queries under a time limit, so that one that runs away is stopped, even inside a regular expression.
import { createContext, Script } from "node:vm";

/** A query that takes this many milliseconds over one tree would take hours over a corpus, or never end. */
export const PATTERN_TIME_LIMIT = 1500;

/** Milliseconds of work in one call, where no other work waits for the thread. */
export const LONG_SLICE = 100;

const watchdogContext = createContext({});
const callWork = new Script("work()");

/**
 * Works on the items in turn for about `duration` milliseconds, and gives up on one that runs `grace` longer. Only
 * functions of ours run under the watchdog: nothing of the user's is run as code.
 */
export function underWatchdog<Item, Result>(
  items: Item[],
  work: (item: Item) => Result,
  duration: number,
  grace: number,
): { results: Result[]; isTimedOut: boolean } {
  const deadline = performance.now() + duration;
  const usedBefore = process.cpuUsage();
  const results: Result[] = [];
  watchdogContext.work = (): void => {
    for (const item of items) {
      results.push(work(item));
      if (performance.now() > deadline) break;
    }
  };
  try {
    callWork.runInContext(watchdogContext, { timeout: duration + grace });
    return { results, isTimedOut: false };
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
    // The limit goes by the clock. If the process hardly ran meanwhile, it was suspended, and the query is not to blame.
    const { user, system } = process.cpuUsage(usedBefore);
    const wasSuspended = (user + system) / 1000 < grace / 4;
    if (wasSuspended && results.length === 0) return underWatchdog(items, work, duration, grace);
    return { results, isTimedOut: !wasSuspended && results.length < items.length };
  } finally {
    watchdogContext.work = undefined;
  }
}
