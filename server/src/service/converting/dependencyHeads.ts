// The head rules of the CoNLL-U conversion: the models' own, except that punctuation and parentheticals give way.
import type { PhraseAnalyser } from "../../models/extracted/extraction";
import { phraseRulesFor, RuleBasedAnalyser } from "../../models/extracted/headRules";
import type { HeadTable } from "../../treebank/dialects/labels";
import type { Upos } from "../../treebank/dialects/uposTables";
import { cached } from "../../treebank/multimap";
import type { Constituent, Sentence } from "../../treebank/sentence";

/** The models head a parenthetical by its opening bracket, which predicts it well but is nothing to depend on. */
const PARENTHETICAL_HEADS = [
  "left S SINV SQ SBARQ SBAR IP CP FRAG VP NP NML UCP",
  "left PP ADJP QP",
  "right NN NNS NNP NNPS N NPR",
  "right CD NUM JJ",
  "left ADVP",
  "left",
];

/** A phrase takes its head from among the daughters that have a word of its highest rank. */
export const enum HeadRank {
  Punctuation,
  /** A mark that is tagged as a symbol, such as the dash of "3 – 5". */
  Mark,
  Word,
}

/** A bracket is punctuation whatever its tag. Where the tag says nothing, the word's characters decide. */
export function headRankOf(word: string, upos: Upos | undefined): HeadRank {
  if (upos === "PUNCT" || /^[\p{Ps}\p{Pe}]$/u.test(word)) return HeadRank.Punctuation;
  const isMark = /^[\p{P}`]+$/u.test(word) && !/[%‰#§]/.test(word);
  if (isMark && (upos === undefined || upos === "X")) return HeadRank.Punctuation;
  return isMark && upos === "SYM" ? HeadRank.Mark : HeadRank.Word;
}

/** Gives the rules for a sentence, from the rank of each of its words. */
export function dependencyHeads(corpus: Sentence[], overrides: HeadTable = {}): (ranks: HeadRank[]) => PhraseAnalyser {
  const analyser = new RuleBasedAnalyser(phraseRulesFor(corpus, { PRN: PARENTHETICAL_HEADS, ...overrides }));
  return (ranks) => {
    const knownRanks = new Map<Constituent, HeadRank>();
    const rankOf = (phrase: Constituent): HeadRank => {
      return cached(knownRanks, phrase, () => ranks.slice(phrase.start, phrase.end).reduce((a, b) => Math.max(a, b)));
    };
    const candidatesOf = (phrase: Constituent): Constituent[] => {
      const rank = rankOf(phrase);
      const content = phrase.children.filter((child) => rankOf(child) === rank);
      const main = content.filter((child) => child.label !== "PRN");
      return main.length === 0 || Object.hasOwn(overrides, phrase.label) ? content : main;
    };
    return {
      headOf(phrase) {
        const candidates = candidatesOf(phrase);
        const head = candidates[analyser.headOf({ ...phrase, children: candidates })];
        return phrase.children.indexOf(head);
      },
      // An argument can become a foot, and its anchor then governs the phrase.
      isArgument: (parent, head, at) =>
        rankOf(parent.children[at]) === rankOf(parent) && analyser.isArgument(parent, head, at),
      labelOf: (phrase) => analyser.labelOf(phrase),
    };
  };
}
