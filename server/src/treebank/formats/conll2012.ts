// The columns of CoNLL-2012 and OntoNotes: a row for each word, with its tag and its share of the tree, as in `(S(NP*)`.
import { dialectNamed } from "../dialects/dialect";
import { splitAtSpaces } from "../dialects/words";
import { asAtom, readAsBuilt } from "../syntax/buildTree";
import { brokenTree, type FileFormat, type ImportedTree } from "./format";

const SHARE_OF_TREE = /^((?:\([^\s()*]+)*)\*(\)*)$/;
/** The word and its tag stand before this column, and what follows is other annotation. */
const TREE_COLUMN = 5;

export const conll2012Format: FileFormat = {
  name: "conll2012",
  title: "CoNLL-2012",
  endings: ["gold_conll", "auto_conll", "v4_gold_conll", "v4_auto_conll"],
  recognises: (start) =>
    /^\s*(?:#.*[\r\n]\s*)*\S+[ \t]+\d+[ \t]+\d+(?:[ \t]+\S+){2}[ \t]+(?:\([^\s()*]+)+\*/.test(start),
  reader({ leavesOut }) {
    let text = "";
    let firstLine = 0;
    let fault: ImportedTree | undefined;
    const finish = (): ImportedTree[] => {
      const sentence =
        fault ?? (text !== "" && { tree: readAsBuilt(text.trim(), dialectNamed("penn")), line: firstLine });
      text = "";
      fault = undefined;
      return sentence ? [sentence] : [];
    };
    const read = (row: string, line: number): ImportedTree[] => {
      const fields = splitAtSpaces(row);
      if (fields.length === 0 || row.startsWith("#")) return finish();
      const previous = fields[2] === "0" ? finish() : [];
      const [word, tag, share = ""] = fields.slice(TREE_COLUMN - 2);
      const [, openings, closings] = SHARE_OF_TREE.exec(share) ?? [];
      if (text === "") firstLine = line;
      if (openings === undefined)
        fault ??= brokenTree("The sixth column of a row is its share of the tree, such as (NP* or *).", line);
      else text += `${openings.replaceAll("(", " (")} (${asAtom(tag)} ${asAtom(word)})${closings}`;
      if (fields.slice(TREE_COLUMN + 1).some((field) => field !== "-" && field !== "*"))
        leavesOut?.("words' other columns");
      return previous;
    };
    return { read, finish };
  },
};
