// What the features need from an editor, in their own terms. `lsp/session.ts` provides it over the protocol.
import { PiecedText } from "../../treebank/syntax/piecedText";
import type { Problem, TextEdit } from "../../treebank/tree";
import type { EncoderOffer } from "./encoderOffer";

/** An open file's text. The door keeps it up to date. */
export class TextFile {
  pieces: PiecedText;

  constructor(
    readonly uri: string,
    public version: number,
    text: string,
  ) {
    this.pieces = new PiecedText([text]);
  }

  get text(): string {
    return this.pieces.whole;
  }

  /** The edits that make up one change are followed by `setVersion`. */
  applyEdit(edit: TextEdit): void {
    this.pieces = this.pieces.edited(edit);
  }

  setVersion(version: number): void {
    this.version = version;
  }
}

export interface TaskProgress {
  task: "Training" | "Evaluating" | "Reviewing" | "Ranking" | "Searching";
  stage?: string;
  message: string;
  /** From 0 to 1. */
  share: number;
  crossEntropy?: number;
}

export interface FileEdits {
  document: TextFile;
  edits: TextEdit[];
}

export interface Editor {
  /** Edits open files as one undo step each, or throws a `Refusal`. Accepted ghost text shares its step with the edit. */
  edit(files: FileEdits[], kind?: "rewrite" | "ghost text"): Promise<void>;
  tell(severity: "error" | "warning" | "info", message: string): void;
  offerEncoder(offer: EncoderOffer): void;
  showProgress(progress: TaskProgress): void;
  /** Replaces the problems shown in the file. Their offsets count from its start. */
  showProblems(file: TextFile, problems: Problem[]): Promise<void>;
  /** The model, or whether one is training, may have changed. */
  refreshStatus(): void;
  /** For faults of the program, which the user cannot act on. */
  logFailure(error: unknown): void;
  /** The URIs of the open files. Of those that are open under another language, only the editor knows the unsaved text. */
  otherDocuments(): Promise<string[]>;
  /** Null if it has been closed since. */
  textOfOtherDocument(uri: string): Promise<{ version: number; text: string } | null>;
}

/** Thrown by long work whose signal has been aborted. */
export class Cancellation extends Error {}

export function stopIfCancelled(signal: AbortSignal): void {
  if (signal.aborted) throw new Cancellation("Cancelled.");
}
