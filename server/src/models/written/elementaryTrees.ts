// Builds a written grammar's elementary trees, and checks that each is a proper initial or auxiliary tree
// (Cheng et al. 2005, section 2.1).
import { gornAddress } from "../../grammar/derivation";
import type { GrammarNode, GrammarTree, ReportProblem } from "./compiled";
import type { WrittenNode, WrittenTree } from "./syntax";

export function buildElementaryTrees(
  writtenTrees: WrittenTree[],
  report: ReportProblem,
): { trees: GrammarTree[]; nodes: GrammarNode[] } {
  const treesByName = new Map<string, GrammarTree>();
  const nodes: GrammarNode[] = [];
  for (const written of writtenTrees) {
    const { name } = written;
    if (treesByName.has(name.text)) {
      report(name, "duplicate-name", `Another tree is already named ${name.text}.`);
      continue;
    }
    const tree = buildTree(written, nodes);
    checkRootAndFoot(tree, report);
    treesByName.set(name.text, tree);
  }
  return { trees: [...treesByName.values()], nodes };
}

export function treesRootedIn(trees: GrammarTree[], kind: GrammarTree["kind"], label: string): GrammarTree[] {
  return trees.filter((tree) => tree.kind === kind && tree.nodes[0].label === label);
}

export function footOf(tree: GrammarTree): GrammarNode | undefined {
  return tree.nodes.find(({ role }) => role === "foot");
}

/** Whether a tree could adjoin at the node, constraints aside. */
export function canHost({ role }: GrammarNode): boolean {
  return role === "inner" || role === "foot";
}

/** Adds the tree's nodes to `allNodes`. */
function buildTree({ root, ...heading }: WrittenTree, allNodes: GrammarNode[]): GrammarTree {
  const tree: GrammarTree = { ...heading, nodes: [], words: [], attachments: [] };
  const buildNode = (written: WrittenNode, path: number[], parent?: GrammarNode): GrammarNode => {
    const node: GrammarNode = {
      ...written,
      id: allNodes.length,
      tree,
      address: gornAddress(path),
      parent,
      children: [],
      onSpine: false,
      choices: {},
    };
    allNodes.push(node);
    tree.nodes.push(node);
    node.children = written.children.map((child, index) => buildNode(child, [...path, index + 1], node));
    node.onSpine = node.role === "foot" || node.children.some(({ onSpine }) => onSpine);
    return node;
  };
  buildNode(root, []);
  tree.words = tree.nodes.filter(({ role }) => role === "word").map(({ label }) => label);
  if (tree.kind === "auxiliary") tree.side = sideOf(tree);
  return tree;
}

/** A tree with nothing on either side of its foot, or with no foot, counts as a left one. */
function sideOf(tree: GrammarTree): GrammarTree["side"] {
  const foot = footOf(tree);
  if (!foot) return "left";
  const nonEmptyLeaves = tree.nodes.filter(({ role }) => role === "word" || role === "substitution");
  const hasLeft = nonEmptyLeaves.some(({ id }) => id < foot.id);
  const hasRight = nonEmptyLeaves.some(({ id }) => id > foot.id);
  if (hasLeft && hasRight) return "wrapping";
  return hasRight ? "right" : "left";
}

function checkRootAndFoot({ kind, name, nodes }: GrammarTree, report: ReportProblem): void {
  const [root] = nodes;
  const feet = nodes.filter(({ role }) => role === "foot");
  if (root.role !== "inner") report(root, "root", "The root of a tree needs daughters.");
  if (kind === "initial") {
    for (const foot of feet)
      report(foot, "foot", "An initial tree has no foot. Declare the tree auxiliary, or write ! for substitution.");
    return;
  }
  if (feet.length === 0) {
    report(name, "foot", `An auxiliary tree needs a foot: a leaf ${root.label}*.`);
    return;
  }
  const [foot, ...extraFeet] = feet;
  for (const extra of extraFeet) report(extra, "foot", "An auxiliary tree has only one foot, and this is another.");
  if (foot.label !== root.label)
    report(foot, "foot", `The foot ${foot.label} must have the label of the root, ${root.label}.`);
}
