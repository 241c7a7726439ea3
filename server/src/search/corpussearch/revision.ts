// The lines after a query that revise its flagged nodes. All matches are found first; then each line runs over them all.
import { Branch, Impossible } from "../editing/branch";
import type { EditableTree } from "../editing/editableTree";
import { fail } from "../query";
import { MAX_DEPTH, noSuch, type Run } from "../scanner";
import { type Change, CHANGES, inTreeOrder, type Occasion } from "./changes";
import type { QueryScanner } from "./queryScanner";

export interface RevisionLine {
  /** As in `move_to{1, 2}`. */
  heading: string;
  change: Change;
  flags: [first: string, second: string];
  value: Occasion["value"];
}

const HEADING = /[A-Za-z_]+\s*\{[^{}]*\}/y;
const LABEL = /[^\s()]+(?!\S)/y;
const OPENING = /\(\s*[^\s()]+/y;
const WORDS = /[^\s()][^()]*(?<!\s)/y;

export function readRevisionLines(scanner: QueryScanner, knownFlags: string[]): RevisionLine[] {
  const lines: RevisionLine[] = [];
  while (!scanner.isAtEnd) {
    const command = scanner.peek(/[a-z_]+:/y);
    if (command && !Object.hasOwn(CHANGES, command.text.slice(0, -1)))
      fail(`${command.text} must come before the query. Only revisions may follow it.`, command);
    const heading = scanner.expect(HEADING, "AND, OR or a revision such as append_label{1}: -X");
    const change = changeNamedIn(heading);
    const flags = flagsIn(heading, change, knownFlags);
    scanner.take(":");
    lines.push({ heading: heading.text, change, flags, value: valueOf(change, scanner) });
  }
  return lines;
}

function changeNamedIn(heading: Run): Change {
  const name = heading.text.split(/[\s{]/)[0].toLowerCase();
  if (Object.hasOwn(CHANGES, name)) return CHANGES[name];
  return fail(noSuch("revision", name, Object.keys(CHANGES)), heading);
}

function flagsIn(heading: Run, { secondFlag }: Change, knownFlags: string[]): RevisionLine["flags"] {
  const [first, second] = heading.text.match(/\d+/g) ?? [];
  if (first === undefined) fail("The number of a flag is missing, as in {1}.", heading);
  if (secondFlag === "needed" && second === undefined) fail("This revision takes two flags, as in {1, 2}.", heading);
  const flags: RevisionLine["flags"] = [first, (secondFlag && second) || first];
  const unknown = flags.find((flag) => !knownFlags.includes(flag));
  if (unknown !== undefined) fail(`No argument of the query has the flag {${unknown}}, outside a NOT.`, heading);
  return flags;
}

function valueOf({ takes }: Change, scanner: QueryScanner): Branch {
  if (takes === "leaf") return newTree(scanner, 0);
  if (takes && scanner.peek(HEADING)) scanner.failExpecting("A label");
  return new Branch(takes ? scanner.expect(LABEL, "A label without round brackets").text : "", true);
}

/** CorpusSearch calls it a leaf, and takes any tree. */
function newTree(scanner: QueryScanner, depth: number): Branch {
  const opening = scanner.expect(OPENING, "A tag and a word in brackets, such as (CODE *CHECK*),");
  if (depth > MAX_DEPTH) fail(`This is nested more than ${MAX_DEPTH} deep.`, opening);
  const children: Branch[] = [];
  const words = scanner.take(WORDS);
  if (words) children.push(new Branch(words.text.replace(/\s+/g, " "), false));
  else
    do children.push(newTree(scanner, depth + 1));
    while (scanner.peek(OPENING));
  scanner.expect(")", "A closing bracket");
  return new Branch(opening.text.slice(1).trim(), true).insert(0, children);
}

/** `matches` gives the branch of each flag, for each match in turn. */
export function revise(tree: EditableTree, lines: RevisionLine[], matches: Map<string, Branch>[]): void {
  for (const line of lines) {
    const done = new Set<Branch>();
    const indices: Occasion["indices"] = new Map();
    const wasInTree = new Set(
      matches.flatMap((flagged) => [...flagged.values()]).filter((node) => tree.holder.contains(node)),
    );
    for (const flagged of matches) {
      // In an OR, a flag may belong to a branch that did not match.
      const [first, second] = line.flags.map((flag) => flagged.get(flag));
      if (!first || !second) continue;
      const occasion = { tree, first, second, value: line.value, indices };
      const subject = subjectOf(line.change, occasion);
      // A node inside one that this line has deleted needs no deleting.
      if (done.has(subject) || (wasInTree.has(subject) && !tree.holder.contains(subject))) continue;
      done.add(subject);
      attempt(line, occasion);
    }
  }
  tree.noteEdits();
}

function subjectOf({ onceFor }: Change, occasion: Occasion): Branch {
  if (onceFor === "earlier") return inTreeOrder(occasion)[0];
  return occasion[onceFor ?? "first"];
}

function attempt({ heading, change }: RevisionLine, occasion: Occasion): void {
  const { tree, first, second } = occasion;
  try {
    const gone = [first, second].find((node) => !tree.holder.contains(node));
    if (gone) throw new Impossible(`an earlier line has deleted ${gone.label}`);
    change.make(occasion);
  } catch (error) {
    if (!(error instanceof Impossible)) throw error;
    const start = Math.max(0, first.start);
    tree.skipped.push({ start, end: start + 1, message: `${heading} is skipped here: ${error.message}.` });
  }
}
