// From Annotald's deep format, or words under their scripts, to the usual one, in which a word stands directly under its tag and an index on its label.
import { formAndLemmaOf } from "../edit/wordParts";
import { readAsBuilt } from "../syntax/buildTree";
import { printTree } from "../syntax/printer";
import type { Leaf, Node, Phrase, Tree } from "../tree";
import { formIn, NO_BREAK_SPACE } from "../dialects/words";

const INDEX_FIELDS = /\((?:INDEX|IDX-TYPE)\s[^()]*\)/g;

/** Lemmas, if they are kept, follow their words after a space. */
export function shallowTree(tree: Tree, keepsLemmas: boolean): Tree {
  const { dialect } = tree;
  const copyPhrase = (phrase: Phrase): Phrase => {
    const metadata = phrase.children
      .filter(isMetadata)
      .map(({ text }) => text)
      .join(" ");
    const children = phrase.children.filter(
      (child) => !isMetadata(child) || child.text.replace(INDEX_FIELDS, "").trim() !== "",
    );
    return { ...phrase, label: phrase.label + indexIn(metadata), children: children.map(copy) };
  };
  const copy = (node: Node): Node => {
    if (node.kind === "phrase") return copyPhrase(node);
    if (node.kind === "note") {
      const text = isMetadata(node) ? node.text : (/^\(ORTHO\s+([^()]*)\)$/.exec(node.text)?.[1] ?? node.text);
      return { ...node, label: isMetadata(node) ? "METADATA" : node.label, text };
    }
    if (node.kind === "empty") {
      const index = indexIn(node.enclosure?.join(" ") ?? "");
      const isTrace = /^\*(?:[A-Z]+\*)?$/.test(node.text);
      return {
        ...node,
        enclosure: undefined,
        ...(isTrace ? { text: node.text + index } : { label: node.label + index }),
      };
    }
    const form = formIn(node.text, dialect);
    const { lemma } = formAndLemmaOf(node.text, dialect);
    const parts = keepsLemmas && lemma !== "" ? [form, lemma] : [form];
    return {
      ...node,
      label: node.label + indexIn(node.text),
      text: parts.map((part) => part.replace(/\s+/g, NO_BREAK_SPACE)).join(" "),
    };
  };
  const text = printTree(copyPhrase(tree.root), "line");
  return readAsBuilt(text, { ...dialect, words: "plain", lemmas: keepsLemmas ? "space" : "none" });
}

function isMetadata(node: Node): node is Leaf & { label: "META" | "METADATA" } {
  return node.kind === "note" && (node.label === "META" || node.label === "METADATA");
}

function indexIn(metadata: string): string {
  const index = /\(INDEX\s+(\d+)\s*\)/.exec(metadata)?.[1];
  if (index === undefined) return "";
  return /\(IDX-TYPE\s+gap/.test(metadata) ? `=${index}` : `-${index}`;
}
