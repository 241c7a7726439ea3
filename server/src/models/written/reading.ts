import type { Derivation, Operation } from "../../grammar/derivation";
import type { Path } from "../../grammar/forest";
import type { Lattice } from "../../grammar/lattice";
import type { Parse } from "../../grammar/model";
import type { Bracket, Token } from "../../treebank/sentence";
import { Stage, type WrittenChart } from "./chart";
import { elementaryTreeOf } from "./grammar";

/** A node of the derived tree. A foot has no label, and passes on whatever is put under it. */
interface Built {
  label?: string;
  children: Built[];
  token?: Token;
  /** The step whose tree has this word. */
  step?: Derivation;
}

interface Part {
  nodes: Built[];
  foot?: Built;
}

const OPERATIONS: Partial<Record<Stage, Operation>> = {
  [Stage.LeftGuest]: "adjoin left",
  [Stage.RightGuest]: "adjoin right",
  [Stage.Guest]: "adjoin",
};

/** The derived tree and the derivation that a path through the chart's forest stands for. */
export function readPath(
  { items, forest }: WrittenChart,
  top: Path,
  lattice: Lattice,
  probabilities: Float64Array,
): Parse {
  const join = ({ edge, left }: Path, operation: Operation, site: string): { part: Part; step: Derivation } => {
    const tree = elementaryTreeOf(items[(left as Path).node].node.tree);
    const step: Derivation = {
      tree,
      anchor: -1,
      operation,
      site,
      probability: probabilities[forest.payload(edge)],
      children: [],
    };
    return { part: build(left as Path, step), step };
  };
  const build = (path: Path, step: Derivation): Part => {
    const { node, stage } = items[path.node];
    if (stage >= Stage.LeftGuest || (stage === Stage.Top && node.role === "substitution")) {
      const joined = join(path, OPERATIONS[stage] ?? "substitute", node.address);
      step.children.push(joined.step);
      return joined.part;
    }
    if (!path.left) {
      const leaf: Built = { children: [], step, token: lattice.arcs[-2 - forest.payload(path.edge)]?.token };
      return { nodes: [leaf], foot: node.role === "foot" ? leaf : undefined };
    }
    const [first, second] = [build(path.left, step), path.right && build(path.right, step)];
    if (stage === Stage.Bottom) return { nodes: [{ label: node.label, children: first.nodes }], foot: first.foot };
    if (!second) return first;
    if (stage === Stage.Prefix) return { nodes: [...first.nodes, ...second.nodes], foot: first.foot ?? second.foot };
    first.foot?.children.push(...second.nodes);
    return { nodes: first.nodes, foot: second.foot };
  };

  const { part, step: derivation } = join(top, "start", "");
  const tokens: Token[] = [];
  const brackets: Bracket[] = [];
  const flatten = ({ label, children, token, step }: Built, tag?: string): void => {
    if (token && step && step.anchor < 0) step.anchor = tokens.length;
    if (token) return void tokens.push({ word: token.word, tag: token.tag ?? tag });
    if (children.length === 1 && children[0].token && label !== undefined) return flatten(children[0], label);
    const [bracket, count] = [{ start: tokens.length, end: 0, label: label ?? "" }, brackets.length];
    if (label !== undefined) brackets.push(bracket);
    for (const child of children) flatten(child);
    bracket.end = tokens.length;
    if (bracket.end === bracket.start) brackets.length = count;
  };
  for (const node of part.nodes) flatten(node);
  return { tokens, brackets, derivation, logProb: top.weight };
}
