export interface ElementaryNode {
  label: string;
  role: "inner" | "anchor" | "foot" | "substitution";
  children: ElementaryNode[];
}

export interface ElementaryTree {
  name: string;
  kind: "initial" | "auxiliary" | "modifier";
  root: ElementaryNode;
}

export type Operation = "start" | "substitute" | "adjoin" | "adjoin left" | "adjoin right" | "sister-adjoin";

/** One elementary tree of a derivation, how it joined its parent, and the trees that joined it. */
export interface Derivation {
  tree: ElementaryTree;
  /** The position of the anchoring word, or -1 for a tree without one. */
  anchor: number;
  operation: Operation;
  /** The Gorn address in the parent's tree, "ε" for its root. Sister adjunction adds the gap, as in "2, 1". */
  site: string;
  /** Of this operation, given the site. */
  probability: number;
  children: Derivation[];
}

export function elementaryNode(
  label: string,
  role: ElementaryNode["role"],
  children: ElementaryNode[] = [],
): ElementaryNode {
  return { label, role, children };
}

export function gornAddress(path: number[]): string {
  return path.length === 0 ? "ε" : path.join(".");
}

export function markedLabel({ label, role }: ElementaryNode): string {
  return label + (role === "foot" ? "*" : role === "substitution" ? "↓" : "");
}

export function printElementary(node: ElementaryNode): string {
  return node.children.length === 0
    ? markedLabel(node)
    : `(${node.label} ${node.children.map(printElementary).join(" ")})`;
}

/** Every step of a derivation with its parent, parents first. */
export function stepsOf(derivation: Derivation, parent?: Derivation): { step: Derivation; parent?: Derivation }[] {
  return [{ step: derivation, parent }, ...derivation.children.flatMap((child) => stepsOf(child, derivation))];
}
