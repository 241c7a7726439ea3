// A treebank's words as a pretrained encoder has read such words: in running text.
import type { Token } from "../../treebank/sentence";

const PENN_QUOTES = new Map(Object.entries({ "``": '"', "''": '"', "`": "'" }));
const UNSPACED_SCRIPT = String.raw`\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}\uff00-\uffef`;
/** The historical corpora mark the place where a word was split with a dollar sign. */
const JOINS_PREVIOUS = new RegExp(
  String.raw`^(?:[\p{Pe}\p{Pf}.,;:!?%-]|\.\.\.|''|n['’]t|['’](?:s|re|ve|ll|d|m)?)$|^\$\p{L}|^[${UNSPACED_SCRIPT}]`,
  "iu",
);
const JOINS_NEXT = new RegExp(String.raw`^(?:[\p{Ps}\p{Pi}$-]|\x60\x60?)$|\p{Ll}\$$|[${UNSPACED_SCRIPT}]$`, "u");

/** Each starts with a space if one would come before it. So does the first, to be the same word there as elsewhere. */
export function spacedWords(tokens: Token[]): string[] {
  return tokens.map(({ word }, index) => {
    const isJoined = index > 0 && (JOINS_PREVIOUS.test(word) || JOINS_NEXT.test(tokens[index - 1].word));
    const text = PENN_QUOTES.get(word) ?? word.replace(/^\$(?=\p{L})|(?<=\p{Ll})\$$/gu, "");
    return (isJoined ? "" : " ") + text.normalize().replace(/\s+/g, " ");
  });
}
