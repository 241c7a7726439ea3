// Names the things that a tree uses, such as an NML in an NP or the tag TO on "to". A flag names in the same way what
// its fix would bring in, so it can be told whether a corpus ever does that. Each name ends the phrase "has …".
import { parseLabel } from "../treebank/dialects/labels";
import { lemmaIn } from "../treebank/dialects/words";
import { indicesOf } from "../treebank/edit/indices";
import { type Constituent, nest, type Sentence, sentenceOf } from "../treebank/sentence";
import { nodesOf, type Tree, UNDECIDED } from "../treebank/tree";
import { shapeOfEmpty, sortOf } from "./empties/shapes";

export const FUNCTION_TAGS = "function tags";
export const EMPTY_ELEMENTS = "empty elements";
export const INDICES = "indices";
export const LEMMAS = "lemmas";

/** A file that lacks one of these altogether is annotated without that layer. */
export const LAYERS = [FUNCTION_TAGS, EMPTY_ELEMENTS, INDICES, LEMMAS];

const A_LABEL = "the label ";

export function isLabelUsage(usage: string): boolean {
  return usage.startsWith(A_LABEL);
}

export function functionUsage(name: string): string {
  return `the function tag -${name}`;
}

export function emptyUsage(sort: string): string {
  return `the empty element ${sort}`;
}

export function tagUsages(word: string, tag: string): string[] {
  const hyphenated = /\p{L}-[\p{L}\p{N}]|\p{N}-\p{L}/u.test(word) ? [`${tag} on a hyphenated word`] : [];
  return [`the tag ${tag}`, ...hyphenated, `${tag} on “${word.toLowerCase()}”`];
}

/** Those of a sentence's phrases, the most general first. */
function phraseUsagesOf(sentence: Sentence): string[] {
  const labels: string[] = [];
  const places: string[] = [];
  const expansions: string[] = [];
  const visit = ({ label, children }: Constituent): void => {
    for (const child of children) {
      if (child.children.length > 0) labels.push(A_LABEL + child.label);
      places.push(`${child.label} directly in ${label || "the wrapper"}`);
      visit(child);
    }
    if (label !== "" && children.length > 0)
      expansions.push(`${label} made of ${children.map((child) => child.label).join(" + ")}`);
  };
  visit(nest(sentence));
  return [...labels, ...places, ...expansions];
}

export function usagesOf(tree: Tree): string[] {
  const sentence = sentenceOf(tree);
  const usages = phraseUsagesOf(sentence);
  for (const { word, tag } of sentence.tokens) if (tag !== undefined) usages.push(...tagUsages(word, tag));
  for (const node of nodesOf(tree.root)) {
    if (indicesOf(node).length > 0) usages.push(INDICES);
    if (node.kind === "word" && lemmaIn(node.text, tree.dialect) !== undefined) usages.push(LEMMAS);
    if (node.kind === "empty") usages.push(EMPTY_ELEMENTS, emptyUsage(sortOf(shapeOfEmpty(node))));
    if (node.kind === "phrase")
      for (const name of parseLabel(node.label, tree.dialect).functions)
        usages.push(FUNCTION_TAGS, functionUsage(name));
  }
  return [...usages.filter(isLabelUsage), ...new Set(usages.filter((usage) => !isLabelUsage(usage)))];
}

export interface UsagesChanged {
  introduces: string[];
  removes: string[];
}

// What a fix removes is named only broadly. A narrow thing that the model always objects to, such as a preposition
// directly in an NP, is as likely to be a slip that recurs.

export function tagUsagesChanged(word: string, given: string, proposed: string): UsagesChanged {
  return { introduces: tagUsages(word, proposed), removes: tagUsages(word, given).slice(1, -1) };
}

/** What `proposed` has more of than `annotated`, and what less. */
export function usagesChanged(annotated: Sentence, proposed: Sentence): UsagesChanged {
  // An unlabelled model's brackets are in no one's conventions.
  if (proposed.brackets.some(({ label }) => label === UNDECIDED)) return { introduces: [], removes: [] };
  const balance = new Map<string, number>();
  for (const usage of phraseUsagesOf(proposed)) balance.set(usage, (balance.get(usage) ?? 0) + 1);
  for (const usage of phraseUsagesOf(annotated)) balance.set(usage, (balance.get(usage) ?? 0) - 1);
  const ofTags = annotated.tokens.flatMap(({ word, tag }, position) => {
    const newTag = proposed.tokens[position].tag;
    return tag === undefined || newTag === undefined || tag === newTag ? [] : [tagUsagesChanged(word, tag, newTag)];
  });
  const ofPhrases = (sign: number): string[] =>
    [...balance].filter(([, count]) => sign * count > 0).map(([usage]) => usage);
  return {
    introduces: [...ofTags.flatMap(({ introduces }) => introduces), ...ofPhrases(1)],
    removes: [...ofTags.flatMap(({ removes }) => removes), ...ofPhrases(-1).filter(isLabelUsage)],
  };
}
