// From a sentence's graph to its bracketed tree.
import { dialectNamed } from "../../dialects/dialect";
import { LEMMA_SEPARATORS } from "../../dialects/leafText";
import { appendTo } from "../../multimap";
import { Refusal } from "../../refusal";
import { asAtom, readAsBuilt } from "../../syntax/buildTree";
import { UNDECIDED } from "../../tree";
import type { ImportedTree, ReadingOptions } from "../format";
import { type GraphNode, isTerminal, type Nonterminal, type SentenceGraph, type Terminal } from "./graph";
import { type Raised, withoutCrossings } from "./raising";

const CROSSING = "has crossing branches";
const WORDS_QUOTED = 5;
const RAISINGS_NAMED = 3;

export function treeOfGraph(graph: SentenceGraph, line: number, { keepsLemmas }: ReadingOptions): ImportedTree {
  const { root, raised } = withoutCrossings(graph.root);
  if (root.children.length === 0) throw new Refusal("This sentence has no words.");
  const ownWrapper = graph.isUnwrapped ? null : root.category;
  const {
    wrapper = ownWrapper,
    lemmas = keepsLemmas ? "space" : undefined,
    notes = [],
    indices = [],
  } = graph.remainder ?? {};
  let hasLemmas = false;
  const leafText = ({ word, tag, lemma }: Terminal): string => {
    if (tag === undefined) return asAtom(word);
    if (!lemmas || lemma === undefined) return `(${asAtom(tag)} ${asAtom(word)})`;
    hasLemmas = true;
    return `(${asAtom(tag)} ${asAtom(word)}${LEMMA_SEPARATORS[lemmas]}${asAtom(lemma)})`;
  };
  const notesByPhrase = new Map<number, typeof notes>();
  for (const note of notes) appendTo(notesByPhrase, note[0], note);
  const indexByPhrase = new Map(indices);
  let phraseCount = 0;
  const daughtersText = ({ children }: Nonterminal): string[] => {
    const ownNotes = notesByPhrase.get(phraseCount) ?? [];
    phraseCount++;
    const texts = children.map(textOf);
    for (const [, place, text] of ownNotes) texts.splice(place, 0, text);
    return texts;
  };
  const textOf = (node: GraphNode): string =>
    isTerminal(node)
      ? leafText(node)
      : `(${labelOf(node)}${asAtom(indexByPhrase.get(phraseCount) ?? "")} ${daughtersText(node).join(" ")})`;

  const daughters = daughtersText(root);
  const text = wrapper === null && daughters.length === 1 ? daughters[0] : `(${wrapper ?? ""} ${daughters.join(" ")})`;
  const tree = readAsBuilt(text, { ...dialectNamed("penn"), lemmas: hasLemmas && lemmas ? lemmas : "none" });
  return { tree, line, graph, remarks: raised.length > 0 ? [crossingRemark(raised, graph.id)] : [] };
}

function labelOf({ category, edge }: Nonterminal): string {
  return asAtom(edge === undefined ? category || UNDECIDED : `${category || UNDECIDED}-${edge}`);
}

export function isCrossingRemark(remark: string): boolean {
  return remark.includes(CROSSING);
}

function crossingRemark(raised: Raised[], id?: string): string {
  const moves = raised.slice(0, RAISINGS_NAMED).map(({ from, words }) => {
    const quoted = words.slice(0, WORDS_QUOTED).map(({ word }) => word);
    return `“${quoted.join(" ")}${words.length > WORDS_QUOTED ? " …" : ""}” is raised out of ${labelOf(from)}`;
  });
  if (raised.length > RAISINGS_NAMED) moves.push(`and ${raised.length - RAISINGS_NAMED} more`);
  return `${id === undefined ? "This sentence" : `Sentence ${id}`} ${CROSSING}: ${moves.join(", ")}.`;
}
