// Derivation trees (Chiang 2000, section 2) as extraction, counting and the chart use them, and the phrase structure
// that one derives. `describe.ts` turns them into the `Derivation` that users see.
import type { Bracket, Sentence, Token } from "../../treebank/sentence";
import { splitNodeLabel, type Template, WRAPPER } from "./template";

/** An elementary tree, with all that was attached to it. */
export interface DerivationTree {
  /** The position of its word in the sentence. */
  anchor: number;
  template: Template;
  /** For each of the template's levels. */
  attachments: Attachments[];
}

/** What was attached at one node of a spine. Dependents are listed from the head outwards. */
export interface Attachments {
  left: Dependent[];
  right: Dependent[];
  /** An auxiliary tree, Chiang's β. */
  adjoined?: DerivationTree;
}

/**
 * An argument is an initial tree (α) that was substituted; anything else a modifier tree (γ) that was sister-adjoined.
 */
export interface Dependent {
  tree: DerivationTree;
  isArgument: boolean;
}

/**
 * Adjoins at the host's root unless told a level. A node takes one auxiliary tree, so a second goes to the first's
 * root.
 */
export function adjoin(auxiliary: DerivationTree, host: DerivationTree, level = host.attachments.length - 1): void {
  const earlier = host.attachments[level].adjoined;
  if (earlier) adjoin(auxiliary, earlier);
  else host.attachments[level].adjoined = auxiliary;
}

/** Every elementary tree of a derivation, parents first. */
export function elementaryTreesOf(tree: DerivationTree, into: DerivationTree[] = []): DerivationTree[] {
  into.push(tree);
  for (const { left, right, adjoined } of tree.attachments) {
    for (const dependent of left) elementaryTreesOf(dependent.tree, into);
    for (const dependent of right) elementaryTreesOf(dependent.tree, into);
    if (adjoined) elementaryTreesOf(adjoined, into);
  }
  return into;
}

/** What a classifier can learn of a derivation. */
export interface NumberedDerivation {
  /** For each word, the number of its template. */
  supertags: Int32Array;
  /** For each word, the position of the word to whose tree its own is attached, or NO_HOST. */
  hosts: Int32Array;
}

/** The host of a derivation's first tree. */
export const NO_HOST = -1;

export function numberedDerivationOf(
  derivation: DerivationTree,
  numberOf: (template: Template) => number,
): NumberedDerivation {
  const trees = elementaryTreesOf(derivation);
  const supertags = new Int32Array(trees.length);
  const hosts = new Int32Array(trees.length).fill(NO_HOST);
  for (const { anchor, template, attachments } of trees) {
    supertags[anchor] = numberOf(template);
    for (const { left, right, adjoined } of attachments) {
      for (const dependent of left) hosts[dependent.tree.anchor] = anchor;
      for (const dependent of right) hosts[dependent.tree.anchor] = anchor;
      if (adjoined) hosts[adjoined.anchor] = anchor;
    }
  }
  return { supertags, hosts };
}

/** Carries the operations out. Positions come from the order of the leaves, not from the anchors. */
export function derivedTree(derivation: DerivationTree, tokens: Token[]): Sentence {
  const derived: Sentence = { tokens: [], brackets: [] };
  /** `fillFoot` appends what takes the place of an auxiliary tree's foot. */
  const appendTree = ({ anchor, template, attachments }: DerivationTree, fillFoot?: () => void): void => {
    const appendAfterAdjunction = (level: number): void => {
      const isAnchor = level < 0;
      const adjoined = isAnchor ? undefined : attachments[level].adjoined;
      if (adjoined) appendTree(adjoined, () => appendPhrase(level));
      else if (isAnchor) derived.tokens.push({ word: tokens[anchor].word, tag: template.tag });
      else appendPhrase(level);
    };
    const appendPhrase = (level: number): void => {
      const { label } = template.levels[level];
      const { category, functions } = splitNodeLabel(label);
      const bracket: Bracket = { start: derived.tokens.length, end: 0, label: category, functions };
      if (label !== WRAPPER) derived.brackets.push(bracket);
      for (const { tree } of attachments[level].left.toReversed()) appendTree(tree);
      appendAfterAdjunction(level - 1);
      for (const { tree } of attachments[level].right) appendTree(tree);
      if (level === template.foot) fillFoot?.();
      bracket.end = derived.tokens.length;
    };
    appendAfterAdjunction(template.levels.length - 1);
  };
  appendTree(derivation);
  return derived;
}
