// The edits that move a sentence boundary: splitting a tree in two, and joining it with the next.
import { sumOf } from "../counting";
import type { Dialect } from "../dialects/dialect";
import { parseLabel, printLabel } from "../dialects/labels";
import { Refusal } from "../refusal";
import { lineEndingOf } from "../syntax/characters";
import { layoutOf, separatorOf } from "../syntax/formatting";
import { printTree } from "../syntax/printer";
import type { Entry, Treebank } from "../syntax/treebank";
import {
  copyOf,
  hasWrapper,
  isBroken,
  newLeaf,
  newPhrase,
  type Node,
  nodesOf,
  pathTo,
  type Phrase,
  type TextEdit,
  UNDECIDED,
  wordsOf,
} from "../tree";
import { highestIndex, raiseIndices } from "./indices";
import { type Link, linksOf } from "./links";
import { cursorAt, selectedSisters } from "./selection";
import { formAndLemmaOf, splitMarkBetween } from "./wordParts";

/** A split, and what it would part that belongs together, each in words for the user. */
export interface SentenceSplit extends TextEdit {
  parted: string[];
}

/**
 * Starts a new sentence at the node at the offset. Phrases that the cut runs through go on in both, indices in the
 * first. Sentences that were joined get their own IDs back.
 */
export function splitSentence(treebank: Treebank, entry: Entry, offset: number): SentenceSplit {
  const { dialect } = treebank;
  const first = editableRootOf(entry);
  const { parent, from } = selectedSisters(first, cursorAt(offset));
  const links = linksOf({ root: first, dialect });
  const headers = first.children.filter((child) => HEADER_LABELS.includes(child.label));
  const second = cutBefore(pathTo(first, parent.children[from]), headers, dialect);
  if (wordsOf(first).length === 0 || wordsOf(second).length === 0)
    throw new Refusal("Both sentences need a word. Put the cursor on the first word of the second.");

  const moved = headersOfSecond(first, headers);
  first.children = first.children.filter((child) => !moved.includes(child));
  second.children.push(...moved);
  const id = headers.find((node) => node.label === "ID");
  if (id && id.kind !== "phrase" && moved.every(({ label }) => label !== "ID"))
    second.children.push(newLeaf("note", "ID", unusedId(id.text, treebank.text)));

  const parted = [...partedWord(first, second, dialect), ...partedLinks(links, second)];
  const layout = layoutOf(treebank);
  const newline = lineEndingOf(treebank.text);
  const texts = [first, second].map((root) =>
    printTree(withoutJoiningBracket(root), layout, newline, treebank.dialect.indents),
  );
  return { start: entry.start, end: entry.end, text: texts.join(separatorOf(layout, newline)), parted };
}

const HEADER_LABELS = ["METADATA", "ID"];

/** A joined tree has the headers of each of its sentences. The first half keeps one for each sentence that it has. */
function headersOfSecond(first: Phrase, headers: Node[]): Node[] {
  const sentencesIn = (node: Node): number => {
    if (node.kind !== "phrase") return 0;
    const isJoining = node === first || node.label === UNDECIDED;
    return isJoining ? sumOf(node.children, sentencesIn) : 1;
  };
  return HEADER_LABELS.flatMap((label) => {
    const alike = headers.filter((header) => header.label === label);
    return alike.slice(Math.max(1, Math.min(sentencesIn(first), alike.length - 1)));
  });
}

/** The `?` of a join says nothing once it is left with one phrase. */
function withoutJoiningBracket(root: Phrase): Phrase {
  const withoutSpare = (node: Node): Node => {
    const isSpare =
      node.kind === "phrase" &&
      node.label === UNDECIDED &&
      node.children.length === 1 &&
      node.children[0].kind === "phrase";
    return isSpare ? withoutSpare(node.children[0]) : node;
  };
  return { ...root, children: root.children.map(withoutSpare) };
}

