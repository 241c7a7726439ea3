// What the extension and the server say to each other beyond standard LSP. The client bundles it, so it imports types only.
import type { Location, Position, Range } from "vscode-languageserver";
import type { LikelyLabel } from "../annotate/likelyLabels";
import type { DrawnNode, DrawnPane } from "../draw/panes";
import type { NodeInRow, Row } from "../search/results/found";
import type { ImportedFile } from "../service/converting/importFile";
import type { Choice, Question } from "../service/editing/dialogue";
import type { CommandName } from "../service/editing/performing";
import type { EncoderRequest } from "../service/modelling/encoders";
import type { ModelStatus } from "../service/modelling/status";
import type { TrainingReport } from "../service/modelling/train";
import type { Applied } from "../service/offers/applying";
import type { OfferId } from "../service/offers/offers";
import type { Preview, PreviewRow } from "../service/offers/previews";
import type { PanelContent, PanelFlag, PanelOptions, PanelSentence, PanelView } from "../service/panel/panel";
import type { WorkspaceRewrite } from "../service/querying/scriptDocument";
import type { WorkspaceQuery } from "../service/querying/searchWorkspace";
import type { FileCounts } from "../service/queue/overview";
import type { ListedFlag, Review } from "../service/review/review";
import type { FlagRow } from "../service/review/rows";
import type { TaskProgress } from "../service/workspace/editor";
import type { EditorSettings } from "../service/workspace/editorSettings";
import type { EncoderOffer } from "../service/workspace/encoderOffer";

export type {
  Choice,
  CommandName,
  EncoderOffer,
  FlagRow,
  LikelyLabel,
  ListedFlag,
  Location,
  ModelStatus,
  NodeInRow,
  OfferId,
  PanelFlag,
  PanelView,
  Position,
  Preview,
  PreviewRow,
  Question,
  Range,
  Review,
  Row,
  TaskProgress,
  WorkspaceQuery,
};

export interface InitializationOptions {
  /** The path of a model or grammar that takes the place of the workspace's. */
  model?: string;
  /** Set by a client whose hovers show pictures. */
  theme?: "light" | "dark" | "card";
  settings?: Partial<EditorSettings>;
  /** Set by a client that answers the `ClientRequests`. */
  sharesOtherDocuments?: boolean;
  /** Set by a client that has the command `pltig.showPanel`, to which a hover may then link. */
  hasTreePanel?: boolean;
  /** Set by a client that answers `pltig/encoderMissing` with an offer to download. */
  downloadsEncoders?: boolean;
}

/** The label of the `workspace/applyEdit` that follows accepted ghost text. It belongs to the same undo step. */
export const DRAFT_REMOVAL = "Remove the draft";

export interface DocumentPosition {
  uri: string;
  position: Position;
}

/** A command with the answers that it has so far. A key binding may give some beforehand. */
export interface Command {
  name: CommandName;
  answers: string[];
}

/** The change has been written. The server sent it meanwhile, as `workspace/applyEdit`, or wrote it on disk. */
export interface Done extends Omit<Applied, "cursor"> {
  cursor?: Location;
}

/** What every request for a change is answered with. After a question, the request is sent again with one more answer. */
export type Reply = { question: Question } | { preview: Preview } | { unshown: true } | { refused: string } | Done;

/** A row of a list. Its range is as of its showing, and `place` finds its node after any edits. */
export interface Finding extends Location {
  place: OfferId;
}

/** `otherPlace` is in the second annotator's file. */
export interface Difference extends Finding {
  text: string;
  otherPlace: OfferId;
}

export interface Match extends Finding {
  row: Row;
}

/** What the search's page is sent. Matches come in batches. `replace` is for the same search after an edit. */
export type ToSearch =
  | { type: "clear" }
  | { type: "add" | "replace"; names: string[]; matches: { row: Row; file: string; line: number; place: OfferId }[] }
  | { type: "status"; message: string };

export type FromSearch = { type: "ready" | "search" | "export" } | { type: "open"; place: OfferId };

export interface PanelRequest extends DocumentPosition, PanelOptions {}

export interface PanelNode extends Omit<DrawnNode, "span"> {
  /** Where it is in the file, if it is the annotator's. */
  range?: Range;
}

export interface PanelPane extends Omit<DrawnPane, "nodes"> {
  nodes: PanelNode[];
}

export interface PanelState extends Omit<PanelContent, "sentence" | "panes"> {
  version: number;
  sentence?: Omit<PanelSentence, "span" | "previous" | "next"> & { range: Range; previous?: Position; next?: Position };
  panes: PanelPane[];
  alternatives: number[];
  flags: PanelFlag[];
  cycles: Record<string, string[]>;
}

/** The editor's settings that the panel's page follows, and can change. */
export interface PanelPreferences {
  "panel.layout": "auto" | "drawing" | "outline";
  "panel.keys": "pltig" | "annotald";
  "panel.lemmas": boolean;
  derivationAddresses: boolean;
}

/** What the panel's page is sent. */
export type ToPanel =
  | { type: "state"; state: PanelState; request: PanelRequest }
  | { type: "question"; question: Question }
  | { type: "likelyLabels"; labels: LikelyLabel[] }
  | { type: "preferences"; preferences: PanelPreferences }
  | { type: "notice"; text: string }
  | { type: "clear" }
  /** Follows the handling of each of the page's messages, and the new tree if that changed it. */
  | { type: "done"; with: FromPanel["type"] };

/** The state of the panel on which the user acted. */
export interface ActedOn {
  version: number;
  drawn: PanelRequest;
  /** The page may be ahead of the file, and then its version alone does not tell that the tree is the same. */
  tree?: { range: Range; text: string };
}

