// Giving IDs to the trees of a file that lack them, and numbering all its IDs afresh.
import { isLabel } from "../dialects/labels";
import { Refusal } from "../refusal";
import { lineEndingOf } from "../syntax/characters";
import { reprint } from "../syntax/reprint";
import { differenceOf } from "../syntax/textEdits";
import { type Entry, inDocument, type Treebank } from "../syntax/treebank";
import { isBroken, nodesOf, type TextEdit } from "../tree";
import { type CountedId, countedIdsOf, countIds, needsId, printId, type Series, unusedNumber, withId } from "./ids";

/** The trees that should have an ID and have none, by their indices in the file. A broken tree is left alone. */
export function placesWithoutId({ entries }: Treebank): number[] {
  const lacksId = (entry: Entry): boolean => {
    if (entry.kind !== "tree" || !needsId(entry) || isBroken(entry.content.tree)) return false;
    const isId = ({ kind, label }: { kind: string; label: string }): boolean => kind === "note" && label === "ID";
    const inMetadata = /\(METADATA[^]*\(ID /.test(entry.content.text);
    return !inMetadata && !nodesOf(entry.content.tree.root).some(isId);
  };
  return [...entries.keys()].filter((place) => lacksId(entries[place]));
}

/** The IDs that are there stay as they are. `firstId` starts a file that has none. */
export function addMissingIds(treebank: Treebank, firstId = ""): TextEdit[] {
  const places = placesWithoutId(treebank);
  const ids = countedIdsOf(treebank);
  let previous = ids.length > 0 ? beforeFirst(ids[0], places) : before(firstId);
  let nextOld = 0;
  return places.map((place) => {
    for (; nextOld < ids.length && ids[nextOld].place < place; nextOld++) previous = ids[nextOld];
    const wanted = previous.number + 1;
    const number = ids.length > 0 ? unusedNumber(previous, wanted) : wanted;
    previous.series.numbers.add(number);
    previous = { ...previous, number };
    return editAddingId(treebank, treebank.entries[place], printId(previous, number));
  });
}

/** A made-up ID to count on from, so that the trees before the first real one lead up to it if they can. */
function beforeFirst(first: CountedId, places: number[]): CountedId {
  const leadingCount = places.filter((place) => place < first.place).length;
  return { ...first, number: Math.max(0, first.number - leadingCount - 1) };
}

function before(firstId: string): CountedId {
  if (!isLabel(firstId)) throw new Refusal("An ID is not empty, and has no spaces or round brackets.");
  const [first] = countIds([{ place: 0, start: 0, end: 0, text: firstId }]);
  return { ...first, number: first.number - 1 };
}

/** A tree without a wrapper gets one, to hold the ID. */
function editAddingId(treebank: Treebank, entry: Entry, id: string): TextEdit {
  const { tree } = entry.content;
  const text = reprint(tree, withId(tree.root, id), "line", lineEndingOf(treebank.text));
  return inDocument(entry, differenceOf(tree.text, text));
}

/** Each text in the file counts from 1, or from 0 if it did. The rest of an ID, such as its page, stays. */
export function renumberIds(treebank: Treebank): TextEdit[] {
  const ids = countedIdsOf(treebank);
  if (ids.length === 0) throw new Refusal("This file has no IDs. Add Missing IDs gives it some.");
  const nextNumbers = new Map<Series, number>();
  const edits = ids.map((id) => {
    const number = nextNumbers.get(id.series) ?? Math.min(1, id.number);
    nextNumbers.set(id.series, number + 1);
    return { start: id.start, end: id.end, text: printId(id, number) };
  });
  return edits.filter(({ start, end, text }) => treebank.text.slice(start, end) !== text);
}
