// All the matches of one call in a tree, whatever the rest of the query says.
import { cached } from "../../treebank/multimap";
import { descendantsOf } from "../flatTree";
import type { Argument, Call } from "./condition";
import { type Absence, EXISTS, type Parameters } from "./functions";
import { type CallMatch, NO_NODE, type SearchedTree, WRAPPER } from "./searchedTree";

/** In CorpusSearch's order, which decides what a revision changes first. */
export function matchesOfCall(tree: SearchedTree, call: Call): CallMatch[] {
  return cached(tree.callMatches, call.key, () =>
    unboundedMatches(tree, call).filter(({ boundary }) => boundary !== NO_NODE),
  );
}

function unboundedMatches(tree: SearchedTree, call: Call): CallMatch[] {
  const { searchFunction, x, y, middle, number } = call;
  const { withoutX, withoutY } = searchFunction;
  const fitsMiddle = (node: number): boolean =>
    middle !== undefined && tree.fits(middle.pattern, node) !== middle.isNegated;
  const parameters = { number, fitsMiddle };
  const relatedTo = (node: number): number[] => searchFunction.related(tree, node, parameters);
  const boundaryOf = (node: number, { boundedWith }: Absence): number => tree.boundaryOver(node, boundedWith);

  if (x.isNegated && searchFunction === EXISTS) return boundariesWithout(tree, x);
  if (x.isNegated && y && withoutX) {
    const reached = new Set(tree.nodesFitting(x.pattern).flatMap(relatedTo));
    return tree.nodesFitting(y.pattern).flatMap((node) => {
      const absence = reached.has(node) ? undefined : withoutX(tree, node);
      return absence ? [{ x: absence.standIn, y: node, boundary: boundaryOf(node, absence) }] : [];
    });
  }
  if (y?.isNegated && withoutY) {
    return tree.nodesFitting(x.pattern).flatMap((node) => {
      const related = relatedTo(node);
      const absence = related.some((other) => tree.fits(y.pattern, other)) ? undefined : withoutY(tree, node, related);
      return absence ? [{ x: node, y: absence.standIn, boundary: boundaryOf(node, absence) }] : [];
    });
  }
  return pairsOf(tree, call, parameters);
}

function pairsOf(tree: SearchedTree, { searchFunction, x, y }: Call, parameters: Parameters): CallMatch[] {
  const { related, testY, boundary, seesIgnored, isOrderedByY } = searchFunction;
  const fitsX = (node: number): boolean => (seesIgnored ? tree.isNamedBy(x.pattern, node) : tree.fits(x.pattern, node));
  const isY = (node: number): boolean =>
    !y || (testY ? testY(tree, node, y.pattern, parameters) : tree.fits(y.pattern, node)) === !y.isNegated;
  const matches: CallMatch[] = [];
  for (let first = 0; first < tree.flat.labels.length; first++) {
    if (fitsX(first) === x.isNegated) continue;
    for (const second of related(tree, first, parameters)) {
      if (!isY(second)) continue;
      const over = boundary === "wrapper" ? WRAPPER : tree.boundaryOver(first, boundary ? second : first);
      matches.push({ x: first, y: second, boundary: over });
    }
  }
  return isOrderedByY ? matches.sort((a, b) => a.y - b.y || b.x - a.x) : matches;
}

function boundariesWithout(tree: SearchedTree, { pattern }: Argument): CallMatch[] {
  return tree.boundaries.flatMap((boundary) => {
    const below = descendantsOf(tree.flat, boundary);
    const standIn = below.at(-1) ?? boundary;
    return below.some((node) => tree.fits(pattern, node)) ? [] : [{ x: standIn, y: standIn, boundary }];
  });
}
