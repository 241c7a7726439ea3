import type { Derivation } from "../../grammar/derivation";
import { type Analysis, MAX_WORDS, type Model, refuseIfTooLong } from "../../grammar/model";
import type { Sentence } from "../../treebank/sentence";
import { fixedBrackets, overruled } from "./constraints";
import type { GrammarParameters } from "./grammar";
import { type Attempt, type Supertag, TigParser, underived } from "./parser";
import { Supertagger, type SupertaggerParameters } from "./supertagger";

export interface ExtractedParameters {
  grammar: GrammarParameters;
  supertagger: SupertaggerParameters;
}

/** Each wider than the last, and tried in turn until there is a parse. */
const DEFAULT_ATTEMPTS: Attempt[] = [
  { supertags: { width: 5.5, size: 12 }, beam: { width: 7.5, size: 22 } },
  { supertags: { width: 8, size: 25 }, beam: { width: 12, size: 50 } },
  { supertags: { width: 12, size: 50 }, beam: { width: 20, size: 100 } },
];

/** Past this length a sentence gets only the narrower attempts. */
const LONG_SENTENCE = 80;

/** What every model on an extracted grammar does in the same way. */
export abstract class GrammarModel {
  readonly labelled = true;
  readonly doubtsTags = true;
  readonly maxWords = MAX_WORDS;
  readonly tags: string[];
  readonly categories: string[];
  protected readonly parser: TigParser;

  constructor(grammar: GrammarParameters) {
    this.parser = new TigParser(grammar);
    ({ tags: this.tags, categories: this.categories } = this.parser);
  }

  derive(tree: Sentence): Derivation {
    return this.parser.describe(this.parser.extract(tree), tree.tokens);
  }

  coverage(tree: Sentence): { seen: number; unseen: number } {
    return this.parser.coverage(tree);
  }

  without<T>(tree: Sentence, work: () => T): T {
    return this.parser.without(tree, work);
  }
}

export class ExtractedModel extends GrammarModel implements Model {
  private readonly supertagger: Supertagger;

  constructor(
    { grammar, supertagger }: ExtractedParameters,
    private readonly attempts = DEFAULT_ATTEMPTS,
  ) {
    super(grammar);
    this.supertagger = new Supertagger(grammar, supertagger);
  }

  parse(sentence: Sentence): Analysis {
    refuseIfTooLong(this, sentence);
    const supertags = this.supertagger.supertags(sentence.tokens);
    const attempts = sentence.tokens.length > LONG_SENTENCE ? this.attempts.slice(0, 2) : this.attempts;
    const parse = (own: Sentence): Analysis | undefined =>
      this.parser.parseAttempts(own, supertags, attempts, { grammar: 1, supertags: 0 });
    const analysis = parse(sentence);
    if (analysis) return analysis;
    const constrained = fixedBrackets(sentence).length + (sentence.forbidden?.length ?? 0) > 0;
    const free = constrained ? parse({ tokens: sentence.tokens, brackets: [] })?.best : undefined;
    return underived(overruled(free ?? this.inPieces(sentence, supertags), sentence));
  }

  score(tree: Sentence): number {
    return this.parser.grammar.walk(this.parser.extract(tree), tree.tokens);
  }

  /** The last resort: the two halves parsed apart, under the commonest category of a whole sentence. */
  private inPieces({ tokens }: Sentence, supertags: Supertag[][]): Sentence {
    const { templates } = this.parser.grammar.inventory;
    const piece = (start: number, end: number): Sentence => {
      const own = tokens.slice(start, end);
      const best =
        end - start < tokens.length
          ? this.parser.parse({ tokens: own, brackets: [] }, supertags.slice(start, end), this.attempts[0], {
              grammar: 1,
              supertags: 0,
            })?.best
          : undefined;
      if (best)
        return {
          tokens: best.tokens,
          brackets: best.brackets.map((bracket) => ({
            ...bracket,
            start: bracket.start + start,
            end: bracket.end + start,
          })),
        };
      if (end - start === 1)
        return {
          tokens: [{ word: own[0].word, tag: templates[supertags[start][0]?.template ?? 0].tag }],
          brackets: [],
        };
      const [left, right] = [piece(start, (start + end) >> 1), piece((start + end) >> 1, end)];
      return { tokens: [...left.tokens, ...right.tokens], brackets: [...left.brackets, ...right.brackets] };
    };
    const whole = piece(0, tokens.length);
    const label = ["FRAG", "S", "IP"].find((each) => this.categories.includes(each)) ?? this.categories[0];
    return {
      tokens: whole.tokens,
      brackets: label === undefined ? whole.brackets : [{ start: 0, end: tokens.length, label }, ...whole.brackets],
    };
  }
}
