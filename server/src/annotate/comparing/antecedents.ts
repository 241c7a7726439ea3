// Compares what two annotators' indices link: traces to antecedents, phrases to phrases, and gapped phrases to their models.
import { type Link, linksOf, ultimateAntecedentOf, withoutIndices } from "../../treebank/edit/links";
import { type Node, nodesOf } from "../../treebank/tree";
import type { Counterparts, EmptyElement, PairedEmpties } from "./empties";
import { type Disagreement, disagreementAt, type LayerComparison, quote } from "./layer";
import type { Annotation, AnnotationPair } from "./pairing";

/**
 * The links of both annotators are counted, so the share that agrees is an F1. A link from a node that the other
 * annotator lacks counts against it, but is not listed: the node is.
 */
export function compareAntecedents(
  pair: AnnotationPair,
  empties: PairedEmpties,
  counterparts: Counterparts,
): LayerComparison {
  const firstLinks = linksOf(pair.first);
  const secondLinks = linksOf(pair.second);
  const haveOneDependent = (a: Link, b: Link): boolean =>
    counterparts.get(a.dependent) === b.dependent && isGapping(a) === isGapping(b);
  const haveOneAntecedent = (a: Link, b: Link): boolean => {
    if (a.notation === b.notation) return counterparts.get(a.antecedent) === b.antecedent;
    // One index for a whole chain does not say which member a trace depends on, so only the chain's head can be compared.
    return counterparts.get(ultimateAntecedentOf(a, firstLinks)) === ultimateAntecedentOf(b, secondLinks);
  };

  const onlySecond = new Set(secondLinks);
  const takeFromSecond = (test: (link: Link) => boolean): Link | undefined => {
    const link = [...onlySecond].find(test);
    if (link) onlySecond.delete(link);
    return link;
  };
  const onlyFirst = firstLinks.filter((a) => !takeFromSecond((b) => haveOneDependent(a, b) && haveOneAntecedent(a, b)));

  const inFirst = (node: Node): string => nameOf(node, pair.first, empties.firsts);
  const inSecond = (node: Node): string => nameOf(node, pair.second, empties.seconds);
  const disagreements: Disagreement[] = [];
  for (const link of onlyFirst) {
    const counterpart = counterparts.get(link.dependent);
    if (!counterpart) continue;
    const rival = takeFromSecond((candidate) => haveOneDependent(link, candidate));
    const dependent = inFirst(link.dependent);
    const claim = rival
      ? `links ${dependent} ${prepositionOf(link)} ${inSecond(rival.antecedent)}, not ${inFirst(link.antecedent)}`
      : `does not link ${dependent} ${prepositionOf(link)} ${inFirst(link.antecedent)}`;
    disagreements.push(disagreementAt(link.dependent, counterpart, claim));
  }
  for (const link of onlySecond) {
    const counterpart = [...counterparts.keys()].find((node) => counterparts.get(node) === link.dependent);
    if (!counterpart) continue;
    const claim = `adds a link from ${inSecond(link.dependent)} ${prepositionOf(link)} ${inSecond(link.antecedent)}`;
    disagreements.push(disagreementAt(counterpart, link.dependent, claim));
  }
  const agreed = 2 * (firstLinks.length - onlyFirst.length);
  return { compared: firstLinks.length + secondLinks.length, agreed, disagreements };
}

function isGapping({ notation }: Link): boolean {
  return notation === "gap";
}

function prepositionOf(link: Link): string {
  return isGapping(link) ? "by gapping to" : "to";
}

function nameOf(node: Node, annotation: Annotation, empties: EmptyElement[]): string {
  const label = withoutIndices(node.label);
  const descendants = nodesOf(node);
  const empty = empties.find(({ leaf }) => descendants.includes(leaf));
  if (!empty || descendants.some(({ kind }) => kind === "word")) return `${label} ${quote([node], annotation)}`;
  return `the empty ${node === empty.leaf ? empty.name : label} ${empty.place}`;
}
