// The CKY chart of the extracted grammar. It grows each elementary tree from its anchor outwards, a step at a time
// (steps.ts), and records every way of building an item in a packed forest, which chartResults.ts reads.
//
// ITEMS. An item is a state (states.ts) over a span. Write [a.n, i, j] for the candidate a, about to take its step n,
// over the words from i to j; and [b.n / a.m, i, j] when b is an auxiliary tree whose host is a.m. A state also has
// its previous modifier and its unary chain, so one such notation may stand for several items.
//
// RULES. Each is a kind of `Edge`. The symbols on the right are those of Chiang (2000), section 2: Pi, Ps, Pa
// and Psa are the probabilities of starting, substituting, adjoining and sister-adjoining at the node η. In Psa, i is
// not a word but the gap between two daughters, and f says whether the modifier is the first there.
//
//   Anchor     a word at i                          gives [a.0, i, i+1]
//   Dependent  [a.n, i, k] and [d.done, k, j]       give  [a.n, i, j] if n is "modify"          Psa(d | η, i, f)
//                (or the mirror image, on the left)       [a.n+1, i, j] if n is "substitute"    Ps(d | η)
//   Foot       [b.n, i, k] and [a.m, k, j]          give  [b.n+1 / a.m, i, j]                   Pa(b | η)
//                if n is "foot" and m is "adjoin", with the same label
//   Unary      [a.n, i, j]                          gives [a.n+1, i, j] if n is "modify"        Psa(STOP | η, i, f)
//                                                                       if n is "adjoin"        Pa(NONE | η)
//                                                                       if n is "close"         any span score
//              [b.n / a.m, i, j], n being "adjoin"  gives [a.m+1, i, j]                         Pa(NONE | η)
//   Start      [a.done, 0, length]                  gives the goal                              Pi(a)
//
// EXAMPLE. His figure 1, "0 John 1 should 2 leave 3 tomorrow 4", with the steps as steps.ts numbers them:
//
//   [leave.0, 2, 3]             Anchor. The other three words start likewise, and the two nouns reach "done".
//   [leave.0, 2, 4]             Dependent: [tomorrow.done, 3, 4] is sister-adjoined to the VP.
//   [leave.3, 2, 4]             Unary, three times: STOP on the right, STOP on the left, close the VP.
//   [should.1, 1, 2]            Unary, from [should.0, 1, 2]: STOP. The foot is next.
//   [should.2 / leave.3, 1, 4]  Foot, from the last two.
//   [leave.4, 1, 4]             Unary, three times: STOP, close the upper VP, NONE. The host goes on.
//   [leave.6, 1, 4]             Unary, twice: STOP on each side under the S.
//   [leave.7, 0, 4]             Dependent: [John.done, 0, 1] is substituted.
//   [leave.done, 0, 4]          Unary, three times: STOP, close the S, NONE. Start then reaches the goal.
//
// The steps have one order, so a derivation is built in exactly one way, and sums over the forest count it once.
//
// PRUNING. An item's figure of merit is its best inside score plus its state's prior. While a cell is being filled,
// an edge is not added if it falls too far below the best so far (`threshold`). When the cell is full, only the items
// within the beam are offered to larger spans (`survivors`). The user's brackets, and a model's own view of which spans
// may be phrases or may grow, rule out some spans and items too.
//
// DEPARTURES. Chiang's parser (section 5.2) is also CKY with a prior-weighted beam. But he treats a foot as empty and
// simulates sister adjunction by adjunction, where our foot takes the host's words and modifiers have a rule of their
// own. His beam is a fixed 10⁻⁵; ours also has a size, and the models widen it when a sentence gets no parse.
import { Forest, ForestSums, NONE } from "../../grammar/forest";
import { SpanIndex } from "../../grammar/spanIndex";
import type { Candidate } from "./candidates";
import type { ChainRequirement, SpanConstraints } from "./constraints";
import type { OperationWeights, WeightedSite } from "./operationWeights";
import type { Beam } from "./searchSettings";
import { type State, States } from "./states";
import { WRAPPER } from "./template";
import type { UnaryChain } from "./unaryChain";

