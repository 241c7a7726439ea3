// Cutting running text into tokens and sentences.
import { expect, test } from "vitest";
import { splitSentences, tokensOfLine } from "../../../../server/src/treebank/formats/text/tokenizer";

test.each([
  [`"I can't pay $3.50," said Dr. Lee's aide (twice).`, `" I ca n't pay $ 3.50 , " said Dr. Lee 's aide ( twice ) .`],
  ["file(s) moved--see f(x), e.g. https://example.org/a.", "file(s) moved -- see f(x) , e.g. https://example.org/a ."],
  ["It is `` done '' , is n't it ?", "It is `` done '' , is n't it ?"],
  ["犬 が 走る。", "犬 が 走る 。"],
])("tokens of %s", (text, tokens) => {
  expect(
    tokensOfLine(text, "joined")
      .map(({ word }) => word)
      .join(" "),
  ).toBe(tokens);
});

test("sentences end at stops, but not after abbreviations", () => {
  expect(
    splitSentences('Mr. Fox left at 5 p.m. today. "Why?" she asked. Nobody knew!').map((tokens) => tokens.join(" ")),
  ).toEqual(["Mr. Fox left at 5 p.m. today .", '" Why ? " she asked .', "Nobody knew !"]);
});

test.each([
  ['It ended. "', ['It ended . "']],
  ['She said "stop. " Fine.', ['She said " stop . "', "Fine ."]],
  ["Sie sagte: „Geh. “ Dann ging er.", ["Sie sagte : „ Geh . “", "Dann ging er ."]],
  ["Hún sagði: „Farðu.“ Hann fór.", ["Hún sagði : „ Farðu . “", "Hann fór ."]],
  ['He left. " Why? " she asked.', ["He left .", '" Why ? " she asked .']],
  ["He left. “ Why? ” she asked.", ["He left .", "“ Why ? ” she asked ."]],
])("a quotation mark stays with its own sentence in %s", (text, sentences) => {
  expect(splitSentences(text).map((tokens) => tokens.join(" "))).toEqual(sentences);
});
