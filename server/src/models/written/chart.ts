// The chart of a written TIG or TAG: a packed forest of the derivations of a sentence or a lattice, by bottom-up deduction.
//
// It builds the inside probabilities of Schabes (1992, section 3 and appendix A). In his I(pos, η, i, j, k, l), pos is our
// `stage` (t is `Top` and b is `Bottom`), η the `node`, i and l the `start` and `end`, and j and k the `foot`. The forest
// gives the outside probabilities. His trees are binary; ours have any shape, and `Prefix` items binarise them. A TIG's
// further stages are the cases of Cheng et al. (2005, section 5.1).
//
// It stands in for the second step of Poller and Becker (1998), but is not theirs: see firstStep.ts.
import { CycleError, Forest, ForestSums, NONE } from "../../grammar/forest";
import type { Arc, Lattice } from "../../grammar/lattice";
import { SpanIndex } from "../../grammar/spanIndex";
import { Refusal } from "../../treebank/refusal";
import type { GrammarNode, GrammarTree, WrittenGrammar, WrittenSite } from "./compiled";
import { type BracketConstraints, type LabelledSpan, VIOLATED } from "./constraints";
import type { TerminalArc } from "./earley";
import type { PossibleSpans } from "./firstStep";

/** How far a node has got. */
export const enum ItemStage {
  /** Its parent's daughters, from the first up to itself. */
  Prefix,
  /** Before adjunction. */
  Bottom,
  /** In a TIG: it has taken a left tree, or a right one, or has declined a left one, and the other site is still open. */
  Left,
  Right,
  NoLeft,
  /** After adjunction. */
  Top,
  /** Not the node itself, but any complete auxiliary tree chosen to adjoin at it: at a TIG's two sites, or a TAG's one. */
  LeftAuxiliary,
  RightAuxiliary,
  Auxiliary,
  Count,
}

/** What an item covers: its span, less the stretch under its tree's foot. */
interface Extent extends LabelledSpan {
  /** Only where feet are spanning. Its `labelsMet` is a guess, which the node that comes under the foot has to bear out. */
  foot: LabelledSpan | undefined;
}

interface Item extends Extent {
  id: number;
  node: GrammarNode;
  stage: ItemStage;
}

export interface ChartInput {
  grammar: WrittenGrammar;
  probabilities: Float64Array;
  /** Those that `selectTrees` chose. */
  trees: GrammarTree[];
  lattice: Lattice<TerminalArc>;
  possibleSpans: PossibleSpans;
  /**
   * A TIG can treat a foot as empty, which makes the chart cubic (Cheng et al., section 4.2). Otherwise items keep the span under
   * the foot, as Schabes's do: a TAG needs that, and so does any question about a TIG's true spans.
   */
  feet: "empty" | "spanning";
  /** A lattice has none. */
  constraints?: BracketConstraints;
}

/** About two seconds, and 200 MB. */
const MAX_EDGES = 3_000_000;
const MAX_ITEMS = MAX_EDGES / 3;

/** An edge's payload is the parameter that it uses, or this if it makes no choice, or for a word `FIRST_ARC - arc`. */
const NO_PARAMETER = -1;
const FIRST_ARC = -2;

/** Trees without words can repeat without end. */
export class InfiniteAmbiguity extends Refusal {}

/** Two items combine where they meet, and each waits there as the first or the second of the pair. */
const FIRST = 0;
const SECOND = 1;

/** The sites at which a node can still take a tree. */
const OPEN_SITES: Partial<Record<ItemStage, WrittenSite[]>> = {
  [ItemStage.Bottom]: ["left", "right", "adjoin"],
  [ItemStage.Left]: ["right"],
  [ItemStage.Right]: ["left"],
};

/** The item that a complete tree gives the node at which it joins. */
const STAGE_AT_SITE: Partial<Record<WrittenSite, ItemStage>> = {
  left: ItemStage.LeftAuxiliary,
  right: ItemStage.RightAuxiliary,
  adjoin: ItemStage.Auxiliary,
  substitute: ItemStage.Top,
};

