// The Sinica Treebank: a tree a line, as `#1:1.[1] S(agent:NP(Head:Nab:漁夫)|Head:VC2:修理)#。(PERIODCATEGORY)`.
import { Refusal } from "../refusal";
import { refuseIfTooDeep } from "../syntax/buildTree";
import type { FileFormat } from "./format";
import { treeOfGraph } from "./graphs/fromGraph";
import type { Nonterminal } from "./graphs/graph";

const IDENTIFIER = /^\s*#\S*?\[\d*\]\s*|^\s*#\S+\s+/;
const CLOSING_PUNCTUATION = /^\s*(?:(\S[^]*?)\s*\((\w+)\)|\(\w*\)|([^]*?))\s*$/;
/** Any roles, the tag, and the word, which may have a colon. */
const WORD = /^(?:([a-z][^:]*|Head|DUMMY\d*):)*([^:]+):(.+)$/;
const ITEM = /[()|]|[^()|]+/g;

export const sinicaFormat: FileFormat = {
  name: "sinica",
  title: "Sinica",
  recognises: (start) => /^\s*(?:#\S{1,80}\s*)?[^\s()]{1,20}\([^\s]*?[^\s:]:[^\r\n]*\)#/.test(start.slice(0, 4000)),
  reader: (options) => ({
    read(text, line) {
      if (text.trim() === "") return [];
      const root = readLine(text.replace(IDENTIFIER, ""));
      return [treeOfGraph({ id: IDENTIFIER.exec(text)?.[0].trim().slice(1), root }, line, options)];
    },
  }),
};

/** A phrase's role becomes its function tag. The punctuation after `#` is the last word. */
function readLine(text: string): Nonterminal {
  const treeEnd = text.includes(")#") ? text.indexOf(")#") + 1 : text.length;
  const root: Nonterminal = { category: "", children: [] };
  const open = [root];
  const items = text.slice(0, treeEnd).trim().match(ITEM) ?? [];
  items.forEach((item, position) => {
    const { children } = open[open.length - 1];
    const parts = item.trim().split(":");
    if (item === ")") {
      if (open.length === 1) throw new Refusal("This tree has a closing bracket too many.");
      open.pop();
    } else if (item === "(") {
      if (position === 0 || /^[()|]$/.test(items[position - 1]))
        throw new Refusal("A bracket of this tree has no category.");
    } else if (items[position + 1] === "(") {
      refuseIfTooDeep(open.length, "Phrases");
      const role = parts.length > 1 ? parts[0] : "";
      const phrase = { category: parts[parts.length - 1], edge: role || undefined, children: [] };
      children.push(phrase);
      open.push(phrase);
    } else if (item !== "|" && item.trim() !== "") {
      const [, edge, tag, word] = WORD.exec(item.trim()) ?? [];
      if (!word?.trim() || !tag.trim())
        throw new Refusal(`"${item}" is not a word with its tag, such as Head:Nab:小船.`);
      children.push({ position, word, tag, edge });
    }
  });
  if (open.length > 1) throw new Refusal(`${open[open.length - 1].category}( is never closed.`);
  const [, mark, tag, untagged] = CLOSING_PUNCTUATION.exec(text.slice(treeEnd + 1)) ?? [];
  const word = mark ?? untagged;
  if (word) root.children.push({ position: items.length, word, tag });
  return root;
}
