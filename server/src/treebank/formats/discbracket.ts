// disco-dop's brackets, in which each word has its position, so that branches may cross: `(VP (VB 0=Wake) (RP 2=up))`.
// An older form has the positions alone, and the words after a tab.
import { dialectNamed } from "../dialects/dialect";
import { splitAtSpaces } from "../dialects/words";
import { Refusal } from "../refusal";
import { readAsBuilt } from "../syntax/buildTree";
import { hasWrapper, isBroken, type Node } from "../tree";
import { balancedLines } from "./balancedLines";
import type { FileFormat } from "./format";
import { treeOfGraph } from "./graphs/fromGraph";
import type { GraphNode } from "./graphs/graph";

export const discbracketFormat: FileFormat = {
  name: "discbracket",
  title: "discbracket",
  endings: ["dbr", "discbracket"],
  recognises(start) {
    if (!/^\s*(?:#.*[\r\n]\s*)*\(/.test(start)) return false;
    const words: string[] = start.match(/(?<=\([^\s()]+ +)[^\s()]+(?=\))/g) ?? [];
    const isOldForm = /\)\t\S/.test(start) && words.includes("0") && words.every((word) => /^\d+$/.test(word));
    return isOldForm || (words.length > 0 && words.every((word) => /^\d+=./.test(word)));
  },
  reader(options) {
    let sentence: string[] = [];
    const toRound = (line: string): string => {
      const tab = line.indexOf(")\t");
      sentence = tab < 0 ? [] : splitAtSpaces(line.slice(tab + 1));
      if (!line.startsWith("#")) return tab < 0 ? line : line.slice(0, tab + 1);
      options.leavesOut?.("comments");
      return "";
    };
    return balancedLines(toRound, (text, line) => {
      const tree = readAsBuilt(text, dialectNamed("penn"));
      if (isBroken(tree)) return { tree, line };
      const root = { category: tree.root.label, children: tree.root.children.map((node) => nodeOf(node, sentence)) };
      return treeOfGraph({ root, isUnwrapped: !hasWrapper(tree.root) }, line, options);
    });
  },
};

function nodeOf(node: Node, sentence: string[]): GraphNode {
  if (node.kind === "phrase") {
    const [, category = node.label, edge] = /^([^-]+)-(.+)$/.exec(node.label) ?? [];
    return { category, edge, children: node.children.map((child) => nodeOf(child, sentence)) };
  }
  const [, position, word = sentence[Number(position)]] = /^(\d+)(?:=(.+))?$/s.exec(node.text) ?? [];
  if (word === undefined) throw new Refusal(`"${node.text}" is not a word with its position, such as 0=Wake.`);
  return { position: Number(position), word, tag: node.label || undefined, edge: /-(HD|hd)$/.exec(node.label)?.[1] };
}
