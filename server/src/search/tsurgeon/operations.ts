// Tsurgeon's operations (Levy and Andrew 2006), and what each does to a tree.
import { type Dialect, isNoteLabel } from "../../treebank/dialects/dialect";
import { leafPartsOf } from "../../treebank/dialects/leafText";
import { applyEdits } from "../../treebank/syntax/textEdits";
import { Branch, Impossible, placesOf } from "../editing/branch";
import type { EditableTree } from "../editing/editableTree";

/** A tree as it is written in an operation. A node may have a name for later lines, and one leaf may be the foot. */
export interface Template {
  label: string;
  hasBrackets: boolean;
  name?: string;
  isFoot: boolean;
  children: Template[];
}

/** A named node, or a new tree. */
export type Material = string | Template;

export interface Position {
  /** `$+`, `$-`, or the number of a daughter, which is negative from the right. */
  relation: "$+" | "$-" | number;
  node: string;
}

/** A piece of a new label: text, a group of the expression, a named node's label, or a variable of the pattern. */
export type LabelPiece = string | { group: string } | { node: string } | { variable: string };

/** Without an expression, the pieces are the whole new label. */
export interface NewLabel {
  expression?: RegExp;
  pieces: LabelPiece[];
}

/** The match that is being operated on. */
export interface Surgery {
  tree: EditableTree;
  named: Map<string, Branch>;
  variables: Map<string, string>;
}

export type Operation = (surgery: Surgery) => void;

export function remove(surgery: Surgery, names: string[]): void {
  for (const name of names) nodeNamed(surgery, name).remove();
}

export function prune(surgery: Surgery, names: string[]): void {
  for (const name of names) pruneFrom(nodeNamed(surgery, name));
}

export function coindex(surgery: Surgery, names: string[]): void {
  surgery.tree.coindex(names.map((name) => nodeNamed(surgery, name)));
}

/** As in Tsurgeon, a top node that leaves several daughters behind leaves no tree. */
export function excise(surgery: Surgery, topName: string, bottomName: string): void {
  const top = nodeNamed(surgery, topName);
  const bottom = nodeNamed(surgery, bottomName);
  if (!top.contains(bottom)) throw new Impossible(`${bottom.label} is not under ${top.label}`);
  top.replaceWith(isTop(surgery, top) && bottom.children.length > 1 ? [] : bottom.children);
}

export function relabel(surgery: Surgery, name: string, { expression, pieces }: NewLabel): void {
  const node = nodeNamed(surgery, name);
  const textOf = (piece: LabelPiece, match?: RegExpExecArray): string => {
    if (typeof piece === "string") return piece;
    if ("node" in piece) return nodeNamed(surgery, piece.node).label;
    if ("variable" in piece) return surgery.variables.get(piece.variable) ?? "";
    return match?.groups?.[piece.group] ?? match?.[Number(piece.group)] ?? "";
  };
  const replacementFor = (match?: RegExpExecArray): string => pieces.map((piece) => textOf(piece, match)).join("");
  if (!expression) return node.relabel(keepingLemma(node, replacementFor(), surgery.tree.dialect));
  const edits = Array.from(node.label.matchAll(expression), (match) => ({
    start: match.index,
    end: match.index + match[0].length,
    text: replacementFor(match),
  }));
  node.relabel(applyEdits(node.label, edits));
}

/** A new spelling without a lemma keeps the old one. To give a word its own form is to take the lemma off. */
function keepingLemma({ isWord, label, parent }: Branch, newLabel: string, dialect: Dialect): string {
  if (!isWord || isNoteLabel(parent?.label ?? "") || /^(?:\*|0$)/.test(label) || /^(?:\*|0$)/.test(newLabel))
    return newLabel;
  const { form, lemma } = leafPartsOf(label, dialect);
  if (!lemma || leafPartsOf(newLabel, dialect).lemma || newLabel === label.slice(form.start, form.end)) return newLabel;
  return label.slice(0, form.start) + newLabel + label.slice(form.end);
}

