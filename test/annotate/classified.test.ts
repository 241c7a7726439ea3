// A decision that is made of a question, an edit and a sentence learns, completes and flags.
import { expect, test } from "vitest";
import { completionOf } from "../../server/src/annotate/decisions/spelling";
import { fixedText } from "../../server/src/annotate/flags";
import { classified } from "../../server/src/annotate/learning/classified";
import { NO_DECISIONS } from "../../server/src/annotate/learning/decision";
import { RANKING } from "../../server/src/annotate/learning/ranking";
import { WorkingTree } from "../../server/src/annotate/learning/workingTree";
import { Features } from "../../server/src/statistics/hashing";
import { seeded } from "../../server/src/statistics/random";
import { printTree } from "../../server/src/treebank/syntax/printer";
import { treeOf } from "../toy";

const definiteness = classified({
  name: "definiteness",
  version: 1,
  sitesIn: (tree) =>
    tree
      .nodes()
      .flatMap((node) =>
        node.categoryName === "NP" ? { node, answer: /;(\w+)/.exec(node.node.label)?.[1] ?? "unmarked" } : [],
      ),
  clues: [{ settingOf: ({ node }) => node.first.word, describe: ({ node }) => `an NP with “${node.first.text}”` }],
  featuresOf: ({ node }) => new Features().add(node.first.word),
  isOpen: ({ answer }) => answer === "unmarked",
  edit({ node: { node } }, answer) {
    node.label = node.label.replace(/;\w+|$/, answer === "unmarked" ? "" : `;${answer}`);
  },
  objections: [{ describe: ({ rival }) => ({ claim: `This NP looks ${rival}`, predicate: `is ${rival}` }) }],
});

const sentenceWith = (first, second, noun = "owl") =>
  `(S (NP${first} (DT the) (NN ${noun})) (VP (VBD saw) (NP${second} (DT a) (NN fox))))`;
const files = [Array.from({ length: 60 }, (_, index) => treeOf(sentenceWith(";DEF", ";INDEF", `owl${index}`)))];
const chooser = definiteness.open(definiteness.learn({ files, foldModels: 1, random: seeded(1) }), 1);

test("it answers where the tree has no answer, and only there", () => {
  const tree = treeOf(sentenceWith("", ";DEF"));
  chooser.complete(completionOf(NO_DECISIONS, tree, {}));
  expect(printTree(tree.root, "line")).toBe(sentenceWith(";DEF", ";DEF"));
});

test("it flags a wrong answer, with the corpus's reason and its edit for a fix", () => {
  const tree = treeOf(sentenceWith(";DEF", ";DEF"));
  const suspicions = chooser.doubt({ tree, working: new WorkingTree(tree), decisions: NO_DECISIONS, ranking: RANKING });
  expect(suspicions).toMatchObject([
    {
      kind: "definiteness",
      claim: "This NP looks INDEF: an NP with “a” is INDEF in all 60 places",
      words: { start: 3, end: 5 },
    },
  ]);
  expect(fixedText(tree, suspicions[0])).toBe(sentenceWith(";DEF", ";INDEF"));
});
