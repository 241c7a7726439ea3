// Tells English from other languages, by its function words.
import type { Sentence } from "../treebank/sentence";

const CLOSED_CLASS_TAGS = new Set(["DT", "IN", "TO", "CC", "MD", "PRP", "PRP$", "WDT", "WP", "WRB"]);

const FUNCTION_WORDS = new Set(
  `a an the this that these those some any no all each every another both either neither
  of in on at by for with from to into onto as about after before between through during over under against without within
  among across along around near like than since until till upon toward towards behind above below beside beyond per via
  off out up down if whether because while although though unless so and or but nor yet plus
  can could will would shall should may might must ca wo 'll 'd
  i me my you your he him his she her it its we us our they them their one itself himself herself themselves myself
  who whom whose what which when where why how`.split(/\s+/),
);

/** Fewer might be slips or rare words. */
const LEAST_FOREIGN_WORDS = 3;
/** In English, nine in ten of these tokens are on the list. Another language shares a few by chance. */
const LEAST_FOREIGN_SHARE = 0.6;

/** Of the words of English prose, a third or more are on the list, and of its nearest kin's about a tenth. */
const LEAST_ENGLISH_SHARE = 0.2;

export function isEnglish(sentences: Sentence[]): boolean {
  const words = sentences.flatMap(({ tokens }) => tokens.map(({ word }) => word)).filter((word) => /\p{L}/u.test(word));
  return words.filter((word) => FUNCTION_WORDS.has(word.toLowerCase())).length > LEAST_ENGLISH_SHARE * words.length;
}

/** For trees with Penn's labels: the words in closed classes that show them not to be English, or none if they may be. */
export function foreignFunctionWords(sentences: Sentence[]): string[] {
  const words = sentences
    .flatMap(({ tokens }) => tokens.filter(({ tag = "" }) => CLOSED_CLASS_TAGS.has(tag)))
    .map(({ word }) => word.toLowerCase());
  const foreign = words.filter((word) => !FUNCTION_WORDS.has(word));
  const distinct = [...new Set(foreign)];
  return distinct.length >= LEAST_FOREIGN_WORDS && foreign.length > LEAST_FOREIGN_SHARE * words.length ? distinct : [];
}
