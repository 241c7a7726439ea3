// Carries a model's brackets, which know only overt words, into a tree with empty elements, notes and indices.
import type { Dialect } from "../dialects/dialect";
import { parseLabel, printLabel } from "../dialects/labels";
import { type Bracket, contains, isOpen, sameSpan, type Sentence, sourcedSentenceOf, wordCountOf } from "../sentence";
import {
  copyOf,
  hasWrapper,
  type Leaf,
  newPhrase,
  type Node,
  type Phrase,
  replaceNode,
  type Span,
  type Tree,
  UNDECIDED,
  wordsOf,
} from "../tree";
import { type Sisters, wrap } from "./selection";

/** A change of bracketing. `remove` and the keys of `retag` count the tree's own brackets and words. */
export interface Rebracketing {
  remove: number[];
  add: AddedBracket[];
  retag: [word: number, tag: string][];
}

export interface AddedBracket extends Bracket {
  /** How many phrases over the same words end up inside the new one. */
  below: number;
}

/**
 * Fills in an unfinished tree from a parse of it: tags for bare words, labels for `?`, and new brackets inside open
 * phrases. Everything that was there stays.
 */
export function fillIn(tree: Tree, parse: Sentence): Phrase {
  const root = copyOf(tree.root);
  const { sentence, leaves, phrases } = sourcedSentenceOf({ ...tree, root });
  const openPhrases = new Set([root, ...phrases].filter(isOpen));

  const matches = matchBrackets(sentence.brackets, parse.brackets);
  for (const [index, match] of matches) {
    const isUndecided = sentence.brackets[index].label === UNDECIDED;
    if (isUndecided) phrases[index].label = withCategory(phrases[index].label, match, tree.dialect);
  }

  // The brackets of the parse that the tree has by now.
  const present = new Set(matches.values());
  parse.brackets.forEach((bracket, index) => {
    if (present.has(bracket)) return;
    const above = parse.brackets.slice(0, index).filter((outer) => sameSpan(outer, bracket) && present.has(outer));
    const runs = sisterRunsOver(root, bracket);
    const run: Sisters | undefined = runs[Math.min(above.length, runs.length - 1)];
    if (!run || !openPhrases.has(run.parent)) return;
    openPhrases.add(wrap(run, withCategory("", bracket, tree.dialect)));
    present.add(bracket);
  });

  leaves.forEach((leaf, position) => {
    if (leaf.label === "") leaf.label = parse.tokens[position].tag ?? "";
  });
  return dropSpareTop(root, parse);
}

/** By the index of a bracket of the tree, one of the parse over the same words. Labelled brackets choose first. */
function matchBrackets(brackets: Bracket[], parsed: Bracket[]): Map<number, Bracket> {
  const unmatched = new Set(parsed);
  const matches = new Map<number, Bracket>();
  const indices = [...brackets.keys()];
  const labelled = indices.filter((index) => brackets[index].label !== UNDECIDED);
  const undecided = indices.filter((index) => brackets[index].label === UNDECIDED);
  for (const index of [...labelled, ...undecided]) {
    const candidates = [...unmatched].filter((candidate) => sameSpan(brackets[index], candidate));
    if (candidates.length === 0) continue;
    const match = candidates.find(({ label }) => label === brackets[index].label) ?? candidates[0];
    unmatched.delete(match);
    matches.set(index, match);
  }
  return matches;
}

/** A `?` around the whole sentence has no place in a labelled parse whose wrapper has several daughters. */
function dropSpareTop(root: Phrase, parse: Sentence): Phrase {
  const { length } = parse.tokens;
  const top = root.children.find((child) => child.label === UNDECIDED && wordsOf(child).length === length);
  const parseHasTop = parse.brackets.some((bracket) => wordCountOf(bracket) === length);
  if (top?.kind !== "phrase" || parseHasTop || top.children.some((child) => child.label === "")) return root;
  if (top.children.length === 1 && !hasWrapper(root)) return { ...root, children: top.children };
  const isUnlabelled = parse.brackets.every((bracket) => bracket.label === UNDECIDED);
  if (length > 1 && isUnlabelled) return root;
  const children = root.children.flatMap((child) => (child === top ? top.children : [child]));
  return hasWrapper(root) ? { ...root, children } : newPhrase("", children);
}

/**
 * Changes the brackets of a tree. The function tags and index of a removed phrase move to the phrase that takes its
 * place; where none does, the change would lose them, and there is no result.
 */
