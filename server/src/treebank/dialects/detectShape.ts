// The first step in telling a dialect: the ways of writing that change the shape of the brackets themselves. It also
// rewrites the text without them, so that the rest of detection sees `(TAG word)`.
import { type Dialect, type DialectName, LEMMA_ID, SCRIPT_LABEL } from "./dialect";
import { SAMPLE_LENGTH } from "./sample";

export interface Shape {
  /** Set if the shape alone tells the dialect. */
  name?: DialectName;
  features: Partial<Dialect>;
  plainText: string;
}

/** A block comment, a comment line, or a line of markup without a tree. */
const COMMENT = /\/~?\*\s[^]*?\*~?\/|<!--[^]*?-->|^(?:[#;%]|\/\/|\*x\*|[ \t]*<(?!.*\([^()\r\n]*(?:\(|$))).*/gm;
/** Looking for these is many times quicker than trying that pattern on every line. */
const COMMENT_CLUE = /\/~?\*\s|[\r\n][#;%/*<]|<[!/]/;
const ENTITY = /&(?:amp|lt|gt|quot|apos|#\d+|#x[\da-fA-F]+);/;
const SCRIPT_LEAF = new RegExp(String.raw`\(${SCRIPT_LABEL} ([^\s()]+)\)`, "g");
const LEMMA_BRACKET = new RegExp(String.raw`\(${LEMMA_ID} ([^()]*)\)`, "g");
const SEARCH_PREFACE = /^\s*\/\*\s+PREFACE:/;
const NODE_NUMBER = /\(\d+ +(?=\(|[^\s()]+\s+[^\s)])/g;
const INNERMOST_BRACKET = /\(([^()]*)\)/g;
const WORD_IN_OWN_BRACKET = /\([^\s()]+\s*\((?![A-Z-]+\))[^\s()]+\)\s*\)/g;
const WORD_NOTE = /\s*\((?:lemma|exp_seg|exp_abbrev) [^()]*\)/g;
const METADATA = /\(META(?:DATA)?\s(?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)/g;

export function detectShape(whole: string, overrides: Partial<Dialect> = {}): Shape {
  const features: Partial<Dialect> = {};
  let text =
    whole.length <= SAMPLE_LENGTH || COMMENT_CLUE.test(`\n${whole[0]}`) || COMMENT_CLUE.test(whole)
      ? whole.replace(COMMENT, "")
      : whole;
  const start = text.slice(0, SAMPLE_LENGTH);
  if (SEARCH_PREFACE.test(whole)) features.trees = "hits";
  if (/\(0 +\(1 [^\s()]+\s+\(2 [^\s()\d]/.test(start) || (features.trees && /^\((?:NODE|0)? *\(\d+ \D/m.test(start))) {
    features.trees = "numbered hits";
    text = text.replace(NODE_NUMBER, "(");
  }
  if (text.includes("\\(") && /\\\([^ \t]*\)/.test(text)) features.brackets = "backslash";
  if (/^\s*<\?xml\s/.test(whole) || (/^\s*</.test(whole) && ENTITY.test(text))) features.entities = "xml";
  const name = nameByLeaves(text.slice(0, SAMPLE_LENGTH), overrides);
  if (features.brackets || name === "greynir") text = text.replace(/\\[()]/g, "x");
  return { name, features, plainText: withPlainLeaves(text, name) };
}

function nameByLeaves(sample: string, { name, words }: Partial<Dialect>): DialectName | undefined {
  if (name !== undefined) return ["deep", "greynir", "bracketed", "oncoj"].includes(name) ? name : undefined;
  if (words === "deep" || words === "bracketed") return words;
  if (words === "scripts") return "oncoj";
  // Looking for a fixed text is many times quicker than trying a pattern at every bracket.
  const hasOrtho = sample.includes("ORTHO") && /\([^\s()]+\s+\(ORTHO\s|\(ALT-ORTHO\s/.test(sample);
  if (hasOrtho || sample.includes("(FORMAT deep)")) return "deep";
  if (sample.includes("lemma ") && /[^\s()] +\(lemma [^\s()]/.test(sample)) return "greynir";
  const isMostLeaves = (count: number): boolean => count > (sample.match(INNERMOST_BRACKET)?.length ?? 0) / 3;
  if (/\((?:PHON|LOG) /.test(sample) && isMostLeaves(sample.match(SCRIPT_LEAF)?.length ?? 0)) return "oncoj";
  const bracketedWords = sample.match(WORD_IN_OWN_BRACKET)?.length ?? 0;
  return bracketedWords > 1 && isMostLeaves(bracketedWords) ? "bracketed" : undefined;
}

function withPlainLeaves(sample: string, name?: DialectName): string {
  const joined = (words: string): string => words.trim().replace(/\s+/g, "_");
  const emptyElementIn = (metadata: string): string => /\(ALT-ORTHO\s([^()]*)/.exec(metadata)?.[1] ?? "";
  switch (name) {
    case "bracketed":
      return sample.replace(INNERMOST_BRACKET, (_, words: string) => ` ${joined(words)}`);
    case "deep":
      return sample
        .replace(METADATA, emptyElementIn)
        .replace(/\(ORTHO\s([^()]*)\)/g, (_, words: string) => joined(words));
    case "oncoj":
      return sample.replace(SCRIPT_LEAF, "<$1>").replace(/>\s*</g, "").replace(LEMMA_BRACKET, "$1");
    case "greynir":
      return sample
        .replace(METADATA, "")
        .replace(WORD_NOTE, "")
        .replace(/(\(\p{Ll}[^\s()]* )([^()]*)\)/gu, (_, tag: string, words: string) => `${tag}${joined(words)})`);
    default:
      return sample;
  }
}
