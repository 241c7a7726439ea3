// Completes a label that is being typed, from the project's label set and the labels of the trees nearby.
import { meaningOf } from "../treebank/dialects/glossary";
import { categoryOf, parseLabel, tagOf } from "../treebank/dialects/labels";
import { cached } from "../treebank/multimap";
import { entryAt, entryIndexAt, type Treebank } from "../treebank/syntax/treebank";
import { type Node, pathAt, type Span } from "../treebank/tree";
import type { LabelSet } from "./faults";

export interface LabelChoice {
  name: string;
  list: keyof LabelSet;
  uses: number;
  meaning?: string;
}

/** Labels are counted in this many trees on either side of the cursor. */
const NEARBY_TREES = 600;
/** A use in the same context counts this many times as much as one elsewhere. */
const CONTEXT_WEIGHT = 20;

/** The bracket of the label that is being typed is looked for this many characters back. */
const LONGEST_LABEL = 80;

/** The labels, or after a hyphen the function tags, that can go at the offset, the likeliest first. */
export function completionsAt(
  treebank: Treebank,
  offset: number,
  known: LabelSet,
): { replace: Span; choices: LabelChoice[] } | undefined {
  const before = treebank.text.slice(Math.max(0, offset - LONGEST_LABEL), offset);
  const typed = /\(([^ \t\r\n()]*)$/.exec(before)?.[1];
  const entry = entryAt(treebank, offset);
  if (typed === undefined || entry?.kind !== "tree") return undefined;
  const labelStart = offset - typed.length;

  const hyphen = typed.lastIndexOf("-");
  // A hyphen parts a label only if something follows it.
  const category = categoryOf(`${typed}x`);
  if (hyphen > 0 && treebank.dialect.phraseLabels.includes(category)) {
    const used = parseLabel(typed.slice(0, hyphen)).functions;
    const ranked = rankLabels(treebank, offset, known, category);
    const choices = ranked.filter(({ list, name }) => list === "functions" && !used.includes(name));
    return { replace: { start: labelStart + hyphen + 1, end: offset }, choices };
  }

  const bracketInTree = labelStart - 1 - entry.start;
  const parent = pathAt(entry.content.tree.root, bracketInTree).at(-2);
  const ranked = rankLabels(treebank, offset, known, categoryOf(parent?.label ?? ""));
  return { replace: { start: labelStart, end: offset }, choices: ranked.filter(({ list }) => list !== "functions") };
}

/** Every label of the file and of the label set. `context` is the parent's category, or a function tag's own. */
export function rankLabels(
  { entries, dialect }: Treebank,
  offset: number,
  known: LabelSet,
  context = "",
): LabelChoice[] {
  const tallies = new Map<string, LabelChoice & { weight: number }>();
  const tallyOf = (list: keyof LabelSet, name: string): LabelChoice & { weight: number } => {
    const key = `${list} ${name}`;
    return cached(tallies, key, () => ({ name, list, uses: 0, weight: 0, meaning: meaningOf(list, name, dialect) }));
  };
  const countUse = (list: keyof LabelSet, name: string, contextOfUse: string): void => {
    const tally = tallyOf(list, name);
    tally.uses++;
    tally.weight += contextOfUse === context ? CONTEXT_WEIGHT : 1;
  };
  const countUnder = (node: Node, parentCategory: string, treeStart: number): void => {
    const { category, functions } = parseLabel(node.label, dialect);
    if (node.kind === "phrase") for (const child of node.children) countUnder(child, category, treeStart);
    const labelStart = treeStart + node.labelStart;
    const isBeingTyped = labelStart <= offset && offset <= labelStart + node.label.length;
    if (node.label === "" || node.kind === "note" || isBeingTyped) return;
    if (node.kind === "word" || node.label === "-NONE-") {
      countUse("tags", tagOf(node.label, dialect), parentCategory);
    } else {
      countUse("phrases", category, parentCategory);
      for (const name of functions) countUse("functions", name, category);
    }
  };

  const middle = entryIndexAt(entries, offset);
  for (const { kind, start, content } of entries.slice(Math.max(0, middle - NEARBY_TREES), middle + NEARBY_TREES)) {
    if (kind === "tree") for (const child of content.tree.root.children) countUnder(child, "", start);
  }
  // The label set's other labels are offered too, with no uses.
  for (const list of ["phrases", "tags", "functions"] as const)
    for (const name of known[list] ?? []) tallyOf(list, name);
  return [...tallies.values()]
    .sort((a, b) => b.weight - a.weight)
    .map(({ name, list, uses, meaning }) => ({ name, list, uses, meaning }));
}
