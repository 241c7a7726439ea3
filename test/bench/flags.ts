// Benchmarks of flags: on planted slips, on trees that have been mended since training, and on real corrections.
import { readFileSync } from "node:fs";
import { seeded } from "../../server/src/statistics/random";
import { reference, sentencesIn } from "../realData";
import { pltig, report, scratch, trained } from "./measuring";
import { lineOf, plantSlips } from "./plant";

const linesIn = (file) => readFileSync(file, "utf8").trim().split("\n");
const fileOf = (name, lines) => scratch(name, `${lines.join("\n")}\n`);
const treesOf = (flags) => [...new Set(flags.map(({ tree }) => tree))];

/** The most doubtful first. */
function flagsIn(file, model) {
  const records = pltig("check", file, "-m", model, "--all", "--json").records();
  return records.filter(({ doubt }) => doubt !== undefined).sort((a, b) => b.doubt - a.doubt);
}

export function slips() {
  report("baseline: chance", 10, "%");
  const devFile = reference("planted/craft-dev.mrg");
  // After its heading, each row starts with the number of a tree that has a slip.
  const [, ...rows] = linesIn(reference("planted/craft-dev.tsv"));
  const planted = new Set(rows.map((row) => parseInt(row)));
  reportSlips("slips planted in CRAFT dev", devFile, trained("craft", "contextual"), planted);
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

/**
 * Most errors in a corpus are never corrected, so trees are compared in pairs. The first N of all flags count. A correction
 * is caught if its old tree has such a flag and its new tree lacks it, and draws a new flag in the opposite case.
 */
export function realCorrections() {
  const oldFile = reference("corrections/2011.psd");
  const [, ...rows] = linesIn(reference("corrections/corrected.tsv")).map((line) => line.split("\t"));
  const model = trained("2011", "contextual", oldFile);
  const oldFlags = flagsIn(oldFile, model);
  const newFlags = flagsIn(
    fileOf(
      "corrected.psd",
      rows.map(([, , tree]) => tree),
    ),
    model,
  );
  for (const [name, share] of Object.entries({ "a tenth": 1 / 10, "a third": 1 / 3 })) {
    const count = Math.floor(share * linesIn(oldFile).length);
    const least = oldFlags[count - 1].doubt;
    const namesIn = (flags, tree) =>
      flags.filter((flag) => flag.tree === tree && flag.doubt >= least).map(({ kind, words }) => `${kind} ${words}`);
    const outcomes = rows.map(([tree, kinds], index) => {
      const before = namesIn(oldFlags, Number(tree));
      const after = namesIn(newFlags, index);
      const isCaught = before.some((flag) => !after.includes(flag));
      return { kinds: kinds.split(","), isCaught, drawsNew: after.some((flag) => !before.includes(flag)) };
    });
    const percentOf = (some, outcome) => (100 * some.filter((each) => each[outcome]).length) / some.length;
    const reportOn = (what, some) =>
      report(
        what,
        percentOf(some, "isCaught"),
        "% caught,",
        percentOf(some, "drawsNew"),
        `% draw a new flag, of ${some.length}`,
      );
    const flaggedTrees = treesOf(oldFlags.slice(0, count)).length;
    report(
      `baseline: any tree has a flag, N ${name} of the trees`,
      (100 * flaggedTrees) / linesIn(oldFile).length,
      "%",
    );
    reportOn("all corrections", outcomes);
    for (const kind of new Set(outcomes.flatMap(({ kinds }) => kinds)))
      reportOn(
        `  of ${kind}`,
        outcomes.filter(({ kinds }) => kinds.includes(kind)),
      );
  }
}
