// Lets the system serve the editor's requests before the work that goes on behind them.
import { getPriority, setPriority } from "node:os";

/** As Unix counts: the higher the number, the less urgent. */
const OF_A_BACKGROUND_PROCESS = 15;
const STEPS_BELOW_THE_MAIN_THREAD = 5;
const LOWEST = 19;

export function lowerProcessPriority(): void {
  lowerTo(OF_A_BACKGROUND_PROCESS);
}

/** Only on Linux has a thread a priority of its own. Elsewhere the whole process would be slowed, so nothing is done. */
export function lowerThreadPriority(): void {
  if (process.platform === "linux") lowerTo(Math.min(LOWEST, getPriority() + STEPS_BELOW_THE_MAIN_THREAD));
}

function lowerTo(priority: number): void {
  try {
    if (getPriority() < priority) setPriority(priority);
  } catch {
    // A sandbox may forbid it, which costs only time.
  }
}
