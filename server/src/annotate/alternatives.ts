// The k best parses of a tree's sentence, under brackets that the annotator pins or forbids, for the panel to offer.
import type { Derivation } from "../grammar/derivation";
import { type Analysis, type Model, type Parse, refuseIfTooLong } from "../grammar/model";
import type { Dialect } from "../treebank/dialects/dialect";
import { fillIn, rebracket } from "../treebank/edit/rebracket";
import { Refusal } from "../treebank/refusal";
import {
  type Bracket,
  contains,
  inTreeOrder,
  isFinished,
  rawSentence,
  sameBracket,
  sameSpan,
  type Sentence,
  sentenceOf,
  sourcedSentenceOf,
  spanOfWord,
  type Token,
  untagged,
} from "../treebank/sentence";
import { type Brackets, type Phrase, type Span, type Tree, UNDECIDED } from "../treebank/tree";
import type { WholeOptions } from "./completing";
import { crossings, differences } from "./conflicts";
import { asUnseen, type Checker } from "./judging";
import { NO_DECISIONS } from "./learning/decision";
import { completes, finishLabelsAndRest } from "./suggestions";
import { PARSES_COMPARED, rivalsOf, type UnsurePlace, withRivals } from "./unsurePlaces";

/** What the annotator has told the parser beyond what is in the file. Spans count words. */
export interface Guidance {
  pinned: Bracket[];
  forbidden: Span[];
  /** Only this constituent is parsed again; everything outside it stays. */
  within?: Span;
  /** Which of the best parse's unsure places take their other reading, from 0. */
  switched?: number[];
}

export interface Alternative {
  parse: Sentence;
  /** Its share of the probability of all the parses that fit the guidance. */
  share: number;
  /** The posterior of each of its brackets. */
  posteriors: number[];
  derivation?: Derivation;
  /** The annotator's tree changed to it, unless that would lose a function tag or an index. */
  root?: Phrase;
  /** The dialect that `root` is in. */
  dialect: Dialect;
  /** Only the best parse of an unfinished tree has any. */
  unsure: UnsurePlace[];
}

export interface Alternatives {
  best: Alternative[];
  /** The posterior of each of the annotator's brackets, with no help from them. */
  posteriors: number[];
}

export interface AlternativeOptions {
  guidance: Guidance;
  count: number;
  whole?: WholeOptions;
}

export function alternativesFor(
  suggester: Checker,
  given: Tree,
  { guidance, count, whole }: AlternativeOptions,
): Alternatives {
  const written = sentenceOf(given);
  refuseIfTooLong(suggester.model, written);
  const isDraft = !isFinished(written);
  const tree = isDraft ? withoutForbidden(given, guidance.forbidden) : given;
  const annotated = sentenceOf(tree);
  const posteriorsOf = (brackets: Bracket[], analysis: Analysis): number[] =>
    brackets.map((bracket) => {
      const hasLabel = suggester.model.labelled && bracket.label !== UNDECIDED;
      return analysis.posterior(bracket, hasLabel ? bracket.label : undefined);
    });
  // A finished tree is set beside the reading that its flags rest on. An unfinished one gets the best that there is.
  return asUnseen(isDraft ? { model: suggester.model, decisions: NO_DECISIONS } : suggester, annotated, ({ model }) => {
    const tokens = model.doubtsTags && !isDraft ? untagged(annotated.tokens) : annotated.tokens;
    const posteriors = posteriorsOf(written.brackets, model.parse(rawSentence(tokens)));
    const kept = keptBrackets(isDraft ? annotated : rawSentence(tokens), annotated, guidance.within);
    const analysis = model.parse(constrainedSentence(annotated, tokens, kept, guidance));
    const alternativeOf = (parse: Parse, settled?: Bracket[]): Alternative => {
      const root = isDraft && !guidance.within ? fillIn(tree, parse) : changedTo(tree, annotated, parse, model);
      // A finished tree keeps the empty elements that it has; a new one gets the model's.
      const changed = root && finishLabelsAndRest(suggester, tree, root, isDraft ? whole : undefined, settled);
      return {
        parse: {
          tokens: parse.tokens,
          brackets: changed && completes(suggester) ? withFunctionsOf(changed, parse) : parse.brackets,
        },
        // Where both probabilities are 0, the share is 0 and not NaN.
        share: Math.exp(parse.logProb - analysis.logProb) || 0,
        posteriors: posteriorsOf(parse.brackets, analysis),
        derivation: parse.derivation,
        root,
        dialect: changed?.dialect ?? tree.dialect,
        unsure: [],
      };
    };
    const marksPlaces = isDraft && model.labelled;
    const parses = analysis.kBest(marksPlaces ? Math.max(count, PARSES_COMPARED) : count);
    const best = parses.slice(0, count).map((parse) => alternativeOf(parse));
    const { root, dialect } = best.at(0) ?? {};
    if (marksPlaces && root && dialect) {
      const rivals = rivalsOf(suggester, tree, parses, { root, dialect });
      const taken = rivals.filter((_, index) => guidance.switched?.includes(index));
      // A marked phrase keeps its function tags when only the other place is switched.
      const settled = rivals.flatMap((rival) => rival.relabelling?.[taken.includes(rival) ? "to" : "from"] ?? []);
      if (taken.length > 0)
        best[0] = alternativeOf({ ...withRivals(parses[0], taken), logProb: parses[0].logProb }, settled);
      best[0].unsure = rivals.map((rival) => (taken.includes(rival) ? rival.wayBack : rival.place));
    }
    return { best: best.filter((alternative) => obeys(alternative, guidance)), posteriors };
  });
}

