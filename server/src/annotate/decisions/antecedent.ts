// The antecedent of an empty element, among the nodes that c-command it, or its having none.
import { argmax } from "../../statistics/argmax";
import { Features, mixHashes } from "../../statistics/hashing";
import { type Candidate, type LogLinearExample, ONE_OUTCOME, probabilitiesOf } from "../../statistics/logLinear";
import { indicesOf, labelIndexOf, setLabelIndex, setTraceIndex, traceIndexOf } from "../../treebank/edit/indices";
import { excerpt } from "../../treebank/sentence";
import { nodesOf } from "../../treebank/tree";
import { writeIndices } from "../empties/indices";
import { linkCountsOf, wholeEmptiesOf } from "../empties/inventory";
import { traceBracketOf, traceLeafOf } from "../empties/shapes";
import type { CheckedTree, Completion, Decider, Decision, Suspicion } from "../learning/decision";
import { type FoldWeights, trainOnFolds, weightsFor } from "../learning/foldWeights";
import type { Weighed } from "../learning/ranking";
import { distinct, nameOf, pathBetween, roles, sequenceOf, topOfRun, withTraits } from "../learning/surroundings";
import { folded, hasEmpties, treesThatTeach } from "../learning/teachingTrees";
import { evidenceOfContest, flagWorthy } from "../learning/weighing";
import { link, type WorkingNode, type WorkingTree } from "../learning/workingTree";
import { INDICES } from "../usages";
import { fixOf } from "./spelling";

interface AntecedentParameters {
  /** The sorts that may have an antecedent. */
  linkedSorts: string[];
  weights: FoldWeights;
}

export const antecedentDecision: Decision<AntecedentParameters, Binder> = {
  name: "antecedent",
  version: 1,
  learn({ files, foldModels, random, traitsOf }) {
    const trees = folded(treesThatTeach(files, hasEmpties), traitsOf);
    const linkedSorts = [...linkCountsOf(wholeEmptiesOf(trees.map(({ tree }) => tree))).keys()];
    if (linkedSorts.length === 0) return undefined;
    const examples = trees.map(({ tree, fold }) => ({ fold, examples: linksIn(tree, linkedSorts) }));
    return { linkedSorts, weights: trainOnFolds(examples, foldModels, random) };
  },
  open: (learned) => new Binder(learned),
};

class Binder implements Decider {
  constructor(private readonly parameters: AntecedentParameters) {}

  /** Links the element, if it is of a sort that has antecedents and has none yet. */
  bind(empty: WorkingNode): void {
    const { linkedSorts, weights } = this.parameters;
    if (empty.antecedent || !linkedSorts.includes(empty.sort)) return;
    const nodes = antecedentCandidatesOf(empty).filter((candidate) => !dependsOn(candidate, empty));
    const probabilities = probabilitiesOf(weightsFor(weights, undefined), antecedentQuestion(empty, nodes));
    const antecedent: WorkingNode | undefined = nodes[argmax(probabilities) - 1];
    if (antecedent) link(empty, antecedent);
  }

  complete({ working, without, notation, dialect }: Completion): void {
    if (without.includes("empties") || dialect.labels !== "structured") return;
    const nodes = working.nodes();
    for (const node of nodes) this.bind(node);
    const newlyLinked = nodes.filter(({ antecedent, isIndexed }) => antecedent && !isIndexed);
    writeIndices(working, newlyLinked, notation);
  }

  doubt(checked: CheckedTree): Suspicion[] {
    const { linkedSorts, weights } = this.parameters;
    return linksIn(checked.working, linkedSorts).flatMap(({ empty, options, candidates }) => {
      const probabilities = probabilitiesOf(weightsFor(weights, checked.fold), candidates);
      const given = options.indexOf(empty.antecedent);
      const rival = argmax(probabilities);
      // Nothing can be said of an antecedent that does not c-command the element.
      if (given < 0 || given === rival) return [];
      const contest = { given: probabilities[given], rival: probabilities[rival] };
      const weight = flagWorthy(evidenceOfContest(contest, { antecedent: 1 }), checked);
      return weight ? [{ ...suspicionOf(checked, empty, options[rival]), ...weight }] : [];
    });
  }
}

