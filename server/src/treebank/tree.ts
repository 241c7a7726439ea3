// A tree as it stands in a file: nodes with their offsets, the problems met in reading it, and edits to its text.
// For the view that models and scores have, over word positions, see sentence.ts.
import type { Dialect } from "./dialects/dialect";

/** A half-open stretch: of UTF-16 offsets in text, or of word positions in a sentence. */
export interface Span {
  start: number;
  end: number;
}

/** The offset of something that is not in the text: a node that an edit made, or the wrapper of a bare tree. */
export const NOWHERE = -1;

/** The label of a bracket whose category is not decided. */
export const UNDECIDED = "?";

export interface Phrase extends Span {
  kind: "phrase";
  label: string;
  labelStart: number;
  children: Node[];
}

/** A word, an empty element, or a note (an ID, a CODE, metadata, a comment). A bare leaf has the label "". */
export interface Leaf extends Span {
  kind: "word" | "empty" | "note";
  label: string;
  labelStart: number;
  /** As written, with its lemma and escapes. */
  text: string;
  textStart: number;
  /** What the dialect writes around the text of an empty element, such as `(META (ALT-ORTHO ` and `))`. */
  enclosure?: [before: string, after: string];
}

export type Node = Phrase | Leaf;

export interface TextEdit extends Span {
  text: string;
}

export type Severity = "error" | "warning" | "hint";

export interface Problem extends Span {
  severity: Severity;
  code: string;
  message: string;
  fix?: { title: string; edits: TextEdit[] };
}

/** One tree as it stands in a file. Offsets count from the tree's own start, so edits elsewhere leave it valid. */
export interface Tree {
  text: string;
  dialect: Dialect;
  /** The wrapper. Where the text has none, its `labelStart` is NOWHERE. */
  root: Phrase;
  problems: Problem[];
}

/** A broken tree was read by guessing: it does not train, and nothing rewrites it. */
export function isBroken(tree: Tree): boolean {
  return tree.problems.some((problem) => problem.severity === "error");
}

/** The wrapper is the outer bracket around a sentence and its ID: unlabelled, or `TOP`, `ROOT` and the like. */
export function hasWrapper(root: Phrase): boolean {
  return root.labelStart !== NOWHERE;
}

/** The outermost node that is written: the root, unless that only stands in for a missing wrapper around one node. */
export function outermostOf(root: Phrase): Node {
  return hasWrapper(root) || root.children.length !== 1 ? root : root.children[0];
}

/** A bare leaf has no bracket and no tag of its own, as "hen" in `(NP a hen)`. */
export function isBareLeaf(node: Node): node is Leaf & { label: "" } {
  return node.kind !== "phrase" && node.label === "";
}

export function newPhrase(label: string, children: Node[]): Phrase {
  return { kind: "phrase", label, children, start: NOWHERE, end: NOWHERE, labelStart: 0 };
}

export function newLeaf(kind: Leaf["kind"], label: string, text: string): Leaf {
  return { kind, label, text, start: NOWHERE, end: NOWHERE, labelStart: 0, textStart: 0 };
}

/** With copies of all below it. */
export function copyOf<Kind extends Node>(node: Kind): Kind {
  return node.kind === "phrase" ? { ...node, children: node.children.map(copyOf) } : { ...node };
}

/** The node and all below it, parents first. */
export function nodesOf(node: Node, into: Node[] = []): Node[] {
  into.push(node);
  if (node.kind === "phrase") for (const child of node.children) nodesOf(child, into);
  return into;
}

export function wordsOf(node: Node, into: Leaf[] = []): Leaf[] {
  if (node.kind === "phrase") for (const child of node.children) wordsOf(child, into);
  else if (node.kind === "word") into.push(node);
  return into;
}

/** From the wrapper down to the innermost node at the offset. Between two nodes, the later one wins. */
export function pathAt(root: Phrase, offset: number): Node[] {
  const holdsOffset = ({ start, end, label }: Node): boolean =>
    start <= offset && (offset < end || (offset === end && label === ""));
  const path: Node[] = [];
  let node: Node | undefined = root;
  while (node) {
    path.push(node);
    node = node.kind === "phrase" ? node.children.findLast(holdsOffset) : undefined;
  }
  return path;
}

/** From `root` down to `target`, or empty if it is not there. */
export function pathTo(root: Node, target: Node): Node[] {
  if (root === target) return [root];
  if (root.kind !== "phrase") return [];
  for (const child of root.children) {
    const path = pathTo(child, target);
    if (path.length > 0) return [root, ...path];
  }
  return [];
}

/** The node must be below `root`. */
export function parentOf(root: Phrase, node: Node): Phrase {
  return pathTo(root, node).at(-2) as Phrase;
}

/** Puts any number of nodes in the place of one that is below `root`. */
export function replaceNode(root: Phrase, node: Node, replacements: Node[]): void {
  const { children } = parentOf(root, node);
  children.splice(children.indexOf(node), 1, ...replacements);
}

/** Where a mark on the node goes: its opening bracket and label, or a bare word itself. */
export function headingOf(node: Node): Span {
  if (isBareLeaf(node)) return { start: node.start, end: node.end };
  return { start: node.start, end: Math.max(node.start + 1, node.labelStart + node.label.length) };
}

/** What stands for a node when it is pointed at: a phrase's opening label, or a leaf whole. */
export function markedSpanOf(node: Node): Span {
  return node.kind === "phrase" ? headingOf(node) : { start: node.start, end: node.end };
}

/** A tree with words, or a failed parse such as `(())`, holds a sentence's place. One with only notes does not. */
export function standsForSentence({ root }: Tree): boolean {
  return wordsOf(root).length > 0 || nodesOf(root).every(({ kind }) => kind === "phrase");
}

/** A tree apart from its text, as an edit or a model leaves it. */
export type Brackets = Pick<Tree, "root" | "dialect">;
