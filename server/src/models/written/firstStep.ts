// The first step of Poller and Becker's two-step parser (1998, "A Simplified Two-Step TAG parser"): parse with the
// grammar's context-free kernel, their G_K, which accepts all that the grammar does and more.
//
// Ours is only a filter on the second step. They go on to eliminate adjoined trees within the Earley matrix itself. We keep
// nothing of that matrix but the spans that each node can have, and chart.ts parses afresh within those.
import type { Lattice } from "../../grammar/lattice";
import { Numbering } from "../../treebank/counting";
import type { GrammarNode, GrammarTree, WrittenGrammar } from "./compiled";
import { type ContextFreeRule, earley, type TerminalArc } from "./earley";
import { canHost, footOf } from "./elementaryTrees";

/**
 * Their two alternatives for the kernel. With `labels` (1) its nonterminals are node labels. With `nodes` (2) they are the
 * nodes themselves, so that it knows which tree may join where.
 */
export type KernelFilter = "labels" | "nodes";

/** A node before adjunction and after it. */
type NodeHalf = "bottom" | "top";

/** The spans that half a node can have, by the `SpanIndex` of the lattice's end; undefined if all are possible. */
export type PossibleSpans = (node: GrammarNode, half: NodeHalf) => Set<number> | undefined;

type NonterminalOf = (node: GrammarNode, half: NodeHalf) => number;

const NO_SPANS = new Set<number>();
const ALL_SPANS: PossibleSpans = () => undefined;
/** The kernel's start symbol. */
const GOAL = -1;

/** Their strategy for lexicalised grammars: only the trees all of whose words are in the input take part. */
export function selectTrees({ trees }: WrittenGrammar, words: Set<string>): GrammarTree[] {
  return trees.filter((tree) => tree.words.every((word) => words.has(word)));
}

/**
 * Parses with the kernel of the selected trees, once for each filter. There is no result if any rejects the input. The
 * spans are those of the last, so an earlier filter serves only to reject sooner.
 */
export function firstStep(
  grammar: WrittenGrammar,
  trees: GrammarTree[],
  lattice: Lattice<TerminalArc>,
  filters: KernelFilter[],
): PossibleSpans | undefined {
  let possibleSpans = ALL_SPANS;
  for (const filter of filters) {
    const nonterminalOf = filter === "labels" ? nonterminalsByLabel() : nonterminalByNode;
    const rules = rulesWithinTrees(grammar, trees, nonterminalOf);
    // Where nonterminals are labels, a root already is the symbol of every node at which it can join.
    const joins = filter === "nodes" ? rulesJoiningTrees(trees) : [];
    const useful = earley(distinct(rules.concat(joins)), GOAL, lattice);
    if (useful.size === 0) return undefined;
    possibleSpans = (node, half) => useful.get(nonterminalOf(node, half)) ?? NO_SPANS;
  }
  return possibleSpans;
}

function nonterminalsByLabel(): NonterminalOf {
  const labels = new Numbering();
  return (node) => labels.add(node.label);
}

/**
 * A tree adjoins between a node's two halves, and at neither. That does the work of their clean form ("Simplifying Root and
 * Foot Nodes"), which adds a node above each root and below each foot.
 */
function nonterminalByNode(node: GrammarNode, half: NodeHalf): number {
  return 2 * node.id + (half === "top" ? 1 : 0);
}

/** A rule for each start tree, and one for each inner node over its daughters. */
function rulesWithinTrees(
  grammar: WrittenGrammar,
  trees: GrammarTree[],
  nonterminalOf: NonterminalOf,
): ContextFreeRule[] {
  const rules: ContextFreeRule[] = [];
  for (const { name, nodes } of trees) {
    if (grammar.start.options.includes(name.text)) rules.push({ left: GOAL, right: [nonterminalOf(nodes[0], "top")] });
    for (const node of nodes) {
      if (node.role !== "inner") continue;
      const daughters = node.children.filter(({ role }) => role !== "empty");
      const right = daughters.map((child) => (child.role === "word" ? child.label : nonterminalOf(child, "top")));
      rules.push({ left: nonterminalOf(node, "bottom"), right });
    }
  }
  return rules;
}

/** No adjunction, substitution and adjunction. The kernel forgets that a foot must return to the node that its root came from. */
function rulesJoiningTrees(trees: GrammarTree[]): ContextFreeRule[] {
  const top = (node: GrammarNode): number => nonterminalByNode(node, "top");
  const bottom = (node: GrammarNode): number => nonterminalByNode(node, "bottom");
  const selected = new Set(trees);
  const rules: ContextFreeRule[] = [];
  for (const tree of trees) {
    for (const node of tree.nodes)
      if (canHost(node) && node.constraint?.kind !== "OA") rules.push({ left: top(node), right: [bottom(node)] });
    const [root] = tree.nodes;
    const foot = footOf(tree);
    for (const { node: host } of tree.attachments) {
      if (!selected.has(host.tree)) continue;
      rules.push({ left: top(host), right: [top(root)] });
      if (!foot) continue;
      rules.push({ left: bottom(foot), right: [bottom(host)] });
      // With simultaneous adjunction, the foot may take a node at which another tree has already adjoined.
      if (host.choices.order) rules.push({ left: bottom(foot), right: [top(host)] });
    }
  }
  return rules;
}

function distinct(rules: ContextFreeRule[]): ContextFreeRule[] {
  const byText = new Map<string, ContextFreeRule>();
  for (const rule of rules) byText.set(JSON.stringify([rule.left, rule.right]), rule);
  return [...byText.values()];
}
