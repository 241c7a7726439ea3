// A training sentence as the numbers that the network reads and should predict, in arrays that are cheap to send to a
// worker. A finished tree has one right answer for everything. An unfinished one has a set of them, or says nothing.
import { SpanIndex } from "../../grammar/spanIndex";
import type { Bracket, Sentence } from "../../treebank/sentence";
import { constraintsFor, fixedBrackets } from "../extracted/constraints";
import type { NumberedDerivation } from "../extracted/derivationTree";
import { UnaryChain } from "../extracted/unaryChain";
import type { Input } from "./encodedBatch";
import { bracketsBySpan, chainKeyOf, functionSequenceOf, type Vocabulary } from "./vocabulary";

/** A gold class that is negative is not known or has no output in the network, and teaches nothing. */
export interface Example extends Input {
  /** For each word: its tag, and its template's index among that tag's. */
  tags: Int32Array;
  templates: Int32Array;
  /** As in a `NumberedDerivation`. Only a finished tree has them. */
  hosts?: Int32Array;
  /** SPAN_SIZE numbers for each span that has a bracket, at the offsets below. */
  spans: Int32Array;
  /** Set for an unfinished tree, which may have more phrases than `spans` lists. */
  open?: OpenSpans;
}

export interface OpenSpans {
  /** By `SpanIndex`, 1 where a phrase may be added. */
  addable: Uint8Array;
  /** The log probability that the annotator leaves a true phrase without its bracket. */
  omissionScore: number;
  /** For each of `spans`, the chains that agree with its brackets. If any does, or none, this says nothing. */
  chains: (Int32Array | undefined)[];
}

export const SPAN_SIZE = 7;
export const SPAN_START = 0;
export const SPAN_END = 1;
export const SPAN_CHAIN = 2;
/** Two of the span's phrases teach function tags. Each has its category at one of these, and its gold class next. */
export const SPAN_PHRASES = [3, 5];

export const NO_CLASS = -1;

export function exampleOf(vocabulary: Vocabulary, tree: Sentence, derivation: NumberedDerivation): Example {
  const { tagOf, indexInTag } = vocabulary.supertagSet;
  const spans = bracketsBySpan(tree).flatMap((brackets) =>
    spanNumbersOf(vocabulary, brackets, vocabulary.chains.find(chainKeyOf(brackets))),
  );
  return {
    features: vocabulary.featuresOf(tree.tokens),
    tags: derivation.supertags.map((template) => tagOf[template]),
    templates: derivation.supertags.map((template) => indexInTag[template]),
    hosts: derivation.hosts,
    spans: Int32Array.from(spans),
  };
}

/**
 * The trees that agree with an unfinished one are those that the chart would allow. `bracketedShare` is the share of their
 * phrases that the annotator brackets in such trees.
 */
export function unfinishedExampleOf(vocabulary: Vocabulary, sentence: Sentence, bracketedShare: number): Example {
  const { tokens } = sentence;
  const constraints = constraintsFor(sentence, "labels");
  const spanIndex = new SpanIndex(tokens.length);
  const anyPhrase = new UnaryChain(["?"], []);
  const addable = constraints.live.map((isLive, span) =>
    isLive && constraints.chainWeight(spanIndex.startOf(span), spanIndex.endOf(span), anyPhrase) === 0 ? 1 : 0,
  );
  const groups = bracketsBySpan({ tokens, brackets: fixedBrackets(sentence) });
  const chains = groups.map(([{ start, end }]) => {
    addable[spanIndex.at(start, end)] = 0;
    const agrees = constraints.requirement(start, end);
    const agreeing = vocabulary.chainCategories.flatMap((categories, chain) =>
      agrees?.({ categories }) ? [chain] : [],
    );
    const saysNothing = agreeing.length === 0 || agreeing.length === vocabulary.chainCategories.length;
    return saysNothing ? undefined : Int32Array.from(agreeing);
  });
  // A label without function tags may yet be given some.
  const withFunctions = (bracket: Bracket): Bracket =>
    bracket.functions?.length ? bracket : { ...bracket, label: "?" };
  return {
    features: vocabulary.featuresOf(tokens),
    tags: Int32Array.from(tokens, (token) => vocabulary.supertagSet.givenTagOf(token) ?? NO_CLASS),
    templates: new Int32Array(tokens.length).fill(NO_CLASS),
    spans: Int32Array.from(groups.flatMap((brackets) => spanNumbersOf(vocabulary, brackets.map(withFunctions)))),
    open: { addable, omissionScore: Math.log(1 - bracketedShare), chains },
  };
}

export function lengthOf({ tags }: Example): number {
  return tags.length;
}

export function totalLengthOf(examples: Example[]): number {
  return examples.reduce((sum, example) => sum + lengthOf(example), 0);
}

function spanNumbersOf(vocabulary: Vocabulary, brackets: Bracket[], chain = NO_CLASS): number[] {
  const [outermost] = brackets;
  const ofAnotherCategory = brackets.find(({ label }) => label !== outermost.label);
  return [
    outermost.start,
    outermost.end,
    chain,
    ...functionClassOf(vocabulary, outermost),
    ...functionClassOf(vocabulary, ofAnotherCategory),
  ];
}

function functionClassOf(vocabulary: Vocabulary, bracket: Bracket | undefined): [category: number, goldClass: number] {
  const category = bracket && vocabulary.categories.find(bracket.label);
  if (!bracket || category === undefined) return [NO_CLASS, NO_CLASS];
  return [category, vocabulary.functionSequencesOf(category).indexOf(functionSequenceOf(bracket))];
}
