// Takes one tree through a chain of scripts. Whatever goes wrong, the tree comes out either rewritten or as it was.
import type { Dialect } from "../treebank/dialects/dialect";
import { lemmaIn, wordOf } from "../treebank/dialects/words";
import { readTree } from "../treebank/syntax/reader";
import { nodesOf, type Problem, wordsOf } from "../treebank/tree";
import { Impossible } from "./editing/branch";
import { EditableTree } from "./editing/editableTree";
import type { Rewriter } from "./query";
import { readFlatTree } from "./readFlatTree";
import { Endless } from "./tsurgeon/script";

export interface Rewritten {
  /** Absent if nothing has changed. Empty if the whole tree was deleted. */
  text?: string;
  /** False if a CorpusSearch query without `copy_corpus` had no hit in it. */
  isPrinted: boolean;
  /** A warning is of a change that was skipped. After an error the tree is as it was. */
  problems: (Problem & { code: "skipped" | "impossible" | "endless" | "broken" })[];
}

export interface NamedScript {
  name: string;
  script: Rewriter;
}

export function rewriteTree(scripts: NamedScript[], source: { text: string; dialect: Dialect }): Rewritten {
  const mayMatch = ({ script }: NamedScript): boolean => script.mayMatch?.(source.text) ?? true;
  if (!scripts.some(mayMatch))
    return { isPrinted: scripts.every(({ script }) => script.printsEveryTree), problems: [] };
  const flat = readFlatTree(source);
  const leftAlone = (code: "impossible" | "endless" | "broken", reason: string): Rewritten => ({
    isPrinted: true,
    problems: [{ start: 0, end: 1, severity: "error", code, message: `${reason}. The tree is left as it is.` }],
  });
  if (flat.soundness === "guessed") return leftAlone("broken", "This tree's brackets are broken");

  const tree = new EditableTree(source.text, flat);
  const problems: Rewritten["problems"] = [];
  let isPrinted = true;
  let currentName = "";
  try {
    for (const { name, script } of scripts) {
      currentName = name;
      if (tree.flat.labels.length === 0) break;
      const hasMatched = (tree.isEdited || mayMatch({ name, script })) && script.rewrite(tree);
      isPrinted &&= hasMatched || script.printsEveryTree;
      for (const { start, end, message } of tree.skipped.splice(0))
        problems.push({ start, end, severity: "warning", code: "skipped", message: `${name}: ${message}` });
    }
    const text = tree.print();
    return { text: text === source.text ? undefined : text, isPrinted, problems };
  } catch (error) {
    if (!(error instanceof Impossible)) throw error;
    return leftAlone(error instanceof Endless ? "endless" : "impossible", `${currentName}: ${error.message}`);
  }
}

/** What a script has done beyond brackets and labels. */
export interface SideEffects {
  /** Lemmas, empty elements and notes are no words. */
  changesWords: boolean;
  lostLemmas: number;
  /** IDs and comments. */
  lostNotes: number;
}

export function sideEffectsOf(beforeText: string, afterText: string, dialect: Dialect): SideEffects {
  const before = leavesOf(beforeText, dialect);
  const after = leavesOf(afterText, dialect);
  const lostNotes = Math.max(0, before.noteCount - after.noteCount);
  if (before.words.join("\n") === after.words.join("\n")) return { changesWords: false, lostLemmas: 0, lostNotes };
  const formsOf = (words: string[]): string => words.map((word) => wordOf(word, dialect)).join("\n");
  const lemmaCount = (words: string[]): number => words.filter((word) => lemmaIn(word, dialect) !== undefined).length;
  return {
    changesWords: formsOf(before.words) !== formsOf(after.words),
    lostLemmas: Math.max(0, lemmaCount(before.words) - lemmaCount(after.words)),
    lostNotes,
  };
}

/** The words are as they are written, with their lemmas. */
function leavesOf(text: string, dialect: Dialect): { words: string[]; noteCount: number } {
  const { root } = readTree(text, dialect);
  const notes = nodesOf(root).filter(({ kind }) => kind === "note");
  return { words: wordsOf(root).map((word) => word.text), noteCount: notes.length };
}
