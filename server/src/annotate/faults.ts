// The faults that one tree shows without a model: indices that do not pair up, and labels outside the project's set.
// Faults of the brackets themselves come from the reader.
import { closest, distance } from "fastest-levenshtein";
import { tally } from "../treebank/counting";
import type { Dialect } from "../treebank/dialects/dialect";
import { parseLabel, printLabel, tagOf, withFunctionRenamed } from "../treebank/dialects/labels";
import { gapIndexOf, labelIndexOf, needsAntecedent, traceIndexOf } from "../treebank/edit/indices";
import { LABEL_WITH_INDEX } from "../treebank/syntax/labelTable";
import {
  headingOf,
  isBroken,
  markedSpanOf,
  type Node,
  nodesOf,
  type Problem,
  type Tree,
  UNDECIDED,
} from "../treebank/tree";

/** A project's labels. A list that is absent allows anything. */
export interface LabelSet {
  phrases?: string[];
  tags?: string[];
  functions?: string[];
}

/** A label that the label set lacks, and the list that it would join. */
export interface UnknownLabel extends Problem {
  missing: { list: keyof LabelSet; name: string };
}

/** In the discbracket format each word has its position before it, as in `0=Get`. */
const DISCBRACKET_WORD = /^\d+=./;
const MALFORMED_INDEX = /[-=](NaN|undefined|null)$/;

const UNCLOSED_STAR = /^\*(?:T|ICH|RNR|EXP|PPA|CL|PRO|pro|con|exp|arb)(?=$|-\d+$)/;

const LIST_NAMES = { phrases: "phrase labels", tags: "tags", functions: "function tags" };
/** The edit distance up to which an unknown label is taken for a misspelling. */
const MAX_MISSPELLING = 2;

/** Every fault that one tree shows without a model. */
export function checkTree(tree: Tree, labels: LabelSet = {}): Problem[] {
  if (isBroken(tree)) return tree.problems;
  const nodes = nodesOf(tree.root).slice(1);
  const firstWord = nodes.find((node) => node.kind === "word");
  if (firstWord && nodes.every((node) => node.kind !== "word" || DISCBRACKET_WORD.test(node.text))) {
    const message =
      'This is a discbracket tree, whose branches may cross. "PLTIG: Import" and "pltig convert" resolve them.';
    return [{ start: firstWord.start, end: firstWord.end, severity: "error", code: "crossing-branches", message }];
  }
  return [...checkIndices(nodes, tree.dialect), ...checkLabels(nodes, labels, tree.dialect)];
}

/** The faults of a regular tree from its notable nodes, or nothing if those cannot tell. */
export function checkNotableNodes(nodes: Node[], dialect: Dialect, labels: LabelSet = {}): Problem[] | undefined {
  const mayBeDiscbracket = nodes.some((node) => node.kind === "word" && DISCBRACKET_WORD.test(node.text));
  return mayBeDiscbracket || listsAny(labels) ? undefined : checkIndices(nodes, dialect);
}

function listsAny({ phrases, tags, functions }: LabelSet): boolean {
  return (phrases ?? tags ?? functions) !== undefined;
}

