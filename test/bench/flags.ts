// Benchmarks of flags: on planted slips, on trees that have been mended since training, and on real corrections.
import { readFileSync } from "node:fs";
import { weighed } from "../../server/src/annotate/learning/ranking";
import { RANKING_OF_FORMAT_2 } from "../../server/src/host/project/storedDecisions";
import { seeded } from "../../server/src/statistics/random";
import { dialectNamed } from "../../server/src/treebank/dialects/dialect";
import { reference, sentencesIn } from "../realData";
import { trainedOverEncoder } from "./encoders";
import { pltig, report, scratch, trained } from "./measuring";
import { lineOf, plantSlips } from "./plant";
import { flagsFor, learnRanking, rescaled } from "./ranking";

const OLD_TREES = reference("corrections/2011.psd");
const linesIn = (file) => readFileSync(file, "utf8").trim().split("\n");
const fileOf = (name, lines) => scratch(name, `${lines.join("\n")}\n`);
const treesOf = (flags) => [...new Set(flags.map(({ tree }) => tree))];

/** The most doubtful first. */
function flagsIn(file, model) {
  const records = pltig("check", file, "-m", model, "--all", "--json").records();
  return records.filter(({ doubt }) => doubt !== undefined).sort((a, b) => b.doubt - a.doubt);
}

export const slips = () => reportPlanted(trained("craft", "contextual"));
export const encoderSlips = () => reportPlanted(trainedOverEncoder("craft"));

function reportPlanted(model) {
  report("baseline: chance", 10, "%");
  const devFile = reference("planted/craft-dev.mrg");
  // After its heading, each row starts with the number of a tree that has a slip.
  const [, ...rows] = linesIn(reference("planted/craft-dev.tsv"));
  const planted = new Set(rows.map((row) => parseInt(row)));
  reportSlips("slips planted in CRAFT dev", devFile, model, planted);
}

/** `planted` has the numbers of the trees that have a slip. */
function reportSlips(what, file, model, planted) {
  const flags = flagsIn(file, model);
  const caught = treesOf(flags)
    .slice(0, planted.size)
    .filter((tree) => planted.has(tree));
  const falselyWarned = treesOf(flags.filter(({ severity, tree }) => severity === "warning" && !planted.has(tree)));
  report(
    what,
    (100 * caught.length) / planted.size,
    `% of the ${planted.size} most doubted have a slip;`,
    (100 * falselyWarned.length) / (linesIn(file).length - planted.size),
    "% of the rest warned",
  );
}

/** One model is trained on trees of which a tenth have a slip, and another on the rest alone. Both check the tenth, mended. */
export function mended() {
  const sentences = sentencesIn("masc/train", 40).slice(0, 1500);
  const { lines, planted } = plantSlips(sentences, seeded(1));
  const withSlips = fileOf("slips.mrg", lines);
  const others = fileOf(
    "others.mrg",
    lines.filter((_, index) => !planted.has(index)),
  );
  const mendedFile = fileOf(
    "mended.mrg",
    [...planted].map((index) => lineOf(sentences[index])),
  );
  const sawSlips = trained("slips", "contextual", withSlips);
  reportSlips("slips planted in the 1,500 MASC trees that trained the model", withSlips, sawSlips, planted);
  const models = {
    "baseline: a model that never saw them": trained("others", "contextual", others),
    "the model that saw their slips": sawSlips,
  };
  for (const [what, model] of Object.entries(models)) {
    const flags = flagsIn(mendedFile, model);
    const counts = [0, 2, 4].map((least) => treesOf(flags.filter(({ doubt }) => doubt > least)).length);
    const warned = treesOf(flags.filter(({ severity }) => severity === "warning")).length;
    report(what, `of ${planted.size} mended trees, doubts above 0, 2 and 4:`, ...counts, "; warned:", warned);
  }
}

/** For each line, its flags, and those of its corrected form if `corrections` has one. */
async function flaggedPairs(lines, corrections, dialect, model) {
  const flags = await flagsFor([...lines, ...corrections.values()], dialectNamed(dialect), model);
  const corrected = new Map([...corrections.keys()].map((tree, index) => [tree, flags[lines.length + index]]));
  return lines.map((_, tree) => ({ flags: flags[tree], corrected: corrected.get(tree) }));
}

