// Which of a file's labels are those of phrases and which are tags, from what stands under them.
import { type Dialect, USUAL_PHRASE_LABELS, WRAPPER_LABELS } from "./dialect";
import type { LabelCounts, Uses } from "./labelCounts";
import { categoryOf } from "./labels";

/** Tags that no treebank has as a phrase label. */
const WELL_KNOWN_TAG = /^(?:NNP?S?|NPRS?|NE|PROPN|NOUN|VERB|CD|FW|IN|JJ|RB)$/;
/** A label that is over one word so often, and never over a bracket, is no draft's open phrase. */
const MANY_WORDS = 5;
const ONLY_DAUGHTER = /\(([^\s()]+)\s*\(([^\s()]+)\s+[^\s()]+\s*\)\s*\)/g;

/** Whether the label is a tag that has some words with spaces in them, as in `(NNP Port Ellen)`. */
export function tagsSpacedWords(category: string, uses: Uses, knownPhrases: string[]): boolean {
  const isPhrase = category === "?" || USUAL_PHRASE_LABELS.includes(category) || knownPhrases.includes(category);
  if (isPhrase || uses.overBracket > 0 || uses.overWords === 0) return false;
  return WELL_KNOWN_TAG.test(category) || uses.overWord >= Math.max(MANY_WORDS, uses.overWords);
}

/** The categories for which `(NP mice)` is an open phrase. `known` are those from elsewhere, such as a label set. */
export function phraseLabelsOf(text: string, { uses }: LabelCounts, dialect: Dialect, known: string[]): string[] {
  const labels = new Set([...known, ...USUAL_PHRASE_LABELS]);
  const onlyOverWords: string[] = [];
  for (const [category, own] of uses) {
    const areOneWord =
      dialect.lemmas === "space" || (dialect.words === "spaced" && tagsSpacedWords(category, own, known));
    const asPhrase = own.overBracket + (areOneWord ? 0 : own.overWords);
    const mayBeTag = !labels.has(category) && (own.overBracket === 0 || own.overWords >= MANY_WORDS);
    const asTag = own.overWord + (dialect.lemmas === "space" && mayBeTag ? own.overWords : 0);
    if (asPhrase > 2 * asTag) labels.add(category);
    else if (asPhrase === 0 && asTag > 0) onlyOverWords.push(category);
  }
  // Some tag sets use NP for names, and PP or PRN for pronouns.
  const tags = new Set(onlyOverWords.filter((category) => !labels.has(category)));
  const doubtful = onlyOverWords.filter((category) => labels.has(category) && !known.includes(category));
  let inPlaceOfTags: Set<string> | undefined;
  for (const category of tags.size > 0 ? doubtful : []) {
    const isFrequent = (uses.get(category) as Uses).overWord >= MANY_WORDS;
    if (!isFrequent) inPlaceOfTags ??= labelsInPlaceOf(tags, text);
    if (isFrequent || inPlaceOfTags?.has(category)) labels.delete(category);
  }
  return [...labels].filter((label) => label !== "?" && !WRAPPER_LABELS.has(label)).sort();
}

/** The labels that are alone under a category under which one of the tags is alone elsewhere. */
function labelsInPlaceOf(tags: Set<string>, text: string): Set<string> {
  const pairs = Array.from(text.matchAll(ONLY_DAUGHTER), ([, mother, daughter]) => [mother, daughter].map(categoryOf));
  const mothers = new Set(pairs.filter(([, daughter]) => tags.has(daughter)).map(([mother]) => mother));
  return new Set(pairs.filter(([mother]) => mother !== "?" && mothers.has(mother)).map(([, daughter]) => daughter));
}
