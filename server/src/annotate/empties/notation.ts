// How a corpus writes the parts of a whole tree. A model learns its corpus's way, and a file may show its own.
import type { Dialect } from "../../treebank/dialects/dialect";
import { traceIndexOf } from "../../treebank/edit/indices";
import { type Brackets, type Leaf, nodesOf } from "../../treebank/tree";
import { WorkingTree } from "../learning/workingTree";
import { STARRED_ZERO, traceLeafOf } from "./shapes";

export interface Notation {
  empties: Dialect["empties"];
  lemmas: Dialect["lemmas"];
  /** How the null element is spelled: `0` or `*0*`. */
  zero: string;
  /** For each sort of empty element, whether its index goes in its text, as in `(NP *T*-1)`, or on its label. */
  indexPlaces: Record<string, IndexPlace>;
}

export type IndexPlace = "text" | "label";

/** In a mixed corpus the commoner way of the field wins, if it has at least this share. */
const LEAST_SHARE_FOR_THE_USUAL = 0.1;
const LEAST_SHARE_OF_A_SORT = 0.03;

/** What some trees show of their notation. Whatever they do not show is left out. */
export function notationShownBy(trees: Brackets[]): Partial<Notation> {
  const empties = new Votes<Dialect["empties"]>();
  const lemmas = new Votes<Dialect["lemmas"]>();
  const zeros = new Votes<string>();
  const indexPlaces = new Map<string, Votes<IndexPlace>>();
  const allPlaces = new Votes<IndexPlace>();
  for (const tree of trees) {
    if (tree.dialect.lemmas !== "none") lemmas.add(tree.dialect.lemmas);
    const emptyLeaves = nodesOf(tree.root).filter((node): node is Leaf => node.kind === "empty");
    for (const { label, text } of emptyLeaves) {
      // A bare trace in a draft shows neither way.
      if (label !== "") empties.add(label === "-NONE-" ? "tagged" : "starred");
      if (text === "0" || text === STARRED_ZERO) zeros.add(text);
    }
    if (emptyLeaves.length === 0) continue;
    for (const { sort, node, antecedent } of new WorkingTree(tree).nodes()) {
      if (!antecedent) continue;
      if (!indexPlaces.has(sort)) indexPlaces.set(sort, new Votes());
      const place = traceIndexOf(traceLeafOf(node) ?? node) === undefined ? "label" : "text";
      indexPlaces.get(sort)?.add(place);
      allPlaces.add(place);
    }
  }
  // A corpus that mostly has the index on the label may be mixed with one that has it in the text. All the sorts that
  // the second has then follow it, though it has few of some.
  const leastShare = allPlaces.winner("text") === "text" ? LEAST_SHARE_OF_A_SORT : LEAST_SHARE_FOR_THE_USUAL;
  const places = Array.from(
    indexPlaces,
    ([sort, votes]) => [sort, votes.winner("text", leastShare) ?? "text"] as const,
  );
  const shown: Partial<Notation> = {
    empties: empties.winner(),
    lemmas: lemmas.winner(),
    zero: zeros.winner("0"),
    indexPlaces: places.length > 0 ? Object.fromEntries(places) : undefined,
  };
  return Object.fromEntries(Object.entries(shown).filter(([, value]) => value !== undefined));
}

export const PENN_NOTATION: Notation = { empties: "tagged", lemmas: "none", zero: "0", indexPlaces: {} };

/** A file that puts all its indices in one place is taken to do so for the sorts that it has yet to use. */
export function overriddenNotation(learned: Notation, shown: Partial<Notation>): Notation {
  const indexPlaces = { ...learned.indexPlaces };
  const shownPlaces = new Set(Object.values(shown.indexPlaces ?? {}));
  const isUniform = shownPlaces.size === 1 && new Set(Object.values(indexPlaces)).size === 1;
  if (isUniform) for (const sort of Object.keys(indexPlaces)) [indexPlaces[sort]] = shownPlaces;
  return { ...learned, ...shown, indexPlaces: { ...indexPlaces, ...shown.indexPlaces } };
}

class Votes<Option> {
  private readonly counts = new Map<Option, number>();
  private total = 0;

  add(option: Option): void {
    this.counts.set(option, (this.counts.get(option) ?? 0) + 1);
    this.total++;
  }

  winner(usual?: Option, leastShare = LEAST_SHARE_FOR_THE_USUAL): Option | undefined {
    if (usual !== undefined && (this.counts.get(usual) ?? 0) > leastShare * this.total) return usual;
    return [...this.counts].sort((a, b) => b[1] - a[1])[0]?.[0];
  }
}
