// Compares two annotators' empty elements: which only one has, and which differ in kind, label or place.
import { withoutIndices } from "../../treebank/edit/links";
import { contains } from "../../treebank/sentence";
import type { Leaf, Node, Phrase, Span } from "../../treebank/tree";
import { type Disagreement, disagreementAt, type LayerComparison, quote } from "./layer";
import { type Annotation, type AnnotationPair, pairByKeys } from "./pairing";

export interface EmptyElement {
  leaf: Leaf;
  /** Its text without the index, such as `*T*`. */
  kind: string;
  /** The phrases above it that have no words, from the top down. */
  shell: Phrase[];
  /** The labels of the shell and its own, without indices: "NP-SBJ". It is "" for a bare `(-NONE- 0)`. */
  label: string;
  /** How many words come before it. */
  position: number;
  /** The lowest phrase above it that has words. */
  parent: Phrase;
  parentSpan: Span;
  /** The position of the word that it is said to stand before or after. */
  neighbour: number;
  /** In a linguist's words: "NP-SBJ *T*", and "before “left”". */
  name: string;
  place: string;
}

export interface PairedEmpties {
  firsts: EmptyElement[];
  seconds: EmptyElement[];
  partners: Map<EmptyElement, EmptyElement>;
}

/** For a node of the first tree, the same node in the second. */
export type Counterparts = Map<Node, Node>;

/** Those that are most alike are paired first. `counterparts` has the phrases with words. */
export function pairEmpties({ first, second }: AnnotationPair, counterparts: Counterparts): PairedEmpties {
  const firsts = emptiesOf(first);
  const seconds = emptiesOf(second);
  const parentKeyOf = ({ parent }: EmptyElement): number => {
    const inSecond = counterparts.get(parent) ?? parent;
    return second.phrases.findIndex((phrase) => phrase === inSecond);
  };
  const partners = pairByKeys(firsts, seconds, [
    (empty) => `${empty.position} ${empty.name} ${parentKeyOf(empty)}`,
    ({ position, name }) => `${position} ${name}`,
    ({ position, label }) => `${position} ${label}`,
    ({ position, kind }) => `${position} ${kind}`,
  ]);

  const unpairedSeconds = new Set(seconds);
  for (const partner of partners.values()) unpairedSeconds.delete(partner);
  for (const isLikely of [isMoved, isReplaced]) {
    for (const empty of firsts.filter((candidate) => !partners.has(candidate))) {
      const distanceTo = ({ position }: EmptyElement): number => Math.abs(position - empty.position);
      const candidates = [...unpairedSeconds].filter((candidate) => isLikely(empty, candidate));
      const nearest = candidates.sort((a, b) => distanceTo(a) - distanceTo(b)).at(0);
      if (!nearest) continue;
      partners.set(empty, nearest);
      unpairedSeconds.delete(nearest);
    }
  }
  return { firsts, seconds, partners };
}

function isMoved(a: EmptyElement, b: EmptyElement): boolean {
  return a.name === b.name && (contains(a.parentSpan, b.parentSpan) || contains(b.parentSpan, a.parentSpan));
}

function isReplaced(a: EmptyElement, b: EmptyElement): boolean {
  return a.position === b.position && a.parentSpan.start === b.parentSpan.start;
}

function emptiesOf(annotation: Annotation): EmptyElement[] {
  const { root, leaves, phrases, sentence } = annotation;
  const spans = new Map<Phrase, Span>(phrases.map((phrase, index) => [phrase, sentence.brackets[index]]));
  const empties: EmptyElement[] = [];
  let position = 0;
  const visit = (node: Node, parent: Phrase, shell: Phrase[]): void => {
    if (node.kind === "phrase") {
      const hasWords = spans.has(node);
      for (const child of node.children) visit(child, hasWords ? node : parent, hasWords ? [] : [...shell, node]);
    } else if (node.kind === "word") {
      while (leaves[position] === node) position++;
    } else if (node.kind === "empty") {
      const kind = withoutIndices(node.text);
      const labels = [...shell, node].map(({ label }) => withoutIndices(label));
      const label = labels.filter((text) => text !== "" && text !== "-NONE-").join(" over ");
      const parentSpan = spans.get(parent) ?? { start: 0, end: leaves.length };
      const neighbour = position > parentSpan.start ? position - 1 : position;
      const place = `${neighbour < position ? "after" : "before"} ${quote([leaves[neighbour]], annotation)}`;
      const name = `${label} ${kind}`.trim();
      empties.push({ leaf: node, kind, shell, label, position, parent, parentSpan, neighbour, name, place });
    }
  };
  for (const child of root.children) visit(child, root, []);
  return empties;
}

/** The elements of both annotators are counted, so the share that agrees is an F1. */
export function compareEmpties(
  pair: AnnotationPair,
  empties: PairedEmpties,
  counterparts: Counterparts,
): LayerComparison {
  const { firsts, seconds, partners } = empties;
  const disagreements: Disagreement[] = [];
  let agreed = 0;
  for (const empty of firsts) {
    const partner = partners.get(empty);
    if (!partner) {
      const claim = `has no empty ${empty.name} ${empty.place}`;
      disagreements.push(disagreementAt(empty.leaf, pair.second.leaves[empty.neighbour], claim));
      continue;
    }
    const claim =
      changeClaim(empty, partner) ??
      attachmentClaim(empty, partner, pair, counterparts) ??
      orderClaim(empty, partner, empties);
    if (claim === undefined) agreed += 2;
    else disagreements.push(disagreementAt(empty.leaf, partner.leaf, claim));
  }
  const paired = new Set(partners.values());
  for (const { leaf, name, place, neighbour } of seconds.filter((empty) => !paired.has(empty)))
    disagreements.push(disagreementAt(pair.first.leaves[neighbour], leaf, `adds an empty ${name} ${place}`));
  return { compared: firsts.length + seconds.length, agreed, disagreements };
}

function changeClaim(first: EmptyElement, second: EmptyElement): string | undefined {
  if (first.name !== second.name) return `has the empty ${second.name}, not ${first.name}, ${first.place}`;
  if (first.position !== second.position) return `puts the empty ${first.name} ${second.place}, not ${first.place}`;
  return undefined;
}

/** Where either parent is a bracket that the other annotator lacks, that is the difference, and it is listed already. */
function attachmentClaim(
  first: EmptyElement,
  second: EmptyElement,
  pair: AnnotationPair,
  counterparts: Counterparts,
): string | undefined {
  const expectedParent = counterparts.get(first.parent);
  const bothHaveParents = expectedParent !== undefined && [...counterparts.values()].includes(second.parent);
  if (!bothHaveParents || expectedParent === second.parent) return undefined;
  const nameOf = ({ parent }: EmptyElement, annotation: Annotation): string =>
    `${withoutIndices(parent.label)} ${quote([parent], annotation)}`.trim();
  return `attaches the empty ${first.name} to ${nameOf(second, pair.second)}, not ${nameOf(first, pair.first)}`;
}

/** Between the same two words, the element has changed places with one that followed it. */
function orderClaim(first: EmptyElement, second: EmptyElement, { partners }: PairedEmpties): string | undefined {
  for (const [other, partner] of partners) {
    const isInSameGap = other.position === first.position && partner.position === first.position;
    const isSwapped = other.leaf.start > first.leaf.start && partner.leaf.start < second.leaf.start;
    if (isInSameGap && isSwapped && other.parent === first.parent && partner.parent === second.parent)
      return `puts the empty ${first.name} after ${partner.name}, not before it`;
  }
  return undefined;
}
