import type { FromPanel, PanelNode, PanelState, Range, StructureEdit, ToPanel } from "../../server/src/lsp/messages";
import { host } from "./dom";

type Shown = Extract<ToPanel, { type: "state" }>["request"];

export function send(message: FromPanel): void {
  host.postMessage(message);
}

/** What the page knows: the state that it was sent, and which of its nodes are selected. Nodes go by their index in a pane. */
export class Board {
  state: PanelState = { version: 0, panes: [], alternatives: [], cycles: {} };
  shown: Shown = {
    uri: "",
    position: { line: 0, character: 0 },
    withModel: false,
    view: "tree",
    guidance: { pinned: [], forbidden: [] },
    choice: 0,
    folded: [],
  };
  pane = 0;
  at = 0;
  /** The other end of a run of sisters. */
  from?: number;
  /** A node set aside to be moved or coindexed. */
  marked?: Range;
  onChange: (notice?: string) => void = () => undefined;

  get nodes(): PanelNode[] {
    return this.state.panes[this.pane]?.nodes ?? [];
  }

  get node(): PanelNode | undefined {
    return this.nodes[this.at];
  }

  receive(state: PanelState, shown: Shown): void {
    const same =
      shown.uri === this.shown.uri &&
      state.version === this.state.version &&
      state.sentence?.number === this.state.sentence?.number &&
      shown.view === this.shown.view;
    const inModel = this.pane === 1 && same && state.panes.length > 1 ? this.node : undefined;
    const kept =
      same &&
      this.pane === 0 &&
      [this.at, this.from].some((index) => index !== undefined && this.nodes[index]?.id === state.selected) &&
      this.nodes.length === state.panes[0]?.nodes.length;
    [this.state, this.shown, this.pane] = [state, shown, inModel ? 1 : 0];
    if (!same) this.marked = undefined;
    if (kept) return;
    const isIt = ({ id, words, label }: PanelNode): boolean =>
      inModel
        ? words?.start === inModel.words?.start && words?.end === inModel.words?.end && label === inModel.label
        : id === state.selected;
    [this.at, this.from] = [Math.max(0, this.nodes.findIndex(isIt)), undefined];
  }

  sistersOf(index: number): number[] {
    return [...this.nodes.keys()].filter((other) => this.nodes[other].parent === this.nodes[index].parent);
  }

  /** The selected sisters. */
  get selection(): number[] {
    const [first, last] = [Math.min(this.at, this.from ?? this.at), Math.max(this.at, this.from ?? this.at)];
    return this.node ? this.sistersOf(this.at).filter((index) => index >= first && index <= last) : [];
  }

  get range(): Range | undefined {
    const [first, last] = [this.selection[0], this.selection.at(-1) ?? 0].map((index) => this.nodes[index]?.range);
    return first && last && { start: first.start, end: last.end };
  }

  /** A word and its tag are one node of the file, and the tag stands for both. */
  select(pane: number, index: number, mode: "alone" | "extend" = "alone"): void {
    const anchor = mode === "extend" && pane === this.pane ? (this.from ?? this.at) : undefined;
    this.pane = pane;
    const { parent, id, role } = this.nodes[index];
    this.at = parent >= 0 && this.nodes[parent].id === id && (role === "word" || role === "empty") ? parent : index;
    this.from = anchor !== undefined && this.nodes[anchor].parent === this.node?.parent ? anchor : undefined;
    if (this.range) send({ type: "select", range: this.range });
    this.onChange();
  }

  /** Edits the selection; `first` goes before it, as what is moved or coindexed. */
  edit(edit: StructureEdit, first?: Range): void {
    const { range } = this;
    if (range && this.shown.view !== "derivation")
      send({
        type: "edit",
        version: this.state.version,
        drawn: this.shown,
        edit,
        selections: first ? [first, range] : [range],
      });
    else this.onChange("Select a node of your own tree to edit it.");
  }

  show(change: Partial<Shown>): void {
    send({ type: "show", change });
  }
}
