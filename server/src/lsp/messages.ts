// What the extension and the server say to each other beyond standard LSP. It holds types only.
import type { LikelyLabel } from "../annotate/likelyLabels";
import type { FileCounts } from "../service/queue/overview";
import type { Location, Position, Range, TextEdit, WorkspaceEdit } from "vscode-languageserver";
import type { LabelChoice } from "../annotate/labelCompletion";
import type { NodeInRow, Row } from "../search/results/found";
import type { CommandName } from "../service/editing/commands";
import type { Choice, Question } from "../service/editing/dialogue";
import type { LabelOffer } from "../service/editing/labels";
import type { StructureEdit } from "../service/editing/structure";
import type { ModelStatus } from "../service/modelling/status";
import type { TrainingReport } from "../service/modelling/train";
import type { PanelOptions, PanelSentence, PanelView } from "../service/panel/panel";
import type { TreeSource } from "../draw/editedPane";
import type { DrawnNode, DrawnPane } from "../draw/panes";
import type { WorkspaceRewrite } from "../service/querying/scriptDocument";
import type { ImportedFile } from "../service/converting/importFile";
import type { CorpusStatus } from "../service/queue/overview";
import type { FlagName } from "../service/review/groups";
import type { EditorSettings, TaskProgress } from "../service/workspace/editor";
import type { Edit } from "../treebank/edit/edits";
import type { WordsInContext } from "../treebank/sentence";

export type {
  Choice,
  CommandName,
  CorpusStatus,
  Edit,
  EditorSettings,
  LabelChoice,
  LikelyLabel,
  Location,
  ModelStatus,
  NodeInRow,
  PanelView,
  Position,
  Question,
  Range,
  Row,
  StructureEdit,
  TaskProgress,
  TrainingReport,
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
}

/** The label of the `workspace/applyEdit` that follows accepted ghost text. It belongs to the same undo step. */
export type DraftRemovalLabel = "Remove the draft";

export interface DocumentPosition {
  uri: string;
  position: Position;
}

/** Edits for one version of a document, and where the cursor goes after them. */
export type EditResult = { version: number; edits: TextEdit[]; cursor: Position } | { refused: string };

/** Edits all over one version of a document, which leave the cursor where it is, and a line on what they did. */
export interface FileEditResult {
  version: number;
  edits: TextEdit[];
  summary: string;
}

/** A row of a list of places: a conflict, a match or a disagreement. */
export interface Finding extends Location {
  text: string;
  /** A conflict's, by which it is found again after edits. */
  key?: string;
  isHint?: boolean;
  /** What a flag has in common with those that can be answered together with it, and any convention that it goes against. */
  group?: string;
  convention?: string;
  /** A flag's message in full, and its words. */
  message?: string;
  context?: WordsInContext;
  /** The same place in the other annotator's file. */
  other?: Location;
}

/** A Tregex pattern, or the URI of an open CorpusSearch file. */
export type SearchRequest = { uri?: string; pattern: string } | { query: string };

export interface Match extends Finding {
  row: Row;
}

/** What the search's page is sent. Matches come in batches, and are numbered in the order in which they came. */
export type ToSearch =
  | { type: "clear" }
  | { type: "add"; names: string[]; matches: { row: Row; file: string; line: number }[] }
  | { type: "status"; message: string };

export type FromSearch = { type: "ready" | "search" | "export" } | { type: "open"; match: number };

export interface PanelRequest extends DocumentPosition, PanelOptions {}

export interface PanelNode extends Omit<DrawnNode, "span"> {
  /** Where it is in the file, if it is the annotator's. */
  range?: Range;
}

export interface PanelPane extends Omit<DrawnPane, "nodes"> {
  nodes: PanelNode[];
}

