import { CycleError, Forest, ForestSums, NONE } from "../../grammar/forest";
import type { Arc, Lattice } from "../../grammar/lattice";
import { Refusal } from "../../grammar/model";
import type { Survivors } from "./firstStep";
import type { Grammar, GrammarNode, GrammarTree, Site } from "./grammar";

/**
 * How far a node has got. `Prefix` is its parent's daughters up to itself. `Bottom` is before adjunction and `Top` after.
 * Between them, in a TIG, it has taken a `Left` tree, a `Right` one, or `NoLeft`. A guest is any tree that adjoins at it.
 */
export const enum Stage {
  Prefix,
  Bottom,
  Left,
  Right,
  NoLeft,
  Top,
  LeftGuest,
  RightGuest,
  Guest,
  Count,
}

/** The node covers `start` to `end`, less the stretch under its tree's foot, if that is known (else -1). */
export interface Item {
  id: number;
  node: GrammarNode;
  stage: Stage;
  start: number;
  end: number;
  footStart: number;
  footEnd: number;
}

export interface ChartInput {
  grammar: Grammar;
  probabilities: Float64Array;
  trees: GrammarTree[];
  lattice: Lattice;
  wordOf(arc: Arc): string;
  survivors: Survivors;
  /**
   * A TIG can treat a foot as empty, which makes the chart cubic (Cheng et al. 2005). Otherwise items keep the span under
   * the foot, as Schabes's (1992) do: a TAG needs that, and so does any question about a TIG's true spans.
   */
  feet: "empty" | "spanning";
  /** Whether a node of the derived tree may have this span. */
  allows?(node: GrammarNode, start: number, end: number): boolean;
}

/** About two seconds, and 200 MB. */
const MAX_EDGES = 3_000_000;

const GUESTS: Partial<Record<Site, Stage>> = {
  left: Stage.LeftGuest,
  right: Stage.RightGuest,
  adjoin: Stage.Guest,
  substitute: Stage.Top,
};

/**
 * Bottom-up deduction over elementary trees of any shape; prefixes binarise them. On the spans that survive the first
 * step it is Poller and Becker's second: a finished auxiliary tree is eliminated, and its span handed to the node under
 * its foot. An edge's payload is the index of its probability, -1 for none, or -2 less the index of a word's arc.
 */
export class WrittenChart {
  readonly forest = new Forest();
  /** By their numbers in the forest. */
  readonly items: Item[] = [];
  private readonly known = new Map<number, Map<number, Item>>();
  private readonly meetings = new Map<number, [Item[], Item[]]>();
  private readonly selected: Set<GrammarTree>;
  private readonly size: number;

  constructor(private readonly input: ChartInput) {
    this.selected = new Set(input.trees);
    this.size = input.lattice.end + 1;
  }

  fill(): ForestSums | undefined {
    const { grammar, probabilities, trees, lattice } = this.input;
    for (const { nodes } of trees) for (const node of nodes) this.seed(node);
    // Items are taken in the order in which they were found, so each pair meets once.
    for (const item of this.items) this.extend(item);
    const goal = this.forest.addNode();
    for (const { id, node, stage, start, end } of this.items) {
      const option =
        stage === Stage.Top && !node.parent && start === 0 && end === lattice.end
          ? grammar.start.options.indexOf(node.tree.name.text)
          : -1;
      if (option >= 0 && probabilities[option] > 0)
        this.forest.addEdge(goal, id, NONE, Math.log(probabilities[option]), option);
    }
    try {
      return this.forest.lastEdge[goal] === NONE ? undefined : new ForestSums(this.forest, goal);
    } catch (error) {
      if (!(error instanceof CycleError)) throw error;
      const wordless = trees.filter(({ words }) => words.length === 0).map(({ name }) => name.text);
      throw new Refusal(
        `The grammar gives this sentence infinitely many derivations: trees without words (${wordless.join(", ")}) can repeat without end. Give them a word, or constrain them.`,
      );
    }
  }

  private seed(node: GrammarNode): void {
    const { lattice, wordOf, feet, survivors } = this.input;
    if (node.role === "word")
      lattice.arcs.forEach(
        (arc, at) => wordOf(arc) === node.label && this.add(node, Stage.Top, arc.from, arc.to, undefined, -2 - at),
      );
    for (let start = 0; start < this.size && (node.role === "empty" || node.role === "foot"); start++) {
      if (node.role === "empty" || feet === "empty")
        this.add(node, node.role === "empty" ? Stage.Top : Stage.Bottom, start, start, undefined, -1);
      else
        for (let end = start; end < this.size; end++)
          if (survivors(node, "bottom")?.has(start * this.size + end) ?? true)
            this.add(node, Stage.Bottom, start, end, { footStart: start, footEnd: end }, -1);
    }
  }