interface AnnotatedLink extends LogLinearExample {
  empty: WorkingNode;
  options: (WorkingNode | undefined)[];
}

/** Links are made in the order of the text, so each is judged with only the earlier ones in place. */
function linksIn(tree: WorkingTree, linkedSorts: string[]): AnnotatedLink[] {
  const nodes = tree.nodes();
  const dependents = nodes.map((node) => node.dependents);
  for (const node of nodes) node.dependents = [];
  const empties = nodes.filter(({ sort }) => linkedSorts.includes(sort));
  const links = empties.map((empty) => {
    const commanding = antecedentCandidatesOf(empty);
    const options = [undefined, ...commanding];
    const candidates = antecedentQuestion(empty, commanding);
    empty.antecedent?.dependents.push(empty);
    return { empty, options, candidates, answer: Math.max(0, options.indexOf(empty.antecedent)) };
  });
  for (const [index, node] of nodes.entries()) node.dependents = dependents[index];
  return links;
}

function dependsOn(node: WorkingNode, antecedent: WorkingNode): boolean {
  const seen = new Set<WorkingNode>();
  for (let member = node.antecedent; member && !seen.has(member); member = member.antecedent) seen.add(member);
  return seen.has(antecedent);
}

const MOST_CANDIDATES = 30;

/** The nodes that c-command an empty element, the nearest first. Only phrases and empty elements count. */
function antecedentCandidatesOf(empty: WorkingNode): WorkingNode[] {
  const candidates: WorkingNode[] = [];
  for (let branch = empty; branch.parent; branch = branch.parent) {
    const sisters = branch.parent.children;
    const place = sisters.indexOf(branch);
    candidates.push(...sisters.slice(0, place).reverse(), ...sisters.slice(place + 1));
  }
  return candidates
    .filter(({ role, categoryName }) => role !== "word" && categoryName !== "")
    .slice(0, MOST_CANDIDATES);
}

/** Having no antecedent is the first candidate. */
function antecedentQuestion(empty: WorkingNode, candidates: WorkingNode[]): Candidate[] {
  const features = candidates.map((candidate, index) =>
    antecedentFeatures(empty, candidate, candidates.slice(0, index)),
  );
  return [noAntecedentFeatures(empty), ...features].map(({ hashes }) => ({ features: hashes, outcomes: ONE_OUTCOME }));
}

function suspicionOf(
  checked: CheckedTree,
  empty: WorkingNode,
  rival: WorkingNode | undefined,
): Omit<Suspicion, keyof Weighed> {
  const quote = (node: WorkingNode): string => `“${excerpt(checked.sentence.tokens, checked.working.spanOf(node))}”`;
  const describe = (node: WorkingNode | undefined): string => {
    if (!node) return "nothing";
    return node.role === "empty"
      ? `(${nameOf(node)} ${node.sort}) in ${quote(node.mother)}`
      : `${nameOf(node)} ${quote(node)}`;
  };
  const twinIn = ({ working }: Completion, node: WorkingNode): WorkingNode =>
    working.nodes()[checked.working.nodes().indexOf(node)];
  let problem = rival ? "Wrong" : "Surplus";
  if (!empty.antecedent) problem = "Missing";
  const claim = `${empty.sort} in ${quote(empty.mother)} looks bound by ${describe(rival)}, not by ${describe(empty.antecedent)}`;
  return {
    kind: "antecedent",
    claim: `${claim}: the corpus binds ${empty.sort} so in such places`,
    words: checked.working.spanOf(empty.mother),
    at: empty.node,
    group: `${problem} antecedent of ${empty.sort}`,
    standsAlone: true,
    edits: fixOf(checked, (completion) =>
      relink(completion, twinIn(completion, empty), rival && twinIn(completion, rival)),
    ),
    introduces: rival ? [INDICES] : [],
    about: [empty.node],
  };
}

