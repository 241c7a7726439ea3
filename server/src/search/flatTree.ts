import { hasWrapper, type Node, type Tree } from "../treebank/tree";

/**
 * A tree as Tregex sees it: labels as written, each word a node under its tag, and the wrapper a node too. Nodes are
 * numbered parents first, so those under node n are n + 1 up to `ends[n]`. Leaves are counted from 0, empty ones included.
 */
export interface FlatTree {
  labels: string[];
  parents: number[];
  ends: number[];
  firstLeaves: number[];
  /** One past each node's last leaf. */
  lastLeaves: number[];
  /** What each node is in the file. A tag and its word have the same one. */
  sources: Node[];
}

const flattened = new WeakMap<Tree, FlatTree>();

export function flatTreeOf(tree: Tree): FlatTree {
  const known = flattened.get(tree);
  if (known) return known;
  const flat: FlatTree = { labels: [], parents: [], ends: [], firstLeaves: [], lastLeaves: [], sources: [] };
  let leaves = 0;
  const add = (source: Node, parent: number, isText: boolean): void => {
    const own = flat.labels.push(isText && source.kind !== "phrase" ? source.text : source.label) - 1;
    flat.parents.push(parent);
    flat.sources.push(source);
    flat.firstLeaves.push(leaves);
    flat.ends.push(0);
    flat.lastLeaves.push(0);
    if (source.kind === "phrase")
      for (const child of source.children) add(child, own, child.kind !== "phrase" && child.label === "");
    else if (isText) leaves++;
    else add(source, own, true);
    flat.ends[own] = flat.labels.length;
    flat.lastLeaves[own] = leaves;
  };
  add(hasWrapper(tree.root) || tree.root.children.length !== 1 ? tree.root : tree.root.children[0], -1, false);
  flattened.set(tree, flat);
  return flat;
}

export function childrenOf({ ends }: FlatTree, node: number): number[] {
  const children: number[] = [];
  for (let child = node + 1; child < ends[node]; child = ends[child]) children.push(child);
  return children;
}

/** Tregex's basic category: a label up to its first annotation character, Keyaki's included. One that starts with such a character runs past its twin. */
export function basicCategoryOf(label: string): string {
  return (
    /^([-=|#^~_[])(?:[^-=|#^~_[]*\1)?[^-=|#^~_[]*|^[^-=|#^~_[]*/.exec(label)?.[0].replace(/(?<=.)[;{].*/, "") ?? label
  );
}
