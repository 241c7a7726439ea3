// A tree as parallel arrays indexed by node number, which is the form that queries of every language are matched against.
import { type Dialect, WRAPPER_LABELS } from "../treebank/dialects/dialect";

/**
 * A tree as Tregex and CorpusSearch see it: every bracket is a node with its label as written, the wrapper too, and each
 * word is a node under its tag. Nodes are numbered parents first. A bracket with nothing in it is a leaf, as a word is.
 */
export class FlatTree {
  readonly labels: string[];
  /** -1 for the root. */
  readonly parents: number[];
  /** The nodes under node n are n + 1 up to, but not including, `subtreeEnds[n]`. Its next sister, if any, is there. */
  readonly subtreeEnds: number[];
  /** Where each node stands in the tree's text. */
  readonly starts: number[];
  readonly ends: number[];
  /** A faulty tree lacks a word or a label somewhere. In a guessed one the brackets do not balance. */
  soundness: "sound" | "faulty" | "guessed" = "sound";
  /** While the tree is being built, the node that takes the next daughter. */
  innermostOpen = -1;

  /** Whoever gives a `nodeCount` fills the arrays. Otherwise the methods below add the nodes. */
  constructor(
    readonly dialect: Dialect,
    nodeCount = 0,
  ) {
    this.labels = new Array<string>(nodeCount);
    this.parents = new Array<number>(nodeCount);
    this.subtreeEnds = new Array<number>(nodeCount);
    this.starts = new Array<number>(nodeCount);
    this.ends = new Array<number>(nodeCount);
  }

  open(label: string, start: number): void {
    this.addLeaf(label, start, start);
    this.innermostOpen = this.labels.length - 1;
  }

  close(end: number): void {
    const node = this.innermostOpen;
    this.subtreeEnds[node] = this.labels.length;
    this.ends[node] = end;
    this.innermostOpen = this.parents[node];
  }

  addLeaf(label: string, start: number, end: number): void {
    this.labels.push(label);
    this.parents.push(this.innermostOpen);
    this.subtreeEnds.push(this.labels.length);
    this.starts.push(start);
    this.ends.push(end);
  }
}

export function childrenOf({ subtreeEnds: ends }: FlatTree, node: number): number[] {
  const children: number[] = [];
  for (let child = node + 1; child < ends[node]; child = ends[child]) children.push(child);
  return children;
}

export function descendantsOf({ subtreeEnds: ends }: FlatTree, node: number): number[] {
  return nodesBetween(node + 1, ends[node]);
}

export function leavesUnder(tree: FlatTree, node: number): number[] {
  return descendantsOf(tree, node).filter((below) => isLeaf(tree, below));
}

/** The nearest first. */
export function ancestorsOf({ parents }: FlatTree, node: number): number[] {
  const ancestors: number[] = [];
  for (let above = parents[node]; above >= 0; above = parents[above]) ancestors.push(above);
  return ancestors;
}

export function sistersOf(tree: FlatTree, node: number): number[] {
  const parent = tree.parents[node];
  return parent < 0 ? [] : childrenOf(tree, parent).filter((sister) => sister !== node);
}

/** The nearest sister on one side, of the node or of its lowest ancestor that has one, and all down its near edge. */
export function neighboursOf(
  tree: FlatTree,
  node: number,
  side: "before" | "after",
  daughtersOf = (parent: number) => childrenOf(tree, parent),
): number[] {
  const nearest = (nodes: number[]): number | undefined => (side === "after" ? nodes[0] : nodes.at(-1));
  const neighbours: number[] = [];
  for (let above = node; neighbours.length === 0 && above > 0; above = tree.parents[above]) {
    const sisters = daughtersOf(tree.parents[above]).filter((other) =>
      side === "after" ? other > above : other < above,
    );
    for (let edge = nearest(sisters); edge !== undefined; edge = nearest(daughtersOf(edge))) neighbours.push(edge);
  }
  return neighbours;
}

/** From `start` up to, but not including, `end`. */
export function nodesBetween(start: number, end: number): number[] {
  const nodes: number[] = [];
  for (let node = start; node < end; node++) nodes.push(node);
  return nodes;
}

export function isLeaf({ subtreeEnds: ends }: FlatTree, node: number): boolean {
  return ends[node] === node + 1;
}

/** A tag has one daughter, which is a leaf. */
export function isTag({ subtreeEnds: ends }: FlatTree, node: number): boolean {
  return ends[node] === node + 2;
}

export function isPhrase(tree: FlatTree, node: number): boolean {
  return !isLeaf(tree, node) && !isTag(tree, node);
}

/** Whether node 0 is a wrapper, and not a phrase of the sentence. */
export function hasWrapperNode({ labels }: FlatTree): boolean {
  return WRAPPER_LABELS.has(labels[0]);
}

/** A copy under an unlabelled wrapper. Every node's number is one higher there. */
export function wrapped(tree: FlatTree): FlatTree {
  const copy = new FlatTree(tree.dialect);
  copy.open("", tree.starts[0]);
  tree.labels.forEach((label, node) => {
    copy.addLeaf(label, tree.starts[node], tree.ends[node]);
    copy.parents[node + 1] = tree.parents[node] + 1;
    copy.subtreeEnds[node + 1] = tree.subtreeEnds[node] + 1;
  });
  copy.close(tree.ends[0]);
  return copy;
}
