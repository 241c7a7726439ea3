// What has been written, so that it can be taken back: a file's edits one by one, for the tree panel, and whole rewrites.
// Taking back is a change like any other, so it too is made only where the trees are still as they were left.
import pLimit from "p-limit";
import { cached } from "../../treebank/multimap";
import type { Document } from "../workspace/document";
import { placeChange, type TreeChange } from "./changes";

export interface Step {
  /** What was written, and what takes it back. */
  made: TreeChange[];
  inverse: TreeChange[];
}

const MOST_STEPS = 500;
/** Each holds the text of all the trees that it changed. */
const MOST_REWRITES = 5;

export class History {
  readonly rewrites: TreeChange[][] = [];
  private readonly files = new WeakMap<Document, Record<"undo" | "redo", Step[]>>();
  /** Runs some work once all earlier writing has ended, so that each finds the text that the last one left. */
  readonly inTurn = pLimit(1);

  noteRewrite(inverse: TreeChange[]): void {
    if (this.rewrites.push(inverse) > MOST_REWRITES) this.rewrites.shift();
  }

  noteEdit(document: Document, step: Step): void {
    const { undo, redo } = this.stepsOf(document);
    if (undo.push(step) > MOST_STEPS) undo.shift();
    redo.length = 0;
  }

  /** The step to take back next. Those that the editor's own undo has taken back already are dropped. */
  latest(document: Document, direction: "undo" | "redo"): Step | undefined {
    const steps = this.stepsOf(document)[direction];
    const fit = (changes: TreeChange[]): boolean => changes.every((change) => placeChange(document, change));
    const isTakenBack = ({ made, inverse }: Step): boolean =>
      !fit(inverse) && fit(made.map((change) => ({ ...change, before: change.undone ?? change.before })));
    while (steps.length > 0 && isTakenBack(steps[steps.length - 1])) steps.pop();
    return steps.at(-1);
  }

  /** `step` is the taking back itself, which the other direction can take back in turn. */
  noteTakenBack(document: Document, direction: "undo" | "redo", step: Step): void {
    const steps = this.stepsOf(document);
    steps[direction].pop();
    steps[direction === "undo" ? "redo" : "undo"].push(step);
  }

  private stepsOf(document: Document): Record<"undo" | "redo", Step[]> {
    return cached(this.files, document, () => ({ undo: [], redo: [] }));
  }
}
