// The benchmark of a suggestion's marked places: how many wrong suggestions their keys put right, and what spoils the rest.
import { resolve } from "node:path";
import { readModel } from "../../server/src/host/project/modelStore";
import { findAlternatives, treeText } from "../../server/src/host/workers/jobs";
import { Pool } from "../../server/src/host/workers/pool";
import { scoreWholeTrees } from "../../server/src/score/whole";
import { wholeFactsOf } from "../../server/src/score/wholeFacts";
import { tally } from "../../server/src/treebank/counting";
import { sentenceOf, untagged } from "../../server/src/treebank/sentence";
import { rawTree } from "../../server/src/treebank/syntax/buildTree";
import { readTree } from "../../server/src/treebank/syntax/reader";
import { trainedOverEncoder } from "./encoders";
import { report, scoresOf } from "./measuring";
import { goldTreesOf } from "./wholeTrees";

export async function unsurePlaces({ corpora = "masc,icepahc" }) {
  for (const name of corpora.split(",")) {
    const path = trainedOverEncoder(name);
    // This stores the vectors.
    scoresOf(path, name);
    const { file } = await readModel(path);
    const pool = new Pool(1, { script: resolve("dist/worker.js") });
    const outcomes = [];
    for (const gold of goldTreesOf(name)) {
      const items = [treeText(rawTree(untagged(sentenceOf(gold).tokens)))];
      const shownWith = async (switched) => {
        const options = { guidance: { pinned: [], forbidden: [], switched }, count: 1, whole: { notation: {} } };
        const [{ best }] = await pool.run(findAlternatives, { model: file, items, ...options });
        const test = readTree(best[0].text, best[0].dialect);
        return { test, places: best[0].unsure.length, isRight: scoreWholeTrees([{ gold, test }])[0]?.isExact };
      };
      const { test, places, isRight } = await shownWith([]);
      const ways = [[0], [1], [0, 1]].filter((way) => !isRight && way.at(-1) < places);
      const isMended = (await Promise.all(ways.map(shownWith))).some((shown) => shown.isRight);
      outcomes.push({ isRight, isMended, places, onlyError: isRight ? undefined : onlyErrorIn(gold, test) });
    }
    await pool.close();
    const percent = (some, holds) => (100 * some.filter(holds).length) / some.length;
    const unmarked = outcomes.filter(({ places }) => places === 0);
    report(
      `baseline: ${name}, suggestions that are wholly right`,
      percent(outcomes, ({ isRight }) => isRight),
      "%",
    );
    report(
      "  or right after the keys",
      percent(outcomes, ({ isRight, isMended }) => isRight || isMended),
      "%",
    );
    report(
      `  right among the ${unmarked.length} with no mark`,
      percent(unmarked, ({ isRight }) => isRight),
      "%",
    );
    const errors = [...tally(outcomes.flatMap(({ onlyError }) => onlyError ?? []))].sort((a, b) => b[1] - a[1]);
    report(
      `  of ${outcomes.length} trees, wrong in brackets or one other layer`,
      errors.map((error) => error.join(" ")).join(", "),
    );
  }
}

function onlyErrorIn(gold, test) {
  const [wanted, found] = [gold, test].map((tree) => {
    const { tags, phrases, empties, antecedents } = wholeFactsOf(tree);
    const keysOf = (facts) => facts.map(({ key }) => key).sort();
    const brackets = sentenceOf(tree).brackets.map(({ start, end, label }) => `${start} ${end} ${label}`);
    return { brackets, tags, functions: keysOf(phrases), empties: keysOf(empties), antecedents: keysOf(antecedents) };
  });
  const wrong = Object.keys(wanted).filter((layer) => `${wanted[layer]}` !== `${found[layer]}`);
  if (wrong.includes("brackets")) return "brackets";
  const causes = wrong.filter((layer) => layer !== "antecedents" || !wrong.includes("empties"));
  return causes.length === 1 ? causes[0] : undefined;
}