/** The payload of an edge of the forest. Its first tail is the item whose step is taken, whichever side that is on. */
export const enum Edge {
  Anchor,
  Dependent,
  Foot,
  Unary,
  Start,
}

interface Item {
  state: State;
  /** Its node in the forest. */
  node: number;
  /** The log weight of its best derivation. */
  score: number;
  /** Whether the forest has the edge for its unary step. */
  hasUnaryEdge: boolean;
}

/** A span's surviving items, by what they can do next. Each list has the highest figure of merit first. */
interface Cell {
  /** At a "modify" or "substitute" step. */
  seekingLeft: Item[];
  seekingRight: Item[];
  atFoot: Item[];
  atAdjoin: Item[];
  done: Item[];
}

/**
 * Where only some items will be of use, the best so far says less about which to keep, and the margin is this much
 * wider.
 */
const CONSTRAINED_WIDENING = 2;

function figureOfMerit({ score, state }: Item): number {
  return score + state.prior;
}

/** Keeps the best `size` items, the best first. Of equals, the earlier stays ahead. */
function insertByMerit(ranked: Item[], item: Item, size: number): void {
  const merit = figureOfMerit(item);
  let index = ranked.length;
  for (; index > 0 && figureOfMerit(ranked[index - 1]) < merit; index--)
    if (index < size) ranked[index] = ranked[index - 1];
  if (index < size) ranked[index] = item;
}

function closesWrapper({ candidate, step }: State): boolean {
  return candidate.compiled.template.levels[step.level].label === WRAPPER;
}

export class Chart {
  readonly forest = new Forest();
  readonly spans: SpanIndex;
  /** For each node of the forest but the goal, its item's state and span. */
  readonly stateOf: State[] = [];
  readonly spanOf: number[] = [];
  private readonly length: number;
  private readonly states: States;
  private readonly cells: (Cell | undefined)[];

  // These are about the cell that is being filled.
  private span = 0;
  private mayBePhrase = true;
  private mayGrowLeft = true;
  private mayGrowRight = true;
  /** Whether an item that has all its right dependents can be of use. */
  private mayTurnLeft = true;
  private items: Item[] = [];
  /** The best figure of merit so far, less `margin`. */
  private threshold = -Infinity;
  private margin = 0;

  /** `candidates` lists each word's. */
  constructor(
    private readonly candidates: Candidate[][],
    private readonly weights: OperationWeights,
    private readonly constraints: SpanConstraints,
    private readonly beam: Beam,
  ) {
    this.length = candidates.length;
    this.spans = new SpanIndex(this.length);
    this.states = new States(weights.rootCount);
    this.cells = new Array<Cell | undefined>(this.spans.size).fill(undefined);
  }

  /** Returns the sums over the forest, or nothing if the sentence has no parse within the beam. */
  fill(): ForestSums | undefined {
    const { length, spans, forest } = this;
    for (let end = 1; end <= length; end++)
      for (let start = end - 1; start >= 0; start--)
        if (this.constraints.live[spans.at(start, end)]) this.fillCell(start, end);
    const goal = forest.addNode();
    const complete = this.cells[spans.at(0, length)]?.done ?? [];
    for (const { node, state } of complete)
      forest.addEdge(goal, node, NONE, this.weights.startWeight(state.candidate), Edge.Start);
    return complete.length > 0 ? new ForestSums(forest, goal) : undefined;
  }

