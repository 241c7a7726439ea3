// Conflicts between the annotator's tree and the model's best parse: the differences, grouped by their cause, each
// weighed by how much more probable the model finds the tree with that one group changed.
import type { Model } from "../grammar/model";
import { isConjunctionTag } from "../treebank/dialects/labels";
import type { AddedBracket, Rebracketing } from "../treebank/edit/rebracket";
import {
  type Bracket,
  contains,
  crosses,
  crossesAny,
  inTreeOrder,
  isFinished,
  rawSentence,
  sameBracket,
  sameSpan,
  type Sentence,
  spanOfWord,
  type Token,
  untagged,
} from "../treebank/sentence";
import type { Span } from "../treebank/tree";

/** Brackets and tags that differ from the model's best parse for one reason. `span` covers them all. */
export interface Conflict {
  span: Span;
  change: Rebracketing;
  /** The annotator's tree with this one change made. */
  proposed: Sentence;
  /**
   * The natural log of the ratio between the model's choice and the annotator's in this place. Where several choices
   * differ it is their mean: summed, the largest conflicts would lead, and those are mostly the model's own errors.
   */
  doubt: number;
  /** How many choices differ. */
  choices: number;
}

/** What the annotator's choice is taken to cost where the model cannot derive it at all. */
const UNDERIVABLE_DOUBT = 12;

/** `score` stands in for the model's, where the caller remembers scores. */
export function findConflicts(
  model: Model,
  annotated: Sentence,
  score = (tree: Sentence) => model.score(tree),
): Conflict[] {
  // Otherwise only crossing brackets conflict.
  const comparesLabels = model.labelled && isFinished(annotated);
  const scoreOf = (tree: Sentence): number =>
    model.labelled && !comparesLabels ? scoreOfCompletion(model, tree) : score(tree);
  const tokens = comparesLabels && model.doubtsTags ? untagged(annotated.tokens) : annotated.tokens;
  const parse = model.parse(rawSentence(tokens)).best;
  if (!parse) return [];
  const changes = comparesLabels ? differences(annotated, parse) : crossings(annotated, parse);
  if (changes.length === 0) return [];
  const annotatedScore = scoreOf(annotated);
  return changes.map((change) => {
    const proposed = withChange(annotated, change);
    // A bracket that is moved or relabelled is one choice, and so is a tag. Where only crossing counts, the brackets
    // that the model adds are nobody's choice: the annotator never ruled them out.
    const bracketChoices = Math.max(change.remove.length, comparesLabels ? change.add.length : 0);
    const choices = Math.max(1, bracketChoices + change.retag.length);
    const doubt = doubtOf(annotatedScore, scoreOf(proposed), choices);
    return { span: spanOf(change, annotated), change, proposed, doubt, choices };
  });
}

/** A labelled model scores whole trees, so an unfinished one counts as its best completion. */
function scoreOfCompletion(model: Model, { tokens, brackets }: Sentence): number {
  const openBrackets = brackets.map((bracket) => ({ ...bracket, closed: false }));
  const { best, logProb } = model.parse({ tokens, brackets: openBrackets });
  return best && logProb > -Infinity ? model.score(best) : -Infinity;
}

function doubtOf(annotatedScore: number, proposedScore: number, choices: number): number {
  if (proposedScore === -Infinity) return 0;
  if (annotatedScore === -Infinity) return UNDERIVABLE_DOUBT;
  return (proposedScore - annotatedScore) / choices;
}

export function spanOf({ remove, add, retag }: Rebracketing, { brackets }: Sentence): Span {
  const spans = [...remove.map((index) => brackets[index]), ...add, ...retag.map(([position]) => spanOfWord(position))];
  return { start: Math.min(...spans.map(({ start }) => start)), end: Math.max(...spans.map(({ end }) => end)) };
}

/** One step from a source tree towards a target tree over the same words. */
type Difference = BracketDifference | { kind: "retag"; position: number; tag: string };
type BracketDifference = { kind: "remove"; index: number; bracket: Bracket } | { kind: "add"; bracket: AddedBracket };

/** The groups of labelled brackets and tags in which two finished trees differ, as changes to `source`. */
export function differences(source: Sentence, target: Sentence): Rebracketing[] {
  return grouped(singleDifferences(source, target), (a, b) => {
    if (b.kind === "retag") return false;
    if (a.kind !== "retag") return haveOneCause(a, b, source.tokens);
    // A tag goes with the phrase directly above its word.
    const { brackets } = b.kind === "remove" ? source : target;
    const parent = brackets.findLast((bracket) => contains(bracket, spanOfWord(a.position)));
    return parent !== undefined && sameSpan(parent, b.bracket);
  });
}

