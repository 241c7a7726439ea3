// What the decisions ask about the neighbourhood of a node, as hashes and in words.
import { type Features, mix, mixHashes } from "../../statistics/hashing";
import { caseNameOf } from "../../treebank/edit/cases";
import { fullLabelOf } from "./question";
import { ABSENT, type WorkingNode } from "./workingTree";

/** Of a very flat phrase, only this many daughters on each side count. */
const REACH = 8;

export function sistersOf(node: WorkingNode): WorkingNode[] {
  const { children } = node.mother;
  const place = children.indexOf(node);
  return children.slice(Math.max(0, place - REACH), place + REACH + 1).filter((sister) => sister !== node);
}

/** The nearest sister word that has a case, or any other suffix on its tag. */
export function casedSisterOf(node: WorkingNode): WorkingNode {
  for (let distance = 1; distance <= REACH; distance++) {
    const left = node.sister(-distance);
    const right = node.sister(distance);
    if (left.role === "word" && left.functions !== "") return left;
    if (right.role === "word" && right.functions !== "") return right;
    if (left === ABSENT && right === ABSENT) break;
  }
  return ABSENT;
}

const HOST_HEIGHT = 3;

/** The nearest word outside a phrase that it may agree with, as a conjunct, an apposition or a possessive does. */
export function hostOf(phrase: WorkingNode): { word: WorkingNode; path: number } {
  let path = 0;
  let branch = phrase;
  for (let height = 0; branch.parent && height < HOST_HEIGHT; height++) {
    path = mixHashes(path, branch.label);
    const cased = casedSisterOf(branch);
    if (cased !== ABSENT) return { word: cased, path };
    const sister = sistersOf(branch).find(({ role, lastHead }) => role === "phrase" && lastHead.functions !== "");
    if (sister) return { word: sister.lastHead, path: mixHashes(path, sister.label) };
    branch = branch.parent;
  }
  return { word: ABSENT, path };
}

/** The last word, other than a conjunction or punctuation, of the nearest ancestor that has one: a main verb or a preposition. */
export function selectorOf(node: WorkingNode): WorkingNode {
  for (let branch = node; branch.parent; branch = branch.parent) {
    const word = branch.parent.children.findLast((sister) => sister.isContentWord && sister !== branch);
    if (word) return word;
  }
  return ABSENT;
}

export function quoted({ text }: Pick<WorkingNode, "text"> = ABSENT): string | undefined {
  return text === "" ? undefined : `“${text}”`;
}

/** "NP-SBJ", or for the wrapper "no phrase". */
export function nameOf(node: WorkingNode): string {
  return fullLabelOf(node) || node.sort || "no phrase";
}

/** "dative", or for a suffix that is not one of the usual cases, "marked -X". */
export function caseOf(run: string): string {
  return caseNameOf(run) ?? (run === "" ? "unmarked" : `marked -${run}`);
}

/** "between DT and NN", "first, before NN" and so on. */
export function placeOf(node: WorkingNode): string {
  const left = node.sister(-1);
  const right = node.sister(1);
  if (left === ABSENT) return right === ABSENT ? "alone" : `first, before ${nameOf(right)},`;
  return right === ABSENT ? `last, after ${nameOf(left)},` : `between ${nameOf(left)} and ${nameOf(right)}`;
}

export function wordsUnder({ first, wordCount }: WorkingNode, most = Infinity): WorkingNode[] {
  const words: WorkingNode[] = [];
  for (let word: WorkingNode | undefined = first; word && words.length < Math.min(wordCount, most); word = word.after)
    words.push(word);
  return words;
}

/** The pieces in a row, or nothing if one of them is missing. */
export function phrased(...pieces: (string | undefined)[]): string | undefined {
  return pieces.includes(undefined) ? undefined : pieces.join(" ");
}

/** No list of features has so many templates. */
const TRAIT_TEMPLATE = 100_000;

/** Adds the traits of each word, joined with its context. They use up no template, so a list without them is as it was. */
export function withTraits(
  features: Features,
  ...seen: [word: Pick<WorkingNode, "traits">, context?: number][]
): Features {
  seen.forEach(([{ traits }, context], place) => {
    const start = mix(TRAIT_TEMPLATE + place, context);
    for (let index = 0; index < traits.length; index++)
      features.hashes.push(mixHashes(start, traits.charCodeAt(index)));
  });
  return features;
}

export const MOST_SISTERS = 12;

export function sequenceOf(nodes: WorkingNode[], part: "category" | "label"): number {
  let hash = 1;
  for (const node of nodes) hash = mixHashes(hash, node[part]);
  return hash;
}

/** Of a very flat phrase, only the nearest count. */
export function distinct(nodes: WorkingNode[], part: "category" | "label" | "word"): number[] {
  const values: number[] = [];
  for (const node of nodes) {
    if (values.length === MOST_SISTERS) break;
    if (node[part] !== 0 && !values.includes(node[part])) values.push(node[part]);
  }
  return values;
}

/** Labels without the sorts of empty elements, so that a subject is a subject. */
export function roles(nodes: WorkingNode[]): number[] {
  const labels: number[] = [];
  for (const { role, labelWithoutSort } of nodes) if (role !== "word") labels.push(labelWithoutSort);
  return labels;
}

/** The same for the same set, in any order. */
export function setOf(values: number[]): number {
  let hash = 0;
  for (let index = 0; index < values.length; index++)
    if (values.indexOf(values[index]) === index) hash ^= mixHashes(values[index], 1);
  return hash;
}

/** The ancestor at which a run of one category ends, as through auxiliaries and coordination. */
export function topOfRun(node: WorkingNode): WorkingNode {
  let top = node;
  while (top.mother.category === node.category) top = top.mother;
  return top;
}

/** The categories from below `top` down to a node, with runs of one category as one. */
export function pathBetween(
  top: WorkingNode,
  node: WorkingNode,
): { hash: number; length: number; steps: WorkingNode[] } {
  const steps: WorkingNode[] = [];
  for (let step = node; step !== top && step !== ABSENT; step = step.mother) steps.push(step);
  const runs = steps.filter((step, index) => step.category !== steps[index + 1]?.category);
  return { hash: sequenceOf(runs, "category"), length: runs.length, steps };
}