/** Real corrections have few of brackets, so slips in MASC's training trees show which of those flags are right. */
async function plantedPairs() {
  const sentences = sentencesIn("masc/train", 40);
  const { lines, planted } = plantSlips(sentences, seeded(1));
  const corrections = new Map([...planted].map((tree) => [tree, lineOf(sentences[tree])]));
  const pairs = await flaggedPairs(lines, corrections, "penn", trained("masc", "contextual"));
  return pairs.map((pair) => ({ ...pair, flags: pair.flags.filter(({ evidence }) => evidence.conflict) }));
}

/** The number of trees for each flag that is allowed, and the least doubt that a flag then has on the product's scale. */
const BUDGETS = { trees: [10, 3], doubts: [5.5, 2.9] };

function leastDoubtAmong(trees, ranking, treesForAFlag) {
  const doubts = trees.flatMap(({ flags }) => flags.map(({ evidence }) => weighed(evidence, ranking).doubt));
  return doubts.sort((a, b) => b - a)[Math.floor(trees.length / treesForAFlag) - 1];
}

/**
 * Most errors in a corpus are never corrected, so trees are compared in pairs. Only the most doubted flags count. A
 * correction is caught if its old tree has such a flag and its new tree lacks it, and draws a new flag in the opposite case.
 */
function outcomesOf(trees, ranking, treesForAFlag) {
  const least = leastDoubtAmong(trees, ranking, treesForAFlag);
  const namesOf = (flags) =>
    flags.filter(({ evidence }) => weighed(evidence, ranking).doubt >= least).map(({ name }) => name);
  return trees.flatMap(({ flags, corrected, kinds }) => {
    if (!corrected) return [];
    const [before, after] = [flags, corrected].map(namesOf);
    const isCaught = before.some((flag) => !after.includes(flag));
    return { kinds, isCaught, drawsNew: after.some((flag) => !before.includes(flag)) };
  });
}

function reportOutcomes(what, outcomes) {
  const percentOf = (outcome) => (100 * outcomes.filter((each) => each[outcome]).length) / outcomes.length;
  report(what, percentOf("isCaught"), "% caught,", percentOf("drawsNew"), `% draw a new flag, of ${outcomes.length}`);
}

/** The texts are dealt into two halves, and each is ranked with the weights that were learned from the other. */
async function reportCorrections(model) {
  const lines = linesIn(OLD_TREES);
  const [, ...rows] = linesIn(reference("corrections/corrected.tsv")).map((line) => line.split("\t"));
  const corrections = new Map(rows.map(([tree, , text]) => [Number(tree), text]));
  const trees = await flaggedPairs(lines, corrections, "icepahc", model);
  for (const [tree, kinds] of rows) trees[tree].kinds = kinds.split(",");
  const texts = new Set();
  const halves = [[], []];
  for (const [tree, line] of lines.entries()) {
    const text = /\(ID ([^,)]+)/.exec(line)?.[1];
    if (text) texts.add(text);
    halves[(texts.size - 1) % 2].push(trees[tree]);
  }
  const planted = await plantedPairs();
  const rankings = halves.map((_, half) => learnRanking(halves[1 - half], planted));
  for (const budget of BUDGETS.trees) {
    const baseline = halves.flatMap((half) => outcomesOf(half, RANKING_OF_FORMAT_2, budget));
    reportOutcomes(`baseline: a flag for ${budget} trees, with weights tuned on both halves`, baseline);
    const outcomes = halves.map((half, index) => outcomesOf(half, rankings[index], budget));
    reportOutcomes("with weights from the other half", outcomes.flat());
    outcomes.forEach((ofHalf, index) => reportOutcomes(`  in half ${index + 1}`, ofHalf));
    for (const kind of new Set(outcomes.flat().flatMap(({ kinds }) => kinds)))
      reportOutcomes(
        `  of ${kind}`,
        outcomes.flat().filter(({ kinds }) => kinds.includes(kind)),
      );
  }
  const ranking = learnRanking(trees, planted);
  const doubts = BUDGETS.trees.map((budget) => leastDoubtAmong(trees, ranking, budget));
  report("the weights from all texts", JSON.stringify(rescaled(ranking, doubts, BUDGETS.doubts)));
}

export const realCorrections = () => reportCorrections(trained("2011", "contextual", OLD_TREES));
export const encoderCorrections = () => reportCorrections(trainedOverEncoder("2011", OLD_TREES));
