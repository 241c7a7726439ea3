// Makes every phrase continuous, as Kübler (2005) does for NeGra: the part with the head keeps the phrase, and the other
// parts move up.
import { isPunctuationTag } from "../../dialects/labels";
import { byPosition, type GraphNode, isTerminal, type Nonterminal, type Terminal, terminalsOf } from "./graph";

export interface Raised {
  from: Nonterminal;
  words: Terminal[];
}

/** A continuous node, with the ranks of its first and last word among those that count. */
interface Placed {
  node: GraphNode;
  first: number;
  last: number;
  /** The daughter that it is, or is what remains of. Absent if it was raised from further down. */
  origin?: GraphNode;
}

/** Edges that lead to a head, the surest first, in TIGER and in Alpino. */
const HEAD_EDGES = ["HD", "hd", "cmp", "crd", "rhd", "whd", "nucl", "PH", "NK", "PNC", "AC", "CJ", "cnj"];
/** Of several daughters with one of these, the last is the head. */
const RIGHT_HEADED = new Set(["NK", "PNC"]);

/** The same sentence with its words in order and no crossing branches. Phrases without words are left out. */
export function withoutCrossings(root: Nonterminal): { root: Nonterminal; raised: Raised[] } {
  const loose = new Set(root.children.filter(isTerminal).filter(isPunctuation));
  const counted = terminalsOf(root).filter((terminal) => !loose.has(terminal));
  const ranks = new Map(counted.sort(byPosition).map((terminal, rank) => [terminal, rank]));
  const raised: Raised[] = [];

  const placedDaughters = ({ children }: Nonterminal): Placed[] =>
    children.flatMap(place).sort((a, b) => a.first - b.first);
  const place = (node: GraphNode): Placed[] => {
    if (isTerminal(node)) {
      const rank = ranks.get(node);
      return rank === undefined ? [] : [{ node, first: rank, last: rank, origin: node }];
    }
    const runs = runsOf(placedDaughters(node));
    if (runs.length === 0) return [];
    const kept = runWithHead(runs);
    const moved = runs.filter((run) => run !== kept).flat();
    const own = moved.filter(({ origin }) => origin);
    if (own.length > 0) raised.push({ from: node, words: own.flatMap((part) => terminalsOf(part.node)) });
    const phrase = { ...node, children: kept.map((part) => part.node) };
    const span = { first: kept[0].first, last: kept[kept.length - 1].last };
    return [{ node: phrase, ...span, origin: node }, ...moved.map((part) => ({ ...part, origin: undefined }))];
  };
  const continuous = { ...root, children: placedDaughters(root).map(({ node }) => node) };
  return { root: withPunctuation(continuous, [...loose].sort(byPosition)), raised };
}

function isPunctuation({ word, tag = "" }: Terminal): boolean {
  return /^\$[.,([]/.test(tag) || isPunctuationTag(tag) || /^(?:let|punct)$/.test(tag) || /^[\p{P}`]+$/u.test(word);
}

function runsOf(parts: Placed[]): Placed[][] {
  const runs: Placed[][] = [];
  parts.forEach((part, index) => {
    if (index > 0 && parts[index - 1].last + 1 === part.first) runs[runs.length - 1].push(part);
    else runs.push([part]);
  });
  return runs;
}

/** Where no edge tells the head, it is taken to be in the first run that has a word of the phrase's own, or the longest. */
function runWithHead(runs: Placed[][]): Placed[] {
  if (runs.length === 1) return runs[0];
  for (const edge of HEAD_EDGES) {
    const headed = runs.filter((run) => run.some(({ origin }) => origin?.edge === edge));
    if (headed.length > 0) return headed[RIGHT_HEADED.has(edge) ? headed.length - 1 : 0];
  }
  const lengthOf = (run: Placed[]): number => run[run.length - 1].last - run[0].first;
  return (
    runs.find((run) => run.some(({ origin }) => origin && isTerminal(origin))) ??
    runs.reduce((longest, run) => (lengthOf(run) > lengthOf(longest) ? run : longest))
  );
}

/** Each mark joins the lowest phrase that has words on both sides of it, or else stays under the root. */
function withPunctuation(root: Nonterminal, marks: Terminal[]): Nonterminal {
  let next = 0;
  const firstPosition = (node: GraphNode): number =>
    isTerminal(node) ? node.position : firstPosition(node.children[0]);
  const filled = (phrase: Nonterminal): Nonterminal => {
    const children: GraphNode[] = [];
    for (const child of phrase.children) {
      for (; next < marks.length && marks[next].position < firstPosition(child); next++) children.push(marks[next]);
      children.push(isTerminal(child) ? child : filled(child));
    }
    return { ...phrase, children };
  };
  const top = filled(root);
  return { ...top, children: [...top.children, ...marks.slice(next)] };
}
