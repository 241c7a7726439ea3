// Tsurgeon's operations (Levy and Andrew 2006), and what each does to a tree.
import { isNoteLabel } from "../../treebank/dialects/dialect";
import { leafPartsOf } from "../../treebank/dialects/leafText";
import { Branch, Impossible } from "../editing/branch";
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

export type Operation =
  | { name: "delete" | "prune" | "coindex"; nodes: string[] }
  | { name: "excise"; top: string; bottom: string }
  /** Without an expression, the pieces are the whole new label. */
  | { name: "relabel"; node: string; expression?: RegExp; pieces: LabelPiece[] }
  | { name: "insert"; material: Material; position: Position }
  | { name: "move" | "moveprune"; node: string; position: Position }
  | { name: "replace"; node: string; materials: Material[] }
  | { name: "createSubtree"; template: Template; from: string; to: string }
  | { name: "adjoin" | "adjoinH" | "adjoinF"; template: Template; node: string }
  | { name: "if"; node: string; exists: boolean; operations: Operation[] };

/** The operations of one match. */
export class Surgery {
  constructor(
    private readonly tree: EditableTree,
    private readonly named: Map<string, Branch>,
    private readonly variables: Map<string, string>,
  ) {}

  perform(operation: Operation): void {
    switch (operation.name) {
      case "delete":
        return operation.nodes.forEach((name) => this.node(name).remove());
      case "prune":
        return operation.nodes.forEach((name) => prune(this.node(name)));
      case "coindex":
        return this.coindex(operation.nodes.map((name) => this.node(name)));
      case "excise":
        return this.excise(this.node(operation.top), this.node(operation.bottom));
      case "relabel":
        return this.relabel(operation);
      case "insert":
        return this.put(this.build(operation.material), operation.position);
      case "move":
      case "moveprune":
        return this.move(this.node(operation.node), operation.position, operation.name);
      case "replace":
        return this.replace(this.node(operation.node), operation.materials);
      case "createSubtree":
        return this.createSubtree(operation.template, this.node(operation.from), this.node(operation.to));
      case "adjoin":
      case "adjoinH":
      case "adjoinF":
        return this.adjoin(operation.name, operation.template, this.node(operation.node));
      case "if":
        if (this.named.has(operation.node) === operation.exists)
          for (const inner of operation.operations) this.perform(inner);
    }
  }

  private node(name: string): Branch {
    const node = this.named.get(name);
    if (!node) throw new Impossible(`no node is named ${name} in this match. Put "if exists ${name}" first`);
    return node;
  }

  private isTop(node: Branch): boolean {
    return node.parent === this.tree.holder;
  }

  private build(material: Material, feet: Branch[] = []): Branch {
    if (typeof material === "string") return this.node(material).copy();
    const children = material.children.map((child) => this.build(child, feet));
    const node = new Branch(material.label, material.hasBrackets).insert(0, children);
    if (material.name !== undefined) this.named.set(material.name, node);
    if (material.isFoot) feet.push(node);
    return node;
  }

  private buildAuxiliary(template: Template): { top: Branch; foot: Branch } {
    const feet: Branch[] = [];
    const top = this.build(template, feet);
    return { top, foot: feet[0] ?? top };
  }

  private coindex(nodes: Branch[]): void {
    const index = this.tree.unusedIndex();
    for (const node of nodes) node.relabel(`${node.label}-${index}`);
  }

  /** As in Tsurgeon, a top node that leaves several daughters behind leaves no tree. */
  private excise(top: Branch, bottom: Branch): void {
    if (!top.contains(bottom)) throw new Impossible(`${bottom.label} is not under ${top.label}`);
    top.replaceWith(this.isTop(top) && bottom.children.length > 1 ? [] : bottom.children);
  }

  private relabel({ node: name, expression, pieces }: Operation & { name: "relabel" }): void {
    const node = this.node(name);
    const textOf = (piece: LabelPiece, match?: RegExpExecArray): string => {
      if (typeof piece === "string") return piece;
      if ("node" in piece) return this.node(piece.node).label;
      if ("variable" in piece) return this.variables.get(piece.variable) ?? "";
      return match?.groups?.[piece.group] ?? match?.[Number(piece.group)] ?? "";
    };
    const replacementFor = (match?: RegExpExecArray): string => pieces.map((piece) => textOf(piece, match)).join("");
    if (!expression) return node.relabel(this.keepingLemma(node, replacementFor()));
    let label = "";
    let copiedUpTo = 0;
    for (const match of node.label.matchAll(expression)) {
      label += node.label.slice(copiedUpTo, match.index) + replacementFor(match);
      copiedUpTo = match.index + match[0].length;
    }
    node.relabel(label + node.label.slice(copiedUpTo));
  }

  /** A new spelling without a lemma keeps the old one. To give a word its own form is to take the lemma off. */
  private keepingLemma({ isWord, label, parent }: Branch, newLabel: string): string {
    const { dialect } = this.tree;
    if (!isWord || isNoteLabel(parent?.label ?? "") || /^(?:\*|0$)/.test(label) || /^(?:\*|0$)/.test(newLabel))
      return newLabel;
    const { form, lemma } = leafPartsOf(label, dialect);
    if (!lemma || leafPartsOf(newLabel, dialect).lemma || newLabel === label.slice(form.start, form.end))
      return newLabel;
    return label.slice(0, form.start) + newLabel + label.slice(form.end);
  }

  private put(node: Branch, { relation, node: name }: Position): void {
    const landmark = this.node(name);
    if (typeof relation === "number") {
      const count = landmark.children.length;
      const index = relation < 0 ? count + relation + 1 : Math.max(0, relation - 1);
      if (index < 0 || index > count) throw new Impossible(`${landmark.label} has too few daughters for >${relation}`);
      landmark.insert(index, [node]);
    } else {
      if (this.isTop(landmark)) throw new Impossible("the top node cannot have a sister");
      if (!landmark.parent) throw new Impossible(`${landmark.label} is no longer in the tree`);
      landmark.parent.insert(landmark.place + (relation === "$+" ? 0 : 1), [node]);
    }
  }

  private move(node: Branch, position: Position, name: "move" | "moveprune"): void {
    if (node.contains(this.node(position.node)))
      throw new Impossible(`${node.label} cannot be moved beside or into itself`);
    const { parent } = node;
    node.remove();
    this.put(node, position);
    if (name === "moveprune" && parent?.children.length === 0) prune(parent);
  }

  private replace(node: Branch, materials: Material[]): void {
    if (this.isTop(node) && materials.length > 1) throw new Impossible("several trees cannot replace the top node");
    node.replaceWith(materials.map((material) => this.build(material)));
  }

  private createSubtree(template: Template, from: Branch, to: Branch): void {
    if (!from.parent || from.parent !== to.parent)
      throw new Impossible(`${from.label} and ${to.label} are not sisters`);
    const { top, foot } = this.buildAuxiliary(template);
    from.parent.wrapChildren(Math.min(from.place, to.place), Math.max(from.place, to.place), top, foot);
  }

  private adjoin(name: "adjoin" | "adjoinH" | "adjoinF", template: Template, node: Branch): void {
    const { top, foot } = this.buildAuxiliary(template);
    if (name === "adjoinF") {
      if (top === foot) return;
      node.replaceWith([top]);
      return foot.replaceWith([node]);
    }
    foot.insert(0, [...node.children]);
    if (name === "adjoinH") node.insert(0, [...top.children]);
    else node.replaceWith([top]);
  }
}

function prune(node: Branch): void {
  const { parent } = node;
  node.remove();
  if (parent?.children.length === 0) prune(parent);
}
