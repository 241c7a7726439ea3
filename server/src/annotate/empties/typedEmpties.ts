// Moves the empty elements that an annotator typed in an unfinished tree into the phrases that the parser made around
// them. The parser does not see them, so it leaves each as high as it can stand.
import { sourcedSentenceOf } from "../../treebank/sentence";
import { type Brackets, type Node, nodesOf, NOWHERE, pathTo, type Phrase, wordsOf } from "../../treebank/tree";
import { placedEmptiesOf } from "./placedEmpties";
import { shapeOfEmpty, sortOf } from "./shapes";

/** `restore` adds the model's empty elements to a tree. A typed one goes where the model would put its like. False if none could move. */
export function lowerTypedEmpties(tree: Brackets, restore: (tree: Brackets) => void): boolean {
  if (!nodesOf(tree.root).some(({ kind }) => kind === "empty")) return false;
  const typed = placedEmptiesOf(tree).filter(({ motherNode }) =>
    motherNode.children.some(({ start }) => start === NOWHERE),
  );
  if (typed.length === 0) return false;
  const trial = { ...tree, root: copyWithout(tree.root, new Set(typed.map(({ node }) => node))) };
  const before = new Set(nodesOf(trial.root));
  restore(trial);
  const proposed = placedEmptiesOf(trial).filter(({ node }) => !before.has(node));
  // Both trees have the same phrases with words, in the same order.
  const phrases = sourcedSentenceOf(tree).phrases;
  const trialPhrases = sourcedSentenceOf(trial).phrases;
  for (const { node, position, motherNode } of typed) {
    const sort = sortOf(shapeOfEmpty(node));
    const twin = proposed.find((empty) => empty.position === position && sortOf(shapeOfEmpty(empty.node)) === sort);
    const target: Phrase | undefined = twin && phrases[trialPhrases.indexOf(twin.motherNode)];
    const wayDown = target ? pathTo(motherNode, target).slice(1) : [];
    // It never enters a bracket of the annotator's.
    if (!twin || !target || wayDown.length === 0 || wayDown.some(({ start }) => start !== NOWHERE)) continue;
    proposed.splice(proposed.indexOf(twin), 1);
    motherNode.children.splice(motherNode.children.indexOf(node), 1);
    target.children.splice(placeAfterWords(target, position - twin.mother.start), 0, node);
  }
  return true;
}

function copyWithout(phrase: Phrase, left: Set<Node>): Phrase {
  const kept = phrase.children.filter((child) => !left.has(child));
  return {
    ...phrase,
    children: kept.map((child) => (child.kind === "phrase" ? copyWithout(child, left) : { ...child })),
  };
}

/** The last place among a phrase's daughters that has this many words before it. */
function placeAfterWords({ children }: Phrase, count: number): number {
  let words = 0;
  const next = children.findIndex((child) => {
    words += wordsOf(child).length;
    return words > count;
  });
  return next < 0 ? children.length : next;
}
