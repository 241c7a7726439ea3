// What the extension and the server say to each other beyond standard LSP. It holds types only, and is the one file that
// both sides import.
import type { Location, Position, Range, TextEdit } from "vscode-languageserver";
import type { LabelChoice } from "../treebank/completion";
import type { Edit } from "../treebank/edits";

export type { LabelChoice, Location, Position, Range };

export type StructureEdit = Edit | { name: "split" | "join" };

/** The `pltig` section of the editor's settings. */
export interface EditorSettings {
  flags: "likely" | "all" | "off";
  suggestions: boolean;
  sentenceLens: boolean;
  formatStyle: "keep" | "penn" | "line";
}

export interface InitializationOptions {
  /** The path of a model or grammar that takes the place of the workspace's. */
  model?: string;
  /** Set by a client whose hovers show pictures. */
  theme?: "light" | "dark" | "card";
  settings?: Partial<EditorSettings>;
}

export interface ModelStatus {
  /** Absent while there is no model. */
  model?: { kind: string; origin: "named" | "workspace" | "bundled"; trainedOn: string; score?: string };
  /** Why the model cannot be used, at all or for the file asked about. */
  problem?: string;
  training: boolean;
}

export interface Progress {
  task: "Training" | "Evaluating" | "Reviewing" | "Ranking";
  stage?: string;
  message: string;
  share: number;
  crossEntropy?: number;
}

export interface TrainingReport {
  summary: string;
  skipped: { place: string; reason: string }[];
}

export interface DocumentPosition {
  uri: string;
  position: Position;
}

/** Edits for one version of a document, and where the cursor goes after them. */
export type EditResult = { version: number; edits: TextEdit[]; cursor: Position } | { refused: string };

/** Each request's parameters and result. A `uri` that is only there to tell the project may be left out. */
export interface Requests {
  "pltig/status": [{ uri?: string }, ModelStatus];
  /** `scope` is a file or folder to train on in place of the whole project. */
  "pltig/train": [{ uri?: string; scope?: string }, TrainingReport];
  "pltig/evaluate": [{ uri?: string }, { report: string }];
  "pltig/edit": [{ uri: string; version: number; selections: Range[]; edit: StructureEdit }, EditResult];
  "pltig/labels": [DocumentPosition, { current: string; isWord: boolean; choices: LabelChoice[] }];
  /** Takes the model's reading of the nearest flag, or its parse of an unfinished sentence. */
  "pltig/accept": [DocumentPosition, EditResult];
  "pltig/keep": [DocumentPosition, { refused?: string }];
}

export interface Notifications {
  "pltig/theme": { theme: InitializationOptions["theme"] };
  /** The lines on screen, whose trees are checked first. */
  "pltig/visible": { uri: string; range: Range };
  "pltig/statusChanged": Record<string, never>;
  "pltig/progress": Progress;
}
