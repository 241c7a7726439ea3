// From a bracketed tree to a graph, for export.
import { leafPartsOf } from "../../dialects/leafText";
import { formIn, tagOutsideBrackets } from "../../dialects/words";
import { printLine } from "../../syntax/printer";
import { hasWrapper, type Leaf, type Node, type Phrase, type Tree } from "../../tree";
import {
  byPosition,
  type GraphNode,
  isTerminal,
  type Nonterminal,
  type SentenceGraph,
  type Terminal,
  terminalsOf,
  VIRTUAL_ROOT,
} from "./graph";
import type { Remainder } from "./remainder";

/** Empty elements become terminals. A label's function tags become the label of its edge. */
export function graphOfTree({ root, dialect }: Tree, keepsLemmasInLeaves: boolean): SentenceGraph {
  const notes: NonNullable<Remainder["notes"]> = [];
  const indices: NonNullable<Remainder["indices"]> = [];
  let terminalCount = 0;
  let phraseCount = 0;
  const terminalOf = ({ kind, label, text }: Leaf): Terminal => {
    const lemma = kind === "word" ? leafPartsOf(text, dialect).lemma : undefined;
    terminalCount++;
    return {
      position: terminalCount,
      word: withPlainBrackets(kind === "word" ? formIn(text, dialect) : text),
      tag: label === "" ? undefined : tagOutsideBrackets(label),
      lemma: lemma && withPlainBrackets(text.slice(lemma.start, lemma.end)),
    };
  };
  const nonterminalOf = ({ label, children: daughters }: Phrase): Nonterminal => {
    const number = phraseCount;
    phraseCount++;
    const children: GraphNode[] = [];
    daughters.forEach((node, place) => {
      if (!hasTerminal(node)) notes.push([number, place, printLine(asNoteOfAnyDialect(node))]);
      else children.push(node.kind === "phrase" ? nonterminalOf(node) : terminalOf(node));
    });
    const index = /(?<=.)(?:[-=]\d+)+$/.exec(label)?.[0] ?? "";
    if (index !== "") indices.push([number, index]);
    const named = label.slice(0, label.length - index.length);
    const [, category = named, edge] = /^([^-]+)-(?!-$)(.+)$/.exec(named) ?? [];
    return { category, edge, children };
  };
  const top = { ...nonterminalOf(root), category: VIRTUAL_ROOT };

  const remainder: Remainder = {};
  if (root.label !== VIRTUAL_ROOT) remainder.wrapper = hasWrapper(root) ? root.label : null;
  if (keepsLemmasInLeaves && dialect.lemmas !== "none" && dialect.lemmas !== "node") remainder.lemmas = dialect.lemmas;
  if (indices.length > 0) remainder.indices = indices;
  if (notes.length > 0) remainder.notes = notes;
  return { root: top, remainder };
}

function asNoteOfAnyDialect(node: Node): Node {
  return node.kind === "note" && node.label === "META" ? { ...node, label: "METADATA" } : node;
}

function hasTerminal(node: Node): boolean {
  return node.kind === "phrase" ? node.children.some(hasTerminal) : node.kind !== "note";
}

/** Other escapes are left as they are written, since reading could not tell where to put them back. */
function withPlainBrackets(text: string): string {
  return text.replace(/-LRB-|\\\(/g, "(").replace(/-RRB-|\\\)/g, ")");
}

export interface Numbered {
  terminals: Terminal[];
  /** Daughters before their parents, and so the root last. */
  nonterminals: Nonterminal[];
  /** Terminals count from 1, and nonterminals from 500 or from where the terminals end. */
  numbers: Map<GraphNode, number>;
}

const FIRST_NONTERMINAL = 500;

export function numbered(root: Nonterminal): Numbered {
  const phrasesUnder = (node: GraphNode): Nonterminal[] =>
    isTerminal(node) ? [] : [...node.children.flatMap(phrasesUnder), node];
  const terminals = terminalsOf(root).sort(byPosition);
  const nonterminals = phrasesUnder(root);
  const first = Math.max(FIRST_NONTERMINAL, terminals.length + 1);
  const numbers = new Map<GraphNode, number>(terminals.map((terminal, index) => [terminal, index + 1]));
  nonterminals.forEach((nonterminal, index) => numbers.set(nonterminal, first + index));
  return { terminals, nonterminals, numbers };
}
