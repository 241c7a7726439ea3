// How often the corpus gives each answer in each setting, such as each tag to the word "her". The counts can be read
// as if one fold of sentences were not there.
import { enlarged } from "../../treebank/counting";
import { lowerBound } from "../../treebank/sequences";
import { FOLDS } from "../folds";

/** An entry for each setting and answer, sorted by setting and then commonest first. A setting is a hash. */
export interface CountParameters {
  settings: Int32Array;
  answers: Int32Array;
  counts: Int32Array;
  /** A bit for each fold in which the entry occurs. */
  folds: Int32Array;
}

/** Later answers are not counted. */
const MOST_ANSWERS = 2 ** 16;
/** Settings come from `mixHashes`, so adding this makes them positive. */
const SETTING_OFFSET = 2 ** 30;

export class CountBuilder {
  /** Each use as one number, which sorts by setting, answer and fold. */
  private uses = new Float64Array(1024);
  private length = 0;

  add(setting: number, answer: number, fold: number): void {
    if (answer >= MOST_ANSWERS) return;
    if (this.length === this.uses.length) this.uses = enlarged(this.uses);
    this.uses[this.length] = ((setting + SETTING_OFFSET) * MOST_ANSWERS + answer) * FOLDS + fold;
    this.length++;
  }

  /** A setting that only one fold has is dropped: it tells that fold nothing, and is most of the table. */
  pack(): CountParameters {
    const kept: Entry[] = [];
    let entries: Entry[] = [];
    const finishSetting = (): void => {
      if (bitCount(entries.reduce((folds, entry) => folds | entry.folds, 0)) > 1)
        for (const entry of entries.sort((a, b) => b.count - a.count)) kept.push(entry);
      entries = [];
    };
    for (const use of this.uses.subarray(0, this.length).sort()) {
      const fold = use % FOLDS;
      const answer = ((use - fold) / FOLDS) % MOST_ANSWERS;
      const setting = Math.floor(use / FOLDS / MOST_ANSWERS) - SETTING_OFFSET;
      if (entries.length > 0 && entries[0].setting !== setting) finishSetting();
      if (entries.at(-1)?.answer !== answer) entries.push({ setting, answer, count: 0, folds: 0 });
      const entry = entries[entries.length - 1];
      entry.count++;
      entry.folds |= 1 << fold;
    }
    finishSetting();
    return {
      settings: Int32Array.from(kept, ({ setting }) => setting),
      answers: Int32Array.from(kept, ({ answer }) => answer),
      counts: Int32Array.from(kept, ({ count }) => count),
      folds: Int32Array.from(kept, ({ folds }) => folds),
    };
  }
}

interface Entry {
  setting: number;
  answer: number;
  count: number;
  folds: number;
}

/** The answers in one setting, about commonest first, each with a count above 0. */
export interface Tally {
  answers: number[];
  counts: number[];
  total: number;
}

/** An entry's uses are taken to be spread evenly over its folds, which is exact for the rare ones, where it matters. */
export function tallyOf(table: CountParameters, setting: number, leftOutFold?: number): Tally {
  const leftOut = leftOutFold === undefined ? 0 : 1 << leftOutFold;
  const tally: Tally = { answers: [], counts: [], total: 0 };
  for (let entry = lowerBound(table.settings, setting); table.settings[entry] === setting; entry++) {
    const folds = table.folds[entry];
    if (folds === leftOut) continue;
    const count = table.counts[entry] * (folds & leftOut ? 1 - 1 / bitCount(folds) : 1);
    tally.answers.push(table.answers[entry]);
    tally.counts.push(count);
    tally.total += count;
  }
  return tally;
}

export function countIn({ answers, counts }: Tally, answer: number): number {
  return counts[answers.indexOf(answer)] ?? 0;
}

/** "212 of 214 places". */
export function placesOf(count: number, total: number): string {
  const print = (number: number): string => number.toLocaleString("en-US");
  return count === total ? `all ${print(total)} places` : `${print(count)} of ${print(total)} places`;
}

function bitCount(bits: number): number {
  const pairs = bits - ((bits >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}