/** What the user asks for on the panel's page. */
export type FromPanel =
  | { type: "ready" | "likelyLabels" }
  | { type: "prefer"; change: Partial<PanelPreferences> }
  | { type: "select"; range: Range }
  | { type: "goTo"; position: Position }
  | ({ type: "edit"; selections: Range[] } & Command & ActedOn)
  | { type: "apply"; offer: OfferId }
  | { type: "show"; change: Partial<Pick<PanelRequest, "view" | "guidance" | "choice" | "folded">> }
  | {
      type: "command";
      name: "undo" | "redo" | "completeTree" | "save" | "nextSentence" | "search" | "exportSvg" | "exportForest";
    };

/** After these, the page is sent the tree without delay and then "done", since its next key waits for that. */
export const CHANGING_THE_TREE: FromPanel["type"][] = ["edit", "apply", "command", "goTo"];

/** A file in the Model view. Its flags are counted later, and not at all where no model fits. */
export interface FileOverview extends Omit<FileCounts, "document" | "firstUnfinished"> {
  uri: string;
  firstUnfinished?: Range;
  flags?: FileFlags | null;
}

export interface FileFlags {
  count: number;
  first?: Range;
}

/** Each request's parameters and result. A `uri` that is only there to tell the project may be left out. */
export interface Requests {
  "pltig/status": [{ uri?: string }, ModelStatus];
  /** `scope` is a file or folder to train on in place of the whole project. */
  "pltig/train": [{ uri?: string; scope?: string }, TrainingReport];
  "pltig/encoderOffer": [EncoderRequest, EncoderOffer | null];
  /** Names it in `pltig.json`. */
  "pltig/chooseEncoder": [{ uri: string; name: string }, void];
  "pltig/restoreModel": [{ uri?: string }, { summary: string }];
  "pltig/evaluate": [{ uri?: string }, { report: string }];
  /** `version` is that of the text in which the selections were made. */
  "pltig/edit": [{ uri: string; version: number; selections: Range[] } & Command, Reply];
  /** Takes an offer. Of a preview's changes, those at the indices `skipped` are left out. */
  "pltig/apply": [{ offer: OfferId; skipped?: number[] }, Reply];
  /** Where an offer's node is now. Null if its tree has changed. */
  "pltig/locate": [{ offer: OfferId }, Location | null];
  "pltig/previewTogether": [{ title: string; offers: OfferId[] }, Reply];
  "pltig/previewRows": [{ offer: OfferId; from: number; count: number }, PreviewRow[]];
  "pltig/undoRewrite": [Record<string, never>, Reply];
  "pltig/review": [{ uri?: string }, Review];
  /** The rows that the listed flags of one file have now. */
  "pltig/flagRows": [{ uri: string; keys: string[] }, (FlagRow & Location)[]];
  /** The rows for the places that are like those which the annotator has relabelled. */
  "pltig/kinRows": [Record<string, never>, (FlagRow & Location)[]];
  /** An open CorpusSearch file as it is now, so that it can be run again however it is edited. */
  "pltig/query": [{ uri: string }, WorkspaceQuery];
  /** The matches come meanwhile, in `pltig/found` notifications with the same id. */
  "pltig/search": [WorkspaceQuery & { id: number }, { count: number; files: number; notes: string[] }];
  /** Every match as CSV, or their frequencies by what `pltig search --by` takes. */
  "pltig/exportMatches": [{ query: WorkspaceQuery; by?: string; form?: "csv" | "tsv" }, { text: string }];
  /** The changes that an open script would make to the workspace. */
  "pltig/rewrite": [{ uri: string }, WorkspaceRewrite];
  /** One edit at every match of a pattern. */
  "pltig/change": [{ uri?: string; pattern: string; answers: string[] }, Reply];
  "pltig/pattern": [{ pattern: string }, { names: string[]; problem?: string }];
  "pltig/agreement": [{ uris: [string, string] }, { summary: string; rows: Difference[] }];
  "pltig/panel": [PanelRequest, PanelState | null];
  "pltig/likelyLabels": [DocumentPosition, LikelyLabel[] | null];
  "pltig/hasGhostText": [DocumentPosition, boolean | null];
  /** The encoding that the file's project has it in, if that names one. */
  "pltig/encoding": [{ uri: string }, string | null];
  "pltig/export": [DocumentPosition & { format: "svg" | "forest" }, { text: string }];
  "pltig/startAnnotating": [{ uri?: string; text: string }, { text: string; sentences: number }];
  "pltig/import": [{ uri: string }, ImportedFile];
  "pltig/next": [{ uri?: string }, Location | null];
  "pltig/overview": [{ uri?: string }, FileOverview[]];
  /** The warnings of one file, open or not, once all its trees have been checked. */
  "pltig/fileFlags": [{ uri: string }, FileFlags | null];
}

/** What the server asks of the client, about files that are open under a language that is not synchronised. */
export interface ClientRequests {
  "pltig/otherDocuments": [Record<string, never>, { uris: string[] }];
  /** Null if it has been closed since. */
  "pltig/documentText": [{ uri: string }, { version: number; text: string } | null];
}

export interface Notifications {
  "pltig/theme": { theme: InitializationOptions["theme"] };
  /** The lines on screen, whose trees are checked first. */
  "pltig/visible": { uri: string; range: Range };
  "pltig/panelHidden": Record<string, never>;
  "pltig/statusChanged": Record<string, never>;
  "pltig/encoderMissing": EncoderOffer;
  "pltig/progress": TaskProgress;
  "pltig/found": { id: number; findings: Match[]; names: string[] };
}
