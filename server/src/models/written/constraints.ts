// What a sentence's brackets and tags demand of a derived tree, as checks that the chart can make item by item.
import { SpanIndex } from "../../grammar/spanIndex";
import { type SpanLimits, spanLimits } from "../../grammar/spans";
import { appendTo } from "../../treebank/multimap";
import type { Sentence, Token } from "../../treebank/sentence";
import type { Span } from "../../treebank/tree";
import type { GrammarNode, WrittenGrammar } from "./compiled";

/** A `partial` tree must be found in the derived tree. An `exact` one must be all of it. */
export type BracketMatch = "partial" | "exact";

/** A span, and how many of the labels wanted over it have been met, counting from the lowest. */
export interface LabelledSpan extends Span {
  labelsMet: number;
}

/** What the chart gets in place of a count of labels met, where no derivation through the item can honour the sentence. */
export const VIOLATED = -1;

/**
 * The labels wanted over one span are a unary chain, which the nodes over that span must have in order. A node meets the
 * next label whenever it can, so a derivation has one count at each node, and is in the chart once.
 *
 * An item needs no record of the spans inside it. The chart joins daughters two at a time; if no join crosses a wanted
 * span, then that span is one of the joins or a word, and its chain is checked when it becomes part of something wider.
 */
export class BracketConstraints {
  /** Whether the checks need true spans, which a chart with empty feet lacks. */
  readonly needsSpans: boolean;
  /** One more than the length of the longest chain. */
  readonly stateCount: number;
  private readonly tokens: Token[];
  private readonly spanIndex: SpanIndex;
  /** By span, the lowest label first. */
  private readonly chains = new Map<number, string[]>();
  /** The positions of the words whose tags have to be their preterminals. */
  private readonly preterminalTags = new Set<number>();
  private readonly forbidden: Set<number>;
  private readonly bracketLimits: SpanLimits;
  private readonly chainLimits: SpanLimits;

  /** `terminalOf` gives what a token is in the grammar: its word, or its tag. */
  constructor(
    grammar: WrittenGrammar,
    { tokens, brackets, forbidden = [] }: Sentence,
    terminalOf: (token: Token) => string,
    private readonly match: BracketMatch,
  ) {
    this.tokens = tokens;
    this.spanIndex = new SpanIndex(tokens.length);
    const wanted = brackets.filter(({ label }) => match === "exact" || grammar.categories.has(label));
    tokens.forEach((token, position) => {
      const { tag } = token;
      const terminal = terminalOf(token);
      if (tag === undefined || tag === terminal || !grammar.categories.has(tag)) return;
      if (match === "exact" || grammar.preterminals.get(terminal)?.includes(tag)) this.preterminalTags.add(position);
      else wanted.push({ start: position, end: position + 1, label: tag });
    });
    // A label that every derivation has at its root needs no check, and a TIG can then keep its feet empty.
    const isImplied =
      match === "partial" &&
      tokens.length > 1 &&
      wanted.length === 1 &&
      wanted[0].end - wanted[0].start === tokens.length &&
      grammar.startLabels.every((label) => label === wanted[0].label);
    if (!isImplied)
      for (const bracket of wanted.toReversed()) appendTo(this.chains, this.spanIndex.of(bracket), bracket.label);

    const isProper = ({ start, end }: Span): boolean => end - start > 1 && end - start < tokens.length;
    this.forbidden = new Set(forbidden.filter(isProper).map((span) => this.spanIndex.of(span)));
    this.bracketLimits = spanLimits(tokens.length, brackets);
    this.chainLimits = spanLimits(tokens.length, wanted);
    const chainLengths = Array.from(this.chains.values(), (chain) => chain.length);
    this.stateCount = 1 + Math.max(0, ...chainLengths);
    this.needsSpans = match === "exact" || this.chains.size > 0 || this.forbidden.size > 0 || brackets.some(isProper);
  }

  /** Whether this leaf may be the word at that position. */
  allowsWord({ parent }: GrammarNode, position: number): boolean {
    if (!this.preterminalTags.has(position)) return true;
    return parent?.children.length === 1 && parent.label === this.tokens[position].tag;
  }

  /** Whether a node of the derived tree may have this span. */
  allowsSpan(span: Span): boolean {
    if (!this.needsSpans || span.start === span.end) return true;
    if (this.match === "exact" && span.end - span.start > 1) return this.chains.has(this.spanIndex.of(span));
    return isWithin(this.bracketLimits, span) && !this.forbidden.has(this.spanIndex.of(span));
  }

  labelCount(span: Span): number {
    return this.chains.get(this.spanIndex.of(span))?.length ?? 0;
  }

  isComplete(span: LabelledSpan): boolean {
    return span.labelsMet === this.labelCount(span);
  }

  /** The count once the node is put over its daughters. */
  labelsMetAtNode(node: GrammarNode, daughters: LabelledSpan): number {
    const { start, end, labelsMet } = daughters;
    if (!this.needsSpans || start === end) return labelsMet;
    if (!this.allowsSpan(daughters)) return VIOLATED;
    const { tag } = this.tokens[start];
    if (isPreterminal(node, tag)) {
      if (node.label === tag) return labelsMet;
      if (this.match === "exact") return VIOLATED;
    }
    if (this.chains.get(this.spanIndex.of(daughters))?.[labelsMet] === node.label) return labelsMet + 1;
    return this.match === "exact" ? VIOLATED : labelsMet;
  }

  /** The count once two neighbouring runs of sisters are joined. */
  labelsMetAtJoin(left: LabelledSpan, right: LabelledSpan): number {
    if (this.chains.size === 0) return 0;
    if (left.start === left.end) return right.labelsMet;
    if (right.start === right.end) return left.labelsMet;
    const crosses = !isWithin(this.chainLimits, { start: left.start, end: right.end });
    return crosses || !this.isComplete(left) || !this.isComplete(right) ? VIOLATED : 0;
  }
}

/** A node over nothing but a word is its tag. In a grammar over tags the leaf is the tag, and the node over it a phrase. */
export function isPreterminal({ label, children }: GrammarNode, givenTag: string | undefined): boolean {
  if (children.length !== 1 || children[0].role !== "word") return false;
  return children[0].label !== givenTag || label === givenTag;
}

function isWithin({ furthestEnd, earliestStart }: SpanLimits, { start, end }: Span): boolean {
  return end <= furthestEnd[start] && start >= earliestStart[end];
}
