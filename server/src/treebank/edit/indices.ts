// Coindexation: the numbers that tie a trace to its antecedent (`*T*-1`, `WHNP-1`), and those of gapping (`NP=1`).
import type { Dialect } from "../dialects/dialect";
import { parseLabel, printLabel } from "../dialects/labels";
import { cached } from "../multimap";
import { Refusal } from "../refusal";
import { type Leaf, type Node, nodesOf, type Phrase, type Span } from "../tree";
import { cursorAt, selectedNode } from "./selection";

const TRACE_INDEX = /-(\d+)(?=(?:-[A-Z]+)?$)/;
const WH_LABEL = /^W(H|NP|AD|PP|QP)/;

/** Whether an empty element with this text is one that a treebank with indices always ties to an antecedent. */
export function needsAntecedent(text: string): boolean {
  return /^\*(T|ICH|RNR)\*/.test(text);
}

/** The index that an empty element carries in its text, as the 1 of `*T*-1`. */
export function traceIndexOf(node: Node): string | undefined {
  return node.kind === "empty" ? TRACE_INDEX.exec(node.text)?.[1] : undefined;
}

export function labelIndexOf(node: Node): string | undefined {
  return node.kind === "note" ? undefined : /.-(\d+)(?![^-=;{#])/.exec(node.label)?.[1];
}

export function gapIndexOf(node: Node): string | undefined {
  return node.kind === "note" || !node.label.includes("=") ? undefined : /.=(\d+)/.exec(node.label)?.[1];
}

export function indicesOf(node: Node): string[] {
  return [traceIndexOf(node), labelIndexOf(node), gapIndexOf(node)].filter((index) => index !== undefined);
}

export function highestIndex(root: Phrase): number {
  return Math.max(0, ...nodesOf(root).flatMap(indicesOf).map(Number));
}

/** Adds to every index in place, so that they do not clash with those of another tree. */
export function raiseIndices(root: Phrase, amount: number): void {
  replaceIndices(root, (sign, index) => `${sign}${Number(index) + amount}`);
}

/** Takes every index off, in place. */
export function removeIndices(root: Phrase): void {
  replaceIndices(root, () => "");
}

/** Numbers the indices from 1 in the order of their first use, in place, and says whether any has changed. */
export function renumberIndices(root: Phrase): boolean {
  // `-1` and `=1` are one index: a gapped clause points with the second at a clause that has the first.
  const numbers = new Map<string, string>();
  replaceIndices(root, (sign, index) => {
    const number = cached(numbers, index, () => `${numbers.size + 1}`);
    return sign + number;
  });
  return [...numbers].some(([index, number]) => index !== number);
}

/** An index on a label, or else a stretch such as Keyaki's `;…` or SPMRL's `##…##`, whose numbers are no indices. */
const INDEX_OR_EXTRA = /(?<=.)[-=](\d+)(?![^-=;{#])|##.*##|(?<=.)[;{].*/g;

function replaceIndices(root: Phrase, replacementOf: (sign: string, index: string) => string): void {
  const replaced = (match: string, index?: string): string => (index ? replacementOf(match[0], index) : match);
  for (const node of nodesOf(root)) {
    if (node.kind === "note") continue;
    node.label = node.label.replace(INDEX_OR_EXTRA, replaced);
    if (node.kind === "empty") node.text = node.text.replace(TRACE_INDEX, replaced);
  }
}

/** The starred empty element that is all that the node holds. */
function traceIn(node: Node): Leaf | undefined {
  if (node.kind === "phrase") return node.children.length === 1 ? traceIn(node.children[0]) : undefined;
  return node.kind === "empty" && node.text.startsWith("*") ? node : undefined;
}

/** Gives two nodes one index, or takes it off if they alone share it. Returns the first. */
export function coindex(root: Phrase, selections: Span[], dialect: Dialect): Node {
  const [first, second] = selectedPair(root, selections);
  // A trace takes the index in its text, and its antecedent in its label.
  const trace = traceIn(second) ?? traceIn(first);
  const antecedent = trace && trace === traceIn(first) ? second : first;
  if (antecedent.label === "" || antecedent.label === "-NONE-" || (!trace && second.label === ""))
    throw new Refusal("An index goes on a label. Select the phrase.");

  const antecedentIndex = labelIndexOf(antecedent);
  const dependentIndex = trace ? traceIndexOf(trace) : labelIndexOf(second);
  const setDependentIndex = (index: string | undefined): void => {
    if (trace) setTraceIndex(trace, index);
    else setLabelIndex(second, index, dialect);
  };
  if (antecedentIndex && dependentIndex) {
    if (antecedentIndex !== dependentIndex)
      throw new Refusal(
        `They already have different indices, ${antecedentIndex} and ${dependentIndex}. Remove one first.`,
      );
    setDependentIndex(undefined);
    const isStillUsed = nodesOf(root).some((node) => node !== antecedent && indicesOf(node).includes(antecedentIndex));
    if (!isStillUsed) setLabelIndex(antecedent, undefined, dialect);
  } else {
    const index = antecedentIndex ?? dependentIndex ?? `${highestIndex(root) + 1}`;
    setDependentIndex(index);
    setLabelIndex(antecedent, index, dialect);
  }
  return first;
}

/** The nodes at two selections, or at the two ends of one. A lone trace pairs with the nearest wh-phrase before it. */
function selectedPair(root: Phrase, selections: Span[]): [Node, Node] {
  const { start, end } = selections[0];
  const places = selections.length > 1 ? selections : [cursorAt(start), cursorAt(Math.max(start, end - 1))];
  const [first, second] = places.map((place) => selectedNode(root, place).node);
  if (second !== first) return [first, second];
  const isEarlierWhPhrase = (node: Node): boolean =>
    node.end <= first.start && WH_LABEL.test(node.label) && node.kind !== "word";
  const whPhrase = traceIn(first) ? nodesOf(root).findLast(isEarlierWhPhrase) : undefined;
  if (!whPhrase)
    throw new Refusal("Select two nodes to coindex: two cursors, or one selection from the first to the second.");
  return [first, whPhrase];
}

export function setLabelIndex(node: Node, index: string | undefined, dialect: Dialect): void {
  node.label = printLabel({ ...parseLabel(node.label, dialect), index });
}

export function setTraceIndex(trace: Leaf, index: string | undefined): void {
  trace.text = trace.text.replace(TRACE_INDEX, "");
  if (index) trace.text += `-${index}`;
}
