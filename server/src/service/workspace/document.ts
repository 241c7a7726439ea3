// A treebank file as the features see it: its text, its trees, and the project that it belongs to.
import { now } from "../../host/clock";
import { MAX_FILE_BYTES } from "../../host/files/readFile";
import { pathOf } from "../../host/files/uris";
import { HEAP_BYTES } from "../../host/heap";
import { hintsFor } from "../../host/project/project";
import type { PiecedText } from "../../treebank/syntax/piecedText";
import { rereadAround, type TextChange } from "../../treebank/syntax/rereadAround";
import { differenceOf } from "../../treebank/syntax/textEdits";
import {
  type Entry,
  entryAt,
  inDocument,
  keepsDialect,
  readTreebank,
  rereadTreebank,
  type Treebank,
} from "../../treebank/syntax/treebank";
import { TreeCache } from "../../treebank/syntax/treeCache";
import { type Node, pathAt, type Span, type TextEdit } from "../../treebank/tree";
import type { FoundProblems } from "../diagnostics/foundProblems";
import { TextFile } from "./editor";
import type { ProjectState } from "./projects";

/** A searched tree takes about 40 bytes a character, so the two generations take a fifth of the heap. */
const TREES = new TreeCache(HEAP_BYTES / 400);

/** A stretch of a document, by offsets from its start. */
export interface DocumentSpan extends Span {
  document: Document;
}

/** A treebank's text, open in the editor or read from disk. */
export class Document extends TextFile {
  /** The lines on screen or, in an editor that does not tell, the place last worked on. */
  focus: Span = { start: 0, end: 0 };
  /** Set for a file that was read from disk because it is not open. */
  diskEncoding?: string;
  /** Long ago if it has not been edited. */
  editedAt = Number.MIN_SAFE_INTEGER;
  /** The tree that a structure edit last made, by its place and its text. */
  restructured?: { start: number; text: string };
  /** The problems that the editor was last given to show. */
  shownProblems?: FoundProblems;
  private lastRead?: { treebank: Treebank; from: PiecedText };
  private lastChange?: TextChange;

  constructor(
    uri: string,
    version: number,
    text: string,
    public project: ProjectState,
  ) {
    super(uri, version, text);
  }

  get name(): string {
    return pathOf(this.uri) ?? this.uri;
  }

  /** Binary files, such as Photoshop's `.psd`, and files over the size limit count as having no trees. */
  get treebank(): Treebank {
    const { pieces } = this;
    if (this.lastRead?.from !== pieces) this.lastRead = { treebank: this.read(), from: pieces };
    return this.lastRead.treebank;
  }

  override applyEdit(edit: TextEdit): void {
    const before = this.pieces;
    super.applyEdit(edit);
    this.lastChange = { before, edit, after: this.pieces };
  }

  override setVersion(version: number): void {
    super.setVersion(version);
    this.editedAt = now();
  }

  /** Notes a structure edit that the editor is about to make, so that the tree it makes can be known again. */
  expectRestructuring(edit: TextEdit): void {
    const entry = this.locate(edit.start)?.entry;
    if (!entry || edit.end > entry.end) return;
    const text = this.text.slice(entry.start, edit.start) + edit.text + this.text.slice(edit.end, entry.end);
    this.restructured = { start: entry.start, text };
  }

  /** For when the project's settings have changed. The trees are read again only if that bears on their dialect. */
  followSettings(): void {
    const hints = hintsFor(this.project, this.name);
    if (JSON.stringify(hints) !== JSON.stringify(this.lastRead?.treebank.hints)) this.forgetTrees();
  }

  /** Says whether the edits since it was last told have changed the dialect. */
  retellDialect(): boolean {
    const hasChanged = this.treebank.text !== "" && !keepsDialect(this.treebank, this.text);
    if (hasChanged) this.forgetTrees();
    return hasChanged;
  }

  forgetTrees(): void {
    this.lastRead = undefined;
  }

  /** The tree or line of text at an offset of the document, and the same offset counted from its start. */
  locate(offset: number): { entry: Entry; offset: number } | undefined {
    const entry = entryAt(this.treebank, offset);
    if (!entry || entry.kind === "comment") return undefined;
    return { entry, offset: offset - entry.start };
  }

  /** As `locate`, for trees alone, with the nodes from the wrapper down to the offset. */
  locateInTree(offset: number): { entry: Entry; offset: number; path: Node[] } | undefined {
    const located = this.locate(offset);
    if (located?.entry.kind !== "tree") return undefined;
    return { ...located, path: pathAt(located.entry.content.tree.root, located.offset) };
  }

  private read(): Treebank {
    const { lastRead, lastChange } = this;
    const text = isUnreadable(this.pieces) ? "" : this.text;
    if (!lastRead) return readTreebank(text, hintsFor(this.project, this.name), TREES);
    const isOneEditOn = lastChange?.before === lastRead.from && text !== "" && lastRead.treebank.text !== "";
    return (isOneEditOn && rereadAround(lastRead.treebank, lastChange)) || rereadTreebank(lastRead.treebank, text);
  }
}

function isUnreadable(text: PiecedText): boolean {
  return text.whole.length > MAX_FILE_BYTES || /^8BPS|\0/.test(text.slice(0, 1000));
}

/** The smallest edit of the document that gives an entry new text. */
export function editReplacing(entry: Entry, text: string): TextEdit {
  return inDocument(entry, differenceOf(entry.content.text, text));
}
