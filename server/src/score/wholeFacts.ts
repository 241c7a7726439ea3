// A tree as the whole-tree scores see it: lists of facts, which no numbering of its indices changes.
import { isPunctuationTag } from "../treebank/dialects/labels";
import { formIn, lemmaIn } from "../treebank/dialects/words";
import { hasIndexInText, linksOf } from "../treebank/edit/links";
import { isBareLeaf, type Leaf, type Node, type Tree } from "../treebank/tree";

/** Two facts match if their keys are equal. */
export interface Fact {
  /** What it is counted under: a phrase's category, or an empty element's kind, which is its text without the index. */
  label: string;
  key: string;
}

export interface WholeFacts {
  words: string[];
  tags: string[];
  /** "" where a word has none. */
  lemmas: string[];
  /** The category, function tags and span of each phrase that has words. */
  phrases: Fact[];
  /** As Johnson (2002) counts them: by category, kind and position among the words. */
  empties: Fact[];
  /** The same, with the category and span of the antecedent. */
  antecedents: Fact[];
}

const ANY_INDEX = /[-=]\d+(?=$|[-=])/g;
const TRACE_INDEX = /-\d+$/;

export function wholeFactsOf(tree: Tree): WholeFacts {
  const { root, dialect } = tree;
  const facts: WholeFacts = { words: [], tags: [], lemmas: [], phrases: [], empties: [], antecedents: [] };
  const traces = new Map<Leaf, Fact>();
  /** The category and span of each node. */
  const places = new Map<Node, string>();

  const visit = (node: Node, parentCategory: string): void => {
    if (node.kind === "note") return;
    const { label } = node;
    const category = scoredCategoryOf(label);
    const start = facts.words.length;
    const leaf = leafOf(node);
    if (leaf?.kind === "empty") {
      const kind = leaf.text.replace(ANY_INDEX, "");
      const host = label === "" || label === "-NONE-" ? parentCategory : category;
      traces.set(leaf, { label: kind, key: `${host} ${kind} ${start}` });
    } else if (leaf) {
      facts.words.push(formIn(leaf.text, dialect));
      facts.lemmas.push(isPunctuationTag(label) ? "" : (lemmaIn(leaf.text, dialect) ?? ""));
      facts.tags.push(label.replace(ANY_INDEX, ""));
    } else if (node.kind === "phrase") {
      for (const child of node.children) visit(child, category);
      if (facts.words.length > start)
        facts.phrases.push({ label: category, key: `${withSortedFunctions(label)} ${start} ${facts.words.length}` });
    }
    places.set(node, `${category} ${start} ${facts.words.length}`);
  };
  for (const child of root.children) visit(child, "");

  const antecedents = antecedentsIn(tree);
  for (const [leaf, { label, key }] of traces) {
    facts.empties.push({ label, key });
    facts.antecedents.push({ label, key: `${key} ${places.get(antecedents.get(leaf) ?? root) ?? ""}` });
  }
  return facts;
}

/** An index on the phrase above a trace counts only where the whole chain is written so, as in CRAFT. */
function antecedentsIn(tree: Tree): Map<Node, Node> {
  const antecedents = new Map<Node, Node>();
  for (const { dependent, antecedent, notation, chain } of linksOf(tree)) {
    const head = chain.find((member) => member.dependent === antecedent && member.notation === "label");
    const isTrace = dependent.kind === "empty" && dependent.label === "-NONE-" && dependent.text.startsWith("*");
    const isBorne = notation === "label" && isTrace && !hasIndexInText(chain) && !TRACE_INDEX.test(dependent.text);
    if (head && (notation === "text" || isBorne)) antecedents.set(dependent, head.written);
  }
  return antecedents;
}

/** `(X y)` counts as a leaf even where the reader takes it for an open phrase. */
function leafOf(node: Node): Leaf | undefined {
  if (node.kind !== "phrase") return node;
  const [child] = node.children;
  return node.children.length === 1 && isBareLeaf(child) && child.kind !== "note" ? child : undefined;
}

function scoredCategoryOf(label: string): string {
  return /^[^-=;]+/.exec(label)?.[0] ?? label;
}

function withSortedFunctions(label: string): string {
  const [category, ...functions] = label.replace(ANY_INDEX, "").split(/-|(?<=^[A-Z]+(?:\*\w+)*)\*(?=\w)/);
  return [category, ...functions.sort()].join("-");
}
