// Variation n-grams (Dickinson and Meurers 2003): a few words that recur between the same two neighbours, and the ways
// in which the corpus brackets them. Variation in tags and labels is among the clues of those decisions.
import { hashOf, mixHashes } from "../../statistics/hashing";
import { Numbering } from "../../treebank/counting";
import {
  type Bracket,
  contains,
  crossesAny,
  excerpt,
  inTreeOrder,
  type Sentence,
  wordCountOf,
} from "../../treebank/sentence";
import type { Span } from "../../treebank/tree";
import { differences, withChange } from "../conflicts";
import { CountBuilder, countIn, type CountParameters, placesOf, tallyOf } from "../learning/corpusCounts";
import type { CheckedTree, Decision, Suspicion } from "../learning/decision";
import { describeChange } from "../learning/describeChange";
import { foldedSentences } from "../learning/teachingTrees";
import { contestIn, evidenceOfContest, flagWorthy, parserSupportOf } from "../learning/weighing";

interface VariationParameters {
  /** Each is the brackets within a nucleus, as `bracketingOf` prints them. */
  bracketings: string[];
  counts: CountParameters;
}

const MOST_WORDS = 5;
/** A bracketing that the words have never had is given this many uses. */
const UNSEEN_USES = 0.1;
const MOST_WORDS_QUOTED = 7;

export const variationDecision: Decision<VariationParameters> = {
  name: "variation",
  version: 1,
  learn: ({ files }) => learnVariation(foldedSentences(files)),
  open: (learned) => ({ doubt: (checked) => doubtNuclei(learned, checked) }),
};

/** A few words are doubted if they are bracketed otherwise nearly everywhere else. */
function doubtNuclei({ counts, bracketings }: VariationParameters, checked: CheckedTree): Suspicion[] {
  const { sentence } = checked;
  return nucleiOf(sentence).flatMap(({ start, end, setting }): Suspicion[] => {
    const others = tallyOf(counts, setting, checked.fold);
    const [rival] = others.answers;
    if (rival === undefined) return [];
    const bracketing = bracketingOf(sentence, { start, end });
    const contest = contestIn(others, (answer) => bracketings[answer] === bracketing, UNSEEN_USES);
    const ofContest = evidenceOfContest(contest, { variation: 1 });
    if (bracketings[rival] === bracketing || !ofContest) return [];
    const proposed = rebracketed(sentence, { start, end }, bracketings[rival]);
    const changes = proposed ? differences(sentence, proposed) : [];
    // Several changes are several flags' work, and a smaller nucleus may have each.
    if (changes.length !== 1) return [];
    const [change] = changes;
    const weight = flagWorthy({ ...ofContest, ...parserSupportOf(checked, change) }, checked);
    if (!weight) return [];
    const described = describeChange(checked, change, withChange(sentence, change));
    const all = tallyOf(counts, setting);
    const around = { start: Math.max(0, start - 1), end: Math.min(sentence.tokens.length, end + 1) };
    const places = placesOf(countIn(all, rival), all.total);
    const claim = `In ${places} with “${excerpt(sentence.tokens, around, MOST_WORDS_QUOTED)}”, the corpus ${described.claim}`;
    return [{ ...described, kind: "inconsistency", claim, ...weight, words: { start, end }, about: [described.at] }];
  });
}

/** Undefined if the new brackets would cross one that reaches outside the span. */
function rebracketed({ tokens, brackets }: Sentence, span: Span, bracketing: string): Sentence | undefined {
  const outer = brackets.filter((bracket) => !contains(span, bracket));
  const inner = bracketsOf(bracketing, span);
  if (inner.some((bracket) => crossesAny(bracket, outer))) return undefined;
  return { tokens, brackets: inTreeOrder([...outer, ...inner]) };
}

/** Every span that is short enough, with the hash of its words and their two neighbours. */
function nucleiOf({ tokens }: Sentence): (Span & { setting: number })[] {
  const words = tokens.map(({ word }) => hashOf(word.toLowerCase()));
  const nuclei: (Span & { setting: number })[] = [];
  for (let start = 0; start < words.length; start++) {
    let hash = mixHashes(words[start - 1] ?? 0, 1);
    for (let end = start + 1; end <= Math.min(words.length, start + MOST_WORDS); end++) {
      hash = mixHashes(hash, words[end - 1]);
      nuclei.push({ start, end, setting: mixHashes(mixHashes(hash, 2), words[end] ?? 0) });
    }
  }
  return nuclei;
}

/** The brackets that lie within a span, in a form that two places can be compared by. */
export function bracketingOf({ brackets }: Sentence, span: Span): string {
  return brackets
    .filter((bracket) => contains(span, bracket))
    .map(({ start, end, label }) => `${start - span.start} ${end - span.start} ${label}`)
    .join("\n");
}

function bracketsOf(bracketing: string, span: Span): Bracket[] {
  const lines = bracketing === "" ? [] : bracketing.split("\n");
  return lines.map((line) => {
    const [start, end, label] = line.split(" ");
    return { start: span.start + Number(start), end: span.start + Number(end), label };
  });
}

/** A nucleus is counted if it recurs, and is a phrase in at least one place. */
function learnVariation(trees: { sentence: Sentence; fold: number }[]): VariationParameters {
  const recurrences = new CountBuilder();
  const phrases = new Set<number>();
  for (const { sentence, fold } of trees) {
    const brackets = sentence.brackets.filter((bracket) => wordCountOf(bracket) <= MOST_WORDS);
    for (const { start, end, setting } of nucleiOf(sentence)) {
      recurrences.add(setting, 0, fold);
      if (brackets.some((bracket) => bracket.start === start && bracket.end === end)) phrases.add(setting);
    }
  }
  const recurring = recurrences.pack();
  const bracketings = new Numbering();
  const builder = new CountBuilder();
  for (const { sentence, fold } of trees)
    for (const nucleus of nucleiOf(sentence))
      if (phrases.has(nucleus.setting) && tallyOf(recurring, nucleus.setting).total > 0)
        builder.add(nucleus.setting, bracketings.add(bracketingOf(sentence, nucleus)), fold);
  return { bracketings: bracketings.names, counts: builder.pack() };
}
