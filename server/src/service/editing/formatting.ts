// Laying trees out: a document or part of one, a new line, and a whole file that may be too large to hold twice.
import { editedParts, replacementOf } from "../../host/files/editFile";
import type { Place } from "../../host/files/places";
import type { FileSource } from "../../host/files/readFile";
import { replaceUnchangedFiles } from "../../host/files/writeFile";
import { type OpenedTreebank, openTreebank } from "../../host/project/openTreebank";
import type { Project } from "../../host/project/project";
import { Refusal } from "../../treebank/refusal";
import { lineStart } from "../../treebank/syntax/characters";
import { type FormatStyle, formatTreebank, indentAt } from "../../treebank/syntax/formatting";
import { UNRESOLVED_MERGE, unresolvedMergeIn } from "../../treebank/syntax/mergeMarkers";
import type { ScannedTreebank } from "../../treebank/syntax/treebank";
import type { Problem, Span, TextEdit } from "../../treebank/tree";
import type { Document } from "../workspace/document";

export function formattingEdits(treebank: ScannedTreebank, style: FormatStyle, span?: Span): Iterable<TextEdit> {
  if (unresolvedMergeIn(treebank.text)) throw new Refusal(UNRESOLVED_MERGE);
  return formatTreebank(treebank, style, span);
}

/** Indents the line that has just been started. */
export function indentNewLine({ text, treebank }: Document, offset: number): TextEdit | undefined {
  const start = lineStart(text, offset);
  const indent = indentAt(treebank, start);
  const presentIndent = /^[ \t]*/.exec(text.slice(start, start + 1000))?.[0] ?? "";
  if (indent === undefined || indent === presentIndent) return undefined;
  return { start, end: start + presentIndent.length, text: indent };
}

/** A file on its way to being laid out. Each method makes one pass, and reports the broken trees that it meets. */
export class FileFormatter {
  private readonly opened: OpenedTreebank;

  constructor(
    project: Project,
    private readonly source: FileSource,
    private readonly style: FormatStyle,
    private readonly reportFault: (place: Place, fault: Problem) => void,
  ) {
    this.opened = openTreebank(project, source);
    const { importedFrom } = this.opened;
    if (importedFrom)
      throw new Refusal(
        `${source.name} is in the format "${importedFrom}". "pltig convert --to penn" prints it as brackets.`,
      );
  }

  /** Absent if the file is already laid out. */
  firstChange(): Place | undefined {
    let first: number | undefined;
    for (const { start } of this.edits()) first ??= start;
    return first === undefined ? undefined : this.opened.placeOf(first);
  }

  parts(): Iterable<string> {
    return editedParts(this.source.text, this.edits());
  }

  /** Rewrites the file in its own encoding, if anything changes. */
  writeBack(): void {
    const replacement = replacementOf(this.source, this.edits());
    if (replacement) replaceUnchangedFiles([replacement]);
  }

  private edits(): Iterable<TextEdit> {
    const { treebank, placeOf } = this.opened;
    return formatTreebank(treebank, this.style, undefined, ({ kind, start, content }) => {
      if (kind === "tree")
        for (const fault of content.tree.problems) this.reportFault(placeOf(start + fault.start), fault);
    });
  }
}
