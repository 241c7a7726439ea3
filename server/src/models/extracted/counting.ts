// Estimates the grammar by counting operations. Those of a finished tree are read off the derivation that extraction
// reconstructs, as Chiang (2000) does in section 4.2; those of an unfinished one are expected counts, which makes this the
// M step of EM. One pass over the trees lists their templates, labels and words, and a second counts.
import { byFrequency, Numbering, tally } from "../../treebank/counting";
import type { Sentence, Token } from "../../treebank/sentence";
import { packHashes } from "../seenTrees";
import { CountBuilder } from "./countTrie";
import { type NumberedDerivation, numberedDerivationOf } from "./derivationTree";
import { addTemplateCounts, countOperations, type ExpectedOperations } from "./expectedCounts";
import { extract } from "./extraction";
import { ExtractedGrammar, type GrammarParameters, type Inventory } from "./grammar";
import { type PhraseRules, RuleBasedAnalyser } from "./headRules";
import { sumOfCounts } from "./sumOfCounts";
import { type Template, templateKey } from "./template";

/** What a grammar is estimated from. */
export interface Evidence {
  rules: PhraseRules;
  trees: Sentence[];
  /** From a grammar that had the same `trees` and `start`. */
  expectations?: WeightedOperations[];
  /** A grammar to go on from. Its counts are added, and its templates, labels and words keep their numbers. */
  start?: GrammarParameters;
  /** Trees that `start` has counted and that are to be taken out again. */
  withdrawn?: Sentence[];
  /** Rarer new words are known by their form alone, which is how the grammar learns to treat unseen ones. */
  leastWordCount?: number;
}

/** The expected operations of an unfinished sentence, and what it counts for against 1 for a finished tree. */
export interface WeightedOperations {
  tokens: Token[];
  expected: ExpectedOperations;
  weight: number;
}

const LEAST_WORD_COUNT = 1.5;
/** Holds the place of rare words in the list. No word is a space. */
const RARE_WORD_NAME = " ";

/** The grammar, and the derivation of each of the trees. */
export function estimateGrammar(evidence: Evidence): { grammar: GrammarParameters; derivations: NumberedDerivation[] } {
  const { trees, expectations = [], withdrawn = [], start } = evidence;
  const { inventory, derivations } = takeInventory(evidence);
  const builder = new CountBuilder();
  const grammar = new ExtractedGrammar(inventory, builder);
  const countTree = (tree: Sentence): number => grammar.walk(extract(tree, grammar.analyser), tree.tokens);
  trees.forEach(countTree);
  builder.weight = -1;
  withdrawn.forEach(countTree);
  for (const { tokens, expected, weight } of expectations) countOperations(grammar, builder, tokens, expected, weight);
  const counts = start ? sumOfCounts(start.counts, builder.pack()) : builder.pack();
  return { grammar: { ...inventory, counts, trees: packHashes(trees, start?.trees) }, derivations };
}

/** Those of the trees whose templates the grammar has, each with its derivation. */
export function derivableTrees(
  trees: Sentence[],
  { rules, templates }: Inventory,
): { tree: Sentence; derivation: NumberedDerivation }[] {
  const analyser = new RuleBasedAnalyser(rules);
  const keys = new Numbering(templates.map(templateKey));
  const numberOf = (template: Template): number => keys.find(templateKey(template)) ?? -1;
  return trees
    .map((tree) => ({ tree, derivation: numberedDerivationOf(extract(tree, analyser), numberOf) }))
    .filter(({ derivation }) => !derivation.supertags.includes(-1));
}

/** The number of outcomes that have a count. */
export function parameterCountOf({ counts }: GrammarParameters): number {
  return counts.counts.filter((count) => count > 0).length;
}

function takeInventory(evidence: Evidence): { inventory: Inventory; derivations: NumberedDerivation[] } {
  const { rules, trees, expectations = [], start, leastWordCount = LEAST_WORD_COUNT } = evidence;
  // New templates are numbered as they are met, and then again by their counts.
  const analyser = new RuleBasedAnalyser(rules);
  const entries = start?.templates.map((template, number) => ({ template, count: start.templateCounts[number] })) ?? [];
  const oldCount = entries.length;
  const keys = new Numbering(entries.map(({ template }) => templateKey(template)));
  const count = (template: Template): number => {
    const number = keys.add(templateKey(template));
    entries[number] ??= { template, count: 0 };
    entries[number].count++;
    return number;
  };
  const derivations = trees.map((tree) => numberedDerivationOf(extract(tree, analyser), count));
  const ranked = [...entries.slice(0, oldCount), ...entries.slice(oldCount).sort((a, b) => b.count - a.count)];
  const ranks = new Map(ranked.map((entry, rank) => [entry, rank]));
  for (const derivation of derivations)
    derivation.supertags = derivation.supertags.map((number) => ranks.get(entries[number]) ?? 0);

  const templates = ranked.map((entry) => entry.template);
  const templateCounts = ranked.map((entry) => entry.count);
  for (const { expected, weight } of expectations) addTemplateCounts(templateCounts, expected, weight);
  const labels = new Set([...(start?.labels ?? []), ...byFrequency(tally(templates.flatMap(labelsOf)))]);
  const words = new Set([...(start?.words ?? [RARE_WORD_NAME]), ...byFrequency(countWords(evidence), leastWordCount)]);
  return { inventory: { rules, labels: [...labels], templates, templateCounts, words: [...words] }, derivations };
}

function countWords({ trees, expectations = [] }: Evidence): Map<string, number> {
  const counts = new Map<string, number>();
  const add = (tokens: Token[], weight: number): void => {
    for (const token of tokens) {
      const word = token.word.toLowerCase();
      counts.set(word, (counts.get(word) ?? 0) + weight);
    }
  };
  for (const { tokens } of trees) add(tokens, 1);
  for (const { tokens, weight } of expectations) add(tokens, weight);
  return counts;
}

function labelsOf({ tag, levels }: Template): string[] {
  return [tag, ...levels.flatMap(({ label, left, right }) => [label, ...left, ...right])];
}
