import { Forest, ForestSums, NONE, type Path } from "../../grammar/forest";
import { adjoin, type Extracted } from "./extraction";
import type { Chain, Slot, State, States } from "./states";

/** What the chart is told about spans, by the user's brackets and by any model of spans. */
export interface Guide {
  /** A byte for each span, at `start * (length + 1) + end`: whether any item may cover it. */
  live: Uint8Array;
  /** The log weight of the phrases over a span, or -Infinity if they are not allowed there. */
  weigh(start: number, end: number, chain: Chain): number;
  /** Whether some bracket must cover the span, and if so whether these phrases will do. */
  requirement(start: number, end: number): ((chain: Chain) => boolean) | undefined;
}

/** An item survives if its figure of merit is within `width` of its cell's best, in logs, and among the `size` best. */
export interface Beam {
  width: number;
  size: number;
}

interface Item {
  state: State;
  node: number;
  /** The log weight of its best derivation. */
  score: number;
  expanded: boolean;
}

/** A cell's surviving items, by what they can do next. */
interface Cell {
  seekingLeft: Item[];
  seekingRight: Item[];
  feet: Item[];
  adjoinable: Item[];
  done: Item[];
}

const enum Edge {
  Anchor,
  Onward,
  Left,
  Right,
  Foot,
  Start,
}

/**
 * A CKY chart for the extracted grammar, built from each anchor outwards (Chiang 2000, section 5.2). Every derivation
 * has exactly one path in its forest.
 */
export class Chart {
  readonly forest = new Forest();
  /** For each node of the forest: its state, and its span at `start * (length + 1) + end`. */
  readonly stateOf: State[] = [];
  readonly spanOf: number[] = [];
  private readonly cells: (Cell | undefined)[];
  private items: Item[] = [];
  private span = 0;
  /** Items with a figure of merit below this are not made. */
  private floor = -Infinity;
  private slack = 0;

  constructor(
    private readonly states: States,
    private readonly slots: Slot[][],
    private readonly guide: Guide,
    private readonly beam: Beam,
  ) {
    this.cells = new Array<Cell | undefined>(guide.live.length).fill(undefined);
  }

  fill(): ForestSums | undefined {
    const { length } = this.slots;
    for (let end = 1; end <= length; end++)
      for (let start = end - 1; start >= 0; start--)
        if (this.guide.live[start * (length + 1) + end]) this.fillCell(start, end);
    const goal = this.forest.addNode();
    for (const { node, state } of this.cells[length]?.done ?? [])
      this.forest.addEdge(goal, node, NONE, this.states.startWeightOf(state.owner), Edge.Start);
    return this.forest.lastEdge[goal] === NONE ? undefined : new ForestSums(this.forest, goal);
  }

  private fillCell(start: number, end: number): void {
    const { states, cells } = this;
    const row = this.slots.length + 1;
    const requirement = this.guide.requirement(start, end);
    const isWhole = end - start === row - 1;
    this.items = [];
    this.span = start * row + end;
    this.floor = -Infinity;
    // Where only some items will be of use, the best so far says little about which to keep.
    this.slack = this.beam.width * (requirement || isWhole ? 2 : 1);
    if (end - start === 1)
      for (const slot of this.slots[start])
        this.add(states.enter(slot, 0, undefined, states.word), slot.bonus, NONE, NONE, slot.bonus, Edge.Anchor);
    for (let middle = end - 1; middle > start; middle--) {
      const left = cells[start * row + middle];
      const right = left && cells[middle * row + end];
      if (!right) continue;
      this.attach(left.seekingRight, right.done, Edge.Right);
      this.attach(right.seekingLeft, left.done, Edge.Left);
      for (const foot of left.feet) {
        for (const site of right.adjoinable) {
          if (foot.state.step.label !== site.state.step.label) continue;
          const weight = states.weightOf(site.state, foot.state.owner);
          const score = foot.score + site.score + weight;
          if (score + site.state.prior >= this.floor)
            this.add(states.adjoining(foot.state, site.state), score, foot.node, site.node, weight, Edge.Foot);
        }
      }
    }
    if (this.items.length === 0) return;
    for (const item of this.items.filter(({ score, state }) => score + state.prior >= this.floor))
      this.advance(item, start, end);
    cells[this.span] = this.survivors(start, end, requirement);
  }

  private attach(heads: Item[], dependents: Item[], edge: Edge): void {
    for (const dependent of dependents) {
      const slot = dependent.state.owner;
      for (const head of heads) {
        const { state } = head;
        const hoped = head.score + state.prior + dependent.score + slot.hope;
        // Heads come best first.
        if (hoped < this.floor) break;
        if (state.step.action === "substitute" && state.step.label !== slot.program.root) continue;
        const rootWeight = this.states.rootWeightOf(state, slot);
        if (hoped + rootWeight < this.floor) continue;
        const weight = this.states.weightOf(state, slot, rootWeight);
        const score = head.score + dependent.score + weight;
        if (score + state.prior >= this.floor)
          this.add(this.states.taking(state, slot), score, head.node, dependent.node, weight, edge);
      }
    }
  }

