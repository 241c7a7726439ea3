// The order in which empty elements are put into a tree, which is the same in training and in use. Each phrase, from the
// top down, first gets its local empty elements from left to right. Then each daughter that has moved gets its traces.
// So a null wh-phrase is there before its trace is sought, and a trace is there before a missing subject is.
import { link, type WorkingNode } from "../learning/workingTree";
import type { Gap } from "./features";

export interface Insertion extends Gap {
  empty: WorkingNode;
}

/** Whoever decides: the model or, in training, the annotated tree. */
export interface InsertionPolicy {
  localEmptyAt(gap: Gap): WorkingNode | undefined;
  traceOf(filler: WorkingNode): Insertion | undefined;
  /** Called once the empty element is among its phrase's daughters. */
  inserted?(insertion: Insertion): void;
}

const MOST_IN_ONE_GAP = 4;
/** Right-node raising leaves a trace in each conjunct. */
const MOST_TRACES = 3;

export function insertEmpties(phrase: WorkingNode, policy: InsertionPolicy): void {
  const insert = (insertion: Insertion): void => {
    insertion.empty.parent = insertion.phrase;
    insertion.phrase.children.splice(insertion.index, 0, insertion.empty);
    policy.inserted?.(insertion);
  };
  let inThisGap = 0;
  for (let index = 0; index <= phrase.children.length; index++) {
    const empty = inThisGap < MOST_IN_ONE_GAP ? policy.localEmptyAt({ phrase, index }) : undefined;
    if (empty) insert({ phrase, index, empty });
    inThisGap = empty ? inThisGap + 1 : 0;
  }
  for (const filler of [...phrase.children]) {
    for (let count = 0; count < MOST_TRACES; count++) {
      const trace = policy.traceOf(filler);
      if (!trace) break;
      link(trace.empty, filler);
      insert(trace);
    }
  }
  for (const child of phrase.children) if (child.role === "phrase") insertEmpties(child, policy);
}

/** A longer search would cost more than it finds. */
const MOST_GAPS = 150;

/**
 * Where a filler's trace may be: under its mother, or under one of `climb` further ancestors, but not inside the filler
 * itself. The nearest places come first.
 */
export function gapsOpenTo(filler: WorkingNode, climb: number): Gap[] {
  const gaps: Gap[] = [];
  let covered = filler;
  for (let level = 0; level <= climb && covered.parent; level++) {
    const phrases = [covered.parent];
    for (const phrase of phrases) {
      if (gaps.length > MOST_GAPS) return gaps;
      for (let index = 0; index <= phrase.children.length; index++) gaps.push({ phrase, index });
      phrases.push(...phrase.children.filter((child) => child.role === "phrase" && child !== covered));
    }
    covered = covered.parent;
  }
  return gaps;
}
