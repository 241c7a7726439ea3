// `pltig parse`: prints the best trees of each sentence, as brackets or JSON.
import { type Derivation, printElementary } from "../grammar/derivation";
import { findFiles } from "../host/files/findFiles";
import { plural } from "../host/files/places";
import { completesTrees, NO_WHOLE_TREES, type StoredModel } from "../host/project/modelStore";
import type { PrintedParses } from "../host/workers/jobs";
import {
  type InputSentence,
  parseSentences,
  streamedSentences,
  type StreamEvents,
  treebankSentences,
} from "../service/suggesting/parseFiles";
import { LATTICE_ENDINGS, parseLatticeFiles } from "../service/suggesting/parseLattices";
import { dialectNamed } from "../treebank/dialects/dialect";
import { stripped, strippedText, type Stripping } from "../treebank/edit/stripping";
import { formatOf } from "../treebank/formats/importing";
import { runningText } from "../treebank/formats/text/runningText";
import { isRefused, Refusal, type Refused } from "../treebank/refusal";
import { printTree } from "../treebank/syntax/printer";
import { endingsOf, READABLE_FORMATS } from "./convert";
import type { Invocation } from "./invocation";
import { asLines, findingLine, FINDINGS, print, tell, warnAt } from "./output";

export const INPUT_FORMAT_NAMES = [...READABLE_FORMATS.map(({ name }) => name), "trees", "lattice"];

export interface ParseOptions extends Stripping {
  /** Default: text. */
  from?: string;
  whole?: boolean;
  best?: number;
  json?: boolean;
}

/** What parsers print, and EVALB reads, where there are no words to print. */
const EMPTY_TREE = "(())";

export async function parse(invocation: Invocation, files: string[], options: ParseOptions): Promise<void> {
  const model = await invocation.model();
  if (options.whole && !completesTrees(model)) tell(`pltig: ${model.name}: ${NO_WHOLE_TREES} None are added.`);
  if (options.from === "lattice") return parseLatticesOf(invocation, files, model, options);
  const runs = inputSentences(invocation, files, options.from, model);
  const whole = options.whole
    ? { notation: {}, split: (options.from ?? runningText.name) === runningText.name }
    : undefined;
  const { strip, root } = options;
  const stripping = strip || root !== undefined ? { strip, root } : undefined;
  const settings = { count: options.best ?? 1, derivations: options.json, whole, stripping };
  let leftOut = 0;
  for await (const batch of parseSentences(invocation.pool, model, runs, settings)) {
    let output = "";
    for (const { tree, place, fault, verbatim, result } of batch) {
      if (verbatim !== undefined) {
        if (strip?.includes("notes")) continue;
        if (options.json) leftOut++;
        else output += verbatim;
        continue;
      }
      const failure = fault?.message ?? failureOf(result);
      if (failure) tell(findingLine(place, fault ? "error" : "warning", failure));
      if (fault || isRefused(result) || result.trees.length === 0) invocation.raiseStatus(FINDINGS);
      const unparsed = tree.root.children.length > 0 ? printTree(stripped(tree, options).root, "line") : EMPTY_TREE;
      output += printResult(result, unparsed, options);
    }
    await print(output);
  }
  if (leftOut > 0) tell(`Left out of the JSON: ${plural(leftOut, "comment")} between the trees.`);
}

async function* inputSentences(
  invocation: Invocation,
  files: string[],
  from: string | undefined,
  model: StoredModel,
): AsyncGenerator<InputSentence[]> {
  const format = READABLE_FORMATS.find(({ name }) => name === (from ?? runningText.name));
  if (!format) {
    for await (const source of invocation.sources(files)) yield* treebankSentences(invocation.project, source, model);
    return;
  }
  for (const file of await findFiles(files, endingsOf(format))) {
    // Text is only the default, so a file whose ending names its format is read in that.
    const byEnding = format === runningText ? formatOf(READABLE_FORMATS, file, "") : undefined;
    const events: StreamEvents = {
      guessed: (encoding) => invocation.tellOfGuess(file, encoding),
      strayBytes: (notices) => invocation.tellNotices(notices),
      remark: warnAt,
      misread(message) {
        if (from === undefined) throw new Refusal(message);
        tell(message);
      },
    };
    yield* streamedSentences(file, byEnding ?? format, model, events, invocation.encoding);
  }
}

async function parseLatticesOf(
  invocation: Invocation,
  files: string[],
  model: StoredModel,
  options: ParseOptions,
): Promise<void> {
  const sources = invocation.sources(files, LATTICE_ENDINGS);
  for await (const { place, result } of parseLatticeFiles(invocation.pool, model, sources, options.best ?? 1)) {
    const failure = failureOf(result);
    if (failure) invocation.report(place, "warning", failure.replace("sentence", "lattice"));
    const trees = isRefused(result) ? [] : result.trees;
    for (const tree of trees) tree.text = strippedText(tree.text, dialectNamed("penn"), options);
    await print(printResult(result, EMPTY_TREE, options));
  }
}

function failureOf(result: PrintedParses | Refused): string | undefined {
  if (isRefused(result)) return result.refused;
  if (result.trees.length === 0) return "This sentence has no parse.";
  if (result.logProb > -Infinity) return undefined;
  return "The grammar has no derivation for this sentence with these brackets; they are kept, and the rest is the model's nearest guess.";
}

/** With `--best`, a sentence's trees follow one another, and in plain output a blank line ends them. */
function printResult(result: PrintedParses | Refused, unparsed: string, { best = 1, json }: ParseOptions): string {
  const { trees, logProb } = isRefused(result) ? { trees: [], logProb: -Infinity } : result;
  const printed = trees.length > 0 ? trees : [{ text: unparsed, logProb, derivation: undefined }];
  if (!json) return asLines(printed.map(({ text }) => text)) + (best > 1 ? "\n" : "");
  const records = printed.map(({ text, logProb: treeLogProb, derivation }, index) => ({
    tree: text,
    parsed: trees.length > 0,
    logProb,
    treeLogProb,
    rank: index + 1,
    derivation: derivation ? derivationRecord(derivation) : null,
  }));
  return asLines(records.map((record) => JSON.stringify(record)));
}

function derivationRecord({ tree, anchor, operation, site, probability, children }: Derivation): object {
  return {
    name: tree.name,
    kind: tree.kind,
    tree: printElementary(tree.root),
    anchor: anchor < 0 ? null : anchor,
    operation,
    site,
    probability: probability ?? null,
    children: children.map(derivationRecord),
  };
}
