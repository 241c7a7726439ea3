// A Tsurgeon script: blocks of a Tregex pattern and its operations. Each block repeats for as long as its pattern matches.
import type { HeadTable } from "../../treebank/dialects/labels";
import { Impossible } from "../editing/branch";
import type { EditableTree } from "../editing/editableTree";
import type { FlatTree } from "../flatTree";
import { QueryError, readPart, type Rewriter } from "../query";
import { headFinder } from "../tregex/heads";
import { Matcher } from "../tregex/matcher";
import { type Pattern, readPattern } from "../tregex/pattern";
import { readOperationLine, startsWithOperation } from "./operationLine";
import type { Operation } from "./operations";

interface Line {
  text: string;
  start: number;
  /** From 1. */
  number: number;
}

interface Block {
  matcher: Matcher;
  patternLine: number;
  lines: { number: number; operations: Operation[] }[];
}

/** The operations leave the pattern matching, for ever. */
export class Endless extends Impossible {}

export class TsurgeonScript implements Rewriter {
  readonly printsEveryTree = true;
  private readonly blocks: Block[] = [];

  constructor(text: string, heads?: HeadTable) {
    const paragraphs = paragraphsOf(text);
    if (paragraphs.length === 0) throw new QueryError("The script is empty. It starts with a Tregex pattern.", 0);
    for (let index = 0; index < paragraphs.length; index += 2) {
      const [first] = paragraphs[index];
      const pattern = patternIn(paragraphs[index]);
      if (index + 1 === paragraphs.length)
        throw faultOfLine("This pattern has no operations. They follow it after a blank line.", first);
      const known = { nodes: new Set(pattern.names), variables: new Set(pattern.variables) };
      const lines = paragraphs[index + 1].map(({ text: line, start, number }) => ({
        number,
        operations: readPart(
          (offset) => start + offset,
          () => readOperationLine(line, known),
        ),
      }));
      this.blocks.push({ matcher: new Matcher(pattern, headFinder(heads)), patternLine: first.number, lines });
    }
  }

  /** Throws `Impossible`, after which the tree is half changed. */
  rewrite(tree: EditableTree): boolean {
    const before = tree.flat;
    const hasMatched = this.blocks.map((block) => repeat(block, tree)).includes(true);
    if (hasMatched && unlabelledCountOf(tree.flat) > unlabelledCountOf(before))
      throw new Impossible("a new node is left without a label");
    return hasMatched;
  }
}

/** The wrapper aside. */
function unlabelledCountOf({ labels }: FlatTree): number {
  return labels.filter((label, node) => label === "" && node > 0).length;
}

/** A block may take this many turns, and make the tree this many times as large, with some slack for a small tree. */
const TURNS_FOR_EACH_NODE = 10;
const MOST_GROWTH = 20;
const SLACK = 200;

function repeat({ matcher, patternLine, lines }: Block, tree: EditableTree): boolean {
  let match = matcher.firstMatchIn(tree.flat);
  if (!match) return false;
  const mostTurns = TURNS_FOR_EACH_NODE * tree.flat.labels.length + SLACK;
  const mostSize = MOST_GROWTH * (sizeOf(tree.flat) + SLACK);
  for (let turn = 0; match; turn++) {
    if (turn > mostTurns || sizeOf(tree.flat) > mostSize)
      throw new Endless(`the pattern on line ${patternLine} goes on matching after its operations, so they never end`);
    const named = new Map(Array.from(match.named, ([name, node]) => [name, tree.branchAt(node)]));
    const surgery = { tree, named, variables: match.variables };
    for (const { number, operations } of lines) {
      try {
        for (const operation of operations) operation(surgery);
      } catch (error) {
        throw error instanceof Impossible ? new Impossible(`on line ${number}, ${error.message}`) : error;
      }
    }
    tree.noteEdits();
    match = matcher.firstMatchIn(tree.flat);
  }
  return true;
}

function sizeOf({ labels }: FlatTree): number {
  return labels.reduce((size, label) => size + label.length + 1, 0);
}

/** The runs of lines between blank ones, without the lines that are only comments. */
function paragraphsOf(text: string): Line[][] {
  const paragraphs: Line[][] = [[]];
  let number = 0;
  for (const { 1: line, index } of text.matchAll(/([^\r\n]*)(?:\r\n?|\n|$)/g)) {
    number++;
    if (line.trim() === "") paragraphs.push([]);
    else if (!line.trim().startsWith("%")) paragraphs[paragraphs.length - 1].push({ text: line, start: index, number });
  }
  return paragraphs.filter((lines) => lines.length > 0);
}

/** A comment, or else something in which a percent sign starts none: a regular expression, or a variable as in `#1%x`. */
const COMMENT_IN_PATTERN = /\/(?:\\.|[^/\\\r\n])*\/|#\d+\\?%|(%[^\r\n]*)/g;

/** As in Tsurgeon, the lines are joined with nothing between them, so an expression may run over several. */
function patternIn(lines: Line[]): Pattern {
  const withoutComment = (text: string): string =>
    text.replace(COMMENT_IN_PATTERN, (kept, comment?: string) => (comment ? "" : kept));
  const parts = lines.map(({ text }) => withoutComment(text));
  const inScript = (offset: number): number => {
    let rest = offset;
    let index = 0;
    for (; index < parts.length - 1 && rest >= parts[index].length; index++) rest -= parts[index].length;
    return lines[index].start + rest;
  };
  try {
    return readPart(inScript, () => readPattern(parts.join("").trimEnd()));
  } catch (error) {
    const operation = lines.find((line) => startsWithOperation(line.text));
    if (!operation) throw error;
    const problem = "A pattern is expected here. One blank line parts it from its operations, and none is among them.";
    throw faultOfLine(
      operation === lines[0] ? problem : "A blank line must part the operations from their pattern.",
      operation,
    );
  }
}

function faultOfLine(problem: string, { start, text }: Line): QueryError {
  return new QueryError(problem, start, start + text.length);
}
