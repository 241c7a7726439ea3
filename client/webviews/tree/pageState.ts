// What the tree page knows: the content that it was last sent, and which of its nodes are selected.
// A pane is one drawn tree. A node goes by its index among the nodes of its pane.
import type {
  ActedOn,
  Command,
  CommandName,
  PanelNode,
  PanelPreferences,
  PanelRequest,
  PanelState,
  Range,
} from "../../../server/src/lsp/messages";
import { isAwaiting, send } from "./channel";
import { forecastOf } from "./forecast";

export const ANNOTATION_PANE = 0;
export const MODEL_PANE = 1;

/** The words of a phrase, by their numbers in the sentence. */
export type WordSpan = NonNullable<PanelNode["words"]>;

export function isSameWordSpan(a?: WordSpan, b?: WordSpan): boolean {
  return a?.start === b?.start && a?.end === b?.end;
}

/** A word and its tag are one node of the file, and the tag stands for both. So does a folded phrase for its words. */
export function isLowerHalf(nodes: PanelNode[], index: number): boolean {
  const { role, id, parent } = nodes[index];
  return (role === "word" || role === "empty") && parent >= 0 && nodes[parent].id === id;
}

export type Layout = "drawing" | "outline";

export class PageState {
  content: PanelState = { version: 0, panes: [], alternatives: [], flags: [], cycles: {} };
  /** What the server was asked when it answered with the content. */
  request: PanelRequest = {
    uri: "",
    position: { line: 0, character: 0 },
    withModel: false,
    view: "tree",
    guidance: { pinned: [], forbidden: [] },
    choice: 0,
    folded: [],
  };
  preferences: PanelPreferences = {
    "panel.layout": "auto",
    "panel.keys": "pltig",
    "panel.lemmas": true,
    derivationAddresses: false,
  };
  /** The one that is on the page. */
  layout: Layout = "drawing";
  /** The pane that has the cursor. */
  pane = ANNOTATION_PANE;
  /** The node that the keys act on. */
  cursor = 0;
  /** If a run of sisters is selected, the end of it at which the cursor is not. */
  anchor?: number;
  /** A node set aside to be moved or coindexed. */
  marked?: Range;
  /** The index of the flag that the user has gone to. It counts while the cursor is on its node. */
  chosenFlag?: number;
  /** The command last sent, which may be answered with a question. */
  private lastEdit?: Command & ActedOn & { selections: Range[] };
  /** How many nodes have been clicked since the last edit. With Annotald's keys, a second click adds to the first. */
  clickCount = 0;
  /** Set while the user selects on the page. The editor's cursor then lags behind, and must not pull the selection back. */
  isLeading = false;
  /** Called when the selection has changed, or there is something to tell the user. */
  onChange: (notice?: string) => void = () => undefined;
  /** Called with the content that an edit is expected to give, as soon as the edit is asked for. */
  onForecast: (content: PanelState) => void = () => undefined;

  get actedOn(): ActedOn {
    const { version, sentence, source } = this.content;
    return { version, drawn: this.request, tree: sentence && source && { range: sentence.range, text: source.text } };
  }

  get nodes(): PanelNode[] {
    return this.content.panes[this.pane]?.nodes ?? [];
  }

  get cursorNode(): PanelNode | undefined {
    return this.nodes[this.cursor];
  }

  /** The sisters from the anchor to the cursor. */
  get selection(): number[] {
    if (!this.cursorNode) return [];
    const anchor = this.anchor ?? this.cursor;
    const first = Math.min(this.cursor, anchor);
    const last = Math.max(this.cursor, anchor);
    return this.sistersOf(this.cursor).filter((index) => index >= first && index <= last);
  }

  /** Where the selection is in the file. The nodes of the model's parse are not there. */
  get selectedRange(): Range | undefined {
    const selected = this.selection.map((index) => this.nodes[index]);
    const first = selected.at(0)?.range;
    const last = selected.at(-1)?.range;
    return first && last && { start: first.start, end: last.end };
  }

  /** The node itself is among them. */
  sistersOf(node: number): number[] {
    const { nodes } = this;
    return [...nodes.keys()].filter((index) => nodes[index].parent === nodes[node].parent);
  }

  /** Returns a function that finds the node again in later content, by its sentence, its text and its words. */
  finderOf(pane: number, index: number): () => number | undefined {
    const { sentence, panes } = this.content;
    const { text, words } = panes[pane].nodes[index];
    const likeIt = ({ panes }: PanelState): number[] =>
      (panes[pane]?.nodes ?? []).flatMap((node, at) =>
        node.text === text && isSameWordSpan(node.words, words) ? at : [],
      );
    const before = likeIt(this.content);
    return () => {
      const now = likeIt(this.content);
      const isSame = now.length === before.length && this.content.sentence?.number === sentence?.number;
      return isSame ? now[before.indexOf(index)] : undefined;
    };
  }

