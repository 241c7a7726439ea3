// Compiles a `.tag` file into a stochastic TAG or TIG: its elementary trees, and a distribution wherever one can join.
//
// The parameters are those of Schabes (1992, section 2), whose η is a `GrammarNode`: a start tree (rule 1), adjunction or
// none at a node (rules 5 and 6) and substitution (rule 8). In a TIG a node has instead a left site, a right site and an
// order for the two (Cheng et al. 2005, section 2.3). Unlike theirs, our trees need not be binary or have a word.
import { type ElementaryNode, elementaryNode, type ElementaryTree } from "../../grammar/derivation";
import { withComposedAccents } from "../../treebank/dialects/words";
import { appendTo } from "../../treebank/multimap";
import { buildChoices, readProbabilities } from "./choices";
import type { GrammarNode, GrammarTree, ReportProblem, WrittenGrammar } from "./compiled";
import { buildElementaryTrees, treesRootedIn } from "./elementaryTrees";
import { type Formalism, type GrammarText, readGrammarText } from "./syntax";

/** A grammar with errors is still compiled as far as it goes, for the editor; nothing parses with it. */
export function compileGrammar(source: string): WrittenGrammar {
  const text = readGrammarText(source);
  const problems = [...text.problems];
  const report: ReportProblem = ({ start, end }, code, message, severity = "error") => {
    problems.push({ start, end, code, message, severity });
  };
  const { trees, nodes } = buildElementaryTrees(text.trees, report);
  const formalism = formalismOf(text, trees, report);
  const startLabels = startLabelsOf(text, trees, report);
  if (startLabels.length === 0 && problems.length === 0)
    report({ start: 0, end: 0 }, "no-start", "The grammar has no initial tree.");
  const choices = buildChoices({ trees, nodes, formalism, startLabels }, report);
  const grammar: WrittenGrammar = {
    text,
    formalism,
    trees,
    nodes,
    categories: new Set(nodes.filter(({ role }) => role === "inner").map(({ label }) => label)),
    preterminals: preterminalsOf(nodes),
    startLabels,
    start: choices[0],
    choices,
    problems,
    probabilities: readProbabilities(text.distributions, choices, formalism, report),
  };
  const hasErrors = problems.some(({ severity }) => severity === "error");
  if (hasErrors) return grammar;
  reportUnreachableTrees(grammar, report);
  reportUnknownWords(grammar, source, report);
  return grammar;
}

/** An example may be meant to have no parse, but hardly for want of a word. */
function reportUnknownWords({ text, trees }: WrittenGrammar, source: string, report: ReportProblem): void {
  const known = new Set(trees.flatMap(({ words }) => words));
  for (const { start, end } of text.examples)
    for (const { 0: word, index } of source.slice(start, end).matchAll(/[^ \t]+/g)) {
      if (known.has(withComposedAccents(word))) continue;
      const span = { start: start + index, end: start + index + word.length };
      report(span, "unknown-word", `No tree has the word "${word}", so this example has no parse.`, "warning");
    }
}

/** Unless it says otherwise, a grammar without wrapping trees is a TIG (Cheng et al., section 2.2). */
function formalismOf({ formalism: declared }: GrammarText, trees: GrammarTree[], report: ReportProblem): Formalism {
  const wrapping = trees.filter(({ side }) => side === "wrapping");
  if (declared === "TIG") {
    for (const { name } of wrapping)
      report(name, "wraps", `${name.text} has words on both sides of its foot, which a TIG does not allow.`);
  }
  return declared ?? (wrapping.length > 0 ? "TAG" : "TIG");
}

/** Those that the grammar declares; failing that S; failing that any. Each is the root of some initial tree. */
function startLabelsOf({ starts }: GrammarText, trees: GrammarTree[], report: ReportProblem): string[] {
  const isInitialRoot = (label: string): boolean => treesRootedIn(trees, "initial", label).length > 0;
  for (const label of starts)
    if (!isInitialRoot(label.text)) report(label, "no-start", `No initial tree has the root ${label.text}.`);
  if (starts.length === 0 && isInitialRoot("S")) return ["S"];
  const labels = starts.length > 0 ? starts.map(({ text }) => text) : trees.map(({ nodes }) => nodes[0].label);
  return [...new Set(labels)].filter(isInitialRoot);
}

function preterminalsOf(nodes: GrammarNode[]): Map<string, string[]> {
  const preterminals = new Map<string, string[]>();
  for (const { role, label, parent } of nodes)
    if (role === "word" && parent?.children.length === 1) appendTo(preterminals, label, parent.label);
  return preterminals;
}

function reportUnreachableTrees({ trees, start }: WrittenGrammar, report: ReportProblem): void {
  const treesByName = new Map(trees.map((tree) => [tree.name.text, tree]));
  // Iterating over a set also visits what is added on the way.
  const reached = new Set(start.options);
  for (const name of reached) {
    const tree = treesByName.get(name);
    if (!tree) continue;
    for (const [site, { options }] of tree.nodes.flatMap(({ choices }) => Object.entries(choices))) {
      if (site === "order") continue;
      for (const option of options) reached.add(option);
    }
  }
  for (const { name } of trees)
    if (!reached.has(name.text))
      report(name, "unreachable", `No derivation from a start tree can use ${name.text}.`, "warning");
}

export function elementaryTreeOfWritten({ name, kind, nodes }: GrammarTree): ElementaryTree {
  return { name: name.text, kind, root: elementaryNodeOf(nodes[0]) };
}

function elementaryNodeOf({ label, role, children, constraint }: GrammarNode): ElementaryNode {
  const shownLabel = constraint && role === "inner" ? `${label}@${constraint.kind}` : label;
  const shownRole = role === "word" || role === "empty" ? "anchor" : role;
  return elementaryNode(shownLabel, shownRole, children.map(elementaryNodeOf));
}

/** For the user: whether the grammar is a TIG, and whether it is lexicalised. */
export function describeGrammar(grammar: WrittenGrammar): string {
  const wordless = grammar.trees.filter(({ words }) => words.length === 0);
  const lexicalisation = wordless.length === 0 ? "Lexicalised." : `Not lexicalised: no word in ${namesOf(wordless)}.`;
  return `${describeFormalism(grammar)}. ${lexicalisation}`;
}

function describeFormalism({ trees, formalism }: WrittenGrammar): string {
  if (formalism === "TIG") return "A TIG, parsed in cubic time";
  const wrapping = trees.filter(({ side }) => side === "wrapping");
  if (wrapping.length === 0) return "A TAG, as it declares";
  return `A TAG, not a TIG: ${namesOf(wrapping)} ${wrapping.length > 1 ? "wrap" : "wraps"}`;
}

const MAX_NAMES_LISTED = 3;

function namesOf(trees: GrammarTree[]): string {
  const listed = trees.slice(0, MAX_NAMES_LISTED).map(({ name }) => name.text);
  return listed.join(", ") + (trees.length > MAX_NAMES_LISTED ? " and others" : "");
}
