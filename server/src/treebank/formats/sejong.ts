// The Sejong treebank of Korean, whose leaves are words as their morphemes: `(NP_SBJ 배/NNG + 가/JKS)`. Each becomes one
// word under one tag, as in `(NP-SBJ (NNG+JKS 배+가))`.
import { dialectNamed } from "../dialects/dialect";
import { asAtom, readAsBuilt } from "../syntax/buildTree";
import { balancedLines } from "./balancedLines";
import type { FileFormat } from "./format";

/** A morpheme may be a round bracket, a slash or a plus. */
const MORPHEME = String.raw`[^\s/]*\S/[A-Z]+`;
const LEAF = new RegExp(String.raw`(?<=\([A-Z]\w*[ \t])[ \t]*(${MORPHEME}(?: *\+ *${MORPHEME})*) *(?=\))`, "g");

export const sejongFormat: FileFormat = {
  name: "sejong",
  title: "Sejong",
  recognises: (start) =>
    /\([A-Z]\w*[ \t]\S*\p{sc=Hangul}\/[A-Z]+(?: \+ \S+\/[A-Z]+)*\)/u.test(start) && / \+ |^; /m.test(start),
  reader({ leavesOut }) {
    const toRound = (line: string): string => {
      if (/^\s*[;<]/.test(line)) leavesOut?.("comments");
      else
        return line
          .replace(LEAF, (_, morphemes: string) => leafOf(morphemes))
          .replace(/(?<=\([A-Z]+)_(?=[A-Z]+\s)/g, "-");
      return "";
    };
    return balancedLines(toRound, (text, line) => ({ tree: readAsBuilt(text, dialectNamed("penn")), line }));
  },
};

function leafOf(morphemes: string): string {
  const parts = Array.from(morphemes.matchAll(/(\S+?)\/([A-Z]+)(?: *\+ *|$)/g));
  const joined = (group: number): string => asAtom(parts.map((part) => part[group]).join("+"));
  return `(${joined(2)} ${joined(1)})`;
}
