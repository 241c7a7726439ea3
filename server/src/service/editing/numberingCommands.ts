// The commands that number things: the indices of a tree or a file, and a file's IDs.
import { parse } from "node:path";
import { plural } from "../../host/files/places";
import { changeTree } from "../../treebank/edit/edits";
import { countedIdsOf } from "../../treebank/edit/ids";
import { renumberIndices } from "../../treebank/edit/indices";
import { addMissingIds, placesWithoutId, renumberIds } from "../../treebank/edit/numberIds";
import { Refusal } from "../../treebank/refusal";
import { type Entry, treesOf } from "../../treebank/syntax/treebank";
import { isBroken, type TextEdit } from "../../treebank/tree";
import { editReplacing } from "../workspace/document";
import { chosen, type Dialogue, pickFrom, selectedTree, type Step } from "./dialogue";

const SCOPES = [
  { label: "This tree", answer: "tree" },
  { label: "The whole file", answer: "file" },
];

export function renumberIndicesCommand({ document, selections, answers }: Dialogue): Step {
  const { treebank } = document;
  if (treebank.dialect.labels === "opaque") throw new Refusal("This file's labels take no indices.");
  const answer = answers.at(0);
  if (answer === undefined) return pickFrom("Renumber the indices of", SCOPES);
  const isWholeFile = chosen(SCOPES, answer).answer === "file";
  const entries = isWholeFile
    ? treesOf(treebank).filter(isSound)
    : [selectedTree(document, selections.slice(0, 1)).entry];
  const edits = entries.flatMap(indexEdits);
  const skipped = isWholeFile ? noteOnBroken(treesOf(treebank)) : "";
  if (edits.length === 0) throw new Refusal(`No index needs a new number.${skipped}`);
  return { edits, summary: `Renumbered the indices of ${plural(edits.length, "tree")}.${skipped}` };
}

function indexEdits(entry: Entry): TextEdit[] {
  const { tree } = entry.content;
  if (!/[-=]\d/.test(tree.text)) return [];
  const { root, print } = changeTree(tree);
  return renumberIndices(root) ? [editReplacing(entry, print(root).text)] : [];
}

/** A file without any ID has no pattern, so the first is asked for. */
export function addIdsCommand({ document, answers }: Dialogue): Step {
  const { treebank } = document;
  const skipped = noteOnBroken(treesOf(treebank));
  if (placesWithoutId(treebank).length === 0) throw new Refusal(`No tree lacks an ID.${skipped}`);
  const firstId = answers.at(0)?.trim();
  if (firstId === undefined && countedIdsOf(treebank).length === 0) {
    const name = parse(document.name).name.replace(/[\s()]+/g, "_");
    const value = treebank.dialect.name === "keyaki" ? `1_${name};JP` : `${name.toUpperCase()},.1`;
    return { question: { kind: "type", title: "The first tree's ID", value } };
  }
  const edits = addMissingIds(treebank, firstId);
  return { edits, summary: `Added ${plural(edits.length, "ID")}.${skipped}` };
}

export function renumberIdsCommand({ document }: Dialogue): Step {
  const edits = renumberIds(document.treebank);
  if (edits.length === 0) throw new Refusal("The IDs are in order already.");
  return { edits, summary: `Renumbered ${plural(edits.length, "ID")}.` };
}

function isSound({ content }: Entry): boolean {
  return !isBroken(content.tree);
}

function noteOnBroken(trees: Entry[]): string {
  const count = trees.filter((entry) => !isSound(entry)).length;
  return count === 0 ? "" : ` Left out: ${plural(count, "tree")} with faulty brackets.`;
}
