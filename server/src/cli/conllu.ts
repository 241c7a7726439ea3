import { type Operation, stepsOf } from "../grammar/derivation";
import { describeDerivation } from "../models/extracted/describe";
import { extract } from "../models/extracted/extraction";
import { Analyser, rulesFor } from "../models/extracted/headRules";
import type { HeadTable } from "../models/training";
import { isPunctuationTag } from "../treebank/labels";
import { type Sentence, sourcedSentenceOf } from "../treebank/sentence";
import type { Tree } from "../treebank/tree";
import { lemmaStart } from "../treebank/words";

const RELATIONS: Partial<Record<Operation, string>> = {
  start: "root",
  substitute: "arg",
  adjoin: "aux",
  "sister-adjoin": "mod",
};

/** Prints a tree's derivation as dependencies: each word depends on the anchor of the tree that its own tree joins. */
export function conlluPrinter(corpus: Sentence[], heads?: HeadTable): (tree: Tree) => string {
  const analyser = new Analyser(rulesFor(corpus, heads));
  let count = 0;
  return (tree) => {
    const { sentence, leaves } = sourcedSentenceOf(tree);
    const { tokens } = sentence;
    const steps = stepsOf(describeDerivation(extract(sentence, analyser), tokens, () => 1)).sort(
      (a, b) => a.step.anchor - b.step.anchor,
    );
    const rows = steps.map(({ step, parent }, at) => {
      const [{ word, tag = "_" }, { text }] = [tokens[at], leaves[at]];
      const lemma =
        tree.dialect.lemmas === "none"
          ? /##(?:.*\|)?lem=([^|#]+)/.exec(leaves[at].label)?.[1]
          : text.slice(lemmaStart(text, tree.dialect) + 1).trim();
      const relation = parent && tag !== "_" && isPunctuationTag(tag) ? "punct" : RELATIONS[step.operation];
      return [
        at + 1,
        word,
        lemma || "_",
        "_",
        tag,
        "_",
        (parent?.anchor ?? -1) + 1,
        relation,
        "_",
        parent ? `Site=${step.site.replace(" ", "")}` : "_",
      ].join("\t");
    });
    const id = tree.root.children.find((child) => child.label === "ID");
    count++;
    return `# sent_id = ${id?.kind === "note" ? id.text : count}\n# text = ${tokens.map(({ word }) => word).join(" ")}\n${rows.join("\n")}\n\n`;
  };
}
