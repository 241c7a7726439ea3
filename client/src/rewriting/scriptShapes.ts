// Tells CorpusSearch files and Tsurgeon scripts from other text. It runs in the host that all extensions share, so its
// time is linear in the text: it goes by lines and words, and no pattern here has a repeat that can backtrack into another.

/** A comment that is never closed runs to the end. Failing there instead would search the rest again from each opening. */
const COMMENTS = /(?<!\S)\/\*[^]*?(?:\*\/|$)|(?<!\S)\/\/.*|begin_remark:[^]*?(?:end_remark|$)/g;
const COMMAND = /^(?:node|define|copy_corpus|corpus_encoding|nodes_only|remove_nodes|(?:print|add|ignore)_\w+):/;
const TASK = /^(?:coding_query:|reformat_corpus:|query:[ \t]*(?:$|\(|NOT\b))/;
const DEFINITION = /^[^\s:;]+:\s[^\s;]+$/;

/** `ending` is that of a file which may be CorpusSearch's. Without one, the text may be a Tsurgeon script. */
export function languageOfScript(text: string, ending?: string): "corpussearch" | "tsurgeon" | undefined {
  if (ending === undefined) return isTsurgeon(linesOf(text)) ? "tsurgeon" : undefined;
  const lines = linesOf(text.replace(COMMENTS, " ")).filter((line) => line !== "");
  return (ending === "def" ? areDefinitions(lines) : isQuery(lines, ending)) ? "corpussearch" : undefined;
}

/** Each with single spaces between its words. */
function linesOf(text: string): string[] {
  return text.split(/\r\n?|\n/).map((line) => line.replace(/\s+/g, " ").trim());
}

/** In C, `query:` may be a label. */
function isQuery(lines: string[], ending: string): boolean {
  const [first = ""] = lines;
  const [value, following] = first.replace(COMMAND, "").trim().split(" ");
  if (COMMAND.test(first) && value !== "" && (following === undefined || following.endsWith(":"))) return true;
  return lines.some((line, index) => TASK.test(line) && (index === 0 || ending === "q" || !line.startsWith("query:")));
}

/** Apptainer's files open alike, with `Bootstrap: docker`, and go on to sections such as `%post`. */
function areDefinitions(lines: string[]): boolean {
  if (lines.some((line) => /^(?:bootstrap:|%[a-z])/i.test(line))) return false;
  const [name, pattern, following] = lines.slice(0, 3).join(" ").split(" ");
  return DEFINITION.test(`${name} ${pattern ?? ""}`) && (following === undefined || following.endsWith(":"));
}

/** For each of Tsurgeon's operations, which of its words must name a node: the first after it, or the last. */
const NAMED_WORD: Record<string, number> = {
  ...Object.fromEntries(
    "delete prune excise coindex insert adjoin adjoinH adjoinF createSubtree".split(" ").map((name) => [name, -1]),
  ),
  ...Object.fromEntries("relabel replace move moveprune".split(" ").map((name) => [name, 1])),
};

/** A pattern that names nodes, a blank line, and an operation on one of them. */
function isTsurgeon(withComments: string[]): boolean {
  const lines = withComments.filter((line) => !line.startsWith("%"));
  const start = lines.findIndex((line) => line !== "");
  const blank = lines.indexOf("", start);
  if (start < 0 || blank < 0) return false;
  const pattern = lines.slice(start, blank).join(" ");
  const names = new Set(Array.from(pattern.matchAll(/=([A-Za-z]\w*)/g), ([, name]) => name));
  const operation = lines.slice(blank).find((line) => line !== "") ?? "";
  const words = operation.split(/[%\]]/, 1)[0].replaceAll("[", " ").trim().split(" ").filter(Boolean);
  if (words[0] === "if") return names.has(words[words.indexOf("exists") + 1]) && words.includes("exists");
  return words.length > 1 && Object.hasOwn(NAMED_WORD, words[0]) && names.has(words.at(NAMED_WORD[words[0]]) ?? "");
}
