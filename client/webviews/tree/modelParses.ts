// Working with the model's parses: leafing through the best ones, and guiding the parser by brackets.
import type { PanelRequest } from "../../../server/src/lsp/messages";
import { UNSURE_KEYS } from "./nodes";
import { isSameWordSpan, type PageState, type WordSpan } from "./pageState";

type Guidance = PanelRequest["guidance"];

/** The function tags and indices that follow a label's category. */
const AFTER_CATEGORY = /(?<=.)[-=;].*/;

export function stepThroughParses(state: PageState, step: 1 | -1): void {
  const lastChoice = state.content.alternatives.length - 1;
  const choice = Math.max(0, Math.min(lastChoice, state.request.choice + step));
  state.show({ view: "parse", choice, guidance: { ...state.request.guidance, switched: undefined } });
}

/** Gives one of the suggestion's unsure places its other reading, or its first one again. */
export function switchReading(state: PageState, key: string): void {
  const place = UNSURE_KEYS.indexOf(key);
  const { guidance } = state.request;
  const { switched = [] } = guidance;
  if (!state.content.unsure?.[place]) return state.onChange(`No place is marked with ${key}.`);
  const toggled = switched.includes(place) ? switched.filter((other) => other !== place) : [...switched, place];
  state.show({ guidance: { ...guidance, switched: toggled } });
}

/** Parses again with the selected phrase pinned or unpinned (p), with it forbidden (!), or only inside it (r). */
export function guideParser(state: PageState, key: string): void {
  const { words, label, role } = state.cursorNode ?? {};
  if (!words || label === undefined || role !== "phrase") return state.onChange("Select a phrase first.");
  const wordCount = Math.max(...state.nodes.map((node) => node.words?.end ?? 0));
  if (key === "!" && words.end - words.start === wordCount)
    return state.onChange("The whole sentence is a phrase in every parse.");
  let { guidance } = state.request;
  if (key === "p") guidance = withPinToggled(guidance, words, label);
  else if (key === "!") guidance = withForbidden(guidance, words);
  else guidance = { pinned: [], forbidden: [], within: words };
  // Another parse has other unsure places.
  state.show({ view: "parse", choice: 0, guidance: { ...guidance, switched: undefined } });
}

/** No parse could obey two pins that cross, so the older ones go. */
function withPinToggled(guidance: Guidance, words: WordSpan, label: string): Guidance {
  const wasPinned = guidance.pinned.some((pin) => isSameWordSpan(pin, words));
  const pinned = withoutSpan(guidance.pinned, words).filter((pin) => !crosses(pin, words));
  if (!wasPinned) pinned.push({ ...words, label: label.replace(AFTER_CATEGORY, "") });
  return { ...guidance, pinned, forbidden: withoutSpan(guidance.forbidden, words) };
}

function withForbidden(guidance: Guidance, words: WordSpan): Guidance {
  const forbidden = [...withoutSpan(guidance.forbidden, words), words];
  return { ...guidance, pinned: withoutSpan(guidance.pinned, words), forbidden };
}

function withoutSpan<Span extends WordSpan>(spans: Span[], removed: WordSpan): Span[] {
  return spans.filter((span) => !isSameWordSpan(span, removed));
}

/** Whether they overlap, and neither holds the other. */
function crosses(a: WordSpan, b: WordSpan): boolean {
  const crossesFromLeft = a.start < b.start && b.start < a.end && a.end < b.end;
  const crossesFromRight = b.start < a.start && a.start < b.end && b.end < a.end;
  return crossesFromLeft || crossesFromRight;
}