export function insert(surgery: Surgery, material: Material, position: Position): void {
  put(surgery, build(surgery, material), position);
}

export function move(surgery: Surgery, name: string, position: Position): void {
  const node = nodeNamed(surgery, name);
  if (node.contains(nodeNamed(surgery, position.node)))
    throw new Impossible(`${node.label} cannot be moved beside or into itself`);
  node.remove();
  put(surgery, node, position);
}

export function moveprune(surgery: Surgery, name: string, position: Position): void {
  const { parent } = nodeNamed(surgery, name);
  move(surgery, name, position);
  if (parent?.children.length === 0) pruneFrom(parent);
}

export function replace(surgery: Surgery, name: string, materials: Material[]): void {
  const node = nodeNamed(surgery, name);
  if (isTop(surgery, node) && materials.length > 1) throw new Impossible("several trees cannot replace the top node");
  node.replaceWith(materials.map((material) => build(surgery, material)));
}

export function createSubtree(surgery: Surgery, template: Template, fromName: string, toName = fromName): void {
  const from = nodeNamed(surgery, fromName);
  const [first, last] = placesOf(from, nodeNamed(surgery, toName));
  const { top, foot } = buildAuxiliary(surgery, template);
  from.parent?.wrapChildren(first, last, top, foot);
}

/** The node gives way to the auxiliary tree, or stays on as its root (`adjoinH`) or its foot (`adjoinF`). */
export function adjoin(surgery: Surgery, template: Template, name: string, staysAs?: "root" | "foot"): void {
  const node = nodeNamed(surgery, name);
  const { top, foot } = buildAuxiliary(surgery, template);
  if (staysAs === "foot") {
    if (top === foot) return;
    node.replaceWith([top]);
    return foot.replaceWith([node]);
  }
  foot.insert(0, [...node.children]);
  if (staysAs === "root") node.insert(0, [...top.children]);
  else node.replaceWith([top]);
}

function nodeNamed({ named }: Surgery, name: string): Branch {
  const node = named.get(name);
  if (!node) throw new Impossible(`no node is named ${name} in this match. Put "if exists ${name}" first`);
  return node;
}

function isTop({ tree }: Surgery, node: Branch): boolean {
  return node.parent === tree.holder;
}

function build(surgery: Surgery, material: Material, feet: Branch[] = []): Branch {
  if (typeof material === "string") return nodeNamed(surgery, material).copy();
  const children = material.children.map((child) => build(surgery, child, feet));
  const node = new Branch(material.label, material.hasBrackets).insert(0, children);
  if (material.name !== undefined) surgery.named.set(material.name, node);
  if (material.isFoot) feet.push(node);
  return node;
}

function buildAuxiliary(surgery: Surgery, template: Template): { top: Branch; foot: Branch } {
  const feet: Branch[] = [];
  const top = build(surgery, template, feet);
  return { top, foot: feet[0] ?? top };
}

function put(surgery: Surgery, node: Branch, { relation, node: name }: Position): void {
  const landmark = nodeNamed(surgery, name);
  if (typeof relation === "number") {
    const count = landmark.children.length;
    const index = relation < 0 ? count + relation + 1 : Math.max(0, relation - 1);
    if (index < 0 || index > count) throw new Impossible(`${landmark.label} has too few daughters for >${relation}`);
    landmark.insert(index, [node]);
  } else {
    if (isTop(surgery, landmark)) throw new Impossible("the top node cannot have a sister");
    if (!landmark.parent) throw new Impossible(`${landmark.label} is no longer in the tree`);
    landmark.parent.insert(landmark.place + (relation === "$+" ? 0 : 1), [node]);
  }
}

function pruneFrom(node: Branch): void {
  const { parent } = node;
  node.remove();
  if (parent?.children.length === 0) pruneFrom(parent);
}