  private fillCell(start: number, end: number): void {
    const { cells, spans } = this;
    this.mayBePhrase = this.constraints.mayBePhrase(start, end);
    this.mayGrowLeft = this.constraints.mayGrow(start, end, "left");
    this.mayGrowRight = this.constraints.mayGrow(start, end, "right");
    this.mayTurnLeft = this.mayBePhrase || this.mayGrowLeft || end - start === this.length;
    if (!this.mayTurnLeft && !this.mayGrowRight && end - start > 1) return;
    const requirement = this.constraints.requirement(start, end);
    const isConstrained = requirement !== undefined || end - start === this.length;
    this.span = spans.at(start, end);
    this.items = [];
    this.threshold = -Infinity;
    this.margin = isConstrained ? CONSTRAINED_WIDENING * this.beam.width : this.beam.width;

    if (end - start === 1) this.addAnchors(start);
    for (let middle = end - 1; middle > start; middle--) {
      const left = cells[spans.at(start, middle)];
      if (!left) continue;
      const right = cells[spans.at(middle, end)];
      if (!right) continue;
      this.attachDependents(left.seekingRight, right.done);
      if (!this.mayTurnLeft) continue;
      this.attachDependents(right.seekingLeft, left.done);
      this.attachFeet(left.atFoot, right.atAdjoin);
    }
    if (this.items.length === 0) return;
    const promising = this.items.filter((item) => figureOfMerit(item) >= this.threshold);
    for (const item of promising) this.takeUnarySteps(item, start, end);
    cells[this.span] = this.survivors(requirement);
  }

  private addAnchors(position: number): void {
    for (const candidate of this.candidates[position]) {
      const weight = candidate.supertagWeight;
      this.addEdge(Edge.Anchor, this.states.initial(candidate), weight, weight);
    }
  }

  /** Substitution and sister adjunction. An exact weight is costly, so a pair must first pass two cheaper estimates. */
  private attachDependents(heads: Item[], dependents: Item[]): void {
    const { weights } = this;
    for (const dependent of dependents) {
      const { candidate } = dependent.state;
      for (const head of heads) {
        const { state } = head;
        const estimatedMerit = head.score + state.prior + dependent.score + candidate.attachmentEstimate;
        // Heads come best first, so the rest would fail too. The estimate is no strict bound, so this is pruning.
        if (estimatedMerit < this.threshold) break;
        if (state.step.action === "substitute" && state.step.label !== candidate.compiled.root) continue;
        const hostWeight = weights.hostWeight(candidate, state.candidate);
        if (estimatedMerit + hostWeight < this.threshold) continue;
        const site = this.siteOf(state);
        const rootWeight = weights.rootWeight(site, candidate);
        if (estimatedMerit + hostWeight + rootWeight < this.threshold) continue;
        const weight = weights.attachmentWeight(site, candidate, rootWeight);
        const score = head.score + dependent.score + weight;
        if (score + state.prior >= this.threshold)
          this.addEdge(Edge.Dependent, this.states.afterDependent(state, candidate), weight, score, head, dependent);
      }
    }
  }

  /** Adjunction: an auxiliary tree's foot takes the closed node to its right. */
  private attachFeet(auxiliaries: Item[], targets: Item[]): void {
    const { weights } = this;
    for (const auxiliary of auxiliaries) {
      const { candidate, step } = auxiliary.state;
      for (const target of targets) {
        if (step.label !== target.state.step.label) continue;
        const hostWeight = weights.hostWeight(candidate, target.state.candidate);
        const estimatedMerit = auxiliary.score + candidate.attachmentEstimate + figureOfMerit(target) + hostWeight;
        if (estimatedMerit < this.threshold) continue;
        const site = this.siteOf(target.state);
        const weight = weights.attachmentWeight(site, candidate, weights.rootWeight(site, candidate));
        const score = auxiliary.score + target.score + weight;
        // The item will go on as its host does, so it has the host's prior.
        if (score + target.state.prior >= this.threshold) {
          const next = this.states.afterFoot(auxiliary.state, target.state);
          this.addEdge(Edge.Foot, next, weight, score, auxiliary, target);
        }
      }
    }
  }

