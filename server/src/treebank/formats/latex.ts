// The trees of a LaTeX document, for the packages forest, qtree and tikz-qtree. The rest of the document is passed over.
import { dialectNamed } from "../dialects/dialect";
import { Refusal } from "../refusal";
import { asAtom, refuseIfTooDeep } from "../syntax/buildTree";
import { readTree } from "../syntax/reader";
import { UNDECIDED } from "../tree";
import { brokenTree, type FileFormat, type FormatReader, type ImportedTree, type ReadingOptions } from "./format";

const TREE_START = /\\begin\{forest\}|\\Forest\*?\s*\{|\\Tree(?![A-Za-z])/;
const TREE_LIMIT = /\\end\{forest\}/;
const START_OR_LIMIT = new RegExp(`(${TREE_START.source}|${TREE_LIMIT.source})`);
const COMMENT = /(?<!\\)%.*/;
/** A command, an escaped character, a run of white space, or any other character. */
const TOKEN = /\\[A-Za-z]+|\\[^]|\s+|[^]/gu;

export const latexFormat: FileFormat = {
  name: "forest",
  title: "LaTeX",
  sharedEndings: ["tex"],
  isSpelledAsBrackets: true,
  recognises: (start) => !/^\s*\(/.test(start) && (TREE_START.test(start) || /^\\documentclass/m.test(start)),
  reader: (options) => new LatexReader(options),
};

/** It gathers the tokens of one tree, from its first square bracket to the one that closes that. */
class LatexReader implements FormatReader {
  private tree?: { isQtree: boolean; line: number; tokens: string[]; depth: number; braces: number };

  constructor(private readonly options: ReadingOptions) {}

  read(written: string, line: number): ImportedTree[] {
    const trees: ImportedTree[] = [];
    for (const part of `${written.replace(COMMENT, "")}\n`.split(START_OR_LIMIT)) {
      if (START_OR_LIMIT.test(part)) trees.push(...this.finish());
      if (TREE_START.test(part)) this.tree = { isQtree: part === "\\Tree", line, tokens: [], depth: 0, braces: 0 };
      else trees.push(...this.take(part));
    }
    return trees;
  }

  finish(): ImportedTree[] {
    const { tree } = this;
    this.tree = undefined;
    return tree ? [brokenTree("The square brackets of this tree do not balance.", tree.line)] : [];
  }

  private take(text: string): ImportedTree[] {
    const { tree } = this;
    if (!tree) return [];
    for (const { 0: token, index } of text.matchAll(TOKEN)) {
      tree.braces += Number(token === "{") - Number(token === "}");
      if (tree.braces === 0) tree.depth += Number(token === "[") - Number(token === "]");
      if (tree.depth > 0 || tree.tokens.length > 0) tree.tokens.push(token);
      if (tree.depth > 0 || tree.tokens.length === 0) continue;
      this.tree = undefined;
      // In qtree, a label may follow its closing bracket.
      const tokens = [...tree.tokens, ...(/^\.\S+/.exec(text.slice(index + 1))?.[0].match(TOKEN) ?? [])];
      const parser = new TreeParser(tokens, this.options);
      const brackets = tree.isQtree ? parser.qtree(0) : parser.forest(0);
      const bracketed = brackets.startsWith("(") ? brackets : `(${UNDECIDED} ${brackets})`;
      return [{ tree: readTree(bracketed, dialectNamed("penn")), line: tree.line }];
    }
    return [];
  }
}

/** Each method reads one node, and returns it in round brackets. */
class TreeParser {
  private at = 0;

  constructor(
    private readonly tokens: string[],
    private readonly options: ReadingOptions,
  ) {}

  /** `[content, options children]`. A second line in a leaf is its lemma or its gloss. */
  forest(depth: number): string {
    this.open(depth);
    const [content, caption] = plainTextOf(this.upTo(/^[,[\]]$/)).split("\n");
    if (caption) this.options.leavesOut?.("second lines of nodes");
    const children: string[] = [];
    for (this.upTo(/^[[\]]$/); this.tokens[this.at] === "["; this.upTo(/^[[\]]$/))
      children.push(this.forest(depth + 1));
    this.at++;
    return children.length === 0 ? wordsOf(content) : bracketOf(content, children, depth);
  }

  /** `[.label children ]`, where a child may be a word or `\qroof{words}.label`. */
  qtree(depth: number): string {
    this.open(depth);
    const label = this.dottedLabel();
    const children: string[] = [];
    for (this.upTo(/^\S/); this.tokens[this.at] !== "]"; this.upTo(/^\S/)) {
      const token = this.tokens[this.at];
      if (token === "[") children.push(this.qtree(depth + 1));
      else if (token === "\\edge") this.skipEdge();
      else if (token === "\\qroof") children.push(this.roof(depth + 1));
      else if (token === "!") this.upTo(/^[\s[\]]/);
      else children.push(wordsOf(plainTextOf(this.upTo(/^[\s[\]]/))));
      if (this.at >= this.tokens.length) throw new Refusal("A command in this tree is not closed.");
    }
    this.at++;
    const labelAfter = this.dottedLabel();
    return children.length === 0 ? wordsOf(label) : bracketOf(label || labelAfter, children, depth);
  }

  /** `\edge options;` only says how a branch is drawn. */
  private skipEdge(): void {
    this.upTo(/^;$/);
    this.at++;
  }

  private roof(depth: number): string {
    this.at++;
    const words = wordsOf(plainTextOf(this.upTo(/^[.[\]]$/)));
    return bracketOf(this.dottedLabel(), [words], depth);
  }

  private dottedLabel(): string {
    if (this.tokens[this.at] !== ".") return "";
    this.at++;
    return plainTextOf(this.upTo(/^[\s[\]]/));
  }

  private open(depth: number): void {
    refuseIfTooDeep(depth, "Nodes");
    this.at++;
  }

  /** The tokens before the first one outside braces that fits. */
  private upTo(end: RegExp): string[] {
    const { tokens } = this;
    const start = this.at;
    for (let braces = 0; this.at < tokens.length && (braces > 0 || !end.test(tokens[this.at])); this.at++)
      braces += Number(tokens[this.at] === "{") - Number(tokens[this.at] === "}");
    return tokens.slice(start, this.at);
  }
}

/** The commands that stand for a character. Any other only sets a font, and is dropped. */
const CHARACTERS: Partial<Record<string, string>> = {
  "\\textbackslash": "\\",
  "\\textasciitilde": "~",
  "\\textasciicircum": "^",
  "\\textless": "<",
  "\\textgreater": ">",
  "\\textbar": "|",
  "\\emptyset": "∅",
  "\\varnothing": "∅",
  "\\prime": "'",
  "\\1": "'",
  "\\\\": "\n",
  "~": " ",
  "{": "",
  "}": "",
  $: "",
  "^": "",
};
const ACCENTS: Partial<Record<string, string>> = {
  "\\'": "\u0301",
  "\\`": "\u0300",
  '\\"': "\u0308",
  "\\^": "\u0302",
  "\\~": "\u0303",
  "\\c": "\u0327",
  "\\v": "\u030c",
};

function plainTextOf(tokens: string[]): string {
  let text = "";
  let accent = "";
  for (const token of tokens) {
    const character = CHARACTERS[token] ?? token.replace(/^\\(?:[A-Za-z]+|(?=[^]))/, "").replace(/\s+/, " ");
    if (ACCENTS[token]) accent = ACCENTS[token];
    else if (accent === "") text += character;
    else if (character.trim() !== "") {
      text += (character + accent).normalize();
      accent = "";
    }
  }
  return text.trim();
}

function wordsOf(text: string): string {
  return text
    .split(/[ \n]+/)
    .map(asAtom)
    .join(" ");
}

/** Only the outermost bracket may lack a label, as a wrapper does. */
function bracketOf(label: string, children: string[], depth: number): string {
  return `(${asAtom(label) || (depth === 0 && children[0].startsWith("(") ? "" : UNDECIDED)} ${children.join(" ")})`;
}
