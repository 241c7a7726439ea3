// The extracted model: a supertagger proposes templates, and the grammar alone scores the trees. Every sentence gets
// a tree, if need be one that the grammar cannot derive.
import { type Model, refuseIfTooLong } from "../../grammar/model";
import type { Sentence, Token } from "../../treebank/sentence";
import { fixedBrackets, imposeAnnotation } from "./constraints";
import type { GrammarParameters } from "./grammar";
import { GrammarModel } from "./grammarModel";
import { type TigAnalysis, underivedAnalysis } from "./parser";
import { type Attempt, GRAMMAR_ONLY } from "./searchSettings";
import { Supertagger, type SupertaggerParameters } from "./supertagger";
import type { Supertag } from "./supertags";

/** What a model file holds. */
export interface ExtractedParameters {
  grammar: GrammarParameters;
  supertagger: SupertaggerParameters;
}

/** Each wider than the last, and tried in turn until there is a parse. Chiang's one beam, 10⁻⁵, is a width of 11.5. */
const DEFAULT_ATTEMPTS: Attempt[] = [
  { supertags: { width: 5.5, size: 12 }, items: { width: 7.5, size: 22 } },
  { supertags: { width: 8, size: 25 }, items: { width: 12, size: 50 } },
  { supertags: { width: 12, size: 50 }, items: { width: 20, size: 100 } },
];

/** Past this length a sentence gets only the first few attempts. */
const LONG_SENTENCE = 80;
const LONG_SENTENCE_ATTEMPTS = 2;

/** A sentence that is parsed in pieces gets the first of these that the grammar has. */
const FALLBACK_CATEGORIES = ["FRAG", "S", "IP"];

export class ExtractedModel extends GrammarModel implements Model {
  /** A generative model counts the same evidence many times over. */
  readonly scoreWeight = 0.5;
  private readonly supertagger: Supertagger;

  constructor(
    { grammar, supertagger }: ExtractedParameters,
    private readonly attempts = DEFAULT_ATTEMPTS,
  ) {
    super(grammar);
    this.supertagger = new Supertagger(grammar, supertagger);
  }

  parse(sentence: Sentence): TigAnalysis {
    refuseIfTooLong(this, sentence);
    const { tokens } = sentence;
    const supertags = this.supertagger.supertags(tokens);
    const attempts = tokens.length > LONG_SENTENCE ? this.attempts.slice(0, LONG_SENTENCE_ATTEMPTS) : this.attempts;
    const search = (given: Sentence): TigAnalysis | undefined =>
      this.parser.parseWidening(given, () => supertags, attempts, GRAMMAR_ONLY);
    const analysis = search(sentence);
    if (analysis) return analysis;

    // Failing that, the words are parsed without the user's brackets, which are then forced into the result.
    const isConstrained = fixedBrackets(sentence).length > 0 || (sentence.forbidden?.length ?? 0) > 0;
    const freeParse = isConstrained ? search({ tokens, brackets: [] })?.best : undefined;
    return underivedAnalysis(imposeAnnotation(freeParse ?? this.parseInPieces(tokens, supertags), sentence));
  }

  score(tree: Sentence): number {
    return this.parser.logProbOf(tree);
  }

  /** The last resort: the sentence is halved until its pieces parse, and they are put under one bracket. */
  private parseInPieces(tokens: Token[], supertags: Supertag[][]): Sentence {
    const { templates } = this.parser.grammar.inventory;
    const label = FALLBACK_CATEGORIES.find((category) => this.categories.includes(category)) ?? this.categories[0];
    const tree: Sentence = { tokens: [], brackets: [] };
    if (label !== undefined) tree.brackets.push({ start: 0, end: tokens.length, label });

    const appendPiece = (start: number, end: number): void => {
      const piece = { tokens: tokens.slice(start, end), brackets: [] };
      // The whole sentence has failed already.
      const isWhole = end - start === tokens.length;
      const parse = isWhole
        ? undefined
        : this.parser.parse(piece, supertags.slice(start, end), this.attempts[0], GRAMMAR_ONLY)?.best;
      if (parse) {
        tree.tokens.push(...parse.tokens);
        for (const bracket of parse.brackets)
          tree.brackets.push({ ...bracket, start: bracket.start + start, end: bracket.end + start });
      } else if (end - start === 1) {
        const likeliestTemplate = templates[supertags[start][0]?.template ?? 0];
        tree.tokens.push({ word: tokens[start].word, tag: likeliestTemplate.tag });
      } else {
        const middle = (start + end) >> 1;
        appendPiece(start, middle);
        appendPiece(middle, end);
      }
    };
    appendPiece(0, tokens.length);
    return tree;
  }
}
