// JSON Lines: a tree a line, as nested objects.
import * as z from "zod";
import { dialectNamed } from "../dialects/dialect";
import { lemmaOf, wordOf } from "../dialects/words";
import { Refusal } from "../refusal";
import { asAtom, refuseIfTooDeep } from "../syntax/buildTree";
import { readTree } from "../syntax/reader";
import { type Node, outermostOf, type Tree } from "../tree";
import type { FileFormat, FormatReader, ImportedTree, ReadingOptions } from "./format";

export const jsonFormat: FileFormat = {
  name: "json",
  title: "JSON",
  sharedEndings: ["jsonl"],
  isSpelledAsBrackets: true,
  writesLemmas: true,
  recognises: (start) => /^\s*\{\s*"(?:label|children)"\s*:/.test(start) && /"(?:children|word)"\s*:/.test(start),
  reader: jsonReader,
  writer: () => ({
    write: (tree, _warn, { hasBorrowedLemmas }) =>
      `${JSON.stringify(recordOf(outermostOf(tree.root), tree, hasBorrowedLemmas))}\n`,
  }),
};

/** A tree that `jq` has indented reaches from a lone `{` to a `}` in the margin. */
function jsonReader(options: ReadingOptions): FormatReader {
  let indented: { text: string; line: number } | undefined;
  const finish = (): ImportedTree[] => {
    const gathered = indented;
    indented = undefined;
    return gathered ? [{ tree: treeOf(gathered.text, options), line: gathered.line }] : [];
  };
  const read = (text: string, line: number): ImportedTree[] => {
    if (text.trim() === "{") indented ??= { text: "", line };
    if (!indented) return text.trim() === "" ? [] : [{ tree: treeOf(text, options), line }];
    indented.text += text;
    return text.startsWith("}") ? finish() : [];
  };
  return { read, finish };
}

function treeOf(text: string, { keepsLemmas, leavesOut }: ReadingOptions): Tree {
  let dialect = dialectNamed("penn");
  const withLemma = (word: string, lemma: string): string => {
    if (keepsLemmas) dialect = dialectNamed("lemma");
    else leavesOut?.("lemmas");
    return keepsLemmas ? `${word} ${lemma}` : word;
  };
  const brackets = bracketsOf(parseJson(text), 0, withLemma);
  return readTree(brackets, dialect);
}

/** `written` is a leaf's text in its bracketed file, where that is not simply its word or element. */
function recordOf(node: Node, tree: Tree, hasBorrowedLemmas: boolean): object {
  const { label } = node;
  if (node.kind === "phrase")
    return { label, children: node.children.map((child) => recordOf(child, tree, hasBorrowedLemmas)) };
  if (node.kind === "note") return { label, note: node.text };
  if (node.kind === "empty") return { label, empty: node.text, written: node.enclosure?.join(node.text) };
  const word = wordOf(node.text, tree.dialect);
  const written = hasBorrowedLemmas || node.text === asAtom(word) ? undefined : node.text;
  return { label, word, lemma: lemmaOf(node, tree.dialect), written };
}

const recordSchema = z.lazy(() =>
  z
    .object({
      label: z.string(),
      children: z.array(z.unknown()),
      word: z.string(),
      lemma: z.string(),
      empty: z.string(),
      note: z.string(),
      written: z.string(),
    })
    .partial(),
);

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new Refusal("This is not JSON. Each line holds one whole tree, unless the tree is indented.");
  }
}

function bracketsOf(value: unknown, depth: number, withLemma: (word: string, lemma: string) => string): string {
  refuseIfTooDeep(depth, "Nodes");
  const { label = "", children, word, lemma, empty, note, written } = recordSchema.safeParse(value).data ?? {};
  const atom = word ?? empty;
  let inside = children?.map((child) => bracketsOf(child, depth + 1, withLemma)).join(" ") ?? written ?? note;
  if (inside === undefined && atom !== undefined)
    inside = lemma && label ? withLemma(asAtom(atom), asAtom(lemma)) : atom && asAtom(atom);
  if (inside === undefined)
    throw new Refusal('A node is an object with a "label", and "children", a "word", an "empty" or a "note".');
  return label === "" && !children ? inside : `(${asAtom(label)} ${inside})`;
}
