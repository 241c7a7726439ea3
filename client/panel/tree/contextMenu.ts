// The menu of a node: the labels that the model finds likeliest for it, beside the edits that apply to it.
import type { LikelyLabel, PanelNode } from "../../../server/src/lsp/messages";
import { button, html } from "../dom";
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
  readonly element = html("div", { id: "menu", role: "menu", "aria-label": "Labels and edits", hidden: "" });
  private readonly labels = html("div", { role: "group", "aria-label": "Likely labels" });

  /** `onClose` has to put the focus elsewhere. */
  constructor(
    private readonly state: PageState,
    private readonly onClose: () => void,
  ) {
    this.element.addEventListener("keydown", (event) => this.handleKey(event));
    this.element.addEventListener("focusout", ({ relatedTarget }) => {
      if (!(relatedTarget instanceof Node && this.element.contains(relatedTarget))) this.element.hidden = true;
    });
  }

  /** Opens at the cursor. The labels follow when the model has ranked them. */
  open(controls: Controls): void {
    const { state, element } = this;
    const node = state.cursorNode;
    if (!node || !state.isEditable()) return;
    const edits = EDITS.filter((edit) => edit.applies?.(node, state) ?? true).map(({ title, key }) =>
      this.item(title, keyFor(state, key), () => runAction(state, key, controls)),
    );
    this.labels.replaceChildren();
    this.labels.hidden = state.selection.length > 1;
    element.replaceChildren(this.labels, html("div", { role: "group", "aria-label": "Edits" }, ...edits));
    element.hidden = false;
    const { left, bottom } = headOf(state.pane, state.cursor)?.getBoundingClientRect() ?? new DOMRect();
    element.style.left = `${Math.max(0, Math.min(left, innerWidth - element.offsetWidth - MARGIN))}px`;
    element.style.top = `${Math.max(0, Math.min(bottom + MARGIN, innerHeight - element.offsetHeight - MARGIN))}px`;
    element.tabIndex = -1;
    element.focus();
    if (!this.labels.hidden) send({ type: "likelyLabels" });
  }

  receiveLabels(labels: LikelyLabel[]): void {
    const items = labels.map(({ label, probability }) =>
      this.item(label, probability === undefined ? "" : formatProbability(probability), () =>
        this.state.edit("setLabel", [label]),
      ),
    );
    this.labels.replaceChildren(...items);
    if (document.activeElement === this.element) items.at(0)?.focus();
  }

  private item(title: string, detail: string, run: () => unknown): HTMLElement {
    const choose = (): void => {
      this.close();
      run();
    };
    const item = button(title, "", choose, { role: "menuitem", tabindex: -1 });
    item.append(" ", html("small", {}, detail));
    return item;
  }

  private close(): void {
    this.onClose();
    this.element.hidden = true;
  }

  private handleKey(event: KeyboardEvent): void {
    event.stopPropagation();
    const items = [...this.element.querySelectorAll("button")];
    const index = items.indexOf(document.activeElement as HTMLButtonElement);
    if (event.key === "Escape" || event.key === "Tab") this.close();
    else if (event.key === "ArrowDown") items[(index + 1) % items.length].focus();
    else if (event.key === "ArrowUp") items.at(Math.max(0, index) - 1)?.focus();
    else if (event.key === "ArrowLeft") items[0].focus();
    else if (event.key === "ArrowRight") items[this.labels.childElementCount].focus();
    else return;
    event.preventDefault();
  }
}
