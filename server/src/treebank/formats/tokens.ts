// A sentence a line, with spaces between its words.
import { splitAtSpaces, wordOf } from "../dialects/words";
import { sourcedSentenceOf, type Token } from "../sentence";
import { rawTree } from "../syntax/buildTree";
import type { FileFormat, FormatReader, FormatWriter } from "./format";

export const tokensFormat: FileFormat = {
  name: "tokens",
  holds: "sentences",
  reader: () => sentencePerLine((line) => splitAtSpaces(line).map((word) => ({ word }))),
  writer: () => tokenWriter(({ word }) => word),
};

/** Writes a sentence a line. Accents are as they were typed, composed or not. */
export function tokenWriter(printToken: (token: Token) => string): FormatWriter {
  return {
    write(tree) {
      const { sentence, leaves } = sourcedSentenceOf(tree);
      const tokens = sentence.tokens.map(({ tag }, position) => ({
        word: wordOf(leaves[position].text, tree.dialect),
        tag,
      }));
      return `${tokens.map(printToken).join(" ")}\n`;
    },
  };
}

/** Blank lines are not sentences. */
export function sentencePerLine(
  tokensOf: (line: string) => Token[],
  remarksOn?: (tokens: Token[]) => string[],
): FormatReader {
  return {
    read(text, line) {
      const tokens = tokensOf(text);
      return tokens.length === 0 ? [] : [{ tree: rawTree(tokens), line, remarks: remarksOn?.(tokens) }];
    },
  };
}