function partedWord(first: Phrase, second: Phrase, dialect: Dialect): string[] {
  const atCut = [...wordsOf(first).slice(-1), wordsOf(second)[0]];
  const [before, after] = atCut.map(({ text }) => formAndLemmaOf(text, dialect).form);
  return splitMarkBetween(before, after) ? [`the word ${before} ${after}`] : [];
}

function partedLinks(links: Link[], second: Phrase): string[] {
  const inSecond = new Set(nodesOf(second));
  const nameOf = (node: Node): string => (node.kind === "empty" && node.text !== "0" ? node.text : node.label);
  return links
    .filter(({ dependent, antecedent }) => inSecond.has(dependent) !== inSecond.has(antecedent))
    .map(({ dependent, antecedent }) => `${nameOf(dependent)} from ${nameOf(antecedent)}`);
}

/**
 * Takes the last node of the path and all that follows it, `staying` aside, out of the tree, and returns a tree of
 * them.
 */
function cutBefore(path: Node[], staying: Node[], dialect: Dialect): Phrase {
  const phraseAt = (depth: number): Phrase => path[depth] as Phrase;
  // A phrase that starts at the cut moves whole.
  let movedDepth = path.length - 1;
  while (movedDepth > 1 && phraseAt(movedDepth - 1).children[0] === path[movedDepth]) movedDepth--;

  // Each phrase above it is cut in two, from the lowest up.
  let secondHalf = path[movedDepth];
  for (let depth = movedDepth - 1; depth >= 0; depth--) {
    const phrase = phraseAt(depth);
    const index = phrase.children.indexOf(path[depth + 1]);
    const moved = [secondHalf, ...phrase.children.splice(index + 1)];
    if (depth + 1 === movedDepth) phrase.children.pop();
    phrase.children.push(...moved.filter((node) => staying.includes(node)));
    const label = printLabel({ ...parseLabel(phrase.label, dialect), index: undefined, gap: undefined });
    secondHalf = { ...phrase, label, children: moved.filter((node) => !staying.includes(node)) };
  }
  return secondHalf as Phrase;
}

/**
 * Joins a sentence and the next under one undecided bracket. Both IDs stay, and comments between them move in front.
 */
export function joinSentences(treebank: Treebank, entry: Entry): TextEdit {
  const later = treebank.entries.slice(treebank.entries.indexOf(entry) + 1);
  const next = later.find(({ kind }) => kind !== "comment");
  if (next?.kind !== "tree") throw new Refusal("There is no tree after this one to join it with.");
  const first = editableRootOf(entry);
  const second = editableRootOf(next);
  if (highestIndex(first) > 0 && treebank.dialect.labels === "structured") raiseIndices(second, highestIndex(first));

  const daughters = [...first.children, ...second.children];
  const staysOutside = (node: Node): boolean => node.kind === "note" && node.label !== "CODE";
  const body = daughters.filter((node) => !staysOutside(node));
  if (body.length === 0) throw new Refusal("Neither tree has anything to join.");
  const wrapper = hasWrapper(first) ? first : second;
  const root = { ...wrapper, children: [newPhrase(UNDECIDED, body), ...daughters.filter(staysOutside)] };

  const newline = lineEndingOf(treebank.text);
  const comments = later.slice(0, later.indexOf(next)).map((comment) => comment.content.text + newline);
  return {
    start: entry.start,
    end: next.end,
    text: comments.join("") + printTree(root, layoutOf(treebank), newline, treebank.dialect.indents),
  };
}

/** A copy of the entry's tree, which must not be broken or have a bracket with nothing in it. */
function editableRootOf({ content: { tree } }: Entry): Phrase {
  const hasEmptyBracket = nodesOf(tree.root).some((node) => node.kind === "phrase" && node.children.length === 0);
  if (isBroken(tree) || hasEmptyBracket) throw new Refusal("Mend the tree's brackets first.");
  return copyOf(tree.root);
}

/** The ID with `.2`, or the first higher number that the file lacks, before any `;` in it. */
function unusedId(id: string, text: string): string {
  const numbered = (number: number): string => id.replace(/(?=;|$)/, `.${number}`);
  let number = 2;
  while (text.includes(numbered(number))) number++;
  return numbered(number);
}