function checkIndices(nodes: Node[], dialect: Dialect): Problem[] {
  if (dialect.labels === "opaque" || dialect.trees !== "whole") return [];
  const candidates = nodes.filter((node) => node.kind === "empty" || LABEL_WITH_INDEX.test(node.label));
  if (candidates.length === 0) return [];
  const labelIndices = candidates.map(labelIndexOf);
  const traceIndices = candidates.map(traceIndexOf);
  const antecedents = tally(labelIndices);
  const referredTo = new Set(traceIndices.concat(candidates.map(gapIndexOf)));

  const problems: Problem[] = [];
  const warn = (node: Node, code: string, message: string): void => {
    problems.push({ ...markedSpanOf(node), severity: "warning", code, message });
  };
  for (let place = 0; place < candidates.length; place++) {
    const node = candidates[place];
    const labelIndex = labelIndices[place];
    const traceIndex = traceIndices[place];
    const written = node.kind === "empty" ? node.text : node.label;
    const malformed = MALFORMED_INDEX.exec(written)?.[1];
    if (malformed) {
      warn(node, "bad-index", `"${malformed}" is not an index: indices are whole numbers.`);
    } else if (node.kind === "empty" && UNCLOSED_STAR.test(written)) {
      const text = written.replace(UNCLOSED_STAR, "$&*");
      const edit = { start: node.textStart, end: node.textStart + written.length, text };
      const message = `${written} lacks an asterisk: it is written ${text}.`;
      const fix = { title: `Write it as ${text}`, edits: [edit] };
      problems.push({ ...markedSpanOf(node), severity: "warning", code: "bad-empty", message, fix });
    } else if (traceIndex && !antecedents.has(traceIndex)) {
      const message = `The trace ${written} has no antecedent: no label in this tree has the index ${traceIndex}.`;
      warn(node, "no-antecedent", message);
    } else if (labelIndex && antecedents.get(labelIndex) === 1 && !referredTo.has(labelIndex)) {
      const message = `Nothing in this tree refers to the index ${labelIndex} of ${node.label}.`;
      problems.push({ ...headingOf(node), severity: "hint", code: "unused-index", message });
    } else if (lacksIndex(node, nodes, dialect)) {
      warn(node, "no-antecedent", `The trace ${written} has no index, so it has no antecedent.`);
    }
  }
  return problems;
}

/** Some treebanks put a trace's index on the phrase above it, which is the node before it in `nodes`. */
function lacksIndex(node: Node, nodes: Node[], dialect: Dialect): boolean {
  if (node.kind !== "empty" || dialect.traces !== "indexed") return false;
  if (!needsAntecedent(node.text) || !node.text.endsWith("*")) return false;
  const holder = node.label === "-NONE-" || node.label === "" ? nodes[nodes.indexOf(node) - 1] : node;
  return holder === undefined || labelIndexOf(holder) === undefined;
}

function checkLabels(nodes: Node[], labels: LabelSet, dialect: Dialect): UnknownLabel[] {
  if (!listsAny(labels)) return [];
  const problems: UnknownLabel[] = [];
  /** `labelWith` gives the node's whole label with the name corrected. */
  const check = (node: Node, list: keyof LabelSet, name: string, labelWith: (correction: string) => string): void => {
    const allowed = labels[list];
    if (!allowed || allowed.includes(name) || name === UNDECIDED) return;
    const span = { start: node.labelStart, end: node.labelStart + node.label.length };
    let message = `${name} is not one of the project's ${LIST_NAMES[list]}.`;
    let fix: Problem["fix"];
    const correction = correctionOf(name, allowed);
    if (correction !== undefined) {
      message += ` Did you mean ${correction}?`;
      fix = { title: `Change to ${correction}`, edits: [{ ...span, text: labelWith(correction) }] };
    }
    problems.push({ ...span, severity: "warning", code: "unknown-label", message, fix, missing: { list, name } });
  };
  for (const node of nodes) {
    if (node.label === "" || node.kind === "note" || node.label === "-NONE-") continue;
    const tag = tagOf(node.label, dialect);
    if (node.kind === "word") {
      check(node, "tags", tag, (correction) => node.label.replace(tag, () => correction));
    } else if (!labels.tags?.includes(tag)) {
      const parts = parseLabel(node.label, dialect);
      check(node, "phrases", parts.category, (category) => printLabel({ ...parts, category }));
      for (const name of parts.functions)
        check(node, "functions", name, (correction) => printLabel(withFunctionRenamed(parts, name, correction)));
    }
  }
  return problems;
}

/** The allowed name that this one is probably a misspelling of. */
function correctionOf(name: string, allowed: string[]): string | undefined {
  const lowerCase = name.toLowerCase();
  const nearest = allowed.find((candidate) => candidate.toLowerCase() === lowerCase) ?? closest(name, allowed);
  const maxDistance = Math.min(MAX_MISSPELLING, Math.ceil(name.length / 2));
  return nearest !== undefined && distance(nearest.toLowerCase(), lowerCase) <= maxDistance ? nearest : undefined;
}
