// The parts of a written grammar once it is compiled. `grammar.ts` makes them, and names their sources.
import type { Problem, Span } from "../../treebank/tree";
import type { Formalism, GrammarText, WrittenNode, WrittenTree } from "./syntax";

/** What is chosen at a node. `adjoin` is a TAG's; `left`, `right` and `order` are a TIG's. */
export type WrittenSite = "substitute" | "adjoin" | "left" | "right" | "order";

/** One distribution. A parameter is an index of `WrittenGrammar.probabilities`. */
export interface Choice {
  /** What a `p` statement calls it. */
  key: string;
  /** The parameter of its first option. The others follow in order. */
  first: number;
  /** Names of trees, perhaps with "none" last; or for an order, "left" and "right": which side adjoins first. */
  options: string[];
  /** Whether the file gives its probabilities. Otherwise they are uniform. */
  given: boolean;
}

export interface GrammarNode extends Omit<WrittenNode, "children"> {
  /** Its index in `WrittenGrammar.nodes`. Within a tree, ids rise from left to right. */
  id: number;
  tree: GrammarTree;
  /** Its Gorn address. */
  address: string;
  parent?: GrammarNode;
  children: GrammarNode[];
  /** Whether it is the foot or above it. */
  onSpine: boolean;
  choices: Partial<Record<WrittenSite, Choice>>;
}

export interface GrammarTree extends Omit<WrittenTree, "root"> {
  /** Parents first, so the root is the first. */
  nodes: GrammarNode[];
  words: string[];
  /** Where an auxiliary tree has words or substitution nodes, seen from its foot. */
  side?: "left" | "right" | "wrapping";
  /** Every place where it can be substituted or adjoined. */
  attachments: { node: GrammarNode; site: WrittenSite; parameter: number }[];
}

export interface WrittenGrammar {
  text: GrammarText;
  formalism: Formalism;
  trees: GrammarTree[];
  nodes: GrammarNode[];
  /** The labels of inner nodes. */
  categories: Set<string>;
  /** For each word, the labels of the nodes that have it as their only daughter. */
  preterminals: Map<string, string[]>;
  /** The root labels of the trees that can start a derivation. */
  startLabels: string[];
  start: Choice;
  choices: Choice[];
  probabilities: Float64Array;
  problems: Problem[];
}

/** Notes a problem of the grammar. It is an error unless said otherwise. */
export type ReportProblem = (span: Span, code: string, message: string, severity?: Problem["severity"]) => void;
