// The commands on a phrase: setting its case, adding its trace, and putting a comment beside it.
import type { Dialect } from "../../treebank/dialects/dialect";
import { wordOf } from "../../treebank/dialects/words";
import { casesOf, setCase } from "../../treebank/edit/cases";
import { addComment } from "../../treebank/edit/comments";
import { selectedNode, selectedPhrase, selectedSisters } from "../../treebank/edit/selection";
import { addTrace, antecedentAt, type Place, placesFor, traceFrom, tracesFor } from "../../treebank/edit/traces";
import { Refusal } from "../../treebank/refusal";
import { type Leaf, type Node, nodesOf, type Phrase, type Span } from "../../treebank/tree";
import { corpusUsageFor } from "./corpusUsage";
import { type Choice, chosen, type Dialogue, draftOf, pickFrom, type Step } from "./dialogue";

export async function setCaseCommand(dialogue: Dialogue): Promise<Step> {
  const { root, dialect, selections, finish } = draftOf(dialogue);
  const phrase = selectedPhrase(root, selections[0]).node;
  const corpus = await corpusUsageFor(dialogue.workspace, dialogue.document);
  const options = casesOf(corpus).map(({ ending, name }) => ({ ending, label: ending.slice(1), description: name }));
  if (options.length === 0) throw new Refusal("No tag in this corpus has a case, as N-A has.");
  const answer = dialogue.answers.at(0);
  if (answer === undefined) return pickFrom(`Case of ${phrase.label}`, options);
  return finish(setCase(phrase, chosen(options, answer).ending, corpus, dialect));
}

export function addCommentCommand(dialogue: Dialogue): Step {
  const { root, selections, finish } = draftOf(dialogue);
  // A refusal comes before the typing, not after it.
  selectedSisters(root, selections[0]);
  const answer = dialogue.answers.at(0);
  if (answer === undefined) return { question: { kind: "type", title: "Comment" } };
  return finish(addComment(root, selections[0], answer));
}

/** Asks for the sort, then for the place. A second selection narrows the places to those at that node. */
export async function addTraceCommand(dialogue: Dialogue): Promise<Step> {
  const { root, dialect, selections, finish } = draftOf(dialogue);
  const antecedent = antecedentAt(root, selections[0], dialect);
  const places = narrowed(placesFor(root, antecedent), root, antecedent, selections.at(1));
  if (places.length === 0) throw new Refusal(`A trace of ${antecedent.label} needs a place in a phrase outside it.`);
  const corpus = await corpusUsageFor(dialogue.workspace, dialogue.document);

  const sort = dialogue.answers.at(0);
  if (sort === undefined) {
    const choices = tracesFor(antecedent, corpus, dialect).map(({ label, text }) => ({ label: `${label} ${text}` }));
    return { question: { kind: "pick or type", title: `Trace of ${antecedent.label}`, choices } };
  }
  const trace = traceFrom(sort, antecedent, dialect);
  const leaves = nodesOf(root).filter((node): node is Leaf => node.kind === "word" || node.kind === "empty");
  const options = places.map((place, rank) => ({
    ...describePlace(place, leaves, dialect),
    answer: `${rank + 1}`,
    place,
  }));
  const answer = dialogue.answers.at(1);
  if (answer === undefined) return pickFrom(`Place of (${trace.label} ${trace.text})`, options);
  return finish(addTrace(root, antecedent, trace, chosen(options, answer).place, corpus, dialect));
}

/** Before and after the node at the selection, then inside it. */
function narrowed(places: Place[], root: Phrase, antecedent: Node, selection?: Span): Place[] {
  const target = selection && selectedNode(root, selection);
  if (!target || target.node === antecedent) return places;
  const isBeside = ({ parent, index }: Place): boolean =>
    parent === target.parent && (index === target.index || index === target.index + 1);
  return [...places.filter(isBeside), ...places.filter(({ parent }) => parent === target.node)];
}

/** This many words are shown on either side of a place. */
const CONTEXT_WORDS = 3;

function describePlace({ parent, index }: Place, leaves: Leaf[], dialect: Dialect): Choice {
  const next = parent.children.at(index);
  const offset = next?.start ?? parent.end;
  const textOf = ({ kind, text }: Leaf): string => (kind === "word" ? wordOf(text, dialect) : text);
  const before = leaves.filter(({ start }) => start < offset).slice(-CONTEXT_WORDS);
  const after = leaves.filter(({ start }) => start >= offset).slice(0, CONTEXT_WORDS);
  const label = [...before.map(textOf), "__", ...after.map(textOf)].join(" ");
  if (!next) return { label, description: `last in ${parent.label}` };
  return { label, description: `in ${parent.label}, before ${next.label || textOf(next as Leaf)}` };
}
