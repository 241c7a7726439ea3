// Tells a convention from a slip. If the model wants an NML in tree after tree of a corpus that never has one, the
// annotators have not slipped: they follow other guidelines. That is worth saying once.
import { hashOf } from "../statistics/hashing";
import { byFrequency, tally } from "../treebank/counting";
import type { Flag } from "./flags";
import { isLabelUsage, LAYERS } from "./usages";

/** A tree's flags, and the hashes of the names of all that it uses: a label once for each phrase, and the rest once. */
export interface FlaggedTree {
  flags: Flag[];
  usages: Int32Array;
  /** Set if it has more words than the model takes, and so was not checked. */
  isTooLong?: boolean;
}

/** A difference is a convention if it is in this many trees, and in this share of those where it could be. */
const LEAST_TREES = 3;
const LEAST_SHARE = 0.5;

/** Counts trees: those that use each thing, and those in which a flag would bring it in or take it out. */
export class UsageTally {
  private readonly using = new Map<number, number>();
  private readonly wanting = new Map<string, number>();
  private readonly objecting = new Map<string, number>();

  /** A change of -1 takes the tree out again. */
  count({ flags, usages }: FlaggedTree, change = 1): void {
    const add = <Key>(counts: Map<Key, number>, keys: Iterable<Key>): void => {
      for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + change);
    };
    add(this.using, new Set(usages));
    add(this.wanting, new Set(flags.flatMap(({ introduces = [] }) => introduces)));
    // A tree in which the model lets one VP stand does not show that it objects to VPs.
    const objectsToAll = (usage: string): boolean => {
      const hash = hashOf(usage);
      const objections = new Set(flags.filter(({ removes }) => removes?.includes(usage)).map(({ start }) => start));
      return objections.size >= usages.filter((used) => used === hash).length;
    };
    add(this.objecting, [...new Set(flags.flatMap(({ removes = [] }) => removes))].filter(objectsToAll));
  }

  lacks(usage: string): boolean {
    return !this.using.get(hashOf(usage));
  }

  /** The convention that the flag goes against, if any: "never has the label NML", say. */
  conventionAgainst({ introduces = [], removes = [] }: Flag): string | undefined {
    const usesOf = (usage: string): number => this.using.get(hashOf(usage)) ?? 0;
    const isRegular = (flagged: number, occasions: number): boolean =>
      flagged >= LEAST_TREES && flagged >= LEAST_SHARE * occasions;
    // Where one label stands for another that the text has too, the places that it then lacks are the slip's own doing.
    const isMixUp = removes.some(isLabelUsage) && introduces.some((usage) => isLabelUsage(usage) && usesOf(usage) > 0);
    const avoided = (isMixUp ? introduces.filter(isLabelUsage) : introduces).find((usage) => {
      const wanted = this.wanting.get(usage) ?? 0;
      return isRegular(wanted, wanted + 2 * usesOf(usage));
    });
    if (avoided !== undefined) return `${usesOf(avoided) === 0 ? "never" : "seldom"} has ${avoided}`;
    const preferred = removes.find((usage) => isRegular(this.objecting.get(usage) ?? 0, usesOf(usage)));
    return preferred === undefined ? undefined : `regularly has ${preferred}`;
  }
}

/** What the trees that have been checked so far show, of one file and of all. */
export interface Conventions {
  file: UsageTally;
  corpus: UsageTally;
}

/** Drops the flags that would bring in a layer which their file does without, such as function tags. */
export function inLayersOf(file: UsageTally, flags: Flag[]): Flag[] {
  return flags.filter(
    ({ introduces = [] }) => !introduces.some((usage) => LAYERS.includes(usage) && file.lacks(usage)),
  );
}

/** The flags as they are shown. One that goes against a convention is at most a hint. */
export function underConventions(flags: Flag[], { file, corpus }: Conventions, threshold: number): Flag[] {
  return inLayersOf(file, flags).map((flag) => {
    const convention = corpus.conventionAgainst(flag) ?? file.conventionAgainst(flag);
    if (convention === undefined) return flag;
    const message = `${flag.message} But this text ${convention}, which looks like a convention.`;
    return { ...flag, message, convention, doubt: Math.min(flag.doubt, threshold) };
  });
}

const MOST_NAMED = 5;

/** `conventions` has one for each flag that was held back from being a warning. A few such are not worth a word. */
export function conventionsNotice(conventions: string[]): string | undefined {
  const names = byFrequency(tally(conventions), LEAST_TREES);
  if (names.length === 0) return undefined;
  const more = names.length > MOST_NAMED ? `; and ${names.length - MOST_NAMED} more such` : "";
  const differences = `it ${names.slice(0, MOST_NAMED).join("; it ")}${more}`;
  return `This text has conventions that the model does not follow: ${differences}. Flags that go against them are only hints.`;
}
