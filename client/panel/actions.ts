import type { LabelChoice, StructureEdit } from "../../server/src/lsp/messages";
import { type Board, send } from "./board";

/** What the actions need of the page around the board. */
export interface Page {
  ask(title: string, choices: LabelChoice["list"] | string[], then: (answer: string) => void): void;
  zoom(factor: number | "fit"): void;
  toggleHelp(): void;
}

export interface Action {
  /** As `KeyboardEvent.key`, after "Alt+" or, for an arrow, "Shift+". */
  keys: string[];
  help: string;
  run(board: Board, page: Page, key: string): void;
}

const EMPTY_ELEMENTS = ["NP *T*", "NP *", "NP-SBJ *PRO*", "NP-SBJ *pro*", "NP-SBJ *con*", "WHNP 0", "C 0", "0"];

const editing = (keys: string[], help: string, editOf: (key: string) => StructureEdit): Action => ({
  keys,
  help,
  run: (board, _, key) => board.edit(editOf(key)),
});

function move(board: Board, _: Page, key: string): void {
  const { node, nodes, at } = board;
  if (!node) return;
  const onward = key.endsWith("Right") ? 1 : -1;
  const beside = (index: number): number | undefined => {
    const sisters = board.sistersOf(index).sort((a, b) => nodes[a].x - nodes[b].x);
    return (
      sisters[sisters.indexOf(index) + onward] ??
      (nodes[index].parent < 0 || key.startsWith("Shift") ? undefined : beside(nodes[index].parent))
    );
  };
  const target = key.endsWith("Up")
    ? node.parent
    : key.endsWith("Down")
      ? nodes.findIndex(({ parent }) => parent === at)
      : beside(at);
  if (target !== undefined && target >= 0)
    board.select(board.pane, target, key.startsWith("Shift") ? "extend" : "alone");
}

/** The first press sets the selection aside, and the second uses it. */
function inTwoSteps(edit: StructureEdit, prompt: string): Action["run"] {
  return (board) => {
    const { marked } = board;
    board.marked = marked ? undefined : board.range;
    if (marked) board.edit(edit, marked);
    else board.onChange(prompt);
  };
}

function guide(board: Board, _: Page, key: string): void {
  const { words, label } = board.node ?? {};
  const { guidance } = board.shown;
  if (!words || label === undefined || board.node?.role !== "phrase") return board.onChange("Select a phrase first.");
  const elsewhere = (span: typeof words): boolean => span.start !== words.start || span.end !== words.end;
  const crosses = (span: typeof words): boolean =>
    (span.start - words.start) * (span.end - words.end) > 0 && span.start < words.end && words.start < span.end;
  const pinned = guidance.pinned.filter((pin) => elsewhere(pin) && (key !== "p" || !crosses(pin)));
  const forbidden = guidance.forbidden.filter(elsewhere);
  if (key === "p" && guidance.pinned.every(elsewhere))
    pinned.push({ ...words, label: label.replace(/(?<=.)[-=;].*/, "") });
  if (key === "!") forbidden.push(words);
  board.show({
    view: "parse",
    choice: 0,
    guidance: key === "r" ? { pinned: [], forbidden: [], within: words } : { ...guidance, pinned, forbidden },
  });
}

function fold(board: Board): void {
  const words = board.node?.words;
  const others = board.shown.folded.filter(({ start, end }) => start !== words?.start || end !== words.end);
  if (words) board.show({ folded: others.length < board.shown.folded.length ? others : [...others, words] });
}

export function take({ shown, state }: Board): void {
  send(
    shown.view === "parse" && state.alternatives.length > 0
      ? { type: "take", version: state.version, drawn: shown }
      : { type: "command", name: "accept" },
  );
}

export function browse(board: Board, by: number): void {
  board.show({
    view: "parse",
    choice: Math.max(0, Math.min(board.state.alternatives.length - 1, board.shown.choice + by)),
  });
}

export function turn({ state: { sentence } }: Board, which: "previous" | "next"): void {
  const start = sentence?.[which];
  if (start) send({ type: "select", range: { start, end: start } });
}

