// CoNLL-U and CoNLL-X, read as tagged sentences. The writer needs head rules, and is in `service/converting`.
import { UNDECIDED } from "../tree";
import { brokenTree, type FileFormat, type ImportedTree } from "./format";
import { treeOfGraph } from "./graphs/fromGraph";
import type { Terminal } from "./graphs/graph";

const COLUMNS = 10;
const NO_VALUE = "_";
const SENTENCE_ID = /^#\s*sent_id\s*=\s*(\S+)/;

export const conlluInput: FileFormat = {
  name: "conllu",
  title: "CoNLL-U",
  endings: ["conllu", "conllx"],
  sharedEndings: ["conll"],
  holds: "sentences",
  recognises: (start) => /^1(?:-\d+)?(?:\t[^\t\r\n()]+){2}(?:\t[^\t\r\n]+){7}$/m.test(start) && /^\s*[#01]/.test(start),
  reader(options) {
    let words: Terminal[] = [];
    let firstLine = 0;
    let sentenceId: string | undefined;
    let fault: ImportedTree | undefined;
    const finish = (): ImportedTree[] => {
      const root = { category: "", children: [{ category: UNDECIDED, children: words }] };
      const sentence =
        fault ?? (words.length > 0 && treeOfGraph({ id: sentenceId, root, isUnwrapped: true }, firstLine, options));
      words = [];
      sentenceId = undefined;
      fault = undefined;
      return sentence ? [sentence] : [];
    };
    const read = (text: string, line: number): ImportedTree[] => {
      if (text.trim() === "") return finish();
      if (text.startsWith("#")) {
        const previous = words.length > 0 && SENTENCE_ID.test(text) ? finish() : [];
        sentenceId = SENTENCE_ID.exec(text)?.[1] ?? sentenceId;
        if (!/^#\s*(?:sent_id|text)\s*=/.test(text)) options.leavesOut?.("comments");
        return previous;
      }
      const fields = text.split("\t");
      const [id, word = "", ...rest] = fields;
      // A range stands for the words that follow it, and a decimal for one that is not in the text.
      if (/^\d+[-.]\d+$/.test(id)) {
        options.leavesOut?.(id.includes("-") ? "multiword tokens" : "empty nodes");
        return [];
      }
      const previous = id === "1" && (words.length > 0 || fault) ? finish() : [];
      if (words.length === 0) firstLine = line;
      const [lemma, universalTag, tag, morph, head] = rest.map((field) =>
        field === NO_VALUE || field.trim() === "" ? undefined : field,
      );
      if (head !== undefined) options.leavesOut?.("dependencies");
      const features = morph === undefined ? undefined : { morph };
      if (/^\d+$/.test(id) && word.trim() !== "" && fields.length >= COLUMNS)
        words.push({ position: words.length, word, tag: tag ?? universalTag, lemma, features });
      else
        fault ??= brokenTree(
          `A row of CoNLL-U has a number and ${COLUMNS - 1} more columns, with tabs between them.`,
          line,
        );
      return previous;
    };
    return { read, finish };
  },
};
