// The elementary trees that the chart may use for each word of a sentence, with the estimates by which it prunes them.
// Chiang (2000, section 5.2) has no such step; we keep only each word's likeliest supertags.
import { Numbering } from "../../treebank/counting";
import type { Token } from "../../treebank/sentence";
import type { ExtractedGrammar } from "./grammar";
import type { Attempt, ScoreScales } from "./searchSettings";
import type { LexicalisedTree } from "./site";
import { MAX_STEPS } from "./steps";
import type { Supertag } from "./supertags";

/** An elementary tree that one word of the sentence may anchor. Its weights are logs, already scaled. */
export interface Candidate extends LexicalisedTree {
  /** Its number among all the candidates of the sentence. */
  index: number;
  /** Of its word. */
  position: number;
  /** The number of its root label among those of the sentence's candidates. */
  rootIndex: number;
  /**
   * P(template, word). A tree's own probability is only paid when it attaches to another, and until then the beam
   * uses this in its place. It stands for the prior P(η) that Chiang takes from Goodman (1997).
   */
  prior: number;
  /**
   * An optimistic guess at the weight of attaching it at any site, once its root label is chosen. It is no strict
   * bound.
   */
  attachmentEstimate: number;
  /** The supertagger's part in a tree's score. */
  supertagWeight: number;
}

/** A site is taken to make a word at most this many times as likely as its template alone does. */
const MOST_GAIN_FROM_SITE = 5;

/** For each word, its candidates. `supertags` lists each word's, the likeliest first. */
export function candidatesFor(
  grammar: ExtractedGrammar,
  tokens: Token[],
  supertags: Supertag[][],
  { supertags: beam, tagScorer }: Pick<Attempt, "supertags" | "tagScorer">,
  scales: ScoreScales,
): Candidate[][] {
  const rootLabels = new Numbering();
  let candidateCount = 0;
  return supertags.map((ranked, position) => {
    const kept = ranked
      .slice(0, beam.size)
      .filter(({ logProb }) => logProb >= ranked[0].logProb - beam.width)
      .filter(({ template }) => grammar.compiled(template).steps.length <= MAX_STEPS);
    const encodedWord = grammar.encodeWord(tokens[position].word);
    const trees = kept.map(({ template }) => grammar.lexicalise(grammar.compiled(template), encodedWord));
    const wordLogProb = unigramLogProb(grammar, trees);
    return trees.map(({ compiled, word, wordProbability, wordContext, formProbability }, rank): Candidate => {
      const supertagLogProb = kept[rank].logProb;
      const mostProbability = Math.min(1, MOST_GAIN_FROM_SITE * wordProbability) * formProbability;
      return {
        compiled,
        word,
        wordProbability,
        wordContext,
        formProbability,
        index: candidateCount++,
        position,
        rootIndex: rootLabels.add(`${compiled.root}`),
        // P(word) P(template | word): the supertagger knows the latter better than the counts do.
        prior: scales.grammar * (wordLogProb + supertagLogProb),
        attachmentEstimate: scales.grammar * Math.log(mostProbability),
        supertagWeight: scales.supertags * supertagLogProb + (tagScorer?.(position, compiled.template.tag) ?? 0),
      };
    });
  });
}

/** log P(word), as the sum of P(template) P(word | template) over the trees that it may anchor. */
function unigramLogProb({ inventory, tokenCount }: ExtractedGrammar, trees: LexicalisedTree[]): number {
  let expectedCount = 0;
  for (const { compiled, wordProbability, formProbability } of trees)
    expectedCount += inventory.templateCounts[compiled.id] * wordProbability * formProbability;
  return Math.log(expectedCount / tokenCount);
}
