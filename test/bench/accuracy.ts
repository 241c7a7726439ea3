// Benchmarks of how right the models are: their parses of held-out trees.
import { readFileSync } from "node:fs";
import { TrainedNetwork } from "../../server/src/models/contextual/sentenceScores";
import { constrainedSpans, treeOfLikelyPhrases } from "../../server/src/models/contextual/spanScorer";
import { openModelFile, parametersOf } from "../../server/src/models/modelFile";
import { DEFAULT_CONVENTIONS } from "../../server/src/score/conventions";
import { scoreSentence } from "../../server/src/score/parseval";
import { evaluationOf } from "../../server/src/score/report";
import { rawSentence, untagged } from "../../server/src/treebank/sentence";
import { corpus, sentencesIn } from "../realData";
import { BUNDLED, pltig, report, scoresOf, scratch, trained } from "./measuring";

export function brackets() {
  const consistentOf = (kind) => scoresOf(trained("masc", kind), "masc").consistentBrackets;
  report("baseline: right-branching on MASC", consistentOf("ngram"), "% consistent");
  report("the default induced model", consistentOf("induced"), "% consistent");
}

/** Hwa's experiment, in which the n-grams and the PCFGs are the baselines. */
export function hwa({ corpora = "craft,masc" }) {
  for (const name of corpora.split(",")) {
    const split = [corpus(`${name}/train`), "--held-out", corpus(`${name}/dev`)];
    console.log(`${name}\n${pltig("compare", ...split, "--curves", scratch("curves.svg")).stdout}`);
  }
}

export function accuracy({ corpora = "craft,masc,icepahc,keyaki" }) {
  for (const name of corpora.split(",")) {
    for (const kind of ["extracted", "contextual"]) {
      const { f1, tagging } = scoresOf(trained(name, kind), name);
      report(`${kind}, ${name}`, "F1", f1, "tags", tagging);
    }
    report(`its network alone, ${name}`, "F1", networkAloneF1(trained(name, "contextual"), name));
  }
  report("the bundled model, masc", "F1", scoresOf(BUNDLED, "masc").f1);
  report("its network alone, masc", "F1", networkAloneF1(BUNDLED, "masc"));
  const [{ completeMatch, whole }] = pltig("eval", "test/fixtures/everyday.mrg", "-m", BUNDLED, "--json").records();
  report("the bundled model, everyday sentences", completeMatch, "% exactly right,", whole.exact, "% as whole trees");
}

/** Its tree is made of the phrases that it finds likelier than not. */
function networkAloneF1(model, name) {
  const network = new TrainedNetwork(parametersOf(openModelFile(readFileSync(model), model).file));
  const sentenceScores = sentencesIn(`${name}/dev`, 40).map((gold) => {
    const words = rawSentence(untagged(gold.tokens));
    const scores = network.scoresOf(words.tokens);
    const tree = treeOfLikelyPhrases(scores, constrainedSpans(scores, words).posteriors, words.tokens);
    return scoreSentence(gold, tree, DEFAULT_CONVENTIONS);
  });
  return evaluationOf(sentenceScores, DEFAULT_CONVENTIONS).f1;
}
