// What is read from the forest of a filled chart: the derivation that a path stands for, and the posteriors of phrases.
import type { ForestSums, Path } from "../../grammar/forest";
import { cached } from "../../treebank/multimap";
import { type Chart, Edge } from "./chart";
import { adjoin, type DerivationTree } from "./derivationTree";

/** The derivation so far of one item: of its state's candidate, and of its state's host. */
interface PartialDerivation {
  tree: DerivationTree;
  host?: DerivationTree;
}

/** The key for the posterior that a span is a phrase at all. */
export const ANY_CATEGORY = "";

/** Replays a path's edges from the anchors up. Each does to the derivation what its rule did to the items. */
export function replay(chart: Chart, path: Path): PartialDerivation {
  const edge: Edge = chart.forest.payload(path.edge);
  if (edge === Edge.Anchor) {
    const { position, compiled } = chart.stateOf[path.node].candidate;
    const { template } = compiled;
    return { tree: { anchor: position, template, attachments: template.levels.map(() => ({ left: [], right: [] })) } };
  }
  // A path's `left` and `right` are its edge's first and second tails, which need not be their order in the sentence.
  const firstTail = path.left as Path;
  const secondTail = path.right as Path;
  const partial = replay(chart, firstTail);
  const { step } = chart.stateOf[firstTail.node];
  switch (edge) {
    case Edge.Dependent: {
      const dependent = { tree: replay(chart, secondTail).tree, isArgument: step.action === "substitute" };
      partial.tree.attachments[step.level][step.side].push(dependent);
      return partial;
    }
    case Edge.Foot: {
      const target = replay(chart, secondTail);
      adjoin(partial.tree, target.tree, chart.stateOf[secondTail.node].step.level);
      return { tree: partial.tree, host: target.host ?? target.tree };
    }
    case Edge.Unary:
      // An auxiliary tree is complete, and its host goes on.
      return step.action === "adjoin" && partial.host ? { tree: partial.host } : partial;
    case Edge.Start:
      return partial;
  }
}

/**
 * For each span, by its index in `chart.spans`, the posterior of each category and of ANY_CATEGORY. An item at a
 * "close" step can do nothing but close its node, so the item's posterior is that of the phrase.
 */
export function phrasePosteriors(chart: Chart, sums: ForestSums): Map<number, Map<string, number>> {
  const bySpan = new Map<number, Map<string, number>>();
  for (const node of sums.order) {
    if (node === sums.goal) continue;
    const { step, chain, afterUnaryStep } = chart.stateOf[node];
    if (step.action !== "close" || !afterUnaryStep) continue;
    const inner = chain.categories;
    const category: string | undefined = afterUnaryStep.chain.categories[inner.length];
    // The wrapper adds no category.
    if (category === undefined) continue;

    const byCategory = cached(bySpan, chart.spanOf[node], () => new Map<string, number>());
    const posterior = sums.posteriors.nodes[node];
    // A derivation counts once for a span, and once for a category there, however many such phrases it has.
    if (inner.length === 0) byCategory.set(ANY_CATEGORY, (byCategory.get(ANY_CATEGORY) ?? 0) + posterior);
    if (!inner.includes(category)) byCategory.set(category, (byCategory.get(category) ?? 0) + posterior);
  }
  return bySpan;
}