export function rebracket(tree: Tree, change: Rebracketing): Phrase | undefined {
  const root = copyOf(tree.root);
  const { sentence, leaves, phrases } = sourcedSentenceOf({ ...tree, root });
  const removed = change.remove.map((index) => sentence.brackets[index]);
  const replacements = matchReplacements(removed, change.add);

  // For an added bracket, the phrase that it replaces, with the daughters that it has before anything is removed.
  const replacedPhrases = new Map<Bracket, Phrase>();
  for (const index of change.remove) {
    const phrase = phrases[index];
    const replacement = replacements.get(sentence.brackets[index]);
    const hasMoreThanCategory = phrase.label !== sentence.brackets[index].label;
    if (replacement) replacedPhrases.set(replacement, { ...phrase, children: [...phrase.children] });
    else if (hasMoreThanCategory) return undefined;
  }

  for (const index of change.remove) replaceNode(root, phrases[index], phrases[index].children);
  const innermostFirst = change.add.toSorted((a, b) => wordCountOf(a) - wordCountOf(b) || a.below - b.below);
  for (const bracket of innermostFirst) {
    const runs = sisterRunsOver(root, bracket);
    if (runs.length === 0) return undefined;
    const run = runs[Math.max(0, runs.length - 1 - bracket.below)];
    const replaced = replacedPhrases.get(bracket);
    if (replaced) wrap(withEmptiesOf(replaced, run), newLabelOf(replaced, bracket, tree.dialect), replaced);
    else wrap(run, withCategory("", bracket, tree.dialect));
  }
  for (const [position, tag] of change.retag) retag(leaves[position], sentence.tokens[position].tag, tag);
  return root;
}

/** Widens a run of sisters over the empty elements and notes beside it that were daughters of the replaced phrase. */
function withEmptiesOf(replaced: Phrase, { parent, from, to }: Sisters): Sisters {
  const isItsEmpty = (node: Node | undefined): boolean =>
    node !== undefined && replaced.children.includes(node) && wordsOf(node).length === 0;
  while (isItsEmpty(parent.children[from - 1])) from--;
  while (isItsEmpty(parent.children[to])) to++;
  return { parent, from, to };
}

/** The phrase's label with the bracket's category, if that is decided. It takes no function tags from the bracket. */
function newLabelOf({ label }: Phrase, bracket: Bracket, dialect: Dialect): string {
  return bracket.label === UNDECIDED ? label : withCategory(label, { ...bracket, functions: [] }, dialect);
}

/** What the label has beside the old tag, such as an index or morphology, stays. */
function retag(leaf: Leaf, oldTag: string | undefined, tag: string): void {
  leaf.label = oldTag && leaf.label.includes(oldTag) ? leaf.label.replace(oldTag, () => tag) : tag;
}

/** Having one category counts as much as sharing half the words. */
const SAME_LABEL_BONUS = 0.5;

/** Pairs each removed bracket with the added one that is most plainly the same phrase, moved or relabelled. */
function matchReplacements(removed: Bracket[], added: Bracket[]): Map<Bracket, Bracket> {
  const pairs: { old: Bracket; replacement: Bracket; similarity: number }[] = [];
  for (const old of removed) {
    for (const replacement of added) {
      const overlap = overlapOf(old, replacement);
      const hasSameLabel = old.label === replacement.label;
      const isMoved = overlap > 0 && (hasSameLabel || replacement.label === UNDECIDED);
      if (isMoved || sameSpan(old, replacement))
        pairs.push({ old, replacement, similarity: overlap + (hasSameLabel ? SAME_LABEL_BONUS : 0) });
    }
  }
  pairs.sort((a, b) => b.similarity - a.similarity);
  const replacements = new Map<Bracket, Bracket>();
  const taken = new Set<Bracket>();
  for (const { old, replacement } of pairs) {
    if (replacements.has(old) || taken.has(replacement)) continue;
    replacements.set(old, replacement);
    taken.add(replacement);
  }
  return replacements;
}

/** The words in both spans as a share of those in either. It is not positive for spans that are apart. */
function overlapOf(a: Span, b: Span): number {
  const intersection = Math.min(a.end, b.end) - Math.max(a.start, b.start);
  const union = Math.max(a.end, b.end) - Math.min(a.start, b.start);
  return intersection / union;
}

/** The label with the bracket's category, and with its function tags if the label has none. */
function withCategory(label: string, bracket: Bracket, dialect: Dialect): string {
  const parts = parseLabel(label, dialect);
  const functions = parts.functions.length > 0 ? parts.functions : (bracket.functions ?? []);
  return printLabel({ ...parts, category: bracket.label, functions });
}

/** The runs of sisters that cover exactly the span, the highest first. A unary chain over the span gives several. */
function sisterRunsOver(root: Phrase, span: Span): Sisters[] {
  const runs: Sisters[] = [];
  let parent: Node = root;
  let parentStart = 0;
  while (parent.kind === "phrase") {
    const spans = daughterSpansOf(parent, parentStart);
    const from = spans.findIndex(({ start, end }) => start === span.start && end > start);
    const to = spans.findIndex(({ end }) => end === span.end) + 1;
    if (from >= 0 && to > from) runs.push({ parent, from, to });
    const containing = spans.findIndex((daughterSpan) => contains(daughterSpan, span));
    if (containing < 0) break;
    parent = parent.children[containing];
    parentStart = spans[containing].start;
  }
  return runs;
}

/** The word positions of each daughter, given that of the phrase's first word. */
function daughterSpansOf(phrase: Phrase, phraseStart: number): Span[] {
  const spans: Span[] = [];
  let start = phraseStart;
  for (const child of phrase.children) {
    const end = start + wordCountUnder(child);
    spans.push({ start, end });
    start = end;
  }
  return spans;
}

function wordCountUnder(node: Node): number {
  if (node.kind !== "phrase") return node.kind === "word" ? 1 : 0;
  let count = 0;
  for (const child of node.children) count += wordCountUnder(child);
  return count;
}
