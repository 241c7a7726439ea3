// Tells a file's dialect from its finished trees.
import { appendTo } from "../multimap";
import { type Dialect, type DialectName, dialectNamed, USUAL_PHRASE_LABELS } from "./dialect";
import { detectShape } from "./detectShape";
import { isFlush } from "./flushLines";
import { countLabels, type LabelCounts } from "./labelCounts";
import { categoryOf, isPunctuationTag } from "./labels";
import { phraseLabelsOf, tagsSpacedWords } from "./roles";
import { SAMPLE_LENGTH, withoutDrafts } from "./sample";

export interface DialectHints {
  fileName?: string;
  overrides?: Partial<Dialect>;
  /** Categories known from elsewhere, such as the project's label set, to be phrases. */
  phraseLabels?: string[];
}

/** A word beside a bracket, as in `(VP ran (PP` or `) off)`. */
const BARE_WORD = /\)[ \t]+[^ \t\r\n()]+[^()\n]*[()]|\([^ \t\r\n()]+[ \t]+[^ \t\r\n()][^()]*\(/;
/** An empty element without the tag -NONE-, as in `(NP *-1)`, `(D *pro*)` or `(SBAR 0 `. */
const UNTAGGED_EMPTY =
  /\((?:W?H?NP|ADVP|PP)[^ ()]* (?:\*[^ ()]*|0)\)|\([^ ()]+ \*(?:T|t|PRO|pro|ICH)\*[^ ()]*\)|\(SBAR[^ ()]* 0[ \t\r\n]/;
/** An ID, a clause such as `(IP-MAT`, or an empty element such as `(NP-SBJ *con*)` or `(WNP-1 0)`. */
const HISTORICAL_LABEL = /\(ID |\((IP|CP)-[A-Z]{3}|\(NP[^ ()]* \*(con|exp|arb)\*|\(W(NP|ADVP|ADJP)[^ ()]* 0\)/;
const TAG_WITH_CASE = /\([A-Z]+-[NADG] /;
const KEYAKI_MARK = /;JP\)|\([A-Z]+;\*|\(PU [。、]/;
/** Fewer words than this may all have a hyphen by chance. */
const LEAST_EVIDENCE = 4;
const KANA = /[\u3040-\u30ff]/;

export function detectDialect(
  text: string,
  { fileName = "", overrides, phraseLabels = [] }: DialectHints = {},
): Dialect {
  const { name, features, plainText } = detectShape(withoutDrafts(text), overrides);
  const start = plainText.slice(0, SAMPLE_LENGTH);
  const counts = countLabels(plainText);
  const named = dialectNamed(overrides?.name ?? name ?? guessName(plainText, counts, fileName.toLowerCase()));
  const dialect = { ...named, ...features, ...lemmaFeatures(named, counts.leaves) };
  if (isFlush(start)) dialect.lines = "flush";
  if (isIndentedWithTabs(start)) dialect.indents = "tabs";
  const mayLackIndices =
    dialect.name === "penn" || (dialect.name === "historical" && !isHistorical(start, counts, fileName));
  if (mayLackIndices && hasOnlyUnindexedTraces(start)) dialect.traces = "unindexed";
  const lemmas = overrides?.lemmas ?? dialect.lemmas;
  const mayHaveSpaces = lemmas !== "space" && dialect.words === "plain" && dialect.tags === "present";
  if (mayHaveSpaces && [...counts.uses].some(([category, uses]) => tagsSpacedWords(category, uses, phraseLabels)))
    dialect.words = "spaced";
  dialect.phraseLabels =
    dialect.labels === "opaque" ? [] : phraseLabelsOf(plainText, counts, { ...dialect, lemmas }, phraseLabels);
  return { ...dialect, ...overrides };
}

function guessName(text: string, counts: LabelCounts, fileName: string): DialectName {
  const { leaves, uses } = counts;
  const start = text.slice(0, SAMPLE_LENGTH);
  if (uses.has("-NONE-")) return "penn";
  if (shareOf(leaves, ([label]) => /^[-+]?\d+$/.test(label)) > 0.9) return "sentiment";
  if (hasSpacedLemmas(leaves)) return "lemma";
  if (fileName.endsWith(".prd")) return "skeletal";
  const hasHistoricalLabels = isHistorical(start, counts, fileName);
  if (hasDashedLemmas(leaves) && (hasHistoricalLabels || TAG_WITH_CASE.test(start))) return "icepahc";
  if (hasHistoricalLabels) {
    const isJapanese = KEYAKI_MARK.test(start) || shareOf(leaves, ([, word]) => KANA.test(word)) > 0.2;
    return isJapanese ? "keyaki" : "historical";
  }
  const mayHaveEmpties = [...uses.values()].some(({ overEmpty }) => overEmpty > 0);
  if (!UNTAGGED_EMPTY.test(mayHaveEmpties ? text : start) || isPhrase("?", counts)) return "penn";
  return BARE_WORD.test(start) && !uses.get("NN")?.overWord ? "skeletal" : "historical";
}

function isHistorical(start: string, counts: LabelCounts, fileName: string): boolean {
  return HISTORICAL_LABEL.test(start) || (/\.psd$/i.test(fileName) && !isPhrase("VP", counts));
}

function isPhrase(category: string, { uses }: LabelCounts): boolean {
  const { overBracket = 0, overWords = 0 } = uses.get(category) ?? {};
  return overBracket + overWords > 0;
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
  const isDashed = ([, text]: string[]): boolean => /.-./.test(text);
  return [leaves, underTagsWith(isDashed, leaves)].some(
    (some) => shareOf(some, isDashed) > 0.6 && shareOf(some, endsInLemma) > 0.3,
  );
}

/**
 * A corpus may give no lemmas to some sorts of word, such as foreign ones, however many there are of them. These are the
 * leaves of the tags that mostly have the mark of a lemma, provided that most tags of words do.
 */
function underTagsWith(hasMark: (leaf: string[]) => boolean, leaves: string[][]): string[][] {
  const byTag = new Map<string, string[][]>();
  for (const leaf of leaves) if (/\p{L}/u.test(leaf[1])) appendTo(byTag, leaf[0], leaf);
  const marked = [...byTag.values()].filter((ofTag) => shareOf(ofTag, hasMark) > 0.5);
  const found = marked.flat();
  return marked.length > 0.6 * byTag.size && found.length >= LEAST_EVIDENCE ? found : [];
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
  const isHashed = ([, text]: string[]): boolean => text.includes("#") && /[^#]#[^#]/.test(text);
  const hashed = leaves.filter(isHashed);
  const isMostHashed = hashed.length > (leaves.length - marks.length) / 2;
  if (isMostHashed || (hashed.length > 0 && underTagsWith(isHashed, leaves).length > 0)) return { lemmas: "hash" };
  const hasLemma = ([, text]: string[]): boolean => /^[^\p{L}\p{N}-]+-[^\p{L}\p{N}-]+$/u.test(text);
  return shareOf(marks, hasLemma) > 0.5 ? { lemmas: "punctuation" } : {};
}

/** An index may stand on the trace, or on the phrase above it. */
function hasOnlyUnindexedTraces(sample: string): boolean {
  return / \*T\*\)/.test(sample) && !/\*T\*-\d|-\d+ \(-NONE- \*T\*/.test(sample);
}
