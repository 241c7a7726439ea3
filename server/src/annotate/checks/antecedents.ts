// Doubts the antecedent of an empty element, or its having none.
import { probabilitiesOf } from "../../neural/logLinear";
import { argmax } from "../../neural/softmax";
import { excerpt } from "../../treebank/sentence";
import { weightsFor } from "../context/foldWeights";
import { nameOf } from "../context/surroundings";
import { INDICES } from "../usages";
import { antecedentCandidatesOf, antecedentQuestion } from "../whole/insertion";
import type { WorkingNode } from "../whole/workingTree";
import type { CheckedTree, Suspicion } from "./check";
import { spanOf } from "./empties";
import { editsRelinking } from "./emptyFixes";
import { doubtOfContest, LEAST_DOUBT } from "./weighing";

export function checkAntecedents(checked: CheckedTree): Suspicion[] {
  const { context } = checked;
  const parameters = context?.model.parameters.antecedents;
  if (!context || !parameters) return [];
  const nodes = context.working.nodes();
  const empties = nodes.filter(({ sort }) => parameters.linkedSorts.includes(sort));
  const weights = weightsFor(parameters.weights, context.fold);
  // As in training, each link is judged with only the earlier ones in place.
  const dependents = nodes.map((node) => node.dependents);
  for (const node of nodes) node.dependents = [];
  const suspicions = empties.flatMap((empty) => {
    const candidates = antecedentCandidatesOf(empty);
    const probabilities = probabilitiesOf(weights, antecedentQuestion(empty, candidates));
    empty.antecedent?.dependents.push(empty);
    const options = [undefined, ...candidates];
    const given = options.indexOf(empty.antecedent);
    const rival = argmax(probabilities);
    // Nothing can be said of an antecedent that does not c-command the element.
    if (given < 0 || given === rival) return [];
    const contest = { given: probabilities[given], rival: probabilities[rival] };
    const doubt = doubtOfContest(contest);
    return doubt < LEAST_DOUBT ? [] : [suspicionOf(checked, empty, options[rival], doubt)];
  });
  for (const [index, node] of nodes.entries()) node.dependents = dependents[index];
  return suspicions;
}

function suspicionOf(
  checked: CheckedTree,
  empty: WorkingNode,
  rival: WorkingNode | undefined,
  doubt: number,
): Suspicion {
  const quote = (node: WorkingNode): string => `“${excerpt(checked.sentence.tokens, spanOf(checked, node))}”`;
  const describe = (node: WorkingNode | undefined): string => {
    if (!node) return "nothing";
    return node.role === "empty"
      ? `(${nameOf(node)} ${node.sort}) in ${quote(node.mother)}`
      : `${nameOf(node)} ${quote(node)}`;
  };
  let problem = rival ? "Wrong" : "Surplus";
  if (!empty.antecedent) problem = "Missing";
  const claim = `${empty.sort} in ${quote(empty.mother)} looks bound by ${describe(rival)}, not by ${describe(empty.antecedent)}`;
  return {
    kind: "antecedent",
    claim: `${claim}: the corpus binds ${empty.sort} so in such places`,
    doubt,
    words: spanOf(checked, empty.mother),
    at: empty.node,
    group: `${problem} antecedent of ${empty.sort}`,
    standsAlone: true,
    edits: editsRelinking(checked, empty, rival),
    introduces: rival ? [INDICES] : [],
    about: [empty.node],
  };
}
