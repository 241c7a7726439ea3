// Writes the syntax of a `.tag` file: words, lines of probabilities, and a grammar's own text with new probabilities.
import { lineEndingOf } from "../../treebank/syntax/characters";
import { applyEdits } from "../../treebank/syntax/textEdits";
import type { WrittenGrammar } from "./compiled";

/** As many as single precision has. */
const SIGNIFICANT_DIGITS = 7;

/** A word as it must be written to be read back as that word. */
export function quoted(word: string): string {
  const isPlain = /^[\p{L}\p{N}][\p{L}\p{N}$'.-]*$/u.test(word) && word !== "ε";
  return isPlain ? word : `"${word.replace(/["\\]/g, "\\$&")}"`;
}

/** A `p` statement. Impossible options are left out. */
export function distributionLine(key: string, names: string[], probabilityOf: (option: number) => number): string {
  const pairs = names.flatMap((name, option) => {
    const probability = probabilityOf(option);
    return probability > 0 ? [`${name} ${Number(probability.toPrecision(SIGNIFICANT_DIGITS))}`] : [];
  });
  return `p ${key} = ${pairs.join(", ")}`;
}

/** The grammar's own text with these probabilities: given ones are replaced where they stand, and the rest are added. */
export function withProbabilities(
  source: string,
  { text, choices }: WrittenGrammar,
  probabilities: Float64Array,
): string {
  const lineByKey = new Map<string, string>();
  for (const { key, first, options } of choices) {
    const line = distributionLine(key, options, (option) => probabilities[first + option]);
    lineByKey.set(key, line);
  }
  const edits = text.distributions.map(({ start, end, key }) => ({ start, end, text: lineByKey.get(key.text) ?? "" }));
  const replaced = applyEdits(source, edits);
  const unwritten = choices.filter(({ given, options }) => !given && options.length > 1);
  if (unwritten.length === 0) return replaced;
  const added = unwritten.map(({ key }) => lineByKey.get(key));
  return [replaced.trimEnd(), "", ...added, ""].join(lineEndingOf(source));
}
