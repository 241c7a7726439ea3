// A tree as a CorpusSearch query sees it: always under a wrapper, with its ignored nodes and its boundaries.
import { indexIn } from "../editing/branch";
import {
  childrenOf,
  type FlatTree,
  hasWrapperNode,
  isLeaf,
  isPhrase,
  isTag,
  leavesUnder,
  nodesBetween,
  wrapped,
} from "../flatTree";
import type { LabelPattern } from "./labelPattern";

/** What the commands before a query say about every tree. */
export interface Scope {
  boundaries: LabelPattern;
  ignoredNodes: LabelPattern;
  ignoredWords: LabelPattern;
}

export interface CallMatch {
  x: number;
  y: number;
  boundary: number;
}

export const WRAPPER = 0;
export const NO_NODE = -1;

export class SearchedTree {
  readonly flat: FlatTree;
  /** How much higher a node's number is here than in the tree that was given, which may have had no wrapper. */
  readonly shift: number;
  readonly root: number;
  /** The matches of each call, by its key. The conditions of a coding query repeat the same calls many times. */
  readonly callMatches = new Map<string, CallMatch[]>();

  constructor(
    given: FlatTree,
    private readonly scope: Scope,
  ) {
    this.shift = hasWrapperNode(given) || given.labels.length === 0 ? 0 : 1;
    this.flat = this.shift === 0 ? given : wrapped(given);
    const { flat } = this;
    const children = childrenOf(flat, WRAPPER);
    this.root = children.find((child) => isPhrase(flat, child) && flat.labels[child] !== "METADATA") ?? children[0];
  }

  get nodes(): number[] {
    return nodesBetween(0, this.flat.labels.length);
  }

  /** An ignored node fits no pattern. */
  fits(pattern: LabelPattern, node: number): boolean {
    return this.isNamedBy(pattern, node) && !this.isIgnored(node);
  }

  nodesFitting(pattern: LabelPattern): number[] {
    const fitting: number[] = [];
    for (let node = 0; node < this.flat.labels.length; node++) if (this.fits(pattern, node)) fitting.push(node);
    return fitting;
  }

  isNamedBy({ fits, hasRoot, hasWrapper }: LabelPattern, node: number): boolean {
    return fits(this.flat.labels[node]) || (hasRoot && node === this.root) || (hasWrapper && node === WRAPPER);
  }

  isIgnored(node: number): boolean {
    const { labels } = this.flat;
    const { fits } = this.scope.ignoredNodes;
    return fits(labels[node]) || (isTag(this.flat, node) && fits(labels[node + 1])) || this.isComment(node);
  }

  /** Those that are not ignored. */
  childrenOf(node: number): number[] {
    return childrenOf(this.flat, node).filter((child) => !this.isIgnored(child));
  }

  wordCountOf(node: number): number {
    const { labels, parents } = this.flat;
    const { fits } = this.scope.ignoredWords;
    const isCounted = (leaf: number): boolean =>
      !fits(labels[leaf]) && !fits(labels[parents[leaf]]) && !this.isComment(leaf);
    return leavesUnder(this.flat, node).filter(isCounted).length;
  }

  indexOf(node: number): number | undefined {
    return indexIn(this.flat.labels[node], isLeaf(this.flat, node));
  }

  get boundaries(): number[] {
    return this.nodes.filter((node) => this.isNamedBy(this.scope.boundaries, node));
  }

  /** The nearest boundary at or above the lowest node over both, or NO_NODE. */
  boundaryOver(node: number, other = node): number {
    const { parents, subtreeEnds } = this.flat;
    let above = node;
    while (other < above || other >= subtreeEnds[above]) above = parents[above];
    while (above !== NO_NODE && !this.isNamedBy(this.scope.boundaries, above)) above = parents[above];
    return above;
  }

  private isComment(node: number): boolean {
    const label = this.flat.labels[node];
    return label.startsWith("/") && /^\/~?\*.*\*~?\/$/s.test(label);
  }
}
