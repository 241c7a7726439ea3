// Turns one path through a written grammar's chart into its derived tree and its derivation.
import type { Derivation, Operation } from "../../grammar/derivation";
import type { Path } from "../../grammar/forest";
import type { Parse } from "../../grammar/model";
import type { Bracket, Sentence, Token } from "../../treebank/sentence";
import { ItemStage, type WrittenChart } from "./chart";
import type { GrammarNode } from "./compiled";
import { isPreterminal } from "./constraints";
import { elementaryTreeOfWritten } from "./grammar";

/** A node of the derived tree. A foot is no phrase, and passes on whatever is put under it. */
interface DerivedNode {
  /** The node of an elementary tree that it copies. */
  node: GrammarNode;
  children: DerivedNode[];
  token?: Token;
  /** For a leaf, the step of the derivation whose tree has it. */
  step?: Derivation;
}

/** What an item derives: a run of sisters, perhaps with a foot below that is still to be filled. */
interface Fragment {
  nodes: DerivedNode[];
  foot?: DerivedNode;
}

const ADJUNCTIONS: Partial<Record<ItemStage, Operation>> = {
  [ItemStage.LeftAuxiliary]: "adjoin left",
  [ItemStage.RightAuxiliary]: "adjoin right",
  [ItemStage.Auxiliary]: "adjoin",
};

export function parseOfPath(chart: WrittenChart, goalPath: Path): Parse {
  const { fragment, step } = deriveTree(chart, goalPath, "start", "");
  return { ...sentenceUnder(fragment.nodes[0]), derivation: step, logProb: goalPath.weight };
}

/** The path's first edge chooses an elementary tree, and its one tail is that tree's root. */
function deriveTree(
  chart: WrittenChart,
  path: Path,
  operation: Operation,
  site: string,
): { fragment: Fragment; step: Derivation } {
  const rootPath = path.left as Path;
  const tree = elementaryTreeOfWritten(chart.items[rootPath.node].node.tree);
  const step: Derivation = {
    tree,
    anchor: -1,
    operation,
    site,
    probability: chart.probabilityOf(path.edge),
    children: [],
  };
  return { fragment: deriveItem(chart, rootPath, step), step };
}

/** `step` is that of the item's elementary tree. The trees that join it are added to its children. */
function deriveItem(chart: WrittenChart, path: Path, step: Derivation): Fragment {
  const { node, stage } = chart.items[path.node];
  const isSubstitution = stage === ItemStage.Top && node.role === "substitution";
  const operation = isSubstitution ? "substitute" : ADJUNCTIONS[stage];
  if (operation) {
    const joined = deriveTree(chart, path, operation, node.address);
    step.children.push(joined.step);
    return joined.fragment;
  }
  if (!path.left) {
    const token = node.role === "word" ? chart.arcOf(path.edge).token : undefined;
    const leaf: DerivedNode = { node, children: [], step, token };
    return { nodes: [leaf], foot: node.role === "foot" ? leaf : undefined };
  }
  const first = deriveItem(chart, path.left, step);
  if (stage === ItemStage.Bottom) return { nodes: [{ node, children: first.nodes }], foot: first.foot };
  if (!path.right) return first;
  const second = deriveItem(chart, path.right, step);
  if (stage === ItemStage.Prefix) return { nodes: [...first.nodes, ...second.nodes], foot: first.foot ?? second.foot };
  // An adjunction: the first is the auxiliary tree, and the second its host.
  first.foot?.children.push(...second.nodes);
  return { nodes: first.nodes, foot: second.foot };
}

/** Also gives each step the position of its anchor, which is its tree's first word. */
function sentenceUnder(root: DerivedNode): Sentence {
  const tokens: Token[] = [];
  const brackets: Bracket[] = [];
  /** The positions of the words whose given tags no node has had so far. */
  const unmetTags = new Set<number>();

  const addWord = ({ node, step }: DerivedNode, { word, tag }: Token, preterminal?: string): void => {
    if (step && step.anchor < 0) step.anchor = tokens.length;
    if (tag !== undefined && tag !== preterminal && tag !== node.label) unmetTags.add(tokens.length);
    tokens.push({ word, tag: tag ?? preterminal });
  };
  const addPhrase = ({ node, children }: DerivedNode): void => {
    const earlierBracketCount = brackets.length;
    const bracket = { start: tokens.length, end: 0, label: node.label };
    brackets.push(bracket);
    children.forEach(addNode);
    bracket.end = tokens.length;
    const width = bracket.end - bracket.start;
    // A phrase that was given as its word's tag stays a tag, and is not written twice.
    const isTag = width === 1 && unmetTags.has(bracket.start) && tokens[bracket.start].tag === node.label;
    if (isTag) unmetTags.delete(bracket.start);
    if (isTag || width === 0) brackets.length = earlierBracketCount;
  };
  const addNode = (derived: DerivedNode): void => {
    const { node, children, token } = derived;
    const [first] = children;
    if (token) addWord(derived, token);
    else if (node.role !== "inner") children.forEach(addNode);
    else if (first.token && isPreterminal(node, first.token.tag)) addWord(first, first.token, node.label);
    else addPhrase(derived);
  };

  addNode(root);
  return { tokens, brackets };
}
