// The menu of a node: the labels that the model finds likeliest for it, beside the edits that apply to it.
import { createRef, type JSX } from "preact";
import type { LikelyLabel, PanelNode } from "../../../server/src/lsp/messages";
import { type Controls, runAction } from "./actions";
import { send } from "./channel";
import { keyFor } from "./keymaps";
import { formatProbability, headOf } from "./nodes";
import type { PageState } from "./pageState";

interface MenuEdit {
  title: string;
  /** That of its action. */
  key: string;
  applies?(node: PanelNode, state: PageState): boolean;
}

const isPhrase = ({ role }: PanelNode): boolean => role === "phrase";
const isWord = (node: PanelNode): boolean => !isPhrase(node);
const isMarking = (_node: PanelNode, { marked }: PageState): boolean => marked !== undefined;
const isNotMarking = (node: PanelNode, state: PageState): boolean => !isMarking(node, state);

const EDITS: MenuEdit[] = [
  { title: "Coindex with the marked node", key: "c", applies: isMarking },
  { title: "Put its trace here…", key: "t", applies: isMarking },
  { title: "Wrap in…", key: "X" },
  { title: "Remove", key: "d" },
  { title: "Another label…", key: "l" },
  { title: "Function tag…", key: "f", applies: isPhrase },
  { title: "Set the case…", key: "A" },
  { title: "Set the lemma…", key: "h", applies: isWord },
  { title: "Split the word…", key: "v", applies: isWord },
  { title: "Rejoin the word…", key: "u", applies: isWord },
  { title: "Empty element before…", key: "b" },
  { title: "Empty element after…", key: "a" },
  { title: "Mark for an index or a trace", key: "c", applies: isNotMarking },
  { title: "Add a comment…", key: "O" },
  { title: "Undo", key: "z" },
];

/** The pixels between the menu and the edge of the page. */
const MARGIN = 4;

export class ContextMenu {
  private readonly element = createRef<HTMLDivElement>();
  /** Absent while it is closed. */
  private edits?: JSX.Element[];
  private labels: JSX.Element[] = [];

  /** `onClose` has to put the focus elsewhere. */
  constructor(
    private readonly state: PageState,
    private readonly redraw: () => void,
    private readonly onClose: () => void,
  ) {}

  draw(): JSX.Element {
    const leave = ({ relatedTarget }: FocusEvent): void => {
      if (!this.element.current?.contains(relatedTarget as Node | null)) this.show(undefined);
    };
    const events = { onKeyDown: (event: KeyboardEvent) => this.handleKey(event), onFocusOut: leave };
    return (
      <div
        id="menu"
        role="menu"
        aria-label="Labels and edits"
        tabIndex={-1}
        hidden={!this.edits}
        ref={this.element}
        {...events}
      >
        <div role="group" aria-label="Likely labels" hidden={this.state.selection.length > 1}>
          {this.labels}
        </div>
        <div role="group" aria-label="Edits">
          {this.edits}
        </div>
      </div>
    );
  }

  /** Opens at the cursor. The labels follow when the model has ranked them. */
  open(controls: Controls): void {
    const { state } = this;
    const node = state.cursorNode;
    const element = this.element.current;
    if (!node || !element || !state.isEditable()) return;
    const edits = EDITS.filter((edit) => edit.applies?.(node, state) ?? true);
    this.labels = [];
    this.show(
      edits.map(({ title, key }) => this.item(title, keyFor(state, key), () => runAction(state, key, controls))),
    );
    const { left, bottom } = headOf(state.pane, state.cursor)?.getBoundingClientRect() ?? new DOMRect();
    element.style.left = `${Math.max(0, Math.min(left, innerWidth - element.offsetWidth - MARGIN))}px`;
    element.style.top = `${Math.max(0, Math.min(bottom + MARGIN, innerHeight - element.offsetHeight - MARGIN))}px`;
    element.focus();
    if (state.selection.length === 1) send({ type: "likelyLabels" });
  }

  receiveLabels(labels: LikelyLabel[]): void {
    this.labels = labels.map(({ label, probability }) =>
      this.item(label, probability === undefined ? "" : formatProbability(probability), () =>
        this.state.edit("setLabel", [label]),
      ),
    );
    this.redraw();
    if (document.activeElement === this.element.current && labels.length > 0) this.items[0].focus();
  }

  private get items(): HTMLButtonElement[] {
    return [...(this.element.current?.querySelectorAll("button") ?? [])];
  }

  private show(edits: JSX.Element[] | undefined): void {
    if (edits === this.edits) return;
    this.edits = edits;
    this.redraw();
  }

  private item(title: string, detail: string, run: () => unknown): JSX.Element {
    const choose = (): void => {
      this.close();
      run();
    };
    return (
      <button role="menuitem" tabIndex={-1} onClick={choose}>
        {title} <small>{detail}</small>
      </button>
    );
  }

  private close(): void {
    this.onClose();
    this.show(undefined);
  }

  private handleKey(event: KeyboardEvent): void {
    event.stopPropagation();
    const { items } = this;
    const index = items.indexOf(document.activeElement as HTMLButtonElement);
    if (event.key === "Escape" || event.key === "Tab") this.close();
    else if (event.key === "ArrowDown") items[(index + 1) % items.length].focus();
    else if (event.key === "ArrowUp") items.at(Math.max(0, index) - 1)?.focus();
    else if (event.key === "ArrowLeft") items[0].focus();
    else if (event.key === "ArrowRight") items[this.labels.length].focus();
    else return;
    event.preventDefault();
  }
}
