// The commands on a tree's structure: wrapping, relabelling, attaching, splitting and joining sentences.
import { rankLabels } from "../../annotate/labelCompletion";
import { categoryOf } from "../../treebank/dialects/labels";
import { joinSentences, splitSentence } from "../../treebank/edit/boundaries";
import { type EditName, editTree, lacksAnswer, NAMED_EDITS } from "../../treebank/edit/namedEdits";
import { isRefused, Refusal } from "../../treebank/refusal";
import { lineEndingOf } from "../../treebank/syntax/characters";
import {
  chosen,
  type Dialogue,
  layoutFor,
  pickFrom,
  type Question,
  replacement,
  selectedTree,
  type Step,
  treeAt,
} from "./dialogue";
import { knownLabels } from "./labels";

export const EMPTY_ELEMENTS =
  "NP *T*, NP *, NP-SBJ *PRO*, NP-SBJ *pro*, NP-SBJ *con*, ADVP *T*, PP *ICH*, WHNP 0, C 0, 0, VP *?*".split(", ");

export function structureCommand(name: EditName, dialogue: Dialogue): Step {
  const { document, selections, answers } = dialogue;
  const { entry, selectionsInTree } = selectedTree(document, selections);
  const edit = { name, answers };
  if (lacksAnswer(edit)) return { question: questionOf(name, dialogue) };
  const { treebank } = document;
  const layout = layoutFor(treebank, entry);
  const edited = editTree(entry.content.tree, edit, selectionsInTree, layout, lineEndingOf(treebank.text));
  if (isRefused(edited)) throw new Refusal(edited.refused);
  return replacement(entry, edited.text, edited.cursor);
}

function questionOf(name: EditName, { workspace, document, selections }: Dialogue): Question {
  const { title, asks } = NAMED_EDITS[name];
  if (asks === "empty element")
    return { kind: "pick or type", title, choices: EMPTY_ELEMENTS.map((label) => ({ label })) };
  const [{ start }] = selections;
  const path = document.locateInTree(start)?.path ?? [];
  const node = path.at(-1);
  const parentCategory = categoryOf(path.at(-2)?.label ?? "");
  let wanted = asks === "label" && node?.kind === "word" ? "tags" : "phrases";
  if (asks === "function tag") wanted = "functions";
  const choices = rankLabels(document.treebank, start, knownLabels(workspace, document), parentCategory)
    .filter(({ list }) => list === wanted)
    .map(({ name, meaning }) => ({ label: name, description: meaning }));
  return { kind: "label", title: node?.label && asks !== "phrase label" ? `${title} (${node.label})` : title, choices };
}

/** Before the node, or after it if the cursor is on its closing bracket. */
export function insertEmptyCommand(dialogue: Dialogue): Step {
  const { start, end } = dialogue.selections[0];
  const isOnClosingBracket = start === end && dialogue.document.pieces.slice(start, start + 1) === ")";
  return structureCommand(isOnClosingBracket ? "insertEmptyAfter" : "insertEmptyBefore", dialogue);
}

const SPLIT_ANYWAY = [
  { label: "Leave the sentence whole", answer: "no" },
  { label: "Split it all the same", answer: "yes" },
];

/** Asks first if the split would part a word, or a trace from its antecedent. */
export function splitSentenceCommand({ document, selections, answers }: Dialogue): Step {
  const { entry, offset } = treeAt(document, selections[0]);
  const { parted, ...edit } = splitSentence(document.treebank, entry, offset);
  if (parted.length > 0) {
    const answer = answers.at(0);
    if (answer === undefined) return pickFrom(`This would part ${parted.join(", and ")}`, SPLIT_ANYWAY);
    if (chosen(SPLIT_ANYWAY, answer).answer === "no") throw new Refusal("The sentence stays whole.");
  }
  return { edit, cursor: edit.start };
}

export function joinSentencesCommand({ document, selections }: Dialogue): Step {
  const edit = joinSentences(document.treebank, treeAt(document, selections[0]).entry);
  return { edit, cursor: edit.start };
}
