// How the time of a command grows with inputs of an awkward shape. Ten times the input should take ten times as long at most.
import { mkdirSync, rmSync } from "node:fs";
import { SLIP } from "../toy";
import { pltig, report, scratch } from "./measuring";

const inOneFile = (textOf) => (size) => scratch("shape.mrg", textOf(size));
const flatTree = inOneFile((size) => `(S ${"(NN owl) ".repeat(size)})\n`);
const onOneLine = inOneFile((size) => `${SLIP} `.repeat(size));

function tinyFiles(size) {
  rmSync(scratch("tiny"), { recursive: true, force: true });
  mkdirSync(scratch("tiny"));
  for (let index = 0; index < size; index++) scratch(`tiny/${index}.mrg`, `${SLIP}\n`);
  return scratch("tiny");
}

const SHAPES = [
  ["baseline: a tree a line", inOneFile((size) => `${SLIP}\n`.repeat(size)), 1600, "check --no-model"],
  ["trees on one line", onOneLine, 1600, "check --no-model"],
  ["trees on one line", onOneLine, 1600, "search NP"],
  ["trees on one line", onOneLine, 1600, "format"],
  ["one flat tree", flatTree, 5000, "convert --to conllu"],
  ["one flat tree", flatTree, 5000, "search NN"],
  ["tiny files", tinyFiles, 1000, "search --count NP"],
  ["a tree a line", inOneFile((size) => `${SLIP}\n`.repeat(size)), 8000, "convert --to svg -o /dev/null"],
] as const;

export function growth() {
  for (const [shape, inputOf, size, command] of SHAPES) {
    const [small, large] = [size, 10 * size].map((count) => pltig(...command.split(" "), inputOf(count)));
    const ratio = large.seconds / small.seconds;
    report(
      `${shape}, ${command}`,
      small.seconds,
      "s,",
      large.seconds,
      "s, a ratio of",
      ratio,
      "in",
      large.megabytes,
      "MB",
    );
  }
}
