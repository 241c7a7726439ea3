// Which nodes a cursor or a range in a tree's text selects.
import { Refusal } from "../refusal";
import { type Leaf, newPhrase, type Node, pathAt, type Phrase, type Span, wordsOf } from "../tree";

export interface Selected<Kind extends Node = Node> {
  node: Kind;
  parent: Phrase;
  index: number;
}

/** The daughters of `parent` from the index `from` up to, but not including, `to`. */
export interface Sisters {
  parent: Phrase;
  from: number;
  to: number;
}

const NOTHING_SELECTED = "Put the cursor on a word or a phrase.";

export function cursorAt(offset: number): Span {
  return { start: offset, end: offset };
}

/** A cursor selects the innermost node; a range selects the sisters that it touches, or the phrase that it is. */
export function selectedSisters(root: Phrase, { start, end }: Span): Sisters {
  const path = pathAt(root, start).filter((node, depth) => depth === 0 || end <= node.end);
  const enclosing = path[path.length - 1];
  const isRoot = enclosing === root;
  const sistersWhere = (parent: Phrase, isSelected: (node: Node) => boolean): Sisters => {
    // Of the notes, only a CODE inside the sentence can be selected.
    const isChosen = (node: Node): boolean =>
      isSelected(node) && (node.kind !== "note" || (!isRoot && node.label === "CODE"));
    const from = parent.children.findIndex(isChosen);
    if (from < 0) throw new Refusal(NOTHING_SELECTED);
    return { parent, from, to: parent.children.findLastIndex(isChosen) + 1 };
  };

  if (enclosing.kind === "phrase" && start < end) {
    const isTouched = (node: Node): boolean => node.start < end && start < node.end;
    const startsAfterLabel = isRoot || start >= enclosing.labelStart + enclosing.label.length;
    if (startsAfterLabel && enclosing.children.some(isTouched)) return sistersWhere(enclosing, isTouched);
  }
  if (isRoot) return sistersWhere(root, () => true);
  return sistersWhere(path[path.length - 2] as Phrase, (node) => node === enclosing);
}

/** A selection of several sisters stands for their parent. */
export function selectedNode(root: Phrase, selection: Span): Selected {
  const { parent, from, to } = selectedSisters(root, selection);
  if (to - from > 1 && parent !== root) return selectedNode(root, cursorAt(parent.start));
  if (parent.children[from].kind === "note") throw new Refusal(NOTHING_SELECTED);
  return { node: parent.children[from], parent, index: from };
}

/** The selected word, or the only word of the selected phrase. */
export function selectedWord(root: Phrase, selection: Span): Selected<Leaf> {
  const { node, parent, index } = selectedNode(root, selection);
  if (node.kind === "word") return { node, parent, index };
  const words = wordsOf(node);
  if (words.length !== 1) throw new Refusal("Put the cursor on a word.");
  return selectedWord(root, cursorAt(words[0].start));
}

/** The selected phrase, or the one around the selected leaf. */
export function selectedPhrase(root: Phrase, selection: Span): Selected<Phrase> {
  const { node, parent, index } = selectedNode(root, selection);
  if (node.kind === "phrase") return { node, parent, index };
  if (parent === root) throw new Refusal("There is no phrase here.");
  return selectedPhrase(root, cursorAt(parent.start));
}

/** Puts the sisters under a phrase. One that stands for an `original` has its offsets, by which `reprint` knows it. */
export function wrap({ parent, from, to }: Sisters, label: string, original?: Phrase): Phrase {
  const children = parent.children.slice(from, to);
  const phrase = original ? { ...original, label, children } : newPhrase(label, children);
  parent.children.splice(from, to - from, phrase);
  return phrase;
}
