// Earley's (1970) algorithm over a lattice, and then a walk down from the goal that keeps only what some complete parse
// uses. These are the first step and the "initialization procedure" of Poller and Becker (1998, "A Simplified Two-Step TAG
// parser"). Their item (i, j, A → α • β) is ours with origin i at state j, but without their node numbers.
import type { Arc, Lattice } from "../../grammar/lattice";
import { SpanIndex } from "../../grammar/spanIndex";
import { addTo, appendTo } from "../../treebank/multimap";

/** Nonterminals are numbers, and words are strings. */
type KernelSymbol = number | string;

export interface ContextFreeRule {
  left: number;
  right: KernelSymbol[];
}

/** For each nonterminal, the spans that it has in some complete derivation, by the `SpanIndex` of the lattice's end. */
export type UsefulSpans = Map<number, Set<number>>;

/** An arc with what its token is in the grammar: its word, or its tag. */
export type TerminalArc = Arc & { terminal: string };

/** Empty if there is no parse. */
export function earley(rules: ContextFreeRule[], goal: number, lattice: Lattice<TerminalArc>): UsefulSpans {
  const chart = new EarleyChart(rules, lattice);
  chart.recognise(goal);
  return chart.usefulSpans(goal);
}

interface DottedRule {
  rule: ContextFreeRule;
  dot: number;
  /** The symbol after the dot, unless the rule is complete. */
  next: KernelSymbol | undefined;
}

/** What the chart has at one state of the lattice. */
interface Column {
  items: Set<number>;
  /** The items that have each nonterminal after their dot. */
  waiting: Map<number, number[]>;
  /** The origins of each nonterminal that is complete here. */
  completed: Map<number, Set<number>>;
  arcsIn: TerminalArc[];
  arcsOut: TerminalArc[];
}

/**
 * An item is the number `dotted rule * stateCount + origin`. A rule's dotted rules are numbered in a row, so adding
 * `stateCount` to an item moves its dot on.
 */
class EarleyChart {
  private readonly dottedRules: DottedRule[] = [];
  /** For each nonterminal, its dotted rules that have the dot at the start. */
  private readonly predictions = new Map<number, number[]>();
  private readonly stateCount: number;
  private readonly columns: Column[];

  constructor(
    rules: ContextFreeRule[],
    private readonly lattice: Lattice<TerminalArc>,
  ) {
    for (const rule of rules) {
      appendTo(this.predictions, rule.left, this.dottedRules.length);
      for (let dot = 0; dot <= rule.right.length; dot++) this.dottedRules.push({ rule, dot, next: rule.right.at(dot) });
    }
    this.stateCount = lattice.end + 1;
    this.columns = Array.from({ length: this.stateCount }, () => ({
      items: new Set(),
      waiting: new Map(),
      completed: new Map(),
      arcsIn: [],
      arcsOut: [],
    }));
    for (const arc of lattice.arcs) {
      this.columns[arc.from].arcsOut.push(arc);
      this.columns[arc.to].arcsIn.push(arc);
    }
  }

  recognise(goal: number): void {
    this.predict(goal, 0);
    this.columns.forEach(({ items }, state) => {
      // Iterating over a set also visits what is added on the way.
      for (const item of items) {
        const { rule, next } = this.dottedRuleOf(item);
        if (next === undefined) this.complete(rule.left, this.originOf(item), state);
        else if (typeof next === "string") this.scan(item, next, state);
        else this.waitFor(item, next, state);
      }
    });
  }

  /** Retraces the dot of each item that a complete parse uses, from right to left. */
  usefulSpans(goal: number): UsefulSpans {
    const { columns, lattice } = this;
    const spanIndex = new SpanIndex(lattice.end);
    const useful: UsefulSpans = new Map();
    const visited = columns.map(() => new Set<number>());
    const agenda: { item: number; state: number }[] = [];
    const visit = (item: number, state: number): void => {
      if (!columns[state].items.has(item) || visited[state].has(item)) return;
      visited[state].add(item);
      agenda.push({ item, state });
    };
    const markUseful = (nonterminal: number, start: number, end: number): void => {
      const isNew = addTo(useful, nonterminal, spanIndex.at(start, end));
      if (!isNew) return;
      for (const first of this.predictionsOf(nonterminal)) {
        const last = first + this.dottedRules[first].rule.right.length;
        visit(this.itemOf(last, start), end);
      }
    };

    if (columns[lattice.end].completed.get(goal)?.has(0)) markUseful(goal, 0, lattice.end);
    for (const { item, state } of agenda) {
      const { rule, dot } = this.dottedRuleOf(item);
      if (dot === 0) continue;
      const passed = rule.right[dot - 1];
      const previous = item - this.stateCount;
      if (typeof passed === "string") {
        for (const arc of columns[state].arcsIn) if (arc.terminal === passed) visit(previous, arc.from);
        continue;
      }
      for (const middle of columns[state].completed.get(passed) ?? []) {
        if (!columns[middle].items.has(previous)) continue;
        visit(previous, middle);
        markUseful(passed, middle, state);
      }
    }
    return useful;
  }

  private predict(nonterminal: number, state: number): void {
    for (const first of this.predictionsOf(nonterminal)) this.columns[state].items.add(this.itemOf(first, state));
  }

  private scan(item: number, word: string, state: number): void {
    for (const arc of this.columns[state].arcsOut) if (arc.terminal === word) this.advance(item, arc.to);
  }

  private waitFor(item: number, nonterminal: number, state: number): void {
    const { waiting, completed } = this.columns[state];
    if (!waiting.has(nonterminal)) this.predict(nonterminal, state);
    appendTo(waiting, nonterminal, item);
    // A nonterminal that covers nothing may have been completed before this item came to wait for it.
    if (completed.get(nonterminal)?.has(state)) this.advance(item, state);
  }

  private complete(nonterminal: number, origin: number, state: number): void {
    const isNew = addTo(this.columns[state].completed, nonterminal, origin);
    if (!isNew) return;
    for (const item of this.columns[origin].waiting.get(nonterminal) ?? []) this.advance(item, state);
  }

  private advance(item: number, state: number): void {
    this.columns[state].items.add(item + this.stateCount);
  }

  private predictionsOf(nonterminal: number): number[] {
    return this.predictions.get(nonterminal) ?? [];
  }

  private itemOf(dottedRule: number, origin: number): number {
    return dottedRule * this.stateCount + origin;
  }

  private dottedRuleOf(item: number): DottedRule {
    return this.dottedRules[Math.floor(item / this.stateCount)];
  }

  private originOf(item: number): number {
    return item % this.stateCount;
  }
}
