// Describes a change of brackets and tags as a suspicion, whichever check proposed it.
import type { Rebracketing } from "../../treebank/edit/rebracket";
import { type Bracket, contains, type Sentence } from "../../treebank/sentence";
import { explain, type Explanation } from "../explain";
import { usagesChanged } from "../usages";
import type { CheckedTree, Suspicion } from "./decision";

/** `claim` lacks its subject. */
export function describeChange(
  { sentence, phrases, leaves }: CheckedTree,
  change: Rebracketing,
  proposed: Sentence,
): Omit<Suspicion, "doubt" | "evidence" | "words"> {
  const explanation = explain(sentence, proposed, change);
  const { kind, claim, at: place } = explanation;
  const at = "bracket" in place ? phrases[place.bracket] : leaves[place.word];
  const routine = routineNameOf(explanation, sentence, change);
  const naming = routine === undefined ? { group: nameOf(sentence, change), standsAlone: true } : { group: routine };
  return { kind, claim, at, change, ...naming, ...usagesChanged(sentence, proposed) };
}

/** A name that says all of the change, if it is simple enough to recur. */
function routineNameOf({ kind, move }: Explanation, sentence: Sentence, change: Rebracketing): string | undefined {
  const { brackets, tokens } = sentence;
  const { remove, add, retag } = change;
  const removed = remove.map((index) => brackets[index]);
  if (kind === "tag" && retag.length === 1) return `Tag ${tokens[retag[0][0]].tag} → ${retag[0][1]}`;
  if (retag.length > 0) return undefined;
  if (kind === "label") return `Label ${chainOf(removed)} → ${chainOf(add)}`;
  if (move && remove.length + add.length <= 2) {
    const { child, from, to } = move;
    return `Attachment of ${child.label} “${tokens[child.start].word.toLowerCase()} …” ${from.label} → ${to.label}`;
  }
  if (remove.length + add.length > 1 || kind === "coordination" || kind === "crossing") return undefined;
  const bracket = removed.at(0) ?? add[0];
  const outer = brackets.slice(0, remove.at(0)).findLast((other) => contains(other, bracket));
  return `${remove.length > 0 ? "Surplus" : "Missing"} ${bracket.label}${outer ? ` in ${outer.label}` : ""}`;
}

/** What goes and what comes, as in "Brackets NP NP → PP". */
function nameOf({ brackets, tokens }: Sentence, { remove, add, retag }: Rebracketing): string {
  const before = [...remove.map((index) => brackets[index].label), ...retag.map(([position]) => tokens[position].tag)];
  const after = [...add.map(({ label }) => label), ...retag.map(([, tag]) => tag)];
  return `Brackets ${before.join(" ") || "none"} → ${after.join(" ") || "none"}`;
}

function chainOf(brackets: Bracket[]): string {
  return brackets.map(({ label }) => label).join(" over ");
}
