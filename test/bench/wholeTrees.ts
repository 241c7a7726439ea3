// The benchmark of whole trees: from words alone, and given all the rest of each gold tree; splits; and the time they add.
import { readFileSync } from "node:fs";
import { rejoined, splitDecision } from "../../server/src/annotate/decisions/split";
import { openModel } from "../../server/src/host/workers/openModels";
import { openModelFile } from "../../server/src/models/modelFile";
import { leafPartsOf } from "../../server/src/treebank/dialects/leafText";
import { withoutIndices } from "../../server/src/treebank/edit/links";
import { sentenceOf } from "../../server/src/treebank/sentence";
import { printTree } from "../../server/src/treebank/syntax/printer";
import { treesOf } from "../../server/src/treebank/syntax/treebank";
import { wordsOf } from "../../server/src/treebank/tree";
import { treebanksIn } from "../realData";
import { inTurns, medianOf, pltig, report, scratch, trained } from "./measuring";

const LONGEST = 40;

export function wholeTrees({ corpora = "craft,masc,icepahc,keyaki" }) {
  for (const name of corpora.split(",")) {
    const model = trained(name, "contextual");
    const trees = goldTreesOf(name);
    const ending = trees[0].dialect.empties === "starred" ? "psd" : "mrg";
    const fileOf = (part, lines) => scratch(`${name}.${part}.${ending}`, `${lines.join("\n")}\n`);
    const gold = fileOf(
      "gold",
      trees.map(({ root }) => printTree(root, "line")),
    );
    const bare = fileOf(
      "bare",
      trees.map(({ root, dialect }) => printTree(bracketsOf(root, dialect), "line")),
    );
    const sentences = trees.map((tree) => sentenceOf(tree).tokens.map(({ word }) => word));
    const tokens = fileOf(
      "tokens",
      sentences.map((words) => words.join(" ")),
    );
    const parse = (...args) => pltig("parse", "-m", model, "--threads", 1, ...args);
    const [plain, whole] = inTurns(5, [
      () => parse("--from", "tokens", tokens),
      () => parse("--from", "tokens", "--whole", tokens),
    ]);
    const completed = parse("--from", "trees", "--whole", bare);
    for (const [what, { stdout }] of Object.entries({
      "baseline: brackets alone": plain[0],
      "from words": whole[0],
      "given the rest": completed,
    })) {
      const output = scratch(`${name}.test.${ending}`, stdout);
      const [scores] = pltig("eval", gold, output, "--json").records();
      const { withFunctions, empties, antecedents, lemmas, exact } = scores.whole;
      report(
        `${name}, ${what}`,
        "F1",
        scores.f1,
        "with functions",
        withFunctions,
        "empties",
        empties,
        "with antecedents",
        antecedents,
        "lemmas",
        lemmas ?? "-",
        "exact",
        exact,
        "faults",
        pltig("check", "--no-model", "--all", "--json", output).stdout.split("\n").length - 1,
      );
    }
    const seconds = [plain, whole].map((runs) => medianOf(runs, "seconds"));
    report(`${name}, seconds for brackets alone and for whole trees`, ...seconds);
    reportSplits(name, model, sentences);
  }
}

export function goldTreesOf(name) {
  const trees = treebanksIn(`${name}/dev`)
    .flatMap(treesOf)
    .map(({ content }) => content.tree);
  return trees.filter(({ root }) => wordsOf(root).length > 0 && wordsOf(root).length <= LONGEST);
}

/** Without empty elements, indices and lemmas. */
function bracketsOf(node, dialect) {
  if (node.kind === "note") return node;
  const label = withoutIndices(node.label);
  if (node.kind === "word")
    return { ...node, label, text: node.text.slice(0, leafPartsOf(node.text, dialect).form.end) };
  const kept = node.children.filter((child) => child.kind === "note" || wordsOf(child).length > 0);
  return { ...node, label, children: kept.map((child) => bracketsOf(child, dialect)) };
}

function reportSplits(name, model, sentences) {
  const splitter = openModel(openModelFile(readFileSync(model), model).file).decisions.of(splitDecision);
  if (!splitter) return;
  const counts = { gold: 0, proposed: 0, right: 0 };
  for (const tokens of sentences) {
    const written = rejoined(tokens, "$");
    for (const [position, [first, second]] of splitter.split(written.map(({ word }) => word)).entries()) {
      const { cut } = written[position];
      if (cut > 0) counts.gold++;
      if (second) counts.proposed++;
      if (second && first.length - 1 === cut) counts.right++;
    }
  }
  if (counts.gold > 0)
    report(`${name}, splits from rejoined words`, "F1", (200 * counts.right) / (counts.gold + counts.proposed));
}
