// What a file shows of how it wants its whole trees: where indices go, how empty elements are spelled, and whether it
// has them at all.
import type { WholeOptions } from "../../annotate/completing";
import { notationShownBy } from "../../annotate/empties/notation";
import { completesTrees, type StoredModel } from "../../host/project/modelStore";
import { isFinished, sentenceOf } from "../../treebank/sentence";
import { firstOf } from "../../treebank/sequences";
import { eachTree, type ScannedTreebank, type Treebank } from "../../treebank/syntax/treebank";
import { isBroken, type Tree } from "../../treebank/tree";
import type { Document } from "../workspace/document";
import type { Workspace } from "../workspace/workspace";

const TREES_LOOKED_AT = 200;
/** This many finished trees without an empty element show a treebank that does not annotate them. */
const LEAST_TREES_WITHOUT_EMPTIES = 30;

function sampleOf(treebank: ScannedTreebank): Tree[] {
  const trees = firstOf(eachTree(treebank), TREES_LOOKED_AT).map(({ content }) => content.tree);
  return trees.filter((tree) => !isBroken(tree));
}

/** For when the user asks for whole trees by name. */
export function wholeOptionsFor(treebank: ScannedTreebank): WholeOptions {
  return { notation: notationShownBy(sampleOf(treebank)) };
}

const knownOptions = new WeakMap<Treebank, { model: StoredModel; options: WholeOptions }>();

/** For what the editor offers unasked. The bundled model does not bring empty elements into a treebank without them. */
export function offeredWholeOptions(
  workspace: Workspace,
  document: Document,
  model: StoredModel,
): WholeOptions | undefined {
  if (!workspace.settings.wholeTrees || !completesTrees(model)) return undefined;
  const { treebank } = document;
  const known = knownOptions.get(treebank);
  if (known?.model === model) return known.options;
  const options = wholeOptionsFor(treebank);
  if (model.origin === "bundled" && options.notation.empties === undefined) {
    const finished = sampleOf(treebank).filter((tree) => isFinished(sentenceOf(tree)));
    if (finished.length >= LEAST_TREES_WITHOUT_EMPTIES) options.without = ["empties"];
  }
  knownOptions.set(treebank, { model, options });
  return options;
}
