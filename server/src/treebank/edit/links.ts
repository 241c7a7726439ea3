// The links that a tree's indices stand for, whatever their numbers and notation. The Penn Treebank has a trace's index
// in its text, as in `(NP (-NONE- *-1))`. CRAFT has it on the label of each member of the chain, as in `(NP-1 (-NONE- *))`.
import { type Brackets, type Node, pathAt } from "../tree";
import { traceIndexOf } from "./indices";

/** An index in a label or a trace, with its sign: `-` for coindexation, `=` for gapping. */
export const INDEX = /(?<=.)([-=])(\d+)(?![^-=;{#])/g;

export function withoutIndices(text: string): string {
  return text.replace(INDEX, "");
}

export interface Link {
  dependent: Node;
  antecedent: Node;
  /** Where the dependent has the index: in a trace's text, after `-` in its label, or after the `=` of gapping. */
  notation: "text" | "label" | "gap";
  /** All that have the index, the antecedent among them. */
  chain: Member[];
}

/** A node that has an index. */
interface Member extends Pick<Link, "dependent" | "notation"> {
  /** Where the index is written. It differs from `dependent` for the phrase just above an empty element. */
  written: Node;
}

/** All that follows an index to its antecedent goes by this. An index that is used only once links nothing. */
export function linksOf({ root, dialect }: Brackets): Link[] {
  if (dialect.labels === "opaque") return [];
  const chains = new Map<number, Member[]>();
  const add = (index: string, member: Member): void => {
    const chain = chains.get(Number(index)) ?? [];
    if (chain.every(({ dependent }) => dependent !== member.dependent)) chain.push(member);
    chains.set(Number(index), chain);
  };
  const closingOrder = new Map<Node, number>();
  const visit = (node: Node): void => {
    if (node.kind === "note") return;
    for (const [, sign, index] of node.label.matchAll(INDEX))
      add(index, { dependent: bearerOf(node), written: node, notation: sign === "=" ? "gap" : "label" });
    const traceIndex = traceIndexOf(node);
    if (traceIndex !== undefined) add(traceIndex, { dependent: node, written: node, notation: "text" });
    if (node.kind === "phrase") node.children.forEach(visit);
    if (chains.size > 0) closingOrder.set(node, closingOrder.size);
  };
  visit(root);
  return [...chains.values()].flatMap((chain) => {
    const head = headOf(chain, closingOrder);
    return chain
      .filter((member) => member !== head)
      .map((member) => ({ ...member, antecedent: head.dependent, chain }));
  });
}

/** An index on the phrase just above an empty element is that element's. */
function bearerOf(node: Node): Node {
  const isShell = node.kind === "phrase" && node.children.length === 1 && node.children[0].kind === "empty";
  return isShell ? node.children[0] : node;
}

/**
 * A trace with the index in its text points to the last labelled member to close. Where all have it on their labels, the
 * head is the first to close that is no trace, or else the first of all.
 */
function headOf(chain: Member[], closingOrder: Map<Node, number>): Member {
  const labelled = chain
    .filter(({ notation }) => notation === "label")
    .sort((a, b) => (closingOrder.get(a.written) ?? 0) - (closingOrder.get(b.written) ?? 0));
  const isTrace = ({ dependent }: Member): boolean => dependent.kind === "empty" && dependent.text.startsWith("*");
  const head = hasIndexInText(chain) ? labelled.at(-1) : labelled.find((member) => !isTrace(member));
  return head ?? labelled.at(0) ?? chain[0];
}

export function hasIndexInText(chain: Member[]): boolean {
  return chain.some(({ notation }) => notation === "text");
}

/** The places of the indices that the node at the offset has, or the phrase just above it, and those of their antecedents. */
export function chainAt(tree: Brackets, offset: number): { antecedents: Node[]; members: Node[] } {
  const links = linksOf(tree);
  for (const node of pathAt(tree.root, offset).slice(1).slice(-2).reverse()) {
    const isOfNode = ({ written, dependent }: Member): boolean => written === node || dependent === bearerOf(node);
    const own = links.filter(({ chain }) => chain.some(isOfNode));
    if (own.length === 0) continue;
    const { chain, antecedent } = own.find(({ dependent }) => dependent === bearerOf(node)) ?? own[0];
    const head = chain.filter(({ dependent, notation }) => dependent === antecedent && notation !== "text");
    const members = new Set(own.flatMap((link) => link.chain.map(({ written }) => written)));
    return { antecedents: head.map(({ written }) => written), members: [...members].sort((a, b) => a.start - b.start) };
  }
  return { antecedents: [], members: [] };
}

/** Where the antecedent is itself a trace, the node at which its links end. */
export function ultimateAntecedentOf({ antecedent }: Link, links: Link[]): Node {
  // The loop also visits the nodes that it adds, and none twice, so a circle of indices ends.
  const chain = new Set([antecedent]);
  let last = antecedent;
  for (last of chain) {
    const next = links.find(({ dependent, notation }) => dependent === last && notation !== "gap");
    if (next) chain.add(next.antecedent);
  }
  return last;
}
