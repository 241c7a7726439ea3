// Lays out what the tree panel draws of the model's: a derivation, and a parse.
import type { Guidance } from "../../annotate/alternatives";
import { treeFigure } from "../../draw/figures";
import { type DrawnPane, type NodeDetails, paneOf } from "../../draw/panes";
import { type Derivation, printElementary, stepsOf } from "../../grammar/derivation";
import { derivationFigure, type Wording } from "../../grammar/derivationFigures";
import type { PrintedAlternative } from "../../host/workers/jobs";
import { fillIn } from "../../treebank/edit/rebracket";
import {
  type Bracket,
  isFinished,
  sameBracket,
  type Sentence,
  type SourcedSentence,
  sourcedSentenceOf,
  untagged,
} from "../../treebank/sentence";
import { rawTree } from "../../treebank/syntax/buildTree";
import { readTree } from "../../treebank/syntax/reader";
import { type Node, nodesOf } from "../../treebank/tree";

/** A bracket whose posterior is below this is marked with it. */
export const SURE = 0.9;

/** A step takes the id of its anchor's leaf, so that selecting one selects the other. */
export function derivationPane(
  derivation: Derivation,
  { sentence, leaves }: SourcedSentence,
  details: NodeDetails,
  wording: Wording,
): DrawnPane {
  const pane = paneOf("Derivation", derivationFigure(derivation, sentence.tokens, wording), new Map(), "compact");
  for (const [index, { step }] of stepsOf(derivation).entries()) {
    const id: number | undefined = leaves[step.anchor]?.start;
    const note = `${step.tree.kind} tree ${printElementary(step.tree.root)}`;
    Object.assign(pane.nodes[index], { id, span: details.get(id)?.span, note });
  }
  return pane;
}

/** Drawn from the very text that taking the parse would write. What differs from a finished annotation is marked. */
export function parsePane(
  title: string,
  alternative: PrintedAlternative,
  annotated: Sentence,
  { pinned }: Guidance,
): DrawnPane {
  const { parse, posteriors } = alternative;
  const bareWords = rawTree(untagged(parse.tokens));
  const tree = alternative.text
    ? readTree(alternative.text, alternative.dialect)
    : { root: fillIn(bareWords, parse), dialect: bareWords.dialect };
  const ids = new Map(nodesOf(tree.root).map((node, index) => [node, index]));
  const idOf = (node: Node): number => ids.get(node) ?? -1;
  const { sentence, phrases, leaves } = sourcedSentenceOf(tree);
  const details: NodeDetails = new Map();
  sentence.brackets.forEach((bracket, index) => {
    const { start, end, label } = bracket;
    const isSame = (other: Bracket): boolean => sameBracket(other, bracket);
    const posterior = posteriors[parse.brackets.findIndex(isSame)];
    details.set(idOf(phrases[index]), {
      words: { start, end },
      label,
      isPinned: pinned.some(isSame),
      confidence: posterior < SURE ? posterior : undefined,
      mark: isFinished(annotated) && !annotated.brackets.some(isSame) ? "model" : undefined,
    });
  });
  sentence.tokens.forEach(({ tag }, position) => {
    if (tag !== (annotated.tokens[position]?.tag ?? tag)) details.set(idOf(leaves[position]), { mark: "model" });
  });
  for (const [index, { at }] of alternative.unsure.entries()) {
    const isThere = (bracket: Bracket): boolean => sameBracket(bracket, { label: "", ...at });
    const id = idOf(at.label === undefined ? leaves[at.start] : phrases[sentence.brackets.findIndex(isThere)]);
    details.set(id, { ...details.get(id), unsure: index });
  }
  return paneOf(title, treeFigure(tree.root, tree.dialect, idOf), details);
}
