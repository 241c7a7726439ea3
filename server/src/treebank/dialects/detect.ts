// Guesses a file's dialect from a sample of its trees.
import { type Dialect, type DialectName, dialectNamed, USUAL_PHRASE_LABELS, WRAPPER_LABELS } from "./dialect";
import { detectShape } from "./detectShape";
import { isFlush } from "./flushLines";
import { addTo, countLabels, type LabelCounts } from "./labelCounts";
import { categoryOf, isPunctuationTag } from "./labels";
import { sampleOf } from "./sample";

export interface DialectHints {
  fileName?: string;
  overrides?: Partial<Dialect>;
  /** Categories known from elsewhere, such as the project's label set, to be phrases. */
  phraseLabels?: string[];
}

/** A word beside a bracket, as in `(VP ran (PP` or `) off)`. */
const BARE_WORD = /\)[ \t]+[^ \t\r\n()]+[^()\n]*[()]|\([^ \t\r\n()]+[ \t]+[^ \t\r\n()][^()]*\(/;
/** An empty element without the tag -NONE-, as in `(NP *-1)` or `(SBAR 0 `. */
const UNTAGGED_EMPTY = /\((?:W?H?NP|ADVP|PP)[^ ()]* (?:\*[^ ()]*|0)\)|\(SBAR[^ ()]* 0[ \t\r\n]/;
/** An ID, a clause such as `(IP-MAT`, or an empty element such as `(NP-SBJ *con*)` or `(WNP-1 0)`. */
const HISTORICAL_LABEL = /\(ID |\((IP|CP)-[A-Z]{3}|\(NP[^ ()]* \*(con|exp|arb)\*|\(W(NP|ADVP|ADJP)[^ ()]* 0\)/;
const TAG_WITH_CASE = /\([A-Z]+-[NADG] /;
const KEYAKI_MARK = /;JP\)|\([A-Z]+;\*|\(PU [。、]/;
const KANA = /[\u3040-\u30ff]/;

/** A usual phrase label is taken for a tag only if it tags this many words. */
const MIN_USES_AS_TAG = 5;

export function detectDialect(
  text: string,
  { fileName = "", overrides, phraseLabels = [] }: DialectHints = {},
): Dialect {
  const { name, features, plainSample: sample } = detectShape(sampleOf(text), overrides);
  const counts = countLabels(sample);
  const named = dialectNamed(overrides?.name ?? name ?? guessName(sample, counts, fileName.toLowerCase()));
  const dialect = { ...named, ...features, ...lemmaFeatures(named, counts.leaves) };
  if (isFlush(sample)) dialect.lines = "flush";
  if (isIndentedWithTabs(sample)) dialect.indents = "tabs";
  if (dialect.name === "penn" && hasOnlyUnindexedTraces(sample)) dialect.traces = "unindexed";
  if ((overrides?.lemmas ?? dialect.lemmas) === "space") {
    // `(tag word lemma)` was counted as a phrase of two words.
    for (const [label] of counts.leaves) addTo(counts.asPhrase, categoryOf(label), -1);
  } else if (dialect.words === "plain" && dialect.tags === "present") {
    const spaced = wordsWithSpaces(counts, phraseLabels);
    if (spaced.length > 0) dialect.words = "spaced";
    for (const [label] of spaced) addTo(counts.asPhrase, categoryOf(label), -1);
  }
  dialect.phraseLabels = dialect.labels === "opaque" ? [] : phraseLabelsFrom(counts, phraseLabels);
  return { ...dialect, ...overrides };
}

function guessName(sample: string, { leaves, asPhrase, asTag }: LabelCounts, fileName: string): DialectName {
  if (sample.includes("(-NONE-")) return "penn";
  if (shareOf(leaves, ([label]) => /^[-+]?\d+$/.test(label)) > 0.9) return "sentiment";
  if (hasSpacedLemmas(leaves)) return "lemma";
  if (fileName.endsWith(".prd")) return "skeletal";
  const isHistorical = HISTORICAL_LABEL.test(sample) || (fileName.endsWith(".psd") && !asPhrase.has("VP"));
  if (hasDashedLemmas(leaves) && (isHistorical || TAG_WITH_CASE.test(sample))) return "icepahc";
  if (isHistorical) {
    const isJapanese = KEYAKI_MARK.test(sample) || shareOf(leaves, ([, word]) => KANA.test(word)) > 0.2;
    return isJapanese ? "keyaki" : "historical";
  }
  if (!UNTAGGED_EMPTY.test(sample) || asPhrase.has("?")) return "penn";
  return BARE_WORD.test(sample) && !asTag.has("NN") ? "skeletal" : "historical";
}

/** Only a line that reaches the first tab stop can tell. */
function isIndentedWithTabs(sample: string): boolean {
  if (!sample.includes("\t")) return false;
  return (sample.match(/[\r\n]\t/g)?.length ?? 0) > (sample.match(/[\r\n] {8}/g)?.length ?? 0);
}

function shareOf(leaves: string[][], test: (parts: string[]) => boolean): number {
  return leaves.filter(test).length / Math.max(1, leaves.length);
}

/** Whether most leaves are `(tag word lemma)`. */
function hasSpacedLemmas(leaves: string[][]): boolean {
  const hasTwoParts = (parts: string[]): boolean =>
    parts.length === 3 && !USUAL_PHRASE_LABELS.includes(categoryOf(parts[0]));
  return (
    shareOf(leaves, (parts) => hasTwoParts(parts) || parts[0] === "?") > 0.8 &&
    shareOf(leaves, (parts) => hasTwoParts(parts) && looksLikeLemma(parts[1], parts[2])) > 0.4
  );
}

/** Whether most leaves are `(tag word-lemma)`. */
function hasDashedLemmas(allLeaves: string[][]): boolean {
  // Sentences that are still to be annotated have no lemmas yet.
  const leaves = allLeaves.filter(([label]) => label !== "?");
  const endsInLemma = ([, text]: string[]): boolean => {
    // A hyphenated word has a hyphenated lemma.
    const parts = text.split("-");
    return parts.length > 1 && looksLikeLemma(parts[0], parts[parts.length >> 1]);
  };
  return shareOf(leaves, ([, text]) => /.-./.test(text)) > 0.6 && shareOf(leaves, endsInLemma) > 0.3;
}

/**
 * A lemma mostly starts as its word does; the second word of a phrase, or the rest of a hyphenated word, seldom does.
 */
function looksLikeLemma(word: string, lemma: string): boolean {
  return lemma !== "" && word.replace(/^[$@]/, "")[0]?.toLowerCase() === lemma[0].toLowerCase();
}

/** The ways of writing lemmas that a dialect's name does not tell. */
function lemmaFeatures({ lemmas, words }: Dialect, allLeaves: string[][]): Partial<Dialect> {
  const leaves = allLeaves.filter((parts) => parts[0] !== "?");
  if (lemmas === "dash") {
    const names = leaves.filter(([label, text]) => /^(?:NPR|NR|NNP)/.test(label) && /^\p{Lu}.*-./u.test(text));
    return shareOf(names, ([, text]) => /-\p{Lu}[^-]*$/u.test(text)) > 0.5 ? { lemmaCase: "any" } : {};
  }
  if (lemmas !== "none" || words !== "plain") return {};
  const punctuationTags = new Set([...new Set(leaves.map((parts) => parts[0]))].filter(isPunctuationTag));
  const marks = leaves.filter((parts) => punctuationTags.has(parts[0]));
  const hashed = leaves.filter((parts) => parts[1].includes("#") && /[^#]#[^#]/.test(parts[1]));
  if (hashed.length > (leaves.length - marks.length) / 2) return { lemmas: "hash" };
  const hasLemma = ([, text]: string[]): boolean => /^[^\p{L}\p{N}-]+-[^\p{L}\p{N}-]+$/u.test(text);
  return shareOf(marks, hasLemma) > 0.5 ? { lemmas: "punctuation" } : {};
}

/** Tags that no treebank has as a phrase label. */
const WELL_KNOWN_TAG = /^(?:NNP?S?|NPRS?|NE|PROPN|NOUN|VERB|CD|FW|IN|JJ|RB)$/;

/** The leaves of several words whose label is a tag, as in `(NNP Port Ellen)`. */
function wordsWithSpaces({ leaves, asPhrase, asTag }: LabelCounts, knownPhrases: string[]): string[][] {
  const candidates = leaves.filter((parts) => parts.length > 2 && !parts.slice(1).some((part) => /^[*{]/.test(part)));
  const uses = new Map<string, number>();
  for (const [label] of candidates) addTo(uses, categoryOf(label), 1);
  return candidates.filter(([label]) => {
    const category = categoryOf(label);
    const isPhrase = category === "?" || USUAL_PHRASE_LABELS.includes(category) || knownPhrases.includes(category);
    // A label that is ever over a bracket is a phrase's.
    if (isPhrase || asPhrase.get(category) !== uses.get(category)) return false;
    return (
      WELL_KNOWN_TAG.test(category) || (asTag.get(category) ?? 0) >= Math.max(MIN_USES_AS_TAG, uses.get(category) ?? 0)
    );
  });
}

/** An index may stand on the trace, or on the phrase above it. */
function hasOnlyUnindexedTraces(sample: string): boolean {
  return / \*T\*\)/.test(sample) && !/\*T\*-\d|-\d+ \(-NONE- \*T\*/.test(sample);
}

function phraseLabelsFrom({ asPhrase, asTag }: LabelCounts, known: string[]): string[] {
  const labels = new Set(known);
  const usesAsTag = (label: string): number => asTag.get(label) ?? 0;
  for (const [label, uses] of asPhrase) if (uses > 2 * usesAsTag(label)) labels.add(label);
  // Some tag sets use NP for names and PP for pronouns; a file that never brackets with them is one of those.
  const hasTags = [...asTag.keys()].some((label) => !USUAL_PHRASE_LABELS.includes(label));
  for (const label of USUAL_PHRASE_LABELS) {
    const isTag = hasTags && !asPhrase.has(label) && usesAsTag(label) >= MIN_USES_AS_TAG;
    if (!isTag) labels.add(label);
  }
  return [...labels].filter((label) => label !== "?" && !WRAPPER_LABELS.has(label)).sort();
}
