// Coding queries: columns of values, each with its condition, that give every boundary a string such as `sv:neg:_`.
import { newTag } from "../editing/branch";
import type { EditableTree } from "../editing/editableTree";
import { isPhrase, isTag } from "../flatTree";
import { fail } from "../query";
import { readCondition } from "./condition";
import type { Definitions } from "./definitions";
import { ConditionMatcher } from "./matcher";
import type { QueryScanner } from "./queryScanner";
import type { SearchedTree } from "./searchedTree";

export interface Column {
  /** From 1. */
  number: number;
  /** The first that holds is taken. ELSE has no matcher. */
  values: { value: string; matcher?: ConditionMatcher }[];
}

const NO_VALUE = "_";
const MAX_COLUMN = 1000;

export function readColumns(scanner: QueryScanner, definitions: Definitions): Column[] {
  const columns: Column[] = [];
  do {
    const heading = scanner.expect(/\d+\s*:/y, "A column's number, as in 1: {,");
    const number = parseInt(heading.text);
    if (number < 1 || number > MAX_COLUMN) fail(`Columns are numbered from 1 to ${MAX_COLUMN}.`, heading);
    if (columns.some((column) => column.number === number)) fail(`There is a column ${number} already.`, heading);
    const opening = scanner.expect("{", "The { that opens the column");
    const values: Column["values"] = [];
    while (!scanner.take("}")) {
      if (scanner.isAtEnd || scanner.peek(/\d+\s*:\s*\{/y)) fail(`Column ${number} is never closed with }.`, opening);
      const written = scanner.expect(/[^\s:()]+\s*:/y, "A value and a colon, AND, OR or }");
      const value = written.text
        .slice(0, -1)
        .trimEnd()
        .replace(/^\\(?=.)/, "");
      const isElse = scanner.take(/ELSE(?![^\s}])/iy);
      values.push({ value, matcher: isElse ? undefined : new ConditionMatcher(readCondition(scanner, definitions)) });
    }
    columns.push({ number, values });
  } while (!scanner.isAtEnd);
  return columns;
}

/** Every boundary above the tags, with its values. Those of other columns come from the coding that it has already. */
export function codingsIn(tree: SearchedTree, columns: Column[]): { node: number; values: string[] }[] {
  const { flat } = tree;
  const phrases = tree.boundaries.filter((node) => isPhrase(flat, node));
  return phrases.map((node) => {
    const isCoded = isTag(flat, node + 1) && isCodingLabel(flat.labels[node + 1]);
    const values = isCoded ? flat.labels[node + 2].split(":") : [];
    for (const column of columns) {
      const holding = column.values.find(({ matcher }) => matcher?.holdsAt(tree, node) ?? true);
      values[column.number - 1] = holding?.value ?? NO_VALUE;
    }
    return { node, values: Array.from(values, (value) => value ?? NO_VALUE) };
  });
}

export function code(tree: EditableTree, searched: SearchedTree, columns: Column[]): void {
  const codings = codingsIn(searched, columns);
  for (const { node, values } of codings) {
    const phrase = tree.branchAt(node - searched.shift);
    const [first] = phrase.children;
    const label = phrase.label === "" ? "CODING" : `CODING-${phrase.label}`;
    if (first.isTag && isCodingLabel(first.label)) first.children[0].relabel(values.join(":"));
    else phrase.insert(0, [newTag(label, values.join(":"))]);
  }
  if (codings.length > 0) tree.noteEdits();
}

function isCodingLabel(label: string): boolean {
  return /^CODING(?:-|$)/.test(label);
}
