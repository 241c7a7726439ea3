// Adding a trace for a phrase, with the index that ties the two, as the file writes its traces.
import type { Dialect } from "../dialects/dialect";
import { categoryOf, isLabel, parseLabel, printLabel } from "../dialects/labels";
import { splitAtSpaces } from "../dialects/words";
import { Refusal } from "../refusal";
import { newLeaf, newPhrase, type Node, nodesOf, parentOf, type Phrase, type Span } from "../tree";
import { highestIndex, labelIndexOf, setLabelIndex } from "./indices";
import { selectedNode, selectedPhrase } from "./selection";
import { commonest, conventionOf, type CorpusUsage } from "./usage";

/** A trace without its index, as NP-SBJ and `*T*`. */
export interface Trace {
  label: string;
  text: string;
}

/** The gap before the daughter of `parent` that has this index, or after the last one. */
export interface Place {
  parent: Phrase;
  index: number;
}

const WH_PREFIX = /^WH?(?=[A-Z]+P$)/;

/** The selected phrase, or an empty element that has a phrase's label, as `(WNP 0)`. */
export function antecedentAt(root: Phrase, selection: Span, dialect: Dialect): Node {
  if (dialect.labels === "opaque") throw new Refusal("This file's labels take no indices.");
  const { node } = selectedNode(root, selection);
  const isEmptyPhrase = node.kind === "empty" && node.label !== "" && node.label !== "-NONE-";
  return isEmptyPhrase ? node : selectedPhrase(root, selection).node;
}

/** The sorts of trace for the phrase, the likeliest first, and then the corpus's traces with other function tags. */
export function tracesFor(antecedent: Node, corpus: CorpusUsage, dialect: Dialect): Trace[] {
  const category = categoryOf(antecedent.label);
  const attested = commonest(corpus, "traces", category.replace(WH_PREFIX, ""));
  const seen = attested.map(({ row: [label, text] }) => ({ label, text }));
  const usual = dialect.empties === "tagged" ? ["*T*", "*ICH*", "*", "*RNR*", "*EXP*"] : ["*ICH*", "*T*", "*"];
  const isWh = WH_PREFIX.test(category);
  // Only a wh-phrase is likely to leave *T*, however common that is for its category.
  const likeliest = isWh ? ["*T*"] : seen.map(({ text }) => text).filter((text) => text !== "*T*");
  const sorts = [...new Set([...likeliest, ...usual])];
  const plain = sorts.map((text) => ({ label: traceLabelOf(antecedent, text, dialect), text }));
  const isNew = (trace: Trace): boolean =>
    !plain.some(({ label, text }) => label === trace.label && text === trace.text);
  return [...plain, ...seen.filter(isNew)];
}

/** Reads `*T*`, or `NP-SBJ *T*` where the label is not to follow from the antecedent's. */
export function traceFrom(typed: string, antecedent: Node, dialect: Dialect): Trace {
  const parts = splitAtSpaces(typed);
  const text = parts.at(-1) ?? "";
  if (parts.length > 2 || !/^\*(?:[^*]+\*)?$/.test(text) || !parts.every(isLabel))
    throw new Refusal(`"${typed}" is not a trace. Give a sort, such as *T*, or a label and a sort: NP-SBJ *T*.`);
  return { label: parts.length === 2 ? parts[0] : traceLabelOf(antecedent, text, dialect), text };
}

/**
 * WHNP and WNP give NP. A function tag such as SBJ tells of the place that the phrase has moved to, and is not copied,
 * except that the historical corpora repeat the whole label of a clause, a wh-phrase or an extraposed phrase.
 */
function traceLabelOf(antecedent: Node, text: string, dialect: Dialect): string {
  const { category, functions } = parseLabel(antecedent.label, dialect);
  const isRepeated = text === "*ICH*" || WH_PREFIX.test(category) || /^[CI]P$/.test(category);
  const keepsFunctions = isRepeated && dialect.empties === "starred" && dialect.tags === "present";
  return printLabel({
    category: category.replace(WH_PREFIX, ""),
    functions: keepsFunctions ? functions : [],
    extra: "",
  });
}

/** Every gap outside the antecedent. A moved phrase mostly stands just before its clause, so that comes first. */
export function placesFor(root: Phrase, antecedent: Node): Place[] {
  const inside = new Set(nodesOf(antecedent));
  const holdsOnlyEmpty = ({ children }: Phrase): boolean => children.length === 1 && children[0].kind === "empty";
  const phrases = nodesOf(root)
    .slice(1)
    .filter((node): node is Phrase => node.kind === "phrase" && !inside.has(node) && !holdsOnlyEmpty(node));
  const mother = parentOf(root, antecedent);
  const follows = ({ start, end }: Phrase): boolean => antecedent.end <= start && end <= mother.end;
  const ranked = [...phrases.filter(follows), ...phrases.filter((phrase) => !follows(phrase))];
  return ranked.flatMap((parent) =>
    [...parent.children.keys(), parent.children.length].map((index) => ({ parent, index })),
  );
}

/** Returns the trace. An antecedent that has an index keeps it. */
export function addTrace(
  root: Phrase,
  antecedent: Node,
  { label, text }: Trace,
  { parent, index: gap }: Place,
  corpus: CorpusUsage,
  dialect: Dialect,
): Node {
  const leaf = newLeaf("empty", label, text);
  let trace: Node = leaf;
  if (dialect.empties === "tagged" || dialect.tags === "absent") {
    leaf.label = dialect.empties === "tagged" ? "-NONE-" : "";
    trace = newPhrase(label, [leaf]);
  }
  const isIndexed = dialect.traces === "indexed" || text !== "*T*";
  if (isIndexed) {
    const oldIndex = labelIndexOf(antecedent);
    const index = oldIndex ?? `${highestIndex(root) + 1}`;
    if (oldIndex === undefined) setLabelIndex(antecedent, index, dialect);
    if (conventionOf(corpus, "indexPlaces") === "label") setLabelIndex(trace, index, dialect);
    else leaf.text += `-${index}`;
  }
  parent.children.splice(gap, 0, trace);
  return trace;
}