  private extend(item: Item): void {
    const { node, stage, start, end } = item;
    const { parent, choices } = node;
    const carry = (to: Stage, parameter: number | undefined, target = node): unknown =>
      parameter !== undefined && this.add(target, to, start, end, item, parameter, item);
    const none = (site: Site): number | undefined =>
      !choices[site]
        ? -1
        : choices[site].options.at(-1) === "none"
          ? choices[site].first + choices[site].options.length - 1
          : undefined;
    const next = parent?.children[parent.children.indexOf(node) + 1];
    if (stage === Stage.Top && !parent) {
      for (const { node: host, site, parameter } of node.tree.uses)
        if (this.selected.has(host.tree)) carry(GUESTS[site] as Stage, parameter, host);
    } else if (stage === Stage.Top) {
      if (parent?.children[0] === node) carry(Stage.Prefix, -1);
      else
        this.meet(node, Stage.Prefix, start, 0, 1, item, (before) =>
          this.add(node, Stage.Prefix, before.start, end, before.footStart >= 0 ? before : item, -1, before, item),
        );
    } else if (stage === Stage.Prefix) {
      if (!next) carry(Stage.Bottom, -1, parent);
      else
        this.meet(next, Stage.Prefix, end, 0, 0, item, (after) =>
          this.add(next, Stage.Prefix, start, after.end, item.footStart >= 0 ? item : after, -1, item, after),
        );
    } else if (stage >= Stage.LeftGuest) {
      const [a, b] =
        this.input.feet === "spanning" ? [item.footStart, item.footEnd] : [stage === Stage.LeftGuest ? end : start, 0];
      this.meet(node, stage, a, b, 0, item, (host) => this.adjoin(item, host));
    } else {
      const obligatory = node.constraint?.kind === "OA";
      if (stage === Stage.Bottom && !obligatory)
        carry(
          choices.left ? Stage.NoLeft : Stage.Top,
          none(choices.left ? "left" : choices.right ? "right" : "adjoin"),
        );
      else if (stage !== Stage.Bottom) carry(Stage.Top, none(stage === Stage.Right ? "left" : "right"));
      for (const site of stage === Stage.Bottom
        ? (["left", "right", "adjoin"] as const)
        : stage === Stage.Left
          ? (["right"] as const)
          : stage === Stage.Right
            ? (["left"] as const)
            : []) {
        const [a, b] = this.input.feet === "spanning" ? [start, end] : [site === "left" ? start : end, 0];
        if (choices[site]) this.meet(node, GUESTS[site] as Stage, a, b, 1, item, (guest) => this.adjoin(guest, item));
      }
    }
  }

  /** The second tree of a simultaneous adjunction pays for the order. */
  private adjoin(guest: Item, host: Item): void {
    const isLeft = guest.stage === Stage.LeftGuest;
    const isSecond = host.stage !== Stage.Bottom;
    const stage = isSecond || guest.stage === Stage.Guest ? Stage.Top : isLeft ? Stage.Left : Stage.Right;
    const order = isSecond ? (host.node.choices.order?.first ?? 0) + +isLeft : -1;
    this.add(
      host.node,
      stage,
      Math.min(guest.start, host.start),
      Math.max(guest.end, host.end),
      host,
      order,
      guest,
      host,
    );
  }

  /** Leaves the item on one side of a meeting place, and joins it with all that are on the other. */
  private meet(
    node: GrammarNode,
    stage: Stage,
    a: number,
    b: number,
    side: 0 | 1,
    item: Item,
    join: (other: Item) => void,
  ): void {
    const key = ((node.id * Stage.Count + stage) * this.size + a) * this.size + b;
    const sides = this.meetings.get(key) ?? (this.meetings.set(key, [[], []]).get(key) as [Item[], Item[]]);
    sides[side].push(item);
    for (const other of sides[1 - side]) join(other);
  }

  private add(
    node: GrammarNode,
    stage: Stage,
    start: number,
    end: number,
    foot: Pick<Item, "footStart" | "footEnd"> | undefined,
    payload: number,
    first?: Item,
    second?: Item,
  ): void {
    const { size, forest, input } = this;
    const weight =
      payload >= 0
        ? Math.log(input.probabilities[payload])
        : payload === -1
          ? 0
          : input.lattice.arcs[-2 - payload].weight;
    if (weight === -Infinity) return;
    const [footStart, footEnd] = [foot?.footStart ?? -1, foot?.footEnd ?? -1];
    const own =
      this.known.get(node.id * Stage.Count + stage) ??
      (this.known.set(node.id * Stage.Count + stage, new Map()).get(node.id * Stage.Count + stage) as Map<
        number,
        Item
      >);
    const key = (((footStart + 1) * (size + 1) + footEnd + 1) * size + start) * size + end;
    let item = own.get(key);
    if (!item) {
      if (!this.isPossible(node, stage, start, end)) return;
      own.set(key, (item = { id: forest.addNode(), node, stage, start, end, footStart, footEnd }));
      this.items.push(item);
    }
    forest.addEdge(item.id, first?.id ?? NONE, second?.id ?? NONE, weight, payload);
    if (forest.edgeCount > MAX_EDGES || this.items.length > MAX_EDGES / 3) {
      throw new Refusal(
        `This sentence is too ambiguous under the grammar: its chart would pass the limit of ${MAX_EDGES / 1e6} million steps. Shorten it, bracket it, or constrain the grammar.`,
      );
    }
  }

  private isPossible(node: GrammarNode, stage: Stage, start: number, end: number): boolean {
    const { feet, survivors, allows } = this.input;
    if (node.role === "word" || node.role === "empty" || (feet === "empty" && node.onSpine)) return true;
    if (stage === Stage.Bottom && allows?.(node, start, end) === false) return false;
    const half = stage === Stage.Bottom ? "bottom" : stage === Stage.Top || stage === Stage.Guest ? "top" : undefined;
    return half === undefined || (survivors(node, half)?.has(start * this.size + end) ?? true);
  }
}
