// Time, for the rooms above: what it is, waiting, and giving other work a turn. All durations are in milliseconds.
import { setImmediate, setTimeout as sleep } from "node:timers/promises";

/** On a clock that never goes back, and starts with the process. */
export function now(): number {
  return performance.now();
}

/** Awaiting `nextTurn` lets the requests that are waiting be served. */
export { setImmediate as nextTurn, sleep as pause };

/** The work's result, or `otherwise` if it is late. The work itself goes on. */
export function withinTime<Result>(duration: number, work: Promise<Result>, otherwise: Result): Promise<Result> {
  return Promise.race([work, sleep(duration, otherwise, { ref: false })]);
}

/** Returns a function that calls the action off. */
export function callAfter(delay: number, action: () => void): () => void {
  const timer = setTimeout(action, delay);
  return () => clearTimeout(timer);
}
