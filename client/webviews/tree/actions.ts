// What each key does in the tree panel. The table of keys that the panel shows is made from this list.
import type { CommandName, PanelView, Range } from "../../../server/src/lsp/messages";
import { send } from "./channel";
import { guideParser, stepThroughParses, switchReading } from "./modelParses";
import { goToNextFlag, goToOtherPane, goToRoot, goToTree, moveCursor, toggleFold } from "./navigation";
import { daughtersOf, UNSURE_KEYS } from "./nodes";
import { answerShown, flagAtCursor } from "./offers";
import type { PageState } from "./pageState";
import type { Prompt } from "./prompt";

/** The parts of the page that an action may work. */
export interface Controls {
  prompt: Prompt;
  zoom(factor: number | "fit"): void;
  toggleHelp(): void;
  openMenu(): void;
  forgetKeys(): void;
  /** Runs it in its turn among the keys that wait for an answer. */
  inTurn(action: () => void): void;
}

export interface Action {
  /** As `KeyboardEvent.key`, after "Alt+" or, for an arrow, "Shift+". */
  keys: string[];
  help: string;
  run(state: PageState, key: string, controls: Controls): void;
}

const VIEW_BY_KEY: Record<string, PanelView> = { 1: "tree", 2: "derivation", 3: "parse" };
const ZOOM_STEP = 1.2;
const ZOOM_BY_KEY: Record<string, number | "fit"> = { "+": ZOOM_STEP, "-": 1 / ZOOM_STEP, 0: "fit" };

export const ACTIONS: Action[] = [
  { keys: ["ArrowLeft", "ArrowRight", "ArrowUp", "ArrowDown"], help: "Move about the tree", run: moveCursor },
  {
    keys: ["Shift+ArrowLeft", "Shift+ArrowRight", "Shift+ArrowUp", "Shift+ArrowDown"],
    help: "Select sisters",
    run: moveCursor,
  },
  { keys: ["Home"], help: "Go to the root", run: goToRoot },
  {
    keys: ["e", "ContextMenu"],
    help: "The likely labels and the edits (or right-click)",
    run: (_state, _key, controls) => controls.openMenu(),
  },
  { keys: ["x"], help: "Wrap in a new bracket", run: (state) => state.edit("wrap", ["?"]) },
  { keys: ["X"], help: "Wrap in a bracket with a label", run: asking("wrap") },
  { keys: ["d"], help: "Remove the bracket or empty element", run: remove },
  { keys: ["l"], help: "Label", run: asking("relabel") },
  { keys: ["f"], help: "Add or remove a function tag", run: asking("toggleFunctionTag") },
  {
    keys: ["b", "a"],
    help: "Insert an empty element before, after",
    run: (state, key, controls) => ask(state, controls, key === "a" ? "insertEmptyAfter" : "insertEmptyBefore"),
  },
  {
    keys: ["c"],
    help: "Coindex: press on one node, then on the other",
    run: (state) =>
      markOrEdit(state, "Now select the other node, and press c.", (marked) => state.edit("coindex", [], marked)),
  },
  {
    keys: ["m"],
    help: "Move: press on a node, then on its new parent (or drag it)",
    run: (state) =>
      markOrEdit(state, "Now select its new parent, and press m.", (marked) => state.edit("reattach", [], marked)),
  },
  {
    keys: ["t"],
    help: "Add a trace: press on its antecedent, then on a node at its place",
    run: (state, _key, controls) =>
      markOrEdit(state, "Now select a node at the trace's place, and press t.", (marked) =>
        ask(state, controls, "addTrace", marked),
      ),
  },
  {
    keys: ["v", "u"],
    help: "Split the word, rejoin it",
    run: (state, key, controls) => (key === "v" ? ask(state, controls, "splitWord") : state.edit("rejoinWord")),
  },
  { keys: ["h"], help: "Set the lemma", run: asking("setLemma") },
  { keys: ["A"], help: "Set the phrase's case", run: asking("setCase") },
  { keys: ["O"], help: "Add a comment", run: asking("addComment") },
  { keys: ["i"], help: "Renumber the indices", run: asking("renumberIndices") },
  { keys: ["w"], help: "Complete this tree", run: () => send({ type: "command", name: "completeTree" }) },
  {
    keys: ["Alt+ArrowUp", "Alt+ArrowDown"],
    help: "Attach higher, lower",
    run: (state, key) => state.edit(key.endsWith("Up") ? "attachHigher" : "attachLower"),
  },
  { keys: ["z", "Ctrl+Z"], help: "Undo", run: () => send({ type: "command", name: "undo" }) },
  { keys: ["Z", "Ctrl+Y"], help: "Redo", run: () => send({ type: "command", name: "redo" }) },
  { keys: ["Ctrl+S"], help: "Save the file", run: () => send({ type: "command", name: "save" }) },
  { keys: ["Enter"], help: "Take the suggestion, parse or fix that the bar shows", run: answering("accept") },
  { keys: UNSURE_KEYS, help: "The other reading at a marked place of the suggestion", run: switchReading },
  { keys: ["g", "F8"], help: "Go to the next flag", run: (state) => goToNextFlag(state, flagAtCursor(state)) },
  { keys: ["k"], help: "Keep mine, at the flag that the bar shows", run: answering("keep") },
  {
    keys: ["1", "2", "3"],
    help: "Show the tree, the derivation, the model's parse beside it",
    run: (state, key) => state.show({ view: VIEW_BY_KEY[key] }),
  },
  {
    keys: ["L"],
    help: "Switch between the drawing and the outline",
    run: (state) => state.prefer({ "panel.layout": state.layout === "outline" ? "drawing" : "outline" }),
  },
  {
    keys: ["`"],
    help: "Show or hide the lemmas",
    run: (state) => state.prefer({ "panel.lemmas": !state.preferences["panel.lemmas"] }),
  },
  { keys: ["/"], help: "Search", run: () => send({ type: "command", name: "search" }) },
  { keys: ["o"], help: "Go to the other tree", run: goToOtherPane },
  {
    keys: ["[", "]"],
    help: "The model's previous, next parse",
    run: (state, key) => stepThroughParses(state, key === "]" ? 1 : -1),
  },
  { keys: ["p", "!", "r"], help: "Pin the phrase, forbid it, parse only it again", run: guideParser },
  { keys: ["Escape"], help: "Drop the pins and the mark", run: dropGuidanceAndMark },
  {
    keys: ["PageUp", "PageDown"],
    help: "The previous, next tree",
    run: (state, key) => goToTree(state, key === "PageUp" ? "previous" : "next"),
  },
  {
    keys: ["n"],
    help: "The sentence that would teach most",
    run: () => send({ type: "command", name: "nextSentence" }),
  },
  { keys: ["."], help: "Fold or unfold (or double-click)", run: toggleFold },
  {
    keys: ["+", "-", "0"],
    help: "Zoom in, out, to fit",
    run: (_state, key, controls) => controls.zoom(ZOOM_BY_KEY[key]),
  },
  { keys: ["?"], help: "Show these keys", run: (_state, _key, controls) => controls.toggleHelp() },
];

