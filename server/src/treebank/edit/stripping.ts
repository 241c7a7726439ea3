// Plainer copies of trees, for programs that expect no more than brackets, categories, tags and words.
import type { Dialect } from "../dialects/dialect";
import { parseLabel, printLabel } from "../dialects/labels";
import { leafPartsOf } from "../dialects/leafText";
import { readAsBuilt } from "../syntax/buildTree";
import { printLine, printTree } from "../syntax/printer";
import { readTree } from "../syntax/reader";
import { copyOf, hasWrapper, isBroken, newPhrase, type Node, type Phrase, type Tree } from "../tree";
import { removeIndices } from "./indices";

export const LAYERS = ["empties", "functions", "indices", "lemmas", "ids", "notes"] as const;

export type Layer = (typeof LAYERS)[number];

export interface Stripping {
  strip?: Layer[];
  /** The label of the wrapper, which a tree gets if it has none. */
  root?: string;
}

/** A broken tree stays as it is. */
export function stripped(tree: Tree, { strip = [], root: rootLabel }: Stripping): Tree {
  if (isBroken(tree) || (strip.length === 0 && rootLabel === undefined)) return tree;
  const { dialect } = tree;
  const layers = new Set(strip);
  const keep = (node: Node): Node[] => {
    if (node.kind === "note") return layers.has(node.label === "ID" ? "ids" : "notes") ? [] : [node];
    if (node.kind === "empty" && layers.has("empties")) return [];
    // What follows the hyphen of a tag is its case.
    if (layers.has("functions") && node.kind !== "word" && !/^[A-Z]+-[NADG]$/.test(node.label))
      node.label = withoutFunctions(node.label, dialect);
    if (node.kind === "word" && layers.has("lemmas")) node.text = withoutLemma(node.text, dialect);
    if (node.kind !== "phrase") return [node];
    const children = node.children.flatMap(keep);
    // A phrase goes with the last of its words and empty elements. Its notes stay.
    const isEmptied = node.children.some(isContent) && !children.some(isContent);
    return isEmptied ? children : [{ ...node, children }];
  };
  let root: Phrase = copyOf(tree.root);
  if (layers.has("indices") && dialect.labels === "structured") removeIndices(root);
  root.children = root.children.flatMap(keep);
  if (rootLabel !== undefined)
    root = hasWrapper(root) ? { ...root, label: rootLabel } : newPhrase(rootLabel, root.children);
  const lacksLemmas = layers.has("lemmas") && dialect.lemmas !== "node";
  const newDialect: Dialect = lacksLemmas ? { ...dialect, lemmas: "none" } : dialect;
  if (rootLabel === undefined) return readTree(printTree(root, "line"), newDialect);
  // The reader knows only the usual labels for a wrapper, and would take any other for a phrase.
  const text = printLine(root);
  const read = readTree(text, newDialect);
  return hasWrapper(read.root)
    ? read
    : { ...read, root: read.root.children[0].kind === "phrase" ? read.root.children[0] : read.root };
}

/** The same for the text of a finished tree. */
export function strippedText(text: string, dialect: Dialect, stripping?: Stripping): string {
  return stripping ? stripped(readAsBuilt(text, dialect), stripping).text : text;
}

function isContent({ kind }: Node): boolean {
  return kind !== "note";
}

function withoutFunctions(label: string, dialect: Dialect): string {
  const parts = parseLabel(label, dialect);
  return printLabel({ ...parts, functions: [], extra: parts.extra.startsWith("##") ? parts.extra : "" });
}

function withoutLemma(text: string, dialect: Dialect): string {
  const { form, lemma } = leafPartsOf(text, dialect);
  if (!lemma) return text;
  return dialect.lemmas === "node" ? text.replace(/\s*\(lemma [^()]*\)/, "") : text.slice(form.start, form.end);
}