  /** Follows an item's unary steps, for as long as they lead to a new item or to a better score for an old one. */
  private takeUnarySteps(first: Item, start: number, end: number): void {
    let item = first;
    for (;;) {
      const { state } = item;
      const nextState = this.states.afterUnaryStep(state);
      if (!nextState || !this.mayEnter(nextState)) return;
      const weight =
        state.step.action === "close"
          ? this.closingWeight(state, nextState.chain, start, end)
          : this.weights.stopWeight(this.siteOf(state));
      if (weight === -Infinity) return;
      const next = this.itemOf(nextState);
      if (!item.hasUnaryEdge) this.forest.addEdge(next.node, item.node, NONE, weight, Edge.Unary);
      item.hasUnaryEdge = true;
      if (item.score + weight <= next.score) return;
      next.score = item.score + weight;
      item = next;
    }
  }

  /** Whether a unary step to this state can lead anywhere in the cell that is being filled. */
  private mayEnter(state: State): boolean {
    const { action, side } = state.step;
    if (action === "close") return this.mayBePhrase || closesWrapper(state);
    if (action === "modify") return side === "right" || this.mayTurnLeft;
    if (action === "substitute" || action === "foot") return side === "left" ? this.mayGrowLeft : this.mayGrowRight;
    return true;
  }

  /** A span is scored once for its whole chain, so a longer chain takes back what the shorter one was given. */
  private closingWeight(state: State, longerChain: UnaryChain, start: number, end: number): number {
    const { chain } = state;
    if (closesWrapper(state) && end - start < this.length) return -Infinity;
    const weight = this.constraints.chainWeight(start, end, longerChain);
    if (weight === -Infinity || chain.categories.length === 0) return weight;
    return weight - this.constraints.chainWeight(start, end, chain);
  }

  /** The beam. Items that no larger span could use are dropped first, so that they take no room in it. */
  private survivors(requirement?: ChainRequirement): Cell {
    const cell: Cell = { seekingLeft: [], seekingRight: [], atFoot: [], atAdjoin: [], done: [] };
    const listFor = ({ step: { action, side }, chain }: State): Item[] | undefined => {
      if (action === "close" || (requirement && !requirement(chain))) return undefined;
      if (action === "done") return cell.done;
      if (!(side === "left" ? this.mayGrowLeft : this.mayGrowRight)) return undefined;
      if (action === "adjoin") return cell.atAdjoin;
      if (action === "foot") return cell.atFoot;
      return side === "left" ? cell.seekingLeft : cell.seekingRight;
    };
    const usable: Item[] = [];
    let bestMerit = -Infinity;
    for (const item of this.items) {
      if (figureOfMerit(item) < bestMerit - this.beam.width || !listFor(item.state)) continue;
      bestMerit = Math.max(bestMerit, figureOfMerit(item));
      insertByMerit(usable, item, this.beam.size);
    }
    for (const item of usable) if (figureOfMerit(item) >= bestMerit - this.beam.width) listFor(item.state)?.push(item);
    return cell;
  }

  /** `weight` is the edge's own, and `score` includes its tails'. Anchors set no threshold: the supertagger chose them. */
  private addEdge(edge: Edge, state: State, weight: number, score: number, first?: Item, second?: Item): void {
    const item = this.itemOf(state);
    this.forest.addEdge(item.node, first?.node ?? NONE, second?.node ?? NONE, weight, edge);
    if (score > item.score) item.score = score;
    if (edge !== Edge.Anchor) this.threshold = Math.max(this.threshold, score + state.prior - this.margin);
  }

  /** The state's item in the cell that is being filled, made if need be. */
  private itemOf(state: State): Item {
    if (state.lastSpan !== this.span) {
      state.lastSpan = this.span;
      state.lastItem = this.items.length;
      this.items.push({ state, node: this.forest.addNode(), score: -Infinity, hasUnaryEdge: false });
      this.stateOf.push(state);
      this.spanOf.push(this.span);
    }
    return this.items[state.lastItem];
  }

  private siteOf(state: State): WeightedSite {
    state.site ??= this.weights.siteOf(state.candidate, state.stepIndex, state.previous);
    return state.site;
  }
}
