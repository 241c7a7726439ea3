import { createContext, Script } from "node:vm";
import { Refusal } from "../grammar/model";
import { flatTreeOf } from "../search/flatTree";
import { headFinder } from "../search/heads";
import { Matcher } from "../search/matcher";
import { PatternError, readPattern } from "../search/pattern";
import { headingOf, isBroken, type Node, nodesOf, type Problem, type Tree, wordsOf } from "../treebank/tree";
import { wordOf } from "../treebank/words";
import type { Rule, Settings } from "./settings";

class TooSlow extends Refusal {}

/** A pattern that takes this many milliseconds over one tree would take hours over a corpus, or never end. */
const LIMIT = 1500;

const [context, call] = [createContext({}), new Script("work()")];

/**
 * Does `each` for the items from `first` on, for about `slice` milliseconds, and returns how far it got. The engine's
 * own watchdog stops it if it runs far over, even inside a regular expression. Nothing of the user's is run as code.
 */
export function forSlice<Item>(items: Item[], first: number, slice: number, each: (item: Item) => void): number {
  const end = performance.now() + slice;
  let next = first;
  context.work = (): void => {
    do each(items[next]);
    while (++next < items.length && performance.now() < end);
  };
  try {
    if (first < items.length) call.runInContext(context, { timeout: slice + LIMIT });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
    throw new TooSlow(
      `The pattern was stopped after ${LIMIT / 1000} seconds on one tree. Look for a regular expression with a repeat inside a repeat, or many named nodes that could be anything.`,
    );
  } finally {
    context.work = undefined;
  }
  return next;
}

export function matcherFor(pattern: string, { heads }: Settings): Matcher {
  try {
    return new Matcher(readPattern(pattern), headFinder(heads));
  } catch (error) {
    throw error instanceof PatternError ? new Refusal(error.message) : error;
  }
}

/** A node that matched. `isText` tells the word from the tag over it. */
export interface Found {
  node: Node;
  isText: boolean;
}

export function findIn(tree: Tree, matcher: Matcher, name?: string): Found[] {
  const flat = flatTreeOf(tree);
  return matcher.matches(flat, name).map(({ node }) => ({
    node: flat.sources[node],
    isText: flat.sources[node].kind !== "phrase" && flat.ends[node] === node + 1,
  }));
}

export function spanOfFound({ node, isText }: Found): { start: number; end: number } {
  return isText && node.kind !== "phrase"
    ? { start: node.textStart, end: node.textStart + node.text.length }
    : headingOf(node);
}

/** A project's conventions. A rule that runs too long is set aside, and the others go on. */
export class Rules {
  /** By the rule's place in `pltig.json`. */
  readonly stopped = new Map<number, string>();
  private readonly compiled: { rule: Rule; index: number; matcher: Matcher }[];
  private running = 0;

  /** A rule whose pattern cannot be read has been reported with the settings. */
  constructor(settings: Settings) {
    this.compiled = (settings.rules ?? []).flatMap((rule, index) =>
      rule ? [{ rule, index, matcher: matcherFor(rule.pattern, settings) }] : [],
    );
  }

  get isEmpty(): boolean {
    return this.compiled.length === this.stopped.size;
  }

  /** As `forSlice`, handing over each tree's findings. */
  check<Item>(
    items: Item[],
    first: number,
    slice: number,
    treeOf: (item: Item) => Tree,
    take: (item: Item, problems: Problem[]) => void,
  ): number {
    let done = first;
    try {
      return forSlice(items, first, slice, (item) => (take(item, this.problemsIn(treeOf(item))), done++));
    } catch (error) {
      if (!(error instanceof TooSlow)) throw error;
      this.stopped.set(this.running, error.message);
      return done;
    }
  }

  private problemsIn(tree: Tree): Problem[] {
    return (isBroken(tree) ? [] : this.compiled).flatMap(
      ({ rule: { message, severity = "warning", name = "rule", at }, index, matcher }) => {
        this.running = index;
        return this.stopped.has(index)
          ? []
          : findIn(tree, matcher, at).map((found) => ({ ...spanOfFound(found), severity, code: name, message }));
      },
    );
  }
}

/** The overt words of a match; of one without any, its leaves as written. */
export function wordsOfFound({ node }: Found, { dialect }: Tree): string {
  const words = wordsOf(node).map(({ text }) => wordOf(text, dialect));
  return (words.length > 0 ? words : nodesOf(node).flatMap((each) => (each.kind === "phrase" ? [] : [each.text]))).join(
    " ",
  );
}
