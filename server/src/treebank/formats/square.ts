// Square brackets, as RSyntaxTree, forest and qtree take them: `[S [NP [D the] [N ferry]] [VP [V left]]]`.
import { dialectNamed } from "../dialects/dialect";
import { NO_BREAK_SPACE, withNamedBrackets } from "../dialects/words";
import { printTree } from "../syntax/printer";
import { readTree } from "../syntax/reader";
import { balancedLines } from "./balancedLines";
import type { FileFormat } from "./format";

/** Past any comments, a labelled bracket inside another. */
const NESTED_AT_START =
  /^\s*(?:[%#].*[\r\n]\s*)*(?:\\Tree\s*)?\[(?:[\p{L}.?][^[\]"\r\n]{0,200})?\s*\[[^\s[\]"{\d][^\s[\]]*[\s[]/u;
const FLAT_AT_START = /^\s*\[(?:[A-Z]{1,4}|\?) [^[\]\r\n]+\]\s*(?:\[|$)/;

export const squareFormat: FileFormat = {
  name: "square",
  title: "square brackets",
  isSpelledAsBrackets: true,
  recognises: (start) => NESTED_AT_START.test(start) || FLAT_AT_START.test(start),
  reader({ leavesOut }) {
    const withoutComment = (line: string): string => {
      if (!/^[%#]/.test(line)) return toRound(line);
      leavesOut?.("comments");
      return "";
    };
    return balancedLines(withoutComment, (text, line) => ({ tree: readTree(text, dialectNamed("penn")), line }));
  },
  writer: () => ({
    write: (tree) => `${toSquare(printTree(tree.root, "line"), tree.dialect.brackets === "backslash")}\n`,
  }),
};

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

function toSquare(text: string, hasEscapes: boolean): string {
  const named = hasEscapes ? text.replaceAll("\\(", "-LRB-").replaceAll("\\)", "-RRB-") : text;
  return named.replace(/[[\]]/g, "\\$&").replaceAll("\\)", "\\ )").replaceAll("(", "[").replaceAll(")", "]");
}
