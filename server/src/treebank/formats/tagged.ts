// A sentence a line, as `word/TAG` with spaces between. `word_TAG` is read too.
import { splitAtSpaces, tagOutsideBrackets } from "../dialects/words";
import type { Token } from "../sentence";
import type { FileFormat } from "./format";
import { sentencePerLine, tokenWriter } from "./tokens";

const LINES_RECOGNISED_BY = 20;
/** Tags are in capitals or are punctuation, which tells `and/CC` from `and/or`. */
const LOOKS_TAGGED = /.[/_](?:\p{Lu}[\p{Lu}\p{N}$+*^:.-]*|[.,:;!?`'"$#()]+|-[A-Z]+-)$/u;
const UNTAGGED_NAMED = 3;

export const taggedFormat: FileFormat = {
  name: "tagged",
  title: "tagged words",
  holds: "sentences",
  recognises(start) {
    const items = splitAtSpaces(start.split("\n", LINES_RECOGNISED_BY).join(" "));
    return items.length > 1 && items.filter((item) => LOOKS_TAGGED.test(item)).length >= 0.75 * items.length;
  },
  reader: () => sentencePerLine(readTagged, remarksOnUntagged),
  writer: () => tokenWriter(({ word, tag }) => (tag === undefined ? word : `${word}/${tagOutsideBrackets(tag)}`)),
};

const SLASH_TAG = /^(.+)\/([^/]+)$/s;
const UNDERSCORE_TAG = /^(.+)_([^_]+)$/s;

/** The last slash parts word and tag, or the last underscore if most of the line's tokens, and more of them, have one. */
function readTagged(line: string): Token[] {
  const items = splitAtSpaces(line);
  const countOf = (pattern: RegExp): number => items.filter((item) => pattern.test(item)).length;
  const underscores = countOf(UNDERSCORE_TAG);
  const pattern = underscores > countOf(SLASH_TAG) && underscores > items.length / 2 ? UNDERSCORE_TAG : SLASH_TAG;
  return items.map((item) => {
    const [, word = item, tag] = pattern.exec(item) ?? [];
    return tag === undefined ? { word } : { word, tag };
  });
}

function remarksOnUntagged(tokens: Token[]): string[] {
  const untagged = tokens.filter(({ tag }) => tag === undefined).map(({ word }) => `"${word}"`);
  if (untagged.length === 0) return [];
  if (untagged.length === tokens.length && tokens.length > 1)
    return ["No word of this line has a tag, as in word/TAG or word_TAG."];
  const more = untagged.length > UNTAGGED_NAMED ? ` and ${untagged.length - UNTAGGED_NAMED} more` : "";
  return [`${untagged.slice(0, UNTAGGED_NAMED).join(", ")}${more} ${untagged.length === 1 ? "has" : "have"} no tag.`];
}
