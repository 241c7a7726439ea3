// Cuts running text into sentences and tokens by the Penn Treebank's conventions. A chunk is a run without spaces.
import type { Token } from "../../sentence";

/** How a treebank cuts words: the newer Penn treebanks make a token of the hyphen in "well-known". */
export type Hyphens = "joined" | "split";

const ABBREVIATION =
  /^(?:(?:\p{L}\p{M}*\.){2,}|\p{Lu}\p{M}*\.|(?:Mrs?|Ms|Dr|Prof|St|Jr|Sr|Inc|Ltd|Co|Corp|Gen|Gov|Sen|Rev|Mt|Figs?|Eq|Vol|pp|vs|etc|al|cf|ca|approx|Ph\.D|Jan|Feb|Aug|Sept?|Oct|Nov|Dec)\.)$/u;
/** Addresses, bracket names, and what is a token already in tokenised text. */
const UNSPLITTABLE =
  /^(?:https?:\/\/\S*[\w/]|[\w.+-]+@[\w-]+(?:\.[\w-]+)+|-[LR][RSC]B-|``|''|-+|\.+|'(?:s|re|ve|ll|d|m|em|\d\ds?)|n't)$/i;
/** These abbreviate only before a number: "No. 5", but "I said no. She left." */
const BEFORE_NUMBER = /^[([]?(?:Nos?|Nr|Art|Ch|Sec|Tab|Ex|p)\.$/i;
const LEADING = /^(?:``|''|\.\.\.|[([{"“‘„«‹¿¡\p{Sc}#`']|「|『|（)/u;
const TRAILING = /(?:''|\.\.\.|[)\]}"”’“»›,;:!?%\p{Sc}.'…。、」』）！？])$/u;
const LONGEST_TRAILING = 3;
const CLITIC = /^(.+?)(n['’´]t|['’´](?:s|re|ve|ll|d|m))$/iu;
/** An emoji with its skin tone and all that is joined to it, or a flag. */
const EMOJI =
  /(\p{RI}{2}|(?:\p{Emoji_Presentation}|\p{Extended_Pictographic}\ufe0f)(?:\p{Emoji_Modifier}|\ufe0f|\u200d\p{Extended_Pictographic}|[\u{e0020}-\u{e007f}])*)/u;
const BOUND_PREFIX = /^(?:anti|co|de|e|ex|inter|intra|mid|multi|non|post|pre|pro|re|semi|sub|un)-[^-]+$/i;

/** A chunk that starts with closing punctuation or in lower case does not start a sentence. */
const CONTINUATION = /^(?:[)\]}”’»」』,;:.!?]|''$|["“(]?\p{Ll})/u;
const CLOSING_MARK = /^(?:[)\]}"”’»」』'“]|'')$/u;
const QUOTATION_MARK = /^\p{Quotation_Mark}+$/u;
const STOP = /^[.!?。！？]$/u;

/** Cuts a line that is one sentence as the Penn Treebank does. Characters are never changed, only parted. */
export function tokensOfLine(line: string, hyphens: Hyphens): Token[] {
  return chunksOf(line, hyphens).flatMap(({ tokens }) => tokens.map((word) => ({ word })));
}

/** In running text any kind of space parts words, a no-break space too. */
export function splitAtAnySpace(text: string): string[] {
  return text.match(/[^\s\u200b]+/g) ?? [];
}

function chunksOf(text: string, hyphens: Hyphens): { chunk: string; tokens: string[] }[] {
  const chunks = splitAtAnySpace(text);
  return chunks.map((chunk, index) => {
    if (BEFORE_NUMBER.test(chunk) && /^\d/.test(chunks[index + 1] ?? ""))
      return { chunk, tokens: chunk.split(/(?<=^[([])/) };
    const parts = chunk.split(EMOJI).filter((part) => part !== "");
    return { chunk, tokens: parts.flatMap((part) => splitChunk(part, hyphens)) };
  });
}

/** Peels punctuation off the front and then the back, and splits the word that is left. */
function splitChunk(chunk: string, hyphens: Hyphens): string[] {
  const before: string[] = [];
  const after: string[] = [];
  let rest = chunk;
  while (rest.length > 1 && !UNSPLITTABLE.test(rest) && !ABBREVIATION.test(rest)) {
    const leading = LEADING.exec(rest)?.[0];
    if (leading) {
      before.push(leading);
      rest = rest.slice(leading.length);
      continue;
    }
    const trailing = TRAILING.exec(rest.slice(-LONGEST_TRAILING))?.[0];
    // The brackets of "file(s)" and "f(x)" belong to the word.
    const belongsToWord = trailing === ")" && /^[^(].*\([^()]*\)$/.test(rest);
    // "5€" is two tokens, and "US$" one.
    const isPartOfName = /\p{L}\p{Sc}$/u.test(rest.slice(-2));
    if (!trailing || belongsToWord || isPartOfName) break;
    after.unshift(trailing);
    rest = rest.slice(0, -trailing.length);
  }
  return [...before, ...splitWord(rest, hyphens), ...after];
}

/** Splits at dashes, before a clitic such as "n't", and at hyphens if the treebank does. */
function splitWord(word: string, hyphens: Hyphens): string[] {
  if (UNSPLITTABLE.test(word)) return [word];
  if (/^cannot$/i.test(word)) return [word.slice(0, 3), word.slice(3)];
  return word.split(/(--+|[—–…。、])/u).flatMap((part) => {
    const [, stem = part, clitic = ""] = CLITIC.exec(part) ?? [];
    const splitsAtHyphens = hyphens === "split" && !BOUND_PREFIX.test(stem);
    const stemTokens = splitsAtHyphens ? stem.split(/(?<=\p{L}\p{M}*)(-)(?=\p{L})/u) : [stem];
    return [...stemTokens, clitic].filter((token) => token !== "");
  });
}

/** The sentences of one paragraph, as tokens. */
export function splitSentences(paragraph: string, hyphens: Hyphens = "joined"): string[][] {
  const sentences: string[][] = [[]];
  let isAfterStop = false;
  const chunks = chunksOf(paragraph, hyphens);
  for (const [index, { chunk, tokens }] of chunks.entries()) {
    const current = sentences[sentences.length - 1];
    const isLastQuote = index === chunks.length - 1 && QUOTATION_MARK.test(chunk);
    const continues = isLastQuote || closesQuote(chunk, current) || CONTINUATION.test(chunk);
    const startsSentence = isAfterStop && !continues;
    if (startsSentence) sentences.push(tokens);
    else current.push(...tokens);
    const lastToken = tokens.findLast((token) => !CLOSING_MARK.test(token));
    if (startsSentence || lastToken !== undefined) isAfterStop = STOP.test(lastToken ?? "");
  }
  return sentences.filter((sentence) => sentence.length > 0);
}

/** For the marks that may also open a quotation: the straight one, and that with which German and Icelandic close „. */
function closesQuote(chunk: string, sentence: string[]): boolean {
  const countOf = (mark: string): number => sentence.filter((token) => token === mark).length;
  if (chunk === '"') return countOf('"') % 2 === 1;
  return chunk === "“" && countOf("„") > countOf("“");
}