function singleDifferences(source: Sentence, target: Sentence): Difference[] {
  const singles: Difference[] = [];
  const unmatched = new Set(target.brackets);
  source.brackets.forEach((bracket, index) => {
    const match = [...unmatched].find((candidate) => sameBracket(bracket, candidate));
    if (match) unmatched.delete(match);
    else singles.push({ kind: "remove", index, bracket });
  });
  for (const bracket of unmatched) {
    const later = target.brackets.slice(target.brackets.indexOf(bracket) + 1);
    const below = later.filter((inner) => sameSpan(bracket, inner)).length;
    singles.push({ kind: "add", bracket: { ...bracket, below } });
  }
  target.tokens.forEach(({ tag }, position) => {
    if (tag !== undefined && tag !== source.tokens[position].tag) singles.push({ kind: "retag", position, tag });
  });
  return singles;
}

function haveOneCause(first: BracketDifference, second: BracketDifference, tokens: Token[]): boolean {
  const a = first.bracket;
  const b = second.bracket;
  if (sameSpan(a, b)) return true;
  if (first.kind === second.kind) return false;
  const isMovedEdge = a.label === b.label && (a.start === b.start || a.end === b.end);
  // The last conjunct changes its brackets with the scope of the conjunction before it.
  const isLastConjunct = a.end === b.end && a.start < b.start && isConjunctionTag(tokens[b.start - 1].tag ?? "");
  return crosses(a, b) || isMovedEdge || isLastConjunct;
}

/** The groups of brackets that cross each other, as changes to `source`. */
export function crossings(source: Sentence, target: Sentence): Rebracketing[] {
  const singles: BracketDifference[] = [];
  source.brackets.forEach((bracket, index) => {
    if (crossesAny(bracket, target.brackets)) singles.push({ kind: "remove", index, bracket });
  });
  for (const bracket of target.brackets)
    if (crossesAny(bracket, source.brackets)) singles.push({ kind: "add", bracket: { ...bracket, below: 0 } });
  return grouped(singles, (a, b) => crosses(a.bracket, b.bracket));
}

/** A change for each connected component of the differences. `areRelated` need hold in one direction only. */
function grouped<Single extends Difference>(
  singles: Single[],
  areRelated: (a: Single, b: Single) => boolean,
): Rebracketing[] {
  const ungrouped = new Set(singles);
  const changes: Rebracketing[] = [];
  for (const seed of ungrouped) {
    ungrouped.delete(seed);
    // The loop also visits the members that it adds.
    const group = new Set([seed]);
    for (const member of group) {
      for (const candidate of ungrouped) {
        if (!areRelated(member, candidate) && !areRelated(candidate, member)) continue;
        ungrouped.delete(candidate);
        group.add(candidate);
      }
    }
    changes.push(asChange(singles.filter((single) => group.has(single))));
  }
  return changes;
}

function asChange(singles: Difference[]): Rebracketing {
  const change: Rebracketing = { remove: [], add: [], retag: [] };
  for (const single of singles) {
    if (single.kind === "remove") change.remove.push(single.index);
    else if (single.kind === "add") change.add.push(single.bracket);
    else change.retag.push([single.position, single.tag]);
  }
  return change;
}

/** What `rebracket` does to a tree, done to its sentence. */
export function withChange(source: Sentence, { remove, add, retag }: Rebracketing): Sentence {
  let brackets = source.brackets.filter((_, index) => !remove.includes(index));
  for (const { below, ...bracket } of add.toSorted((a, b) => a.below - b.below)) {
    // Brackets over the same words are listed from the top down, so the new one goes before those that it encloses.
    const unaryChain = brackets.filter((candidate) => sameSpan(bracket, candidate));
    const highestEnclosed: Bracket | undefined = unaryChain[Math.max(0, unaryChain.length - below)];
    const index = highestEnclosed ? brackets.indexOf(highestEnclosed) : brackets.length;
    brackets = inTreeOrder(brackets.toSpliced(index, 0, bracket));
  }
  const newTags = new Map(retag);
  const tokens = source.tokens.map((token, position) =>
    newTags.has(position) ? { word: token.word, tag: newTags.get(position) } : token,
  );
  return { tokens, brackets };
}