  /** Takes new content. The selection stays as far as it can, and otherwise goes to the node at the editor's cursor. */
  receive(content: PanelState, request: PanelRequest): void {
    const isSameTree =
      request.uri === this.request.uri &&
      request.view === this.request.view &&
      content.version === this.content.version &&
      content.sentence?.number === this.content.sentence?.number;
    const staysInModel = isSameTree && this.pane === MODEL_PANE && content.panes.length > 1;
    const modelNode = staysInModel ? this.cursorNode : undefined;
    const keepsSelection = isSameTree && this.pane === ANNOTATION_PANE && this.selectionAgreesWith(content);

    this.content = content;
    this.request = request;
    this.pane = modelNode ? MODEL_PANE : ANNOTATION_PANE;
    if (!isSameTree) {
      this.marked = undefined;
      this.chosenFlag = undefined;
      this.clickCount = 0;
      this.isLeading = false;
    }
    if (keepsSelection) return;
    // The model's parse may be another one now, so its node is found again by words and label.
    const index = modelNode
      ? this.nodes.findIndex(({ words, label }) => isSameWordSpan(words, modelNode.words) && label === modelNode.label)
      : this.nodes.findIndex(({ id }) => id === content.selected);
    this.cursor = Math.max(0, index);
    this.anchor = undefined;
  }

  /** "extend" selects the run up to the node, if that is a sister of what is selected. */
  select(pane: number, index: number, mode: "alone" | "extend" = "alone"): void {
    const isExtending = mode === "extend" && pane === this.pane;
    const anchor = this.anchor ?? this.cursor;
    this.pane = pane;
    const { nodes } = this;
    this.cursor = isLowerHalf(nodes, index) ? nodes[index].parent : index;
    this.anchor = isExtending && nodes[anchor].parent === nodes[this.cursor].parent ? anchor : undefined;
    const range = this.selectedRange;
    this.isLeading = true;
    if (range) send({ type: "select", range });
    this.onChange();
  }

  /** Sends a command for the selection, if that can be edited. `source` is what is moved to it or coindexed with it. */
  edit(name: CommandName, answers: string[] = [], source?: Range): void {
    const range = this.selectedRange;
    if (!this.isEditable() || !range) return;
    this.sendEdit({ ...this.actedOn, name, answers, selections: source ? [source, range] : [range] });
  }

  /** Sends the last command again, with the answer to its question. */
  answer(answer: string): void {
    if (this.lastEdit) this.sendEdit({ ...this.lastEdit, answers: [...this.lastEdit.answers, answer] });
  }

  /** Asks for the sentence to be drawn with other options. Until it is, what was on offer under the old ones is not. */
  show(change: Partial<PanelRequest>): void {
    const { guidance = this.request.guidance, choice = this.request.choice } = change;
    send({ type: "show", change });
    if (JSON.stringify([guidance, choice]) === JSON.stringify([this.request.guidance, this.request.choice])) return;
    this.request = { ...this.request, guidance, choice };
    this.withdrawOffers();
  }

  withdrawOffers(): void {
    this.content = { ...this.content, flags: [], proposal: undefined };
    this.onChange();
  }

  /** Changes the editor's settings, which are the user's from then on. */
  prefer(change: Partial<PanelPreferences>): void {
    send({ type: "prefer", change });
  }

  /** Why the selection cannot be edited, if it cannot. */
  get refusalToEdit(): string | undefined {
    const isDerivation = this.request.view === "derivation";
    if (this.selectedRange && !isDerivation) return undefined;
    const isInSuggestion = this.content.suggests && !isDerivation;
    return isInSuggestion ? "Accept the suggestion to edit it." : "Select a node of your own tree to edit it.";
  }

  /** Tells the user if the selection is not. */
  isEditable(): boolean {
    const { refusalToEdit } = this;
    if (refusalToEdit) this.onChange(refusalToEdit);
    return refusalToEdit === undefined;
  }

  private sendEdit(edit: Command & ActedOn & { selections: Range[] }): void {
    this.lastEdit = edit;
    const canForecast = !isAwaiting() && edit.version === this.content.version;
    const forecast = canForecast ? forecastOf(this.content, edit, edit.selections, this.request.folded) : undefined;
    send({ type: "edit", ...edit }, forecast ? "forecast" : "awaited");
    if (forecast) this.onForecast(forecast);
  }

  /** Whether the annotation has as many nodes as before, and the editor's cursor is at one end of the selection. */
  private selectionAgreesWith({ panes, selected }: PanelState): boolean {
    const ends = this.anchor === undefined ? [this.cursor] : [this.cursor, this.anchor];
    const isCursorAtAnEnd = selected === undefined || ends.some((index) => this.nodes[index]?.id === selected);
    return (isCursorAtAnEnd || this.isLeading) && this.nodes.length === panes[ANNOTATION_PANE]?.nodes.length;
  }
}
