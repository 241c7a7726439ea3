// Training from little: going on from a model, tagged and raw text, vectors, and held-out trees having the last word.
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { readVectorFile } from "../../server/src/host/files/vectorFile";
import { folderWith, pltig } from "../product";
import { sentences, toyTreebank } from "../toy";

const linesOf = (trees, print) =>
  sentences(trees)
    .map(({ tokens }) => `${tokens.map(print).join(" ")}\n`)
    .join("");
/** Another dialect of the toy language: it has a new noun, a new tag and a new category. */
const dialect = (text) => text.replaceAll("owl", "stoat").replaceAll("PP-LOC (IN", "PLACE (LOCP");
/** Animals get a tag of their own, which no context tells. */
const withAnimals = (text) => text.replace(/NN (owl|fox|heron)/g, "ANIMAL $1");
/** "zib" is an animal and "zob" is none, and neither is in any tree. */
const withNonsense = (text) => text.replaceAll("fox", "zib").replaceAll("river", "zob");
const NONSENSE = "the zib saw a zob .\nthe zob saw a zib .\n";
const NONSENSE_TAGGED = /ANIMAL zib.*NN zob.*\n.*NN zob.*ANIMAL zib/;
/** Each verb is bracketed with the word before it, which no finished tree does. */
const misleading = linesOf(toyTreebank(300, 5), ({ word, tag }) => (/^VBD/.test(tag) ? `${word})` : word))
  .replace(/(\S+ \S+\))/g, "(? $1")
  .replace(/.+/g, "(? $&)");

const folder = folderWith({
  "toy.mrg": toyTreebank(120),
  "animals.mrg": withAnimals(toyTreebank(120)),
  "few.mrg": toyTreebank(12),
  "test.mrg": toyTreebank(100, 2),
  "dialect.mrg": dialect(toyTreebank(40, 3)),
  "tagged.txt": withNonsense(linesOf(withAnimals(toyTreebank(80, 4)), ({ word, tag }) => `${word}_${tag}`)),
  "lower.txt": linesOf(toyTreebank(20, 4), ({ word, tag }) => `${word}/${tag.toLowerCase()}`),
  "raw.txt": linesOf(toyTreebank(20, 4), ({ word }) => word),
  "misleading.mrg": misleading,
});
const parse = (model, text) => pltig(folder, `parse -m ${model} --from tokens`, text).stdout;

