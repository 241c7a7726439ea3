// The entry point of the tree panel's page: builds it, draws what the extension sends, and hands on keys and the mouse.
import { render } from "preact";
import type { FromPanel, PanelRequest, PanelState, ToPanel } from "../../server/src/lsp/messages";
import { type Controls, runAction } from "./tree/actions";
import { Canvas } from "./tree/canvas";
import { isAhead, isAheadInView, noteDone, send } from "./tree/channel";
import { ContextMenu } from "./tree/contextMenu";
import { keyFor } from "./tree/keymaps";
import { drawNeighbours } from "./tree/neighbours";
import { describeNode, spareBracketAdvice } from "./tree/nodes";
import { drawOffer } from "./tree/offers";
import { PageState } from "./tree/pageState";
import { followPointer } from "./tree/pointer";
import { Prompt } from "./tree/prompt";
import { drawKeyTable, drawToolbar } from "./tree/toolbar";
import { Typing } from "./tree/typing";

const WHEEL_ZOOM_STEP = 1.1;

const state = new PageState();
const focusCanvas = (): void => canvas.element.focus();
const prompt = new Prompt((answer) => state.answer(answer), drawSurroundings, focusCanvas);
const menu = new ContextMenu(state, drawSurroundings, focusCanvas);
let isHelpShown = false;
/** The status line has the one or the other. */
let status = { description: "", notice: "" };

/** What the user was last told, mostly why an edit was refused, and the version of the text that was drawn then. */
let lastNotice: { text: string; version: number } | undefined;
/** The latest that the extension has sent. While the page is ahead of the file, it is not drawn. */
let confirmed = { state: state.content, request: state.request };

const controls: Controls = {
  prompt,
  zoom(factor) {
    canvas.zoom(factor);
    draw();
  },
  toggleHelp() {
    isHelpShown = !isHelpShown;
    drawSurroundings();
  },
  openMenu: () => menu.open(controls),
  forgetKeys: () => typing.forget(),
  inTurn: (action) => typing.enqueue(action),
};
const typing = new Typing(state, controls);
drawSurroundings();
const canvas = new Canvas(document.querySelector("main") as HTMLElement, state);

function draw(notice = state.content.notice): void {
  // This comes first, since it settles how much room the canvas has.
  drawStatus(notice);
  canvas.draw();
  canvas.drawSelection();
}

/** All but what is inside the canvas. Notifications cover the foot of the window, so buttons stand above the trees. */
function drawSurroundings(): void {
  const page = (
    <>
      <nav role="toolbar" aria-label="Tree panel" onClickCapture={returnFocus} onChange={focusCanvas}>
        {drawToolbar(state, controls)}
      </nav>
      <header onClickCapture={returnFocus}>{drawNeighbours(state)}</header>
      <div id="bar">
        <div id="offer" role="group" aria-label="The model's offer" onClickCapture={returnFocus}>
          {drawOffer(state, keyFor(state, "g"))}
        </div>
        {prompt.draw()}
      </div>
      <main tabIndex={0} role="application" aria-label="Tree. Press the question mark for the keys." />
      <aside hidden={!isHelpShown} tabIndex={0} aria-label="Keys">
        {isHelpShown && drawKeyTable(state)}
      </aside>
      <footer>
        {/* A screen reader names the node at the cursor by itself, so only notices are announced. */}
        <span>{status.description}</span>
        <span class="notice" role="status">
          {status.notice}
        </span>
      </footer>
      {menu.draw()}
    </>
  );
  render(page, document.body);
}

function drawSelectionAndStatus(notice?: string): void {
  if (notice) lastNotice = { text: notice, version: confirmed.state.version };
  drawStatus(notice);
  canvas.drawSelection();
}

/** Without a notice, the status line describes the node at the cursor. It has the bar's message if that does not fit. */
function drawStatus(notice = ""): void {
  const node = state.cursorNode;
  const note = node?.mark === "conflict" ? undefined : node?.note;
  status = { notice, description: node && !notice ? describeNode({ ...node, note }) : "" };
  drawSurroundings();
  const message = document.querySelector("#offer p");
  if (notice || !message || message.scrollHeight <= message.clientHeight) return;
  status.description = message.textContent;
  drawSurroundings();
}