/** Steps the selected node through a list of labels from `pltig.json`. */
export function cycle(board: Board, labels: string[]): void {
  const own = board.node?.label?.replace(/[-=]\d+$/, "") ?? "";
  board.edit({ name: "relabel", label: labels[(labels.indexOf(own) + 1) % labels.length], exactly: true });
}

export const ACTIONS: Action[] = [
  { keys: ["ArrowLeft", "ArrowRight", "ArrowUp", "ArrowDown"], help: "Move about the tree", run: move },
  { keys: ["Shift+ArrowLeft", "Shift+ArrowRight"], help: "Select sisters", run: move },
  editing(["x"], "Wrap in a new bracket", () => ({ name: "wrap", label: "?" })),
  editing(["d"], "Remove the bracket or empty element", () => ({ name: "unwrap" })),
  {
    keys: ["l"],
    help: "Label",
    run: (board, page) =>
      page.ask("Label", board.node?.role === "phrase" ? "phrases" : "tags", (label) =>
        board.edit({ name: "relabel", label }),
      ),
  },
  {
    keys: ["f"],
    help: "Add or remove a function tag",
    run: (board, page) => page.ask("Function tag", "functions", (tag) => board.edit({ name: "toggleFunction", tag })),
  },
  {
    keys: ["b", "a"],
    help: "Insert an empty element before, after",
    run: (board, page, key) =>
      page.ask("Empty element", EMPTY_ELEMENTS, (answer) => {
        const parts = answer.split(/ +/);
        board.edit({
          name: "insertEmpty",
          where: key === "a" ? "after" : "before",
          label: parts.length > 1 ? parts[0] : "",
          text: parts[parts.length - 1],
        });
      }),
  },
  {
    keys: ["c"],
    help: "Coindex: press on one node, then on the other",
    run: inTwoSteps({ name: "coindex" }, "Now select the other node, and press c."),
  },
  {
    keys: ["m"],
    help: "Move: press on a node, then on its new parent (or drag it)",
    run: inTwoSteps({ name: "reattach" }, "Now select its new parent, and press m."),
  },
  editing(["Alt+ArrowUp", "Alt+ArrowDown"], "Attach higher, lower", (key) => ({
    name: "attach",
    where: key.endsWith("Up") ? "higher" : "lower",
  })),
  {
    keys: ["z", "Z"],
    help: "Undo, redo",
    run: (_, __, key) => send({ type: "command", name: key === "z" ? "undo" : "redo" }),
  },
  { keys: ["Enter"], help: "Take the model's parse, or its reading of the nearest conflict", run: take },
  { keys: ["k"], help: "Keep mine, at the nearest conflict", run: () => send({ type: "command", name: "keep" }) },
  {
    keys: ["1", "2", "3"],
    help: "Show the tree, the derivation, the model's parse beside it",
    run: (board, _, key) => board.show({ view: (["tree", "derivation", "parse"] as const)[Number(key) - 1] }),
  },
  {
    keys: ["o"],
    help: "Go to the other tree",
    run: (board) => board.state.panes.length > 1 && board.select(1 - board.pane, 0),
  },
  {
    keys: ["[", "]"],
    help: "The model's previous, next parse",
    run: (board, _, key) => browse(board, key === "]" ? 1 : -1),
  },
  { keys: ["p", "!", "r"], help: "Pin the phrase, forbid it, parse only it again", run: guide },
  {
    keys: ["Escape"],
    help: "Drop the pins and the mark",
    run: (board) => board.show({ guidance: { pinned: [], forbidden: [] }, choice: ((board.marked = undefined), 0) }),
  },
  {
    keys: ["PageUp", "PageDown"],
    help: "The previous, next tree",
    run: (board, _, key) => turn(board, key === "PageUp" ? "previous" : "next"),
  },
  {
    keys: ["n"],
    help: "The sentence that would teach most",
    run: () => send({ type: "command", name: "nextSentence" }),
  },
  { keys: ["."], help: "Fold or unfold (or double-click)", run: fold },
  {
    keys: ["+", "-", "0"],
    help: "Zoom in, out, to fit",
    run: (_, page, key) => page.zoom(key === "0" ? "fit" : key === "+" ? 1.2 : 1 / 1.2),
  },
  { keys: ["?"], help: "Show these keys", run: (_, page) => page.toggleHelp() },
];
