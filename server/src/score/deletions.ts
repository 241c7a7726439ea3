// Which words are left out before brackets are compared.
import type { Token } from "../treebank/sentence";
import type { Conventions } from "./conventions";

/**
 * The tags of punctuation in the historical, Chinese, Japanese, French, German, Dutch, Spanish, Indonesian, Icelandic
 * and Sinica treebanks. Some mean something else in others, so the word must be punctuation too.
 */
const OTHER_PUNCTUATION_TAG =
  /^(?:PU|PUNCT?|PONCT|PONF[PB]|\$[.,]|\$-LRB-|\$\[|let|LET|punct|[Ff][a-z]{1,2}|Z|grm|[A-Z]+CATEGORY)$/;
const QUOTE_WORDS = ["'", '"', "/"];

function isDeleted({ word, tag }: Token, { deleted, deleteBy }: Conventions): boolean {
  if (tag === undefined) return false;
  if (deleted.includes(tag)) return true;
  return deleteBy === "gold tags" && OTHER_PUNCTUATION_TAG.test(tag) && !/[\p{L}\p{N}]/u.test(word);
}

/**
 * Whether each word is kept. A parser may take a closing quote for a possessive, so that by its own tags only one side
 * deletes it. Where the sides then differ in length, EVALB puts such a word back if its tag is a `QUOTE_LABEL`.
 */
export function keptWordsOf(
  gold: Token[],
  test: Token[],
  conventions: Conventions,
): { gold: boolean[]; test: boolean[] } {
  const keptOf = (tokens: Token[]): boolean[] => tokens.map((token) => !isDeleted(token, conventions));
  if (conventions.deleteBy === "gold tags") {
    const keptByGold = keptOf(gold);
    return { gold: keptByGold, test: keptByGold };
  }
  const kept = { gold: keptOf(gold), test: keptOf(test) };
  const countBefore = (side: boolean[], end = side.length): number => side.slice(0, end).filter(Boolean).length;
  if (countBefore(kept.gold) === countBefore(kept.test)) return kept;
  const quotesIn = (tokens: Token[]): number[] =>
    tokens.flatMap(({ word, tag = "" }, position) =>
      conventions.quoteLabels.includes(tag) && QUOTE_WORDS.includes(word) ? position : [],
    );
  const testQuotes = quotesIn(test);
  for (const inGold of quotesIn(gold)) {
    for (const inTest of testQuotes) {
      const isSamePlace = countBefore(kept.gold, inGold) === countBefore(kept.test, inTest);
      if (!isSamePlace || kept.gold[inGold] === kept.test[inTest]) continue;
      kept.gold[inGold] = true;
      kept.test[inTest] = true;
    }
  }
  return kept;
}