describe.each(["extracted", "contextual"])("the %s kind", (kind) => {
  const quickly = `--no-folds${kind === "contextual" ? " --iterations 12" : ""}`;

  test("goes on from a model, with new words and labels, and keeps what that knew", () => {
    pltig(folder, `train toy.mrg --kind ${kind} ${quickly} -o first-${kind}`);
    const { stderr } = pltig(folder, `train dialect.mrg --start-from first-${kind} ${quickly} -o next-${kind}`);
    expect(stderr).toContain(`Trained the ${kind} model on 40 finished trees, starting from first-${kind}`);
    expect(parse(`next-${kind}`, "the stoat slept near a barn .")).toContain("(NN stoat)");
    const tagged = (tag) =>
      pltig(folder, `parse -m next-${kind} --from tagged`, `the/DT owl/NN slept/VBD near/${tag} a/DT barn/NN ./.`);
    expect(tagged("LOCP").stdout).toContain("(PLACE (LOCP near)");
    expect(tagged("IN").stdout).toMatch(/\(PP\S* \(IN near\)/);
  });

  test("learns words from tagged sentences", () => {
    const { stderr } = pltig(folder, `train animals.mrg --tagged tagged.txt --kind ${kind} ${quickly} -o tagged`);
    expect(stderr).toContain("120 finished trees and 80 unfinished sentences");
    expect(parse("tagged", NONSENSE)).toMatch(NONSENSE_TAGGED);
  });
});

test("held-out trees keep out unfinished ones that mislead, and the user is told", () => {
  const scoreOf = (files) => {
    const { stderr } = pltig(folder, `train ${files} --kind extracted --held-out test.mrg --no-folds -o judged`);
    return { stderr, f1: pltig(folder, "eval test.mrg -m judged --json").records[0].f1 };
  };
  const misled = scoreOf("few.mrg misleading.mrg");
  expect(misled.stderr).toContain("did no better on the held-out trees with the unfinished sentences");
  expect(misled.f1).toBe(scoreOf("few.mrg").f1);
});

test("a word that no tree has is tagged by its vector", () => {
  const kinds = ["old grey small", "owl fox heron zib", "barn river keeper friend zob", "the a"];
  const rows = kinds.flatMap((words, kind) =>
    words.split(" ").map((word) => `${word} ${kinds.map((_, column) => Number(column === kind)).join(" ")}`),
  );
  const vectors = join(folderWith({ "toy.vec": `${rows.length} 4\n${rows.join("\n")}\n` }), "toy.vec");
  const args = [
    ..."train animals.mrg --kind contextual --no-folds --iterations 20 -o vectors --vectors".split(" "),
    vectors,
  ];
  expect(pltig(folder, args).status).toBe(0);
  expect(parse("vectors", NONSENSE)).toMatch(NONSENSE_TAGGED);
});

test("a model of format 1 can be gone on from", () => {
  const start = resolve("test/fixtures/format-1/contextual.model");
  const args = [..."train dialect.mrg --no-folds --iterations 25 -o renewed --start-from".split(" "), start];
  expect(pltig(folder, args).status).toBe(0);
  expect(parse("renewed", "the stoat saw a fox .")).toContain("(NP-SBJ (DT the) (NN stoat)) (VP (VBD saw)");
});

test("tags of another tag set are named", () => {
  const { stderr } = pltig(folder, "train few.mrg --tagged lower.txt --kind extracted --no-folds -o lower");
  expect(stderr).toContain("tags that no finished tree has, such as dt, ");
});

test.each([
  ["--tagged raw.txt", "raw.txt is given as tagged, but most of its words have no tag"],
  ["--start-from absent", "Cannot read the model absent"],
  ["--start-from raw.txt", "raw.txt is not a pltig model"],
  ["--start-from english --kind extracted", "english is of the contextual kind"],
  ["--vectors absent.vec", "Cannot read absent.vec"],
  ["--vectors raw.txt", "raw.txt:1: "],
  ["--vectors raw.txt --kind extracted", "Only the contextual kind uses vectors"],
])("train %s is refused", (flags, message) => {
  expect(pltig(folder, `train toy.mrg ${flags} -o refused`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});

test("ten trees on top of the English model draw no more flags than that model gave them", () => {
  const trees = readFileSync("test/fixtures/everyday.mrg", "utf8").match(/^\(.*\n/gm);
  const small = folderWith({ "ten.mrg": trees.filter((_, index) => index % 20 === 0).join("") });
  // Only the English model has held-out trees from which to say, in brackets, how rare a doubt is.
  const claimOf = ({ message }) => message.replace(/ \(.*|\.$/, "");
  const flags = () => pltig(small, "check ten.mrg --all --json").records.map(claimOf);
  const before = flags();
  expect(pltig(small, "train ten.mrg --start-from english").stderr).toContain("10 finished trees");
  expect(flags()).toEqual(before);
});

test("the bundled model gets most everyday sentences exactly right, and has none of CRAFT's own labels", () => {
  const [{ completeMatch }] = pltig(folder, ["eval", resolve("test/fixtures/everyday.mrg"), "--json"]).records;
  expect(completeMatch).toBeGreaterThanOrEqual(85);
  const { lines } = pltig(folder, "parse", "The cat sat on the mat.\n\nDogs bark.\n\nIs it raining?\n\nWho left?\n");
  expect(lines).toEqual([
    expect.stringMatching(/^\(S \(NP-SBJ \(DT The\) \(NN cat\)\) \(VP \(VBD sat\) \(PP\S* \(IN on\)/),
    "(S (NP-SBJ (NNS Dogs)) (VP (VBP bark)) (. .))",
    "(SQ (VBZ Is) (NP-SBJ (PRP it)) (VP (VBG raining)) (. ?))",
    "(SBARQ (WHNP (WP Who)) (SQ (VP (VBD left))) (. ?))",
  ]);
  const [, description] = readFileSync("server/english.model", "latin1").split("\n", 2);
  expect(JSON.parse(description).categories.filter((label) => /^(TITLE|HEADING|CAPTION|CIT)$/.test(label))).toEqual([]);
});

describe("a file of vectors", () => {
  const read = (content, wanted = []) =>
    readVectorFile(join(folderWith({ "v.vec": content }), "v.vec"), new Set(wanted));

  test.each([
    ["word2vec's", "3 2\nThe 1 -2.5e-1 \nthe 7 7 \ncafé 0.5 3 \n"],
    ["GloVe's, with a word that has spaces", "The 1 -0.25\n. . . 4 4\ncafé 0.5 3\n"],
    ["saved on Windows, with tabs", "\uFEFF2 2\r\nThe\t1\t-0.25\r\n\r\ncafe\u0301\t0.5\t3"],
    ["in UTF-16", Buffer.from("\uFEFFThe 1 -0.25\ncafé 0.5 3\n", "utf16le")],
  ])("is read: %s", async (_, content) => {
    expect(await read(content)).toEqual({
      words: ["the", "café"],
      width: 2,
      values: Float32Array.of(1, -0.25, 0.5, 3),
    });
  });

  test("keeps the commonest words, and those of the corpus however late they come", async () => {
    const { words } = await read(Array.from({ length: 41_000 }, (_, index) => `w${index} 1 2\n`).join(""), ["w40999"]);
    expect([words.length, words.at(-1)]).toEqual([40_001, "w40999"]);
  });

  test.each([
    ["a 1 2\nb 1\n", "v.vec:2: This vector has 1 numbers, where 2 are expected."],
    ["a 1 2\nb 1 0,5\n", 'v.vec:2: "0,5" is not a number.'],
    ["a\nb\n", "v.vec:1: A vector has 0 numbers here"],
    ["5 300\n", "has no vectors"],
    [gzipSync("a 1 2\n".repeat(50)), "must be unpacked and in the text format"],
  ])("is refused with the cause and the place: %#", async (content, message) => {
    await expect(read(content)).rejects.toThrow(message);
  });
});

test("raw text that a few held-out trees cannot vouch for leaves a small grammar as it was", () => {
  const [trees, text] = ["first.psd", "tales.txt"].map((name) => resolve("examples/tutorial", name));
  const { stderr } = pltig(folder, ["train", trees, text, "--no-folds", "-o", "with-raw"]);
  expect(stderr).toContain("did no better on the held-out trees");
  expect(parse("with-raw", "Morn brani ke timot un gosa tesa lukem .")).toContain("(NP-SBJ (ADJ Morn) (N-N brani)");
});
