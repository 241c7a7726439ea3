// For the formats that are brackets of some kind: gathers lines until their brackets balance.
import { balanceOf } from "../syntax/characters";
import type { FormatReader, ImportedTree } from "./format";

/**
 * `toRound` rewrites a line with round brackets for structure and for nothing else, or gives "" for a comment. A tree
 * that is still open at a blank line, or at a bracket in the margin, is given to `treeOf` as it is.
 */
export function balancedLines(
  toRound: (line: string) => string,
  treeOf: (text: string, line: number) => ImportedTree,
): FormatReader {
  let pending = "";
  let firstLine = 0;
  let depth = 0;
  let wasIndented = false;
  const finish = (): ImportedTree[] => {
    const text = pending.trim();
    pending = "";
    depth = 0;
    return text === "" ? [] : [treeOf(text, firstLine)];
  };
  const read = (written: string, line: number): ImportedTree[] => {
    const text = toRound(written);
    // Inner lines may be in the margin too, but not after a first line that holds a whole phrase.
    const startsTree = text.startsWith("(") && pending.endsWith(")") && (line === firstLine + 1 || wasIndented);
    const trees = written.trim() === "" || startsTree ? finish() : [];
    if (pending === "") {
      firstLine = line;
      wasIndented = false;
    } else wasIndented ||= /^[ \t]/.test(text);
    if (text.trim() !== "") pending += ` ${text.trim()}`;
    depth += balanceOf(text);
    return depth > 0 ? trees : [...trees, ...finish()];
  };
  return { read, finish };
}