export class WrittenChart {
  readonly forest = new Forest();
  /** By their numbers in the forest. */
  readonly items: Item[] = [];
  /** By node and stage, and then by extent. */
  private readonly itemsByKey = new Map<number, Map<number, Item>>();
  private readonly meetings = new Map<number, [first: Item[], second: Item[]]>();
  private readonly selected: Set<GrammarTree>;
  private readonly spanIndex: SpanIndex;
  /** How many values `keyOf` can have. */
  private readonly spanKeyCount: number;

  constructor(private readonly input: ChartInput) {
    this.selected = new Set(input.trees);
    this.spanIndex = new SpanIndex(input.lattice.end);
    this.spanKeyCount = (input.constraints?.stateCount ?? 1) * this.spanIndex.size;
  }

  /** Undefined if there is no derivation. */
  fill(): ForestSums | undefined {
    const { trees } = this.input;
    for (const { nodes } of trees) for (const node of nodes) this.seed(node);
    // The list is the agenda too. Items are taken in the order in which they were found, so each pair meets once.
    for (const item of this.items) this.extend(item);
    const goal = this.addGoal();
    if (this.forest.lastEdge[goal] === NONE) return undefined;
    try {
      return new ForestSums(this.forest, goal);
    } catch (error) {
      if (!(error instanceof CycleError)) throw error;
      const wordless = trees.filter(({ words }) => words.length === 0).map(({ name }) => name.text);
      throw new InfiniteAmbiguity(
        `The grammar gives this sentence infinitely many derivations: trees without words (${wordless.join(", ")}) can repeat without end. Give them a word, or constrain them.`,
      );
    }
  }

  /** Undefined if the edge makes no choice. */
  parameterOf(edge: number): number | undefined {
    const payload = this.forest.payload(edge);
    return payload >= 0 ? payload : undefined;
  }

  /** Of an edge that makes a choice. */
  probabilityOf(edge: number): number {
    return this.input.probabilities[this.forest.payload(edge)];
  }

  /** Of an edge that takes a word. */
  arcOf(edge: number): Arc {
    return this.input.lattice.arcs[FIRST_ARC - this.forest.payload(edge)];
  }

  /** The root of any start tree over the whole input. */
  private addGoal(): number {
    const { grammar, probabilities, lattice, constraints } = this.input;
    const goal = this.forest.addNode();
    for (const item of this.items) {
      const { id, node, stage, start, end } = item;
      if (stage !== ItemStage.Top || node.parent || start > 0 || end < lattice.end) continue;
      if (constraints && !constraints.isComplete(item)) continue;
      const option = grammar.start.options.indexOf(node.tree.name.text);
      if (option < 0) continue;
      const parameter = grammar.start.first + option;
      if (probabilities[parameter] > 0) this.forest.addEdge(goal, id, NONE, this.weightOf(parameter), parameter);
    }
    return goal;
  }

  /** The axioms: words, feet and empty leaves. */
  private seed(node: GrammarNode): void {
    const { lattice, feet, constraints } = this.input;
    if (node.role === "word") {
      lattice.arcs.forEach((arc, index) => {
        if (arc.terminal !== node.label || constraints?.allowsWord(node, arc.from) === false) return;
        const extent = { start: arc.from, end: arc.to, labelsMet: 0, foot: undefined };
        this.add(node, ItemStage.Top, extent, FIRST_ARC - index);
      });
    } else if (node.role === "foot" && feet === "spanning") {
      this.seedSpanningFoot(node);
    } else if (node.role === "foot" || node.role === "empty") {
      const stage = node.role === "foot" ? ItemStage.Bottom : ItemStage.Top;
      for (let state = 0; state <= lattice.end; state++)
        this.add(node, stage, { start: state, end: state, labelsMet: 0, foot: undefined }, NO_PARAMETER);
    }
  }

  private seedSpanningFoot(node: GrammarNode): void {
    const { lattice, constraints } = this.input;
    for (let start = 0; start <= lattice.end; start++) {
      for (let end = start; end <= lattice.end; end++) {
        if (!this.isPossible(node, ItemStage.Bottom, start, end)) continue;
        if (constraints?.allowsSpan({ start, end }) === false) continue;
        const labelCount = constraints?.labelCount({ start, end }) ?? 0;
        for (let labelsMet = 0; labelsMet <= labelCount; labelsMet++)
          this.add(node, ItemStage.Bottom, { start, end, labelsMet, foot: { start, end, labelsMet } }, NO_PARAMETER);
      }
    }
  }

