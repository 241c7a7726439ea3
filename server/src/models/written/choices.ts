// Which trees can join at each node of a written grammar, and with what probabilities. Each choice sums to one, as
// Schabes (1992, section 2, equations 9 to 11) requires. He expresses constraints on adjunction as zero probabilities; here
// a tree that a constraint rules out is no option at all.
import type { Choice, GrammarNode, GrammarTree, ReportProblem, WrittenGrammar, WrittenSite } from "./compiled";
import { footOf, treesRootedIn } from "./elementaryTrees";
import type { Formalism, WrittenDistribution } from "./syntax";

/** What the choices depend on. */
type TreeSet = Pick<WrittenGrammar, "trees" | "nodes" | "formalism" | "startLabels">;

/** All the grammar's choices, that of the start tree first. It also fills in nodes' `choices` and trees' `attachments`. */
export function buildChoices(treeSet: TreeSet, report: ReportProblem): Choice[] {
  const { trees, nodes, formalism, startLabels } = treeSet;
  const choices: Choice[] = [];
  const startTrees = startLabels.flatMap((label) => treesRootedIn(trees, "initial", label));
  addChoice(choices, "start", namesOf(startTrees));
  for (const node of nodes) {
    if (node.role === "substitution") {
      const candidates = treesRootedIn(trees, "initial", node.label);
      addSite(choices, node, "substitute", candidates, []);
      if (candidates.length === 0)
        report(
          node,
          "unfilled",
          `Nothing can be substituted here: no initial tree has the root ${node.label}.`,
          "warning",
        );
    }
    const adjoinable = adjoinableAt(node, trees, report);
    const siteCount = addAdjunctionSites(choices, node, adjoinable, formalism);
    if (siteCount === 0 && node.constraint?.kind === "OA")
      report(node, "unfilled", "Adjunction is obligatory here, and no auxiliary tree can adjoin.", "warning");
  }
  return choices;
}

function namesOf(trees: GrammarTree[]): string[] {
  return trees.map(({ name }) => name.text);
}

function addChoice(choices: Choice[], key: string, options: string[]): Choice {
  const previous = choices.at(-1);
  const first = previous ? previous.first + previous.options.length : 0;
  const choice = { key, options, first, given: false };
  choices.push(choice);
  return choice;
}

function addSite(
  choices: Choice[],
  node: GrammarNode,
  site: WrittenSite,
  trees: GrammarTree[],
  otherOptions: string[],
): void {
  const key = `${site} ${node.tree.name.text} ${node.address}`;
  const choice = addChoice(choices, key, [...namesOf(trees), ...otherOptions]);
  node.choices[site] = choice;
  trees.forEach(({ attachments }, option) => {
    attachments.push({ node, site, parameter: choice.first + option });
  });
}

/** The auxiliary trees that the node's label and constraint allow. A constraint that makes no sense is reported. */
function adjoinableAt(node: GrammarNode, trees: GrammarTree[], report: ReportProblem): GrammarTree[] {
  const { label, role, constraint } = node;
  const canHost = role === "inner" || role === "foot";
  if (constraint && constraint.kind !== "NA" && !canHost)
    report(node, "constraint", "Nothing adjoins at a word or a substitution node.");
  const sameLabel = treesRootedIn(trees, "auxiliary", label);
  const selectedNames = constraint?.names;
  if (selectedNames) {
    const known = namesOf(sameLabel);
    for (const name of selectedNames)
      if (!known.includes(name))
        report(node, "constraint", `There is no auxiliary tree ${name} with the root ${label}.`);
  }
  if (!canHost || constraint?.kind === "NA") return [];
  return selectedNames ? sameLabel.filter(({ name }) => selectedNames.includes(name.text)) : sameLabel;
}

