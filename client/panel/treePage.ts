// The entry point of the tree panel's page: builds it, draws what the extension sends, and hands on keys and the mouse.
import type { FromPanel, PanelRequest, PanelState, ToPanel } from "../../server/src/lsp/messages";
import { html, redraw } from "./dom";
import { type Controls, runAction } from "./tree/actions";
import { Canvas } from "./tree/canvas";
import { isAhead, noteDone, send } from "./tree/channel";
import { drawContext } from "./tree/context";
import { ContextMenu } from "./tree/contextMenu";
import { keyFor } from "./tree/keymaps";
import { describeNode, spareBracketAdvice } from "./tree/nodes";
import { drawOffer } from "./tree/offers";
import { PageState } from "./tree/pageState";
import { followPointer } from "./tree/pointer";
import { Prompt } from "./tree/prompt";
import { drawKeyTable, drawToolbar } from "./tree/toolbar";
import { Typing } from "./tree/typing";

const WHEEL_ZOOM_STEP = 1.1;

const state = new PageState();
const canvas = new Canvas(state);
const focusCanvas = (): void => canvas.element.focus();
const toolbar = html("nav", { role: "toolbar", "aria-label": "Tree panel" });
const context = html("header");
const offer = html("div", { id: "offer", role: "group", "aria-label": "The model's offer" });
const help = html("aside", { hidden: "", tabindex: 0, "aria-label": "Keys" });
const prompt = new Prompt((answer) => state.answer(answer), focusCanvas);
const menu = new ContextMenu(state, focusCanvas);
// A screen reader names the node at the cursor by itself, so only notices are announced.
const description = html("span");
const noticeLine = html("span", { class: "notice", role: "status" });
const footer = html("footer", {}, description, noticeLine);
// Notifications cover the foot of the window, so what must be clicked stands above the trees.
const bar = html("div", { id: "bar" }, offer, prompt.element);
document.body.append(toolbar, context, bar, canvas.element, help, footer, menu.element);

/** What the user was last told, mostly why an edit was refused, and the version of the text that was drawn then. */
let lastNotice: { text: string; version: number } | undefined;
/** The latest that the extension has sent. While the page is ahead of the file, it is not drawn. */
let confirmed = { state: state.content, request: state.request };
/** All that the parts around the canvas were last drawn from. A button that is replaced under the mouse loses its click. */
let surroundingsDrawnFrom = "";
let offerDrawnFrom = "";

const controls: Controls = {
  prompt,
  zoom(factor) {
    canvas.zoom(factor);
    draw();
  },
  toggleHelp() {
    help.hidden = !help.hidden;
    redraw(help, drawKeyTable(state));
  },
  openMenu: () => menu.open(controls),
  forgetKeys: () => typing.forget(),
  inTurn: (action) => typing.enqueue(action),
};
const typing = new Typing(state, controls);

function draw(notice = state.content.notice): void {
  // These come first, since they settle how much room the canvas has.
  drawSurroundings();
  drawOfferBar();
  drawStatus(notice);
  canvas.draw();
  canvas.drawSelection();
}

function drawSurroundings(): void {
  const { content, request, preferences } = state;
  const { sentence, alternatives, cycles } = content;
  const drawnFrom = JSON.stringify([
    { ...sentence, range: 0, previous: 0, next: 0, finished: 0 },
    alternatives,
    cycles,
    { ...request, position: 0, withModel: 0 },
    preferences,
  ]);
  if (drawnFrom === surroundingsDrawnFrom) return;
  surroundingsDrawnFrom = drawnFrom;
  redraw(toolbar, drawToolbar(state, controls));
  redraw(context, drawContext(state));
  if (!help.hidden) redraw(help, drawKeyTable(state));
}

function drawOfferBar(): void {
  const parts = drawOffer(state, keyFor(state, "g"));
  const drawnFrom = JSON.stringify([parts.map(({ outerHTML }) => outerHTML)]);
  if (drawnFrom !== offerDrawnFrom) redraw(offer, parts);
  offerDrawnFrom = drawnFrom;
}

function drawSelectionAndStatus(notice?: string): void {
  if (notice) lastNotice = { text: notice, version: confirmed.state.version };
  drawOfferBar();
  drawStatus(notice);
  canvas.drawSelection();
}

/** Without a notice, the status line describes the node at the cursor. It has the bar's message if that does not fit. */
function drawStatus(notice?: string): void {
  const node = state.cursorNode;
  const note = node?.mark === "conflict" ? undefined : node?.note;
  const message = offer.querySelector("p");
  const cutOff = message && message.scrollHeight > message.clientHeight ? message.textContent : undefined;
  description.textContent = notice === undefined ? (cutOff ?? (node ? describeNode({ ...node, note }) : "")) : "";
  noticeLine.textContent = notice ?? "";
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
  const shownNotice = noticeLine.textContent;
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
  if (target instanceof HTMLButtonElement && (clickCount > 0 || offer.contains(target)) && !prompt.isOpen)
    focusCanvas();
}

state.onChange = drawSelectionAndStatus;
state.onForecast = (content) => receiveContent(content, state.request);
followPointer(canvas.element, state, controls);
document.addEventListener("keydown", (event) => {
  if (event.key === "Escape" && !help.hidden && !prompt.isOpen) controls.toggleHelp();
  else typing.handle(event);
});
canvas.element.addEventListener("pointerdown", () => prompt.dismiss());
canvas.element.addEventListener("dblclick", () => runAction(state, ".", controls));
canvas.element.addEventListener("wheel", handleWheel, { passive: false });
for (const part of [toolbar, context, offer]) part.addEventListener("click", returnFocus, { capture: true });
toolbar.addEventListener("change", focusCanvas);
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
