// Comment nodes, as the historical corpora write them: `(CODE {COM:unsure_of_the_subject})`.
import { Refusal } from "../refusal";
import { hasWrapper, type Leaf, newLeaf, type Phrase, type Span } from "../tree";
import { selectedSisters } from "./selection";

/** Before the selected node, or after it if the cursor is on its closing bracket. */
export function addComment(root: Phrase, selection: Span, text: string): Leaf {
  const comment = commentNode(text);
  const { parent, from, to } = selectedSisters(root, selection);
  const last = parent.children[to - 1];
  const isAfter = selection.start === selection.end && last.label !== "" && selection.start === last.end - 1;
  if (hasWrapper(parent)) {
    parent.children.splice(isAfter ? to : from, 0, comment);
  } else {
    // Nothing can stand outside the outermost bracket, so it goes just inside.
    if (last.kind !== "phrase") throw new Refusal("A comment goes inside a phrase. Wrap the word first.");
    last.children.splice(isAfter ? last.children.length : 0, 0, comment);
  }
  return comment;
}

/** The text becomes one token that closes neither the bracket nor the braces, so that other tools read it too. */
export function commentNode(text: string): Leaf {
  const token = text
    .replace(/[\s\p{Cc}]+/gu, " ")
    .trim()
    .replaceAll(" ", "_")
    .replace(/[({]/g, "[")
    .replace(/[)}]/g, "]");
  if (token === "") throw new Refusal("A comment needs some text.");
  return newLeaf("note", "CODE", `{COM:${token}}`);
}
