// Each labelled kind is trained on a small made-up language and scored on unseen sentences, so that a broken model fails.
// The language needs what a real one does: words that take two tags, attachment by the preposition and by the verb,
// clauses inside clauses, and words that training never saw.
import { expect, test } from "vitest";
import { seeded } from "../../server/src/statistics/random";
import { folderWith, pltig } from "../product";

function treebank(count, seed) {
  const random = seeded(seed);
  const pick = (words) => words.split(" ")[Math.floor(random() * words.split(" ").length)];
  const sometimes = (chance, make) => (random() < chance ? make() : "");
  const madeUp = (ending) =>
    pick("b d f g l m p r s t") + pick("a e i o u") + pick("l m n r") + pick("b d k t") + ending;
  const word = (tag, common, ending) => `(${tag} ${random() < 0.2 ? madeUp(ending) : pick(common)})`;
  const noun = () => word("NN", "owl fox barn river keeper watch fish duck saw", "er");
  const adjective = () => word("JJ", "old grey small fast", "ish");
  const simplePhrase = () =>
    `(DT ${pick("the a that")}) ${sometimes(0.3, adjective)} ${noun()} ${sometimes(0.15, noun)}`;
  const prepositional = (prepositions, depth) => `(PP (IN ${pick(prepositions)}) ${nounPhrase("NP", depth + 1)})`;
  const nounPhrase = (label, depth) => {
    const chance = depth > 1 ? 1 : random();
    if (chance < 0.2) return `(${label} (NP ${simplePhrase()}) ${prepositional("of", depth)})`;
    if (chance < 0.3) return `(${label} (NP ${simplePhrase()}) (CC and) (NP ${simplePhrase()}))`;
    return `(${label} ${simplePhrase()})`;
  };
  const verbPhrase = (depth) => {
    const chance = depth > 1 ? 1 : random();
    const place = sometimes(0.4, () => prepositional("near under", depth));
    if (chance < 0.2) return `(VP (VBD ${pick("said knew")}) (SBAR (IN that) ${clause(depth + 1)}))`;
    if (chance < 0.4) return `(VP (MD will) (VP (VB ${pick("watch fish duck")}) ${nounPhrase("NP", depth)} ${place}))`;
    // "With" goes with the verb after "caught", and with the noun after "met".
    if (chance < 0.5) return `(VP (VBD caught) (NP ${simplePhrase()}) ${prepositional("with", 1)})`;
    if (chance < 0.6) return `(VP (VBD met) (NP (NP ${simplePhrase()}) ${prepositional("with", 1)}))`;
    const adverb = sometimes(0.2, () => `(ADVP ${word("RB", "fast today", "ly")})`);
    return `(VP ${word("VBD", "saw chased found", "ed")} ${nounPhrase("NP", depth)} ${place} ${adverb})`;
  };
  const clause = (depth) => `(S ${nounPhrase("NP-SBJ", depth)} ${verbPhrase(depth)})`;
  return Array.from({ length: count }, () => `( ${clause(0)})\n`).join("");
}

const folder = folderWith({ "train.mrg": treebank(300, 1), "test.mrg": treebank(100, 2) });

test.each([
  ["extracted", 98, 99],
  ["contextual --iterations 24", 98, 99],
])("%s keeps its F1 above %d and its tagging above %d", (kind, leastF1, leastTagging) => {
  expect(pltig(folder, `train train.mrg --seed 1 --no-folds -o model --kind ${kind}`).status).toBe(0);
  const [{ f1, tagging }] = pltig(folder, "eval test.mrg -m model --json").records;
  expect(f1).toBeGreaterThan(leastF1);
  expect(tagging).toBeGreaterThan(leastTagging);
});
