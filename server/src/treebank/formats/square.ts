// Square brackets, as RSyntaxTree and textbooks have them: `[S [NP [D the] [N ferry]] [VP [V left]]]`.
import { detectShape } from "../dialects/detectShape";
import { dialectNamed } from "../dialects/dialect";
import { NO_BREAK_SPACE, withNamedBrackets } from "../dialects/words";
import { printTree } from "../syntax/printer";
import { readTree } from "../syntax/reader";
import { balancedLines } from "./balancedLines";
import type { FileFormat } from "./format";

/** Past any comments, and any columns before it: a labelled bracket inside another. */
const NESTED_AT_START =
  /^\s*(?:[%#].*[\r\n]\s*)*(?:[^[\]\r\n]*\t[ "]*|[^\s[\]]*\d[^\s[\]]* +(?=\[\p{Lu}+ *\[))?\[(?:[\p{L}.?][^[\]"\r\n]{0,200})?\s*\[[^\s[\]"{\d][^\s[\]]*(?:[\s[]|\](?=\s*[[\]]))/u;
const FLAT_AT_START = /^\s*\[(?:[A-Z]{1,4}|\?) [^[\]\r\n]+\]\s*(?:\[|$)|^\s*(?:[^[\]\r\n]*\t[ "]*)?\[[A-Z]+:[A-Z_]+ /;
/** An ID, or the sentence itself. */
const COLUMNS_BEFORE = /^(?:[^\s[\]][^[\]]*\t[ "]*|[^\s[\]]*\d[^\s[\]]* +)(?=\[)/;

export const squareFormat: FileFormat = {
  name: "square",
  title: "square brackets",
  isSpelledAsBrackets: true,
  recognises: (start) => NESTED_AT_START.test(start) || FLAT_AT_START.test(start),
  reader({ leavesOut }) {
    const withoutComment = (line: string): string => {
      if (COLUMNS_BEFORE.test(line)) leavesOut?.("columns before trees");
      if (!/^[%#]/.test(line)) return toRound(withoutColumns(line));
      leavesOut?.("comments");
      return "";
    };
    return balancedLines(withoutComment, (text, line) => ({
      tree: readTree(withBareLeaves(text), dialectNamed("penn")),
      line,
    }));
  },
  writer: () => ({
    write: (tree) => `${toSquare(printTree(tree.root, "line"), tree.dialect.brackets === "backslash")}\n`,
  }),
};

/** A spreadsheet may have put the tree in quotes. */
function withoutColumns(line: string): string {
  const columns = COLUMNS_BEFORE.exec(line)?.[0] ?? "";
  const tree = line.slice(columns.length);
  return columns.endsWith('"') ? tree.trimEnd().replace(/"$/, "").replaceAll('""', '"') : tree;
}

const ROUND: Record<string, string> = { "[": "(", "[.": "(", "]": ")", "\\[": "[", "\\]": "]" };

/** RSyntaxTree's marks on a label: for a colour, a box, a triangle over several words, and the ends of an arrow. */
const DRAWING_MARKS =
  /(?<=\[)(?:@#?\w+:|#+)(?=\p{L})|(?<=\[)\^(?=[^\s[\]]+(?:\s+[^\s[\]]+){2})|\+-?[<>]?\d+(?=\s)(?<=\[[^\s[\]]+[^\s[\]]\+-?[<>]?\d+|\[\p{L}\+-?[<>]?\d+)/gu;

/** qtree has a dot before each label, and a tag may be a dot itself. */
function toRound(line: string): string {
  return withNamedBrackets(line.replace(/^\s*\\Tree\s*/, ""))
    .replace(DRAWING_MARKS, "")
    .replace(/(?<=[^\s[\]])<>(?=[^\s[\]])/g, NO_BREAK_SPACE)
    .replace(/\\[[\]]|\[\.(?=\p{L})|[[\]]/gu, (sign) => ROUND[sign])
    .replace(/(?<=\\) \)/g, ")");
}

/** A word may have a bracket of its own, as in `[VP [home]]`. A label that the tree has elsewhere has only lost its word. */
function withBareLeaves(text: string): string {
  if (detectShape(text).name === "bracketed") return text;
  const labels = new Set(text.match(/(?<=\()[^\s()]+(?=\s*[^\s)])(?![^\s(])/g));
  return text.replace(/(?!^)\(\s*([^\s()]+)\s*\)/g, (bracket, word: string) =>
    labels.has(word) ? bracket : ` ${word} `,
  );
}

function toSquare(text: string, hasEscapes: boolean): string {
  const named = hasEscapes ? text.replaceAll("\\(", "-LRB-").replaceAll("\\)", "-RRB-") : text;
  return named.replace(/[[\]]/g, "\\$&").replaceAll("\\)", "\\ )").replaceAll("(", "[").replaceAll(")", "]");
}