function handleMessage({ data: message }: MessageEvent<ToPanel>): void {
  switch (message.type) {
    case "question":
      prompt.ask(message.question);
      break;
    case "likelyLabels":
      menu.receiveLabels(message.labels);
      break;
    case "preferences":
      state.preferences = message.preferences;
      draw();
      break;
    case "notice":
      if (prompt.isOpen) prompt.refuse(message.text);
      typing.forget();
      drawSelectionAndStatus(message.text);
      break;
    case "clear":
      confirmed = { ...confirmed, state: new PageState().content };
      receiveContent(confirmed.state, confirmed.request);
      break;
    case "done":
      receiveDone(message.with);
      break;
    case "state":
      // It would take back the latest pin or ban, and the next would be added to what is left. Another state follows.
      if (isAheadInView() && message.state.version === state.content.version) break;
      confirmed = message;
      if (!isAhead()) receiveContent(message.state, message.request);
  }
}

/** Once its last edit has been made or refused, the page shows the file again. */
function receiveDone(type: FromPanel["type"]): void {
  const wasAhead = isAhead();
  noteDone(type);
  if (wasAhead && !isAhead()) receiveContent(confirmed.state, confirmed.request);
  typing.catchUp();
}

function receiveContent(content: PanelState, request: PanelRequest): void {
  const previous = state.content.sentence;
  const shownNotice = status.notice;
  const noticeStillApplies =
    shownNotice === lastNotice?.text &&
    content.version === lastNotice.version &&
    content.sentence?.number === previous?.number;
  if (content.sentence?.words !== previous?.words || request.view !== state.request.view) {
    canvas.startAfresh();
    prompt.dismiss();
  }
  const advice = spareBracketAdvice(content.panes[0]?.nodes ?? []);
  const isEdit = content.sentence?.words === previous?.words && content.version !== state.content.version;
  const isNewAdvice =
    isEdit && advice !== undefined && advice !== spareBracketAdvice(state.content.panes[0]?.nodes ?? []);
  state.receive(content, request);
  if (isNewAdvice) {
    lastNotice = { text: advice, version: content.version };
    draw(advice);
    return;
  }
  // A redraw that follows the cursor must not wipe out what the user was just told, or what to do with a marked node.
  draw(shownNotice && (noticeStillApplies || state.marked) ? shownNotice : content.notice);
}

function handleWheel(event: WheelEvent): void {
  if (!event.ctrlKey) return;
  event.preventDefault();
  controls.zoom(event.deltaY < 0 ? WHEEL_ZOOM_STEP : 1 / WHEEL_ZOOM_STEP);
}

/** After a click the keys are for the tree again. Whoever works the buttons by keyboard stays among them. */
function returnFocus({ target, detail: clickCount }: MouseEvent): void {
  if (target instanceof HTMLButtonElement && (clickCount > 0 || target.closest("#offer")) && !prompt.isOpen)
    focusCanvas();
}

state.onChange = drawSelectionAndStatus;
state.onForecast = (content) => receiveContent(content, state.request);
followPointer(canvas.element, state, controls);
document.addEventListener("keydown", (event) => {
  if (event.key === "Escape" && isHelpShown && !prompt.isOpen) controls.toggleHelp();
  else typing.handle(event);
});
canvas.element.addEventListener("pointerdown", () => prompt.dismiss());
canvas.element.addEventListener("dblclick", () => runAction(state, ".", controls));
canvas.element.addEventListener("wheel", handleWheel, { passive: false });
window.addEventListener("message", handleMessage);
window.addEventListener("resize", () => {
  canvas.chooseLayoutAfresh();
  draw();
});
window.addEventListener("focus", () => {
  if (document.activeElement === document.body) focusCanvas();
});
window.addEventListener("blur", () => {
  state.isLeading = false;
});
send({ type: "ready" });