/** A draft's own brackets bind the parser, so those that the annotator forbids must go first. */
function withoutForbidden(tree: Tree, forbidden: Span[]): Tree {
  const { brackets } = sentenceOf(tree);
  const remove = [...brackets.keys()].filter((index) => forbidden.some((span) => sameSpan(span, brackets[index])));
  if (remove.length === 0) return tree;
  const root = rebracket(tree, { remove, add: [], retag: [] });
  if (!root)
    throw new Refusal("Your own bracket there has a function tag or an index. Remove it to forbid the phrase.");
  return { ...tree, root };
}

/** Where nothing fits, a model may fall back on a tree that ignores its constraints. */
function obeys({ parse, root, dialect }: Alternative, { pinned, forbidden }: Guidance): boolean {
  const { brackets } = root ? sourcedSentenceOf({ root, dialect }).sentence : parse;
  const isPhrase = (span: Span): boolean => brackets.some((bracket) => sameSpan(bracket, span));
  return pinned.every(isPhrase) && !forbidden.some(isPhrase);
}

/** The parse's brackets with the function tags that taking it would give them. */
function withFunctionsOf(tree: Brackets, parse: Sentence): Bracket[] {
  const { brackets } = sourcedSentenceOf(tree).sentence;
  return parse.brackets.map((bracket) => {
    const index = brackets.findIndex((candidate) => sameBracket(candidate, bracket));
    return index < 0 ? bracket : { ...bracket, functions: brackets.splice(index, 1)[0].functions };
  });
}

/** What the parser is given. `freeTokens` are those for the part that is parsed again, and may lack their tags. */
function constrainedSentence(
  annotated: Sentence,
  freeTokens: Token[],
  kept: Bracket[],
  { pinned, forbidden, within }: Guidance,
): Sentence {
  const tokens = within
    ? annotated.tokens.map((token, position) => (contains(within, spanOfWord(position)) ? freeTokens[position] : token))
    : freeTokens;
  const added = pinned.filter((pin) => !kept.some((bracket) => sameBracket(bracket, pin)));
  const isDecidedByPin = (bracket: Bracket): boolean =>
    bracket.label === UNDECIDED && added.some((pin) => sameSpan(pin, bracket));
  const brackets = inTreeOrder([...kept.filter((bracket) => !isDecidedByPin(bracket)), ...added]);
  return { tokens, brackets, forbidden };
}

/** Those of `binding`, unless one constituent alone is parsed again: then all the annotator's outside it. */
function keptBrackets(binding: Sentence, annotated: Sentence, within: Span | undefined): Bracket[] {
  if (!within) return binding.brackets;
  const outside = annotated.brackets.filter((bracket) => !contains(within, bracket));
  return [...outside, { ...within, label: UNDECIDED }];
}

function changedTo(tree: Tree, annotated: Sentence, parse: Sentence, model: Model): Phrase | undefined {
  const changes = model.labelled ? differences(annotated, parse) : crossings(annotated, parse);
  return rebracket(tree, {
    remove: changes.flatMap(({ remove }) => remove),
    add: changes.flatMap(({ add }) => add),
    retag: changes.flatMap(({ retag }) => retag),
  });
}
