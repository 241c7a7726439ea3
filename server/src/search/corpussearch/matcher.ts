// Joins the matches of a condition's calls, by backtracking. Every match has a boundary, which is that of its first call.
// A later call joins wherever the arguments that it shares with earlier ones stand for the same nodes. One that shares
// none needs the same boundary. The wrapper, as a boundary, yields to any other.
import { anyOf, type Continuation, succeed, type Test } from "../backtracking";
import type { Hit } from "../query";
import { matchesOfCall } from "./calls";
import type { Argument, Call, Condition, NamedCondition } from "./condition";
import { NO_NODE, type SearchedTree, WRAPPER } from "./searchedTree";

/** A compiled test is given the boundary that is wanted, or this. */
const ANY_BOUNDARY = -2;
const UNMENTIONED = -1;

/** A match is given as a hit, whose node is the boundary. */
export class ConditionMatcher {
  // The state of the search under way, which the compiled tests read.
  private tree!: SearchedTree;
  /** That of the part that has just been matched. */
  private boundary = NO_NODE;
  /** For each instance, its node and the position of the last call that had it. */
  private readonly nodes: number[];
  private readonly lastMentions: number[];
  /** For each argument matched so far, the position of the call that had its instance before. */
  private readonly ties: number[] = [];

  private readonly test: Test;

  constructor(readonly source: NamedCondition) {
    this.nodes = new Array<number>(source.instanceCount).fill(NO_NODE);
    this.lastMentions = new Array<number>(source.instanceCount).fill(UNMENTIONED);
    this.test = this.compile(source.condition);
  }

  /** The first match at each boundary that has one, in the order of the tree. */
  firstMatchesIn(tree: SearchedTree): Hit[] {
    if (!this.run(tree, ANY_BOUNDARY, succeed)) return [];
    const matches: Hit[] = [];
    for (const boundary of new Set([WRAPPER, ...tree.boundaries]))
      this.run(tree, boundary, () => this.boundary === boundary && matches.push(this.currentMatch()) > 0);
    return matches;
  }

  /** Whether there is a match with that boundary or the wrapper. */
  holdsAt(tree: SearchedTree, boundary: number): boolean {
    return this.run(tree, boundary, () => this.boundary === boundary || this.boundary === WRAPPER);
  }

  /** In CorpusSearch's order. Of matches that give the same nodes to the names, only the first is kept. */
  allMatchesIn(tree: SearchedTree, names: string[]): Hit[] {
    const matches = new Map<string, Hit>();
    this.run(tree, ANY_BOUNDARY, () => {
      const key = `${this.boundary} ${names.map((name) => this.nodeNamed(name))}`;
      if (!matches.has(key)) matches.set(key, this.currentMatch());
      return false;
    });
    return [...matches.values()];
  }

  private run(tree: SearchedTree, boundary: number, rest: Continuation): boolean {
    this.tree = tree;
    // A search that the watchdog stopped has left its bindings behind.
    this.nodes.fill(NO_NODE);
    this.lastMentions.fill(UNMENTIONED);
    this.ties.length = 0;
    return this.test(boundary, rest);
  }

  private nodeNamed(name: string): number | undefined {
    const instance = this.source.names.get(name)?.find((candidate) => this.nodes[candidate] !== NO_NODE);
    return instance === undefined ? undefined : this.nodes[instance];
  }

  private currentMatch(): Hit {
    const named = new Map<string, number>();
    for (const name of this.source.names.keys()) {
      const node = this.nodeNamed(name);
      if (node !== undefined) named.set(name, node);
    }
    return { node: this.boundary, named };
  }

  private compile(condition: Condition): Test {
    switch (condition.kind) {
      case "call":
        return this.compileCall(condition);
      case "any":
        return anyOf(condition.parts.map((part) => this.compile(part)));
      case "not":
        return this.compileNot(condition.part);
      case "all": {
        const [first, ...others] = condition.parts;
        return others.reduce((left, right) => this.joined(left, firstPositionOf(first), right), this.compile(first));
      }
    }
  }

  private joined(left: Test, leftPosition: number, rightCondition: Condition): Test {
    const right = this.compile(rightCondition);
    const rightPosition = firstPositionOf(rightCondition);
    const isOnTheLeft = (position: number): boolean => position >= leftPosition && position < rightPosition;
    return (wanted, rest) =>
      left(wanted, () => {
        const leftBoundary = this.boundary;
        const tiesBefore = this.ties.length;
        return right(ANY_BOUNDARY, () => {
          const rightBoundary = this.boundary;
          const boundariesAgree = leftBoundary === rightBoundary || [leftBoundary, rightBoundary].includes(WRAPPER);
          if (!boundariesAgree && !this.ties.slice(tiesBefore).some(isOnTheLeft)) return false;
          if (leftBoundary !== WRAPPER) this.boundary = leftBoundary;
          return rest();
        });
      });
  }

  /** Nothing inside a NOT is tied to anything outside, so it has a matcher of its own. */
  private compileNot(condition: Condition): Test {
    const inner = new ConditionMatcher({ ...this.source, condition });
    let known: { tree: SearchedTree; boundaries: number[] } | undefined;
    return (wanted, rest) => {
      const { tree } = this;
      if (known?.tree !== tree) known = { tree, boundaries: tree.boundaries.filter((at) => !inner.holdsAt(tree, at)) };
      return known.boundaries.some((boundary) => {
        this.boundary = boundary;
        return isWanted(boundary, wanted) && rest();
      });
    };
  }

  private compileCall(call: Call): Test {
    const { x, y, position } = call;
    return (wanted, rest) => {
      for (const match of matchesOfCall(this.tree, call)) {
        if (!isWanted(match.boundary, wanted) || !this.mayBe(x, match.x) || (y && !this.mayBe(y, match.y))) continue;
        this.boundary = match.boundary;
        const bindY = y ? (): boolean => this.withInstance(y, match.y, position, rest) : rest;
        if (this.withInstance(x, match.x, position, bindY)) return true;
      }
      return false;
    };
  }

  private mayBe({ instance, rivals }: Argument, node: number): boolean {
    const { nodes } = this;
    if (nodes[instance] !== NO_NODE) return nodes[instance] === node;
    return !rivals.some((rival) => nodes[rival] === node);
  }

  private withInstance({ instance }: Argument, node: number, position: number, rest: Continuation): boolean {
    const { nodes, lastMentions, ties } = this;
    const nodeBefore = nodes[instance];
    const mentionBefore = lastMentions[instance];
    nodes[instance] = node;
    lastMentions[instance] = position;
    ties.push(mentionBefore);
    const result = rest();
    ties.pop();
    nodes[instance] = nodeBefore;
    lastMentions[instance] = mentionBefore;
    return result;
  }
}

function isWanted(boundary: number, wanted: number): boolean {
  return wanted === ANY_BOUNDARY || boundary === wanted || boundary === WRAPPER;
}

function firstPositionOf(condition: Condition): number {
  if (condition.kind === "call") return condition.position;
  return firstPositionOf(condition.kind === "not" ? condition.part : condition.parts[0]);
}