/** Gives the element another antecedent, or none. An index that nothing else uses goes with the old link. */
function relink(
  { tree, working, notation }: Completion,
  empty: WorkingNode,
  antecedent: WorkingNode | undefined,
): boolean {
  const leaf = traceLeafOf(empty.node);
  if (!leaf) return false;
  const inText = traceIndexOf(leaf);
  const bracket = traceBracketOf(empty.node);
  const index = inText ?? (empty.antecedent && labelIndexOf(bracket));
  if (inText) setTraceIndex(leaf, undefined);
  else if (index) setLabelIndex(bracket, undefined, tree.dialect);
  const holders = nodesOf(tree.root).filter((node) => index && indicesOf(node).includes(index));
  if (holders.length === 1) setLabelIndex(holders[0], undefined, tree.dialect);
  if (!antecedent) return true;
  link(empty, antecedent);
  writeIndices(working, [empty], notation);
  return true;
}

/** For whether an empty element depends on a candidate. `nearer` are the candidates that come before it. */
function antecedentFeatures(empty: WorkingNode, candidate: WorkingNode, nearer: WorkingNode[]): Features {
  const { mother } = empty;
  const path = pathBetween(candidate.mother, mother);
  const branch = path.steps.at(-1) ?? empty;
  const side = Math.sign(candidate.mother.children.indexOf(candidate) - candidate.mother.children.indexOf(branch));
  const [role] = candidate.role === "word" ? [candidate.label] : roles([candidate]);
  const pair = mixHashes(mixHashes(empty.label, role), side);
  const rank = Math.min(
    2,
    nearer.filter((other) => other.category === candidate.category && other.functions === candidate.functions).length,
  );
  const rankInCategory = Math.min(3, nearer.filter(({ category }) => category === candidate.category).length);
  const features = new Features();
  features.add(pair).add(pair, rank).add(pair, rankInCategory).add(pair, path.hash).add(pair, path.length, rank);
  features.add(empty.word, empty.category, candidate.category).add(empty.word, rank, side).add(empty.word, path.length);
  features.add(empty.label, candidate.label, rank).add(empty.word, candidate.category, candidate.dependents.length);
  features
    .add(pair, candidate.mother.label)
    .add(pair, mother.label, rank)
    .add(pair, mother.label, mother.mother.label, rank);
  features
    .add(pair, mother.governor.word, rank)
    .add(pair, candidate.mother.firstHead.word)
    .add(pair, sequenceOf(path.steps, "label"));
  features
    .add(pair, candidate.lastHead.word)
    .add(pair, candidate.lastHead.label, mother.label)
    .add(pair, branch.label, candidate.mother.label);
  features.add(pair, mother.first.label, mother.mother.category, rank).add(pair, branch.firstHead.word, mother.label);
  features.add(pair, branch.firstHead.label, mother.label, rank).add(pair, mother.first.before?.word);
  features.addEach(distinct(path.steps, "label"), pair);
  features.addEach(
    distinct(
      path.steps.map(({ firstHead }) => firstHead),
      "word",
    ),
    pair,
  );
  features.addEach(distinct(nearer, "label"), pair);
  return withTraits(features, [mother.governor, pair], [mother.first, mixHashes(pair, rank)]);
}

const FIRST_TEMPLATE_FOR_NONE = 1000;

/** For an empty element's having no antecedent. */
function noAntecedentFeatures({ label, word, mother }: WorkingNode): Features {
  const { governor, first } = mother;
  const features = new Features(FIRST_TEMPLATE_FOR_NONE);
  features.add(word).add(label, mother.label).add(label, mother.label, mother.mother.label);
  features.add(label, mother.mother.label, mother.mother.mother.label).add(label, topOfRun(mother).mother.label);
  features
    .add(label, governor.word)
    .add(label, governor.label, mother.label)
    .add(label, first.word)
    .add(label, first.after?.word);
  features
    .add(label, first.label, mother.mother.category)
    .add(label, first.before?.word)
    .add(label, mother.mother.governor.word);
  return withTraits(features, [governor, label], [first, label], [mother.firstHead, label]);
}
