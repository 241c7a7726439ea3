// The places of a suggestion at which the model was nearest to choosing otherwise, each with that other reading.
import type { Parse } from "../grammar/model";
import type { Rebracketing } from "../treebank/edit/rebracket";
import { type Bracket, excerpt, sameBracket, type Sentence, sourcedSentenceOf, spanOfWord } from "../treebank/sentence";
import type { Brackets, Span, Tree } from "../treebank/tree";
import { differences, spanOf, withChange } from "./conflicts";
import { functionDecision, tagsOf } from "./decisions/functionTags";
import { explain } from "./explain";
import { WorkingTree } from "./learning/workingTree";
import { parsedPhrasesOf, type Suggester } from "./suggestions";

/** What the annotator is shown. */
export interface UnsurePlace {
  /** A phrase or, without a label, a word's tag. */
  at: Span & { label?: string };
  /** What the reading that is not shown does, as a clause without its subject. */
  claim: string;
  /** That reading's share of the probability of the two. */
  chance: number;
}

/** It is a change of the best parse's brackets and tags, or else one of its phrases with other function tags. */
export interface Rival {
  place: UnsurePlace;
  /** The same place, once the rival has been taken. */
  wayBack: UnsurePlace;
  change?: Rebracketing;
  relabelling?: { from: Bracket; to: Bracket };
}

/** So many of the best parses are searched for rivals. */
export const PARSES_COMPARED = 12;
const MOST_PLACES = 2;
const LEAST_CHANCE = 0.05;

/** `parses` come the best first, and `suggestion` is `given` finished with that one. Any of the rivals can be taken together. */
export function rivalsOf(suggester: Suggester, given: Tree, parses: Parse[], suggestion: Brackets): Rival[] {
  const [best] = parses;
  const all = [...rivalParses(parses), ...rivalFunctions(suggester, given, suggestion)];
  const chosen: Rival[] = [];
  for (const rival of all.sort((a, b) => b.place.chance - a.place.chance))
    if (chosen.length < MOST_PLACES && chosen.every((other) => areApart(rival, other, best))) chosen.push(rival);
  return chosen.sort((a, b) => a.place.at.start - b.place.at.start);
}

/** The parse with the rivals' brackets and tags. */
export function withRivals(best: Sentence, rivals: Rival[]): Sentence {
  const changes = rivals.flatMap(({ change }) => change ?? []);
  return withChange(best, {
    remove: changes.flatMap(({ remove }) => remove),
    add: changes.flatMap(({ add }) => add),
    retag: changes.flatMap(({ retag }) => retag),
  });
}

/** A parse that differs in several places is only the sum of likelier ones that differ in one. */
function rivalParses([best, ...others]: Parse[]): Rival[] {
  return others.flatMap((other): Rival[] => {
    const chance = 1 / (1 + Math.exp(best.logProb - other.logProb));
    const changes = chance >= LEAST_CHANCE ? differences(best, other) : [];
    const back = changes.length === 1 ? differences(other, best) : [];
    if (back.length !== 1) return [];
    const place = placeOf(best, other, changes[0], chance);
    return [{ place, wayBack: placeOf(other, best, back[0], 1 - chance), change: changes[0] }];
  });
}

function placeOf(shown: Sentence, other: Sentence, change: Rebracketing, chance: number): UnsurePlace {
  const { claim, at } = explain(shown, other, change);
  return { at: "word" in at ? spanOfWord(at.word) : shown.brackets[at.bracket], claim, chance };
}

function rivalFunctions({ model, decisions }: Suggester, given: Tree, suggestion: Brackets): Rival[] {
  const tagger = decisions.of(functionDecision);
  if (!tagger || suggestion.dialect.labels === "opaque") return [];
  const parsed = parsedPhrasesOf(model, given, suggestion);
  const working = new WorkingTree(suggestion, decisions.traitsOf);
  const { tokens } = sourcedSentenceOf(suggestion).sentence;
  return working.nodes().flatMap((phrase): Rival[] => {
    const chances = parsed.has(phrase.node) && phrase.parent ? tagger.chancesOf(phrase, parsed.get(phrase.node)) : [];
    const own = chances.find(({ run }) => run === phrase.functions);
    const [other] = chances.filter((choice) => choice !== own).sort((a, b) => b.chance - a.chance);
    const chance = own && other ? other.chance / (own.chance + other.chance) : 0;
    if (chance < LEAST_CHANCE) return [];
    const at = { ...working.spanOf(phrase), label: phrase.categoryName };
    const labelWith = (run: string): string => [at.label, run].filter(Boolean).join("-");
    const withRun = (run: string): Bracket => ({ ...at, functions: tagsOf(run) });
    const claimFor = (run: string, shown: string): string =>
      `labels “${excerpt(tokens, at)}” ${labelWith(run)}, not ${labelWith(shown)}`;
    return [
      {
        place: { at, claim: claimFor(other.run, phrase.functions), chance },
        wayBack: { at, claim: claimFor(phrase.functions, other.run), chance: 1 - chance },
        relabelling: { from: withRun(phrase.functions), to: withRun(other.run) },
      },
    ];
  });
}

function areApart(a: Rival, b: Rival, best: Sentence): boolean {
  if (a.change && b.change) {
    const [first, second] = [a.change, b.change].map((change) => spanOf(change, best));
    return first.end <= second.start || second.end <= first.start;
  }
  const touchedBy = ({ change, place }: Rival): Bracket[] => [
    { label: "", ...place.at },
    ...(change?.remove.map((index) => best.brackets[index]) ?? []),
  ];
  return !touchedBy(a).some((bracket) => touchedBy(b).some((other) => sameBracket(bracket, other)));
}