  private add(state: State, score: number, first: number, second: number, weight: number, edge: Edge): void {
    const item = this.itemOf(state);
    this.forest.addEdge(item.node, first, second, weight, edge);
    if (score > item.score) item.score = score;
    if (edge !== Edge.Anchor) this.floor = Math.max(this.floor, score + state.prior - this.slack);
  }

  private itemOf(state: State): Item {
    if (state.cell !== this.span) {
      state.cell = this.span;
      state.item = this.items.push({ state, node: this.forest.addNode(), score: -Infinity, expanded: false }) - 1;
      this.stateOf.push(state);
      this.spanOf.push(this.span);
    }
    return this.items[state.item];
  }

  /** Takes the steps that need no more words, for as long as they are new or bring a better score. */
  private advance(first: Item, start: number, end: number): void {
    for (let item = first, onward; (onward = this.states.onward(item.state));) {
      let { weight } = onward;
      const { step, chain, owner } = item.state;
      if (step.action === "close") {
        if (owner.program.template.levels[step.level].label === "" && end - start < this.slots.length) return;
        weight = this.guide.weigh(start, end, onward.state.chain);
        if (weight === -Infinity) return;
        if (chain.categories.length > 0) weight -= this.guide.weigh(start, end, chain);
      }
      const next = this.itemOf(onward.state);
      if (!item.expanded) this.forest.addEdge(next.node, item.node, NONE, weight, Edge.Onward);
      item.expanded = true;
      if (item.score + weight <= next.score) return;
      next.score = item.score + weight;
      item = next;
    }
  }

  private survivors(start: number, end: number, requirement?: (chain: Chain) => boolean): Cell {
    const cell: Cell = { seekingLeft: [], seekingRight: [], feet: [], adjoinable: [], done: [] };
    const { length } = this.slots;
    const listOf = ({ step: { action, side }, chain }: State): Item[] | undefined => {
      if (action === "close" || (requirement && !requirement(chain))) return undefined;
      if (action === "done") return cell.done;
      if (side === "left") return start === 0 ? undefined : action === "adjoin" ? cell.adjoinable : cell.seekingLeft;
      return end === length ? undefined : action === "foot" ? cell.feet : cell.seekingRight;
    };
    const merit = ({ score, state }: Item): number => score + state.prior;
    const useful = this.items.filter(({ state }) => listOf(state));
    const least = useful.reduce((best, item) => Math.max(best, merit(item)), -Infinity) - this.beam.width;
    const kept = useful.filter((item) => merit(item) >= least).sort((a, b) => merit(b) - merit(a));
    for (const item of kept.slice(0, this.beam.size)) listOf(item.state)?.push(item);
    return cell;
  }

  /** The derivation that a path of the forest stands for. */
  read(top: Path): Extracted {
    /** The tree whose step it is, and the host that it carries. */
    const build = ({ node, edge, left, right }: Path): { tree: Extracted; host?: Extracted } => {
      const kind: Edge = this.forest.payload(edge);
      if (!left) {
        const {
          position,
          program: { template },
        } = this.stateOf[node].owner;
        return { tree: { anchor: position, template, joined: template.levels.map(() => ({ left: [], right: [] })) } };
      }
      const built = build(left);
      const { step, host } = this.stateOf[left.node];
      if (kind === Edge.Onward && step.action === "adjoin" && host && built.host) return { tree: built.host };
      if (!right) return built;
      const other = build(right);
      if (kind === Edge.Foot) {
        adjoin(built.tree, other.tree, this.stateOf[right.node].step.level);
        return { tree: built.tree, host: other.host ?? other.tree };
      }
      built.tree.joined[step.level][step.side].push({ tree: other.tree, isArgument: step.action === "substitute" });
      return built;
    };
    return build(top).tree;
  }

  /** The posterior of each phrase in the forest: for each span, by category. "" has that of any phrase at all. */
  phrasePosteriors(sums: ForestSums): Map<number, Map<string, number>> {
    const spans = new Map<number, Map<string, number>>();
    for (const node of sums.order) {
      const state: State | undefined = this.stateOf[node];
      const closed = state?.step.action === "close" ? (state.onward?.state.chain.categories ?? []) : [];
      if (closed.length <= (state?.chain.categories.length ?? 0)) continue;
      const labels = spans.get(this.spanOf[node]) ?? new Map<string, number>();
      spans.set(this.spanOf[node], labels);
      const category = closed[closed.length - 1];
      for (const key of [
        ...(closed.length === 1 ? [""] : []),
        ...(closed.indexOf(category) === closed.length - 1 ? [category] : []),
      ])
        labels.set(key, (labels.get(key) ?? 0) + sums.posteriors.nodes[node]);
    }
    return spans;
  }
}