/** Says whether the key stands for anything. Buttons and the mouse go by the list above, whatever else it is bound to. */
export function runAction(state: PageState, key: string, controls: Controls, actions = ACTIONS): boolean {
  const action = actions.find(({ keys }) => keys.includes(key));
  action?.run(state, key, controls);
  return action !== undefined;
}

/** A phrase that holds only an empty element goes with that. Without its brackets, the element would mean nothing. */
function remove(state: PageState): void {
  const { nodes, cursor, selection } = state;
  const daughters = daughtersOf(nodes);
  let lowest = cursor;
  while (daughters[lowest]?.length === 1) [lowest] = daughters[lowest];
  const holdsOnlyEmpty =
    selection.length === 1 && nodes[lowest].role === "empty" && nodes[nodes[lowest].parent]?.parent === cursor;
  if (holdsOnlyEmpty) state.select(state.pane, lowest);
  state.edit("unwrap");
}

/** For a command that starts with a question. Its field opens even if it is refused, to take the answer that is typed. */
export function ask(state: PageState, { prompt }: Controls, name: CommandName, source?: Range): void {
  const { refusalToEdit } = state;
  state.edit(name, [], source);
  prompt.open();
  if (refusalToEdit) prompt.refuse(refusalToEdit);
}

function asking(name: CommandName): Action["run"] {
  return (state, _key, controls) => ask(state, controls, name);
}

/** Keys that were typed ahead of an answer that did nothing would act on a tree that the user did not expect. */
function answering(answer: "accept" | "keep"): Action["run"] {
  return (state, _key, controls) => {
    if (!answerShown(state, answer)) controls.forgetKeys();
  };
}

/** For an edit of two nodes: the first press marks the selection, and the second makes the edit. */
function markOrEdit(state: PageState, instruction: string, edit: (marked: Range) => unknown): void {
  const { marked } = state;
  if (marked) {
    state.marked = undefined;
    edit(marked);
  } else {
    state.marked = state.selectedRange;
    state.onChange(instruction);
  }
}

function dropGuidanceAndMark(state: PageState): void {
  state.marked = undefined;
  state.show({ guidance: { pinned: [], forbidden: [] }, choice: 0 });
}
