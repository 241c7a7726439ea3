// Label cycles, as in Annotald: each press of one key gives a node the next label of a short list.
import type { Dialect } from "../dialects/dialect";
import { type Label, parseLabel, printLabel } from "../dialects/labels";
import { Refusal } from "../refusal";
import { isPhraseLabel } from "../syntax/leaves";
import type { Node } from "../tree";

/**
 * `named` has the labels of every cycle in force. The longest of them that the node's label starts with is replaced.
 * Further function tags stay, so `IP-MAT-SPE` becomes `IP-SUB-SPE`, and so do indices.
 */
export function cycleLabel(node: Node, cycle: string[], named: string[], dialect: Dialect): Node {
  const usable = cycle.filter((label) => mayHave(node, label, dialect));
  if (usable.length === 0)
    throw new Refusal(`${cycle.join(", ")}: these are labels of phrases. Select a phrase, or wrap the word in one.`);
  const old = parseLabel(node.label, dialect);
  const startsOld = ({ category, functions }: Label): boolean =>
    category === old.category && functions.every((name, index) => old.functions[index] === name);
  const replaced = [...cycle, ...named]
    .map((label) => parseLabel(label, dialect))
    .filter(startsOld)
    .sort((a, b) => b.functions.length - a.functions.length)
    .at(0);
  const position = replaced ? usable.indexOf(printLabel(replaced)) : -1;
  const next = parseLabel(usable[(position + 1) % usable.length], dialect);
  // What follows the hyphen in a word's tag is its case, which a tag that has its own replaces.
  const rest = node.kind === "word" && next.functions.length > 0 ? [] : old.functions.slice(replaced?.functions.length);
  node.label = printLabel({ ...old, category: next.category, functions: [...new Set([...next.functions, ...rest])] });
  return node;
}

/** In the historical corpora an empty element has a phrase's label itself, as in `(NP-SBJ *con*)`. */
function mayHave({ kind }: Node, label: string, dialect: Dialect): boolean {
  if (kind === "empty") return dialect.empties === "starred";
  return kind === "phrase" || !isPhraseLabel(label, dialect);
}
