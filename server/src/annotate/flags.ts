// Flags: what the checks suspect, placed in the tree's text and named so that the annotator can keep one.
import type { Model } from "../grammar/model";
import { parseKey } from "../grammar/spans";
import { rebracket } from "../treebank/edit/rebracket";
import { cached } from "../treebank/multimap";
import { isFinished, type Sentence, sourcedSentenceOf } from "../treebank/sentence";
import { reprint } from "../treebank/syntax/reprint";
import { applyEdits } from "../treebank/syntax/textEdits";
import { headingOf, isBroken, type Span, type Tree, UNDECIDED } from "../treebank/tree";
import { checkAgainstParse } from "./againstParse";
import { DECISIONS } from "./decisions/index";
import { asUnseen, type Checker } from "./judging";
import { NO_DECISIONS, type Suspicion } from "./learning/decision";
import { RANKING } from "./learning/ranking";
import { WorkingTree } from "./learning/workingTree";
import { oneForEachCause } from "./oneForEachCause";
import { rarityOf } from "./rarity";

/** The doubt above which a flag is a warning, where too few trees are held out to measure it. */
export const DEFAULT_THRESHOLD = 6;

/** Its own span is the opening label that it marks, in the tree's text. */
export interface Flag extends Span, Omit<Suspicion, "at" | "about" | "claim"> {
  message: string;
  /** Names the flag wherever its tree may move: its first and last word, the sentence, and its claim, parted by tabs. */
  key: string;
  /** The convention that it goes against, once its file is known: see `underConventions`. */
  convention?: string;
}

export function flagsOf(checker: Checker, tree: Tree): Flag[] {
  const sourced = sourcedSentenceOf(tree);
  const { sentence } = sourced;
  const { length } = sentence.tokens;
  if (isBroken(tree) || length === 0 || length > checker.model.maxWords) return [];
  const hasNoDecision = sentence.brackets.every(
    ({ start, end, label }) => label === UNDECIDED && end - start === length,
  );
  if (hasNoDecision) return [];
  const suspicions = asUnseen(checker, sentence, ({ model, fold }) => {
    const decisions = isFinished(sentence) && !isTowering(sentence) ? checker.decisions : NO_DECISIONS;
    const working = new WorkingTree(tree, decisions.traitsOf);
    const { ranking = RANKING } = checker;
    const checked = { ...sourced, tree, working, model, decisions, ranking, fold, score: rememberingScorer(model) };
    const doubted = DECISIONS.flatMap((decision) => decisions.of(decision)?.doubt?.(checked) ?? []);
    return oneForEachCause([...checkAgainstParse(checked), ...doubted], tree.root);
  });
  const text = sentence.tokens.map(({ word }) => word).join(" ");
  const earlierWithKey = new Map<string, number>();
  return suspicions.map((suspicion) => {
    const { at, kind, claim, doubt, evidence, words, group, standsAlone, change, edits, introduces, removes } =
      suspicion;
    const rarity = rarityOf(doubt, checker.calibration);
    const message = rarity ? `${claim} (${rarity}).` : `${claim}.`;
    const name = keyOf(words, text, group);
    const earlier = earlierWithKey.get(name) ?? 0;
    earlierWithKey.set(name, earlier + 1);
    const key = earlier === 0 ? name : `${name} (${earlier + 1})`;
    const fix = { change, edits, introduces, removes };
    return { ...headingOf(at), kind, message, doubt, evidence, words, group, standsAlone, ...fix, key };
  });
}

export function keyOf(words: Span, sentence: string, group: string): string {
  return `${words.start + 1}-${words.end}\t${sentence}\t${group}`;
}

/** No treebank has so many brackets to a word. Each would be doubted, and weighing each would take minutes. */
function isTowering({ tokens, brackets }: Sentence): boolean {
  return brackets.length > 3 * tokens.length + 20;
}

function rememberingScorer(model: Model): (tree: Sentence) => number {
  const scores = new Map<string, number>();
  return (tree) => {
    const key = parseKey(tree);
    return cached(scores, key, () => model.score(tree));
  };
}

/** The tree's text with the flag's fix made, unless it has none, or that would lose a function tag or an index. */
export function fixedText(tree: Tree, { change, edits }: Pick<Flag, "change" | "edits">): string | undefined {
  if (edits) return applyEdits(tree.text, edits);
  const root = change && rebracket(tree, change);
  return root && reprint(tree, root);
}