/** Returns how many sites the node has at which some tree can adjoin. */
function addAdjunctionSites(
  choices: Choice[],
  node: GrammarNode,
  adjoinable: GrammarTree[],
  formalism: Formalism,
): number {
  const sites: { site: WrittenSite; trees: GrammarTree[] }[] = [];
  if (formalism === "TAG") {
    sites.push({ site: "adjoin", trees: adjoinable });
  } else {
    for (const side of ["left", "right"] as const)
      sites.push({ site: side, trees: adjoinable.filter((tree) => tree.side === side && tigAllows(node, side)) });
  }
  const openSites = sites.filter(({ trees }) => trees.length > 0);
  // With two sites, either may stay empty; the chart sees to it that an obligatory node does not leave both so.
  const mustAdjoin = node.constraint?.kind === "OA" && openSites.length === 1;
  for (const { site, trees } of openSites) addSite(choices, node, site, trees, mustAdjoin ? [] : ["none"]);
  if (openSites.length === 2) addSite(choices, node, "order", [], ["left", "right"]);
  return openSites.length;
}

/**
 * A TIG allows no adjunction that would wrap (Cheng et al. 2005, section 2.2): none from the other side on a spine, and none
 * beyond it. A foot takes one only where a constraint asks for it, since the root would give the same strings.
 */
function tigAllows({ tree, onSpine, role, constraint, id }: GrammarNode, side: "left" | "right"): boolean {
  if (onSpine) return side === tree.side && (role !== "foot" || constraint !== undefined);
  const foot = footOf(tree);
  if (!foot) return true;
  return tree.side === "left" ? id < foot.id : id > foot.id;
}

/** Sums may be off by this much, for rounding; they are then scaled to one. */
const TOLERANCE = 1e-3;
const MAX_OPTIONS_LISTED = 12;

/** A probability for each parameter: as the file gives it, or else uniform. It marks the choices that are `given`. */
export function readProbabilities(
  distributions: WrittenDistribution[],
  choices: Choice[],
  formalism: Formalism,
  report: ReportProblem,
): Float64Array {
  const probabilities = Float64Array.from(choices.flatMap(({ options }) => options.map(() => 1 / options.length)));
  const choicesByKey = new Map(choices.map((choice) => [choice.key, choice]));
  for (const distribution of distributions) {
    const { key } = distribution;
    const choice = choicesByKey.get(key.text);
    if (!choice) {
      report(key, "probability", `"${key.text}" is no place with a choice. ${adviceOnKey(key.text, formalism)}`);
    } else if (choice.given) {
      report(key, "probability", `"${key.text}" already has its probabilities.`);
    } else {
      choice.given = true;
      probabilities.set(probabilitiesOf(choice, distribution, report), choice.first);
    }
  }
  return probabilities;
}

function adviceOnKey(key: string, formalism: Formalism): string {
  if (formalism === "TIG" && /^adjoin /.test(key))
    return 'This grammar is a TIG, whose sites are "left", "right" and "order"; or declare "formalism TAG".';
  if (formalism === "TAG" && /^(left|right|order) /.test(key))
    return 'This grammar is a TAG, whose sites are "adjoin".';
  return "Give an operation, a tree's name and a Gorn address, such as ε or 2.1.";
}

/** By option. One that the file does not mention is impossible. */
function probabilitiesOf(choice: Choice, written: WrittenDistribution, report: ReportProblem): Float64Array {
  const total = written.options.reduce((sum, { probability }) => sum + probability, 0);
  if (Math.abs(total - 1) > TOLERANCE)
    report(written.key, "probability", `These probabilities sum to ${Number(total.toPrecision(6))}, not 1.`);
  const probabilities = new Float64Array(choice.options.length);
  for (const { name, probability } of written.options) {
    const option = choice.options.indexOf(name.text);
    if (option < 0) {
      const listed = choice.options.slice(0, MAX_OPTIONS_LISTED).join(", ");
      report(name, "probability", `${name.text} is not a choice here. The choices are: ${listed}.`);
    } else if (total > 0) {
      probabilities[option] += probability / total;
    }
  }
  return probabilities;
}