  private extend(item: Item): void {
    if (item.stage === ItemStage.Top) this.extendTop(item);
    else if (item.stage === ItemStage.Prefix) this.extendPrefix(item);
    else if (item.stage >= ItemStage.LeftAuxiliary) this.extendAuxiliary(item);
    else this.extendHost(item);
  }

  /** A finished root joins other trees; any other finished node joins its sisters. */
  private extendTop(item: Item): void {
    const { node } = item;
    if (!node.parent) {
      for (const { node: host, site, parameter } of node.tree.attachments)
        if (this.selected.has(host.tree)) this.add(host, STAGE_AT_SITE[site] as ItemStage, item, parameter, item);
    } else if (node.parent.children[0] === node) {
      this.add(node, ItemStage.Prefix, item, NO_PARAMETER, item);
    } else {
      for (const prefix of this.meet(node, ItemStage.Prefix, item.start, SECOND, item)) this.joinSisters(prefix, item);
    }
  }

  /** A prefix waits for the next daughter, and after the last it becomes the parent. */
  private extendPrefix(item: Item): void {
    const { node, start, end, foot } = item;
    const parent = node.parent as GrammarNode;
    const next = parent.children[parent.children.indexOf(node) + 1];
    if (next) {
      for (const sister of this.meet(next, ItemStage.Prefix, end, FIRST, item)) this.joinSisters(item, sister);
    } else {
      const labelsMet = this.input.constraints?.labelsMetAtNode(parent, item) ?? 0;
      this.add(parent, ItemStage.Bottom, { start, end, labelsMet, foot }, NO_PARAMETER, item);
    }
  }

  /** An auxiliary tree meets the hosts that fill its foot or, where feet are empty, that lie beside it. */
  private extendAuxiliary(auxiliary: Item): void {
    const boundary = auxiliary.stage === ItemStage.LeftAuxiliary ? auxiliary.end : auxiliary.start;
    const place = auxiliary.foot ? this.keyOf(auxiliary.foot) : boundary;
    for (const host of this.meet(auxiliary.node, auxiliary.stage, place, FIRST, auxiliary))
      this.adjoin(auxiliary, host);
  }

  /** The node declines an adjunction, or waits for a tree at each site that is still open. */
  private extendHost(host: Item): void {
    const { node, stage } = host;
    const { choices } = node;
    if (stage !== ItemStage.Bottom) {
      this.decline(host, stage === ItemStage.Right ? "left" : "right", ItemStage.Top);
    } else if (node.constraint?.kind !== "OA") {
      if (choices.left) this.decline(host, "left", ItemStage.NoLeft);
      else this.decline(host, choices.right ? "right" : "adjoin", ItemStage.Top);
    }
    for (const site of OPEN_SITES[stage] ?? []) {
      if (!choices[site]) continue;
      const boundary = site === "left" ? host.start : host.end;
      const place = this.input.feet === "spanning" ? this.keyOf(host) : boundary;
      for (const auxiliary of this.meet(node, STAGE_AT_SITE[site] as ItemStage, place, SECOND, host))
        this.adjoin(auxiliary, host);
    }
  }

  /** No adjunction at the site, if that is allowed. It is free where nothing could have adjoined. */
  private decline(host: Item, site: WrittenSite, stage: ItemStage): void {
    const choice = host.node.choices[site];
    if (choice && choice.options.at(-1) !== "none") return;
    const parameter = choice ? choice.first + choice.options.length - 1 : NO_PARAMETER;
    this.add(host.node, stage, host, parameter, host);
  }

  private joinSisters(prefix: Item, sister: Item): void {
    const labelsMet = this.input.constraints?.labelsMetAtJoin(prefix, sister) ?? 0;
    const extent = { start: prefix.start, end: sister.end, labelsMet, foot: prefix.foot ?? sister.foot };
    this.add(sister.node, ItemStage.Prefix, extent, NO_PARAMETER, prefix, sister);
  }

