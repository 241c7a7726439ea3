// Prints an edited tree with the spacing that it had, so that an edit changes no more of a file than it must.
import {
  hasWrapper,
  isBareLeaf,
  type Leaf,
  type Node,
  nodesOf,
  NOWHERE,
  outermostOf,
  type Phrase,
  type Tree,
} from "../tree";
import { columnAt, hasLineBreak, indentation, lineEndingOf } from "./characters";
import { type Layout, openingWidthOf, printLine, startsLine } from "./printer";

/**
 * Prints an edited copy of a tree in the layout of the original. A node is known by its `start`, which edits keep.
 * Daughters that stay where they were keep their spacing; only what moved is laid out anew.
 * `layout` and `newline` serve a tree that is on one line so far.
 */
export function reprint(tree: Tree, root: Phrase, layout: Layout = "line", newline = "\n"): string {
  const outermost = outermostOf(root);
  // A root that is not in the text must not be taken for the node that starts where it does.
  const isUnwritten = outermost === root && !hasWrapper(root);
  const reprinter = new Reprinter(tree, layout, newline);
  reprinter.print(isUnwritten ? { ...root, start: NOWHERE } : outermost);
  return reprinter.text;
}

class Reprinter {
  /** What has been printed so far. */
  text = "";
  private readonly source: string;
  private readonly originalsByStart: Map<number, Node>;
  /** Whether a daughter that is laid out anew may start a line. */
  private readonly breaksLines: boolean;
  /** False where a tree on one line is to be laid out in Penn style. */
  private readonly keepsInlineGaps: boolean;
  private readonly newline: string;
  private readonly indentStyle: "tabs" | "spaces";

  constructor({ text: source, root, dialect }: Tree, layout: Layout, newline: string) {
    const isMultiline = hasLineBreak(source);
    const writtenNodes = nodesOf(root).slice(hasWrapper(root) ? 0 : 1);
    this.source = source;
    this.originalsByStart = new Map(writtenNodes.map((node) => [node.start, node]));
    this.breaksLines = isMultiline || layout === "penn";
    this.keepsInlineGaps = isMultiline || layout === "line";
    this.newline = isMultiline ? lineEndingOf(source) : newline;
    this.indentStyle = /[\r\n]\t/.test(source) ? "tabs" : dialect.indents;
  }

  print(node: Node): void {
    const original = this.originalsByStart.get(node.start);
    if (node.kind === "phrase") this.printPhrase(node, original?.kind === "phrase" ? original : undefined);
    else this.printLeaf(node, original?.kind === "phrase" ? undefined : original);
  }

  private printLeaf(leaf: Leaf, original: Leaf | undefined): void {
    const isUnchanged = original?.label === leaf.label && original.text === leaf.text;
    this.text += isUnchanged ? this.source.slice(original.start, original.end) : printLine(leaf);
  }

  private printPhrase(phrase: Phrase, original: Phrase | undefined): void {
    const { source } = this;
    const column = this.breaksLines ? columnAt(this.text, this.text.length) : 0;
    const beforeLabel = original ? source.slice(original.start + 1, original.labelStart) : "";
    this.text += `(${beforeLabel}${phrase.label}`;

    const columnAfterLabel = column + openingWidthOf(phrase);
    let daughterColumn = columnAfterLabel;
    phrase.children.forEach((child, index) => {
      const old = original && this.oldPlaceOf(child, index, original);
      if (old && hasLineBreak(old.gap)) {
        // A daughter that was aligned after the label follows the new label. Any other keeps its depth of indentation.
        const oldColumn = columnAt(source, child.start);
        const oldIndent = oldColumn - columnAt(source, original.start);
        // An indented line never reaches the margin, where it would start a new tree.
        const shiftedColumn = Math.max(Math.min(1, oldColumn), column + oldIndent);
        daughterColumn = oldIndent === openingWidthOf(original) ? columnAfterLabel : shiftedColumn;
        this.text += daughterColumn === oldColumn ? old.gap : old.gap.replace(/[ \t]*$/, this.indent(daughterColumn));
      } else if (old && this.keepsInlineGaps && staysInline(phrase, index, original, old.index)) {
        this.text += old.gap === "" && isBareLeaf(child) ? " " : old.gap;
      } else if (this.breaksLines && startsLine(phrase, index)) {
        this.text += this.newline + this.indent(daughterColumn);
      } else {
        this.text += " ";
      }
      this.print(child);
    });

    if (original) this.text += source.slice(gapStartOf(original, original.children.length), original.end - 1);
    this.text += ")";
  }

  /**
   * A daughter's index in the original, and the white space before it. None if it is new, or became or ceased to be
   * first.
   */
  private oldPlaceOf(child: Node, index: number, original: Phrase): { index: number; gap: string } | undefined {
    const oldIndex = original.children.findIndex(({ start }) => start === child.start);
    if (oldIndex < 0 || (oldIndex === 0) !== (index === 0)) return undefined;
    return { index: oldIndex, gap: this.source.slice(gapStartOf(original, oldIndex), child.start) };
  }

  private indent(column: number): string {
    return indentation(column, this.indentStyle);
  }
}

/** Where the white space before a daughter starts: at the end of the label, or of the sister before it. */
function gapStartOf(phrase: Phrase, index: number): number {
  return index === 0 ? phrase.labelStart + phrase.label.length : phrase.children[index - 1].end;
}

/** A daughter stays on the line of the sister before it unless one of them is new there, or has just got its tag. */
function staysInline(phrase: Phrase, index: number, original: Phrase, oldIndex: number): boolean {
  if (index === 0) return true;
  const isNewlyTagged = original.children[oldIndex].label === "" && phrase.children[index].label !== "";
  return !isNewlyTagged && phrase.children[index - 1].start === original.children[oldIndex - 1].start;
}
