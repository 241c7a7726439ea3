// Which trees can join at each node of a written grammar, and with what probabilities. Each choice sums to one, as
// Schabes (1992, section 2, equations 9 to 11) requires. He expresses constraints on adjunction as zero probabilities; here
// a tree that a constraint rules out is no option at all.
import type { Choice, GrammarNode, GrammarTree, ReportProblem, WrittenGrammar, WrittenSite } from "./compiled";
import { canHost, footOf, treesRootedIn } from "./elementaryTrees";
import type { Formalism, WrittenDistribution } from "./syntax";

/** What the choices depend on. */
type TreeSet = Pick<WrittenGrammar, "trees" | "nodes" | "formalism" | "startLabels">;

/** All the grammar's choices, that of the start tree first. It also fills in nodes' `choices` and trees' `attachments`. */
export function buildChoices(treeSet: TreeSet, report: ReportProblem): Choice[] {
  const { trees, nodes, formalism, startLabels } = treeSet;
  const choices: Choice[] = [];
  let parameterCount = 0;
  const addChoice = (key: string, options: string[]): Choice => {
    const choice = { key, options, first: parameterCount, given: false };
    choices.push(choice);
    parameterCount += options.length;
    return choice;
  };
  const addSite = (node: GrammarNode, site: WrittenSite, joining: GrammarTree[], otherOptions: string[]): void => {
    const choice = addChoice(`${site} ${node.tree.name.text} ${node.address}`, [...namesOf(joining), ...otherOptions]);
    node.choices[site] = choice;
    joining.forEach(({ attachments }, option) => attachments.push({ node, site, parameter: choice.first + option }));
  };

  addChoice("start", namesOf(startLabels.flatMap((label) => treesRootedIn(trees, "initial", label))));
  for (const node of nodes) {
    const warnUnfilled = (message: string): void => report(node, "unfilled", message, "warning");
    if (node.role === "substitution") {
      const candidates = treesRootedIn(trees, "initial", node.label);
      addSite(node, "substitute", candidates, []);
      if (candidates.length === 0)
        warnUnfilled(`Nothing can be substituted here: no initial tree has the root ${node.label}.`);
    }
    const sites = sitesFor(node, adjoinableAt(node, trees, report), formalism);
    const openSites = sites.filter(({ joining }) => joining.length > 0);
    const isObligatory = node.constraint?.kind === "OA";
    // With two sites, either may stay empty; the chart sees to it that an obligatory node does not leave both so.
    const mustAdjoin = isObligatory && openSites.length === 1;
    for (const { site, joining } of openSites) addSite(node, site, joining, mustAdjoin ? [] : ["none"]);
    if (openSites.length === 2) addSite(node, "order", [], ["left", "right"]);
    if (isObligatory && openSites.length === 0)
      warnUnfilled("Adjunction is obligatory here, and no auxiliary tree can adjoin.");
  }
  return choices;
}

function namesOf(trees: GrammarTree[]): string[] {
  return trees.map(({ name }) => name.text);
}

/** The auxiliary trees that the node's label and constraint allow. A constraint that makes no sense is reported. */
function adjoinableAt(node: GrammarNode, trees: GrammarTree[], report: ReportProblem): GrammarTree[] {
  const { label, constraint } = node;
  if (constraint && constraint.kind !== "NA" && !canHost(node))
    report(node, "constraint", "Nothing adjoins at a word or a substitution node.");
  const sameLabel = treesRootedIn(trees, "auxiliary", label);
  const selectedNames = constraint?.names;
  for (const name of selectedNames ?? [])
    if (!namesOf(sameLabel).includes(name))
      report(node, "constraint", `There is no auxiliary tree ${name} with the root ${label}.`);
  if (!canHost(node) || constraint?.kind === "NA") return [];
  return selectedNames ? sameLabel.filter(({ name }) => selectedNames.includes(name.text)) : sameLabel;
}

/** Shares the auxiliary trees out among the node's adjunction sites. */
function sitesFor(
  node: GrammarNode,
  adjoinable: GrammarTree[],
  formalism: Formalism,
): { site: WrittenSite; joining: GrammarTree[] }[] {
  if (formalism === "TAG") return [{ site: "adjoin", joining: adjoinable }];
  const sides = (["left", "right"] as const).filter((side) => tigAllows(node, side));
  return sides.map((side) => ({ site: side, joining: adjoinable.filter((tree) => tree.side === side) }));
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