  /** The second tree of a simultaneous adjunction pays for the order. */
  private adjoin(auxiliary: Item, host: Item): void {
    const { node, foot } = host;
    const isLeft = auxiliary.stage === ItemStage.LeftAuxiliary;
    const start = Math.min(auxiliary.start, host.start);
    const end = Math.max(auxiliary.end, host.end);
    const extent = { start, end, labelsMet: auxiliary.labelsMet, foot };
    if (host.stage !== ItemStage.Bottom) {
      // The options are "left" first and then "right" first, and this tree comes second.
      const order = (node.choices.order?.first ?? 0) + (isLeft ? 1 : 0);
      this.add(node, ItemStage.Top, extent, order, auxiliary, host);
    } else if (auxiliary.stage === ItemStage.Auxiliary) {
      this.add(node, ItemStage.Top, extent, NO_PARAMETER, auxiliary, host);
    } else {
      this.add(node, isLeft ? ItemStage.Left : ItemStage.Right, extent, NO_PARAMETER, auxiliary, host);
    }
  }

  /** Leaves the item on one side of a meeting place, which is a position or a span's key, and gives those on the other. */
  private meet(
    node: GrammarNode,
    stage: ItemStage,
    place: number,
    side: typeof FIRST | typeof SECOND,
    item: Item,
  ): Item[] {
    const key = nodeKeyOf(node, stage) * this.spanKeyCount + place;
    let sides = this.meetings.get(key);
    if (!sides) {
      sides = [[], []];
      this.meetings.set(key, sides);
    }
    sides[side].push(item);
    return sides[1 - side];
  }

  private add(node: GrammarNode, stage: ItemStage, extent: Extent, payload: number, first?: Item, second?: Item): void {
    const weight = this.weightOf(payload);
    if (weight === -Infinity || extent.labelsMet === VIOLATED) return;
    const item = this.itemFor(node, stage, extent);
    if (!item) return;
    this.forest.addEdge(item.id, first?.id ?? NONE, second?.id ?? NONE, weight, payload);
    if (this.forest.edgeCount > MAX_EDGES || this.items.length > MAX_ITEMS) {
      throw new Refusal(
        `This sentence is too ambiguous under the grammar: its chart would pass the limit of ${MAX_EDGES / 1e6} million steps. Shorten it, bracket it, or constrain the grammar.`,
      );
    }
  }

  /** The item, made if it is new. There is none where the first step ruled it out. */
  private itemFor(node: GrammarNode, stage: ItemStage, extent: Extent): Item | undefined {
    const { start, end, labelsMet, foot } = extent;
    const nodeKey = nodeKeyOf(node, stage);
    let byExtent = this.itemsByKey.get(nodeKey);
    if (!byExtent) {
      byExtent = new Map();
      this.itemsByKey.set(nodeKey, byExtent);
    }
    const footKey = foot ? this.keyOf(foot) + 1 : 0;
    const key = footKey * this.spanKeyCount + this.keyOf(extent);
    const known = byExtent.get(key);
    if (known || !this.isPossible(node, stage, start, end)) return known;
    const item = { id: this.forest.addNode(), node, stage, start, end, labelsMet, foot };
    byExtent.set(key, item);
    this.items.push(item);
    return item;
  }

  private weightOf(payload: number): number {
    if (payload === NO_PARAMETER) return 0;
    if (payload >= 0) return Math.log(this.input.probabilities[payload]);
    return this.input.lattice.arcs[FIRST_ARC - payload].weight;
  }

  private keyOf({ start, end, labelsMet }: LabelledSpan): number {
    return labelsMet * this.spanIndex.size + this.spanIndex.at(start, end);
  }

  /** Whether the first step allows the item. It knows only true spans, which the spine over an empty foot lacks. */
  private isPossible(node: GrammarNode, stage: ItemStage, start: number, end: number): boolean {
    const { feet, possibleSpans } = this.input;
    if (node.role === "word" || node.role === "empty" || (feet === "empty" && node.onSpine)) return true;
    if (stage !== ItemStage.Bottom && stage !== ItemStage.Top && stage !== ItemStage.Auxiliary) return true;
    const spans = possibleSpans(node, stage === ItemStage.Bottom ? "bottom" : "top");
    return spans?.has(this.spanIndex.at(start, end)) ?? true;
  }
}

function nodeKeyOf(node: GrammarNode, stage: ItemStage): number {
  return node.id * ItemStage.Count + stage;
}