export interface PanelState {
  version: number;
  sentence?: Omit<PanelSentence, "span" | "previous" | "next"> & { range: Range; previous?: Position; next?: Position };
  /** Absent for a line of plain text. */
  source?: TreeSource;
  /** The annotation or its derivation, then the model's parse if that is shown. */
  panes: PanelPane[];
  /** The id of the node at the cursor. */
  selected?: number;
  /** The probability of each of the model's best parses. */
  alternatives: number[];
  cycles: Record<string, string[]>;
  notice?: string;
  /** Set if the last pane is the suggestion for a sentence that is not finished. */
  suggests?: boolean;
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
  | { type: "labels"; choices: LabelChoice[] }
  | { type: "likelyLabels"; labels: LikelyLabel[] }
  | { type: "preferences"; preferences: PanelPreferences }
  | { type: "notice"; text: string }
  /** A key that was meant for the page, and reached the editor while that had the focus for an undo. */
  | { type: "key"; key: string }
  /** The page is to take the focus, which it had lent. */
  | { type: "focus" }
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
  | { type: "ready" | "labels" | "likelyLabels" }
  | { type: "prefer"; change: Partial<PanelPreferences> }
  | { type: "select"; range: Range }
  | { type: "goTo"; position: Position }
  | ({ type: "edit"; edit: StructureEdit; selections: Range[] } & ActedOn)
  | ({ type: "dialogue"; name: CommandName; selections: Range[] } & ActedOn)
  | ({ type: "take" } & ActedOn)
  | { type: "show"; change: Partial<Pick<PanelRequest, "view" | "guidance" | "choice" | "folded">> }
  | {
      type: "command";
      name:
        | "undo"
        | "redo"
        | "save"
        | "accept"
        | "completeTree"
        | "keep"
        | "nextSentence"
        | "search"
        | "exportSvg"
        | "exportForest";
    };

/** What the review's page is sent. A row is named by its index in `findings`, and a section by its own. */
export type ToReview =
  | {
      type: "list";
      message?: string;
      findings: (Finding & { place: string })[];
      sections: ReviewSection[];
      isGrouped?: boolean;
    }
  | { type: "select"; row: number };

/** A group of rows under its title, or without a title some rows that belong to no group. */
export interface ReviewSection {
  title?: string;
  rows: number[];
}

export type FromReview =
  | { type: "ready" | "toggleGroups" | "reviewCorpus" | "compareAnnotations" }
  | { type: "open" | "fix" | "keep"; row: number }
  | { type: "fixGroup" | "keepGroup"; section: number };

/** A row of the side view's table. Its flags are counted later, and not at all where no model fits. */
export interface FileOverview extends Omit<FileCounts, "document" | "firstUnfinished"> {
  uri: string;
  firstUnfinished?: Range;
  flags?: FileFlags | null;
}

export interface FileFlags {
  count: number;
  first?: Range;
}

export type FromSide = { type: "ready" } | { type: "command"; name: string } | ({ type: "open" } & Location);

/** What the side view's page is sent. */
export interface SideState {
  status: ModelStatus;
  corpus?: CorpusStatus;
  files?: FileOverview[];
  progress?: string;
  curve: number[];
}

/** Each request's parameters and result. A `uri` that is only there to tell the project may be left out. */
export interface Requests {
  "pltig/status": [{ uri?: string }, ModelStatus];
  /** `scope` is a file or folder to train on in place of the whole project. */
  "pltig/train": [{ uri?: string; scope?: string }, TrainingReport];
  "pltig/evaluate": [{ uri?: string }, { report: string }];
  "pltig/edit": [{ uri: string; version: number; selections: Range[]; edit: StructureEdit }, EditResult];
  /** Answered with a question until `answers` has all that the command needs. It is then sent again with one more. */
  "pltig/command": [
    { uri: string; version: number; selections: Range[]; name: CommandName; answers: string[] },
    { question: Question } | EditResult | FileEditResult,
  ];
  "pltig/labels": [DocumentPosition, LabelOffer];
  /** Takes the model's reading of the nearest flag, or its parse of an unfinished sentence. */
  "pltig/accept": [DocumentPosition, EditResult];
  /** Adds what a tree lacks of empty elements, indices and lemmas. */
  "pltig/complete": [DocumentPosition, EditResult];
  "pltig/keep": [DocumentPosition, { refused?: string }];
  "pltig/review": [{ uri?: string }, Finding[]];
  "pltig/locate": [DocumentPosition & { key: string; group?: string }, Location | null];
  /** Keeping flags is an edit of the list of kept flags, which takes effect when that is saved. */
  "pltig/answerGroup": [
    { answer: "fix" | "keep"; flags: FlagName[]; label: string },
    { edit: WorkspaceEdit; summary: string },
  ];
  /** Those of the flags that have been neither fixed nor kept. */
  "pltig/standing": [{ flags: FlagName[] }, FlagName[]];
  /** The matches come meanwhile, in `pltig/found` notifications with the same id. */
  "pltig/search": [SearchRequest & { id: number }, { count: number }];
  /** Every match as CSV, or their frequencies by what `pltig search --by` takes. */
  "pltig/exportMatches": [SearchRequest & { by?: string }, { text: string }];
  /** The changes that an open script would make to the workspace. */
  "pltig/rewrite": [{ uri: string }, { edit: WorkspaceEdit } & Omit<WorkspaceRewrite, "changes">];
  /** Edits the named node of every match, or without a name the first. */
  "pltig/change": [
    { uri?: string; pattern: string; node?: string; edit: Edit },
    { edit: WorkspaceEdit; trees: number; summary: string },
  ];
  "pltig/pattern": [{ pattern: string }, { names: string[]; problem?: string }];
  "pltig/agreement": [{ uris: [string, string] }, { summary: string; findings: Finding[] }];
  "pltig/panel": [PanelRequest, PanelState | null];
  "pltig/likelyLabels": [DocumentPosition, LikelyLabel[] | null];
  "pltig/take": [PanelRequest & { version: number }, EditResult];
  "pltig/export": [DocumentPosition & { format: "svg" | "forest" }, { text: string }];
  "pltig/startAnnotating": [{ uri?: string; text: string }, { text: string; sentences: number }];
  "pltig/import": [{ uri: string }, ImportedFile];
  "pltig/next": [{ uri?: string }, Location | null];
  "pltig/overview": [{ uri?: string }, FileOverview[]];
  /** The warnings of one file, open or not, once all its trees have been checked. */
  "pltig/fileFlags": [{ uri: string }, FileFlags | null];
  "pltig/corpusStatus": [{ uri?: string }, CorpusStatus];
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
  "pltig/statusChanged": Record<string, never>;
  "pltig/progress": TaskProgress;
  "pltig/found": { id: number; findings: Match[]; names: string[] };
}
