// Rejoining the parts of a split word. One part's tag and lemma stay, so the user is first shown what would go.
import type { Dialect } from "../dialects/dialect";
import { Refusal } from "../refusal";
import { printLine } from "../syntax/printer";
import { type Leaf, type Node, nodesOf, pathTo, type Phrase, replaceNode, type Span, wordsOf } from "../tree";
import { commentNode } from "./comments";
import { indicesOf } from "./indices";
import { refuseIfAnnotated, writtenLeaf } from "./lemmas";
import { selectedWord } from "./selection";
import { formAndLemmaOf, splitMarkBetween } from "./wordParts";

/** All the parts of the first marked word in the selection. If it has none, the words that it covers. */
export function partsAt(root: Phrase, selection: Span, dialect: Dialect): { parts: Leaf[]; areMarked: boolean } {
  const words = wordsOf(root);
  const covered = words.filter(({ start, end }) => start < selection.end && selection.start < end);
  const selected = covered.length > 1 ? covered : [selectedWord(root, selection).node];
  const isMarkedAfter = (position: number): boolean =>
    position >= 0 && position + 1 < words.length && markAfter(words, position, dialect) !== undefined;
  const isPart = (word: Leaf, position: number): boolean =>
    selected.includes(word) && (isMarkedAfter(position - 1) || isMarkedAfter(position));
  let first = words.findIndex(isPart);
  if (first < 0 && selected.length > 1) return { parts: selected, areMarked: false };
  if (first < 0)
    throw new Refusal("This is not marked as part of a split word. To join words without marks, select them.");
  let last = first;
  while (isMarkedAfter(first - 1)) first--;
  while (isMarkedAfter(last)) last++;
  return { parts: words.slice(first, last + 1), areMarked: true };
}

function markAfter(words: Leaf[], position: number, dialect: Dialect): string | undefined {
  const [first, second] = words.slice(position, position + 2).map(({ text }) => formAndLemmaOf(text, dialect).form);
  return splitMarkBetween(first, second);
}

/** The leaf that the parts make, with the label and lemma of the one that is kept. */
export function rejoinedLeaf(parts: Leaf[], kept: Leaf, dialect: Dialect): Leaf {
  for (const part of parts) refuseIfAnnotated(part, dialect);
  let form = "";
  parts.forEach(({ text }, position) => {
    const partForm = formAndLemmaOf(text, dialect).form;
    const isMarked = position > 0 && markAfter(parts, position - 1, dialect) !== undefined;
    form = isMarked ? form.slice(0, -1) + partForm.slice(1) : form + partForm;
  });
  return { ...kept, text: writtenLeaf({ form, lemma: formAndLemmaOf(kept.text, dialect).lemma }, dialect) };
}

/** The nodes that go: the other parts, each with the phrases that hold nothing else. */
function removedNodes(root: Phrase, parts: Leaf[], kept: Leaf): Node[] {
  const others: Node[] = parts.filter((part) => part !== kept);
  const goes = (node: Node): boolean =>
    nodesOf(node).every((below) => below.kind === "phrase" || others.includes(below));
  return [...new Set(others.map((part) => pathTo(root, part).find(goes) as Node))];
}

/** What the tree would no longer say, as it is written now. Bare parts without a lemma say nothing. */
export function lossesOf(root: Phrase, parts: Leaf[], kept: Leaf, dialect: Dialect): string[] {
  const saysSomething = (node: Node): boolean =>
    node.kind === "phrase" || node.label !== "" || formAndLemmaOf(node.text, dialect).lemma !== "";
  return removedNodes(root, parts, kept).filter(saysSomething).map(printLine);
}

export function rejoinWord(root: Phrase, parts: Leaf[], kept: Leaf, rest: "drop" | "comment", dialect: Dialect): Leaf {
  const removed = removedNodes(root, parts, kept);
  const indexed = removed.flatMap((node) => nodesOf(node)).find((node) => indicesOf(node).length > 0);
  if (indexed) throw new Refusal(`${indexed.label} would go, and its index with it. Take the index off first.`);
  const losses = lossesOf(root, parts, kept, dialect).join(" ");
  const { text } = rejoinedLeaf(parts, kept, dialect);

  for (const node of removed) replaceNode(root, node, []);
  kept.text = text;
  if (rest === "comment" && losses !== "")
    replaceNode(root, kept, [kept, commentNode(`joined with ${losses.replace(/[()]/g, "")}`)]);
  return kept;
}
