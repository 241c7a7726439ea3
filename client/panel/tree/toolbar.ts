// The tree panel's buttons, and its table of keys.
import type { PanelPreferences, PanelRequest, PanelState, PanelView } from "../../../server/src/lsp/messages";
import { button, html } from "../dom";
import { type Controls, runAction } from "./actions";
import { send } from "./channel";
import { actionsOf, keyFor } from "./keymaps";
import { stepThroughParses } from "./modelParses";
import { goToTree } from "./navigation";
import { formatProbability } from "./nodes";
import type { PageState } from "./pageState";

const KEY_SYMBOLS: Record<string, string> = {
  ArrowLeft: "←",
  ArrowRight: "→",
  ArrowUp: "↑",
  ArrowDown: "↓",
  " ": "Space",
};
const LAYOUT_NAMES = { auto: "Auto", drawing: "Drawing", outline: "Outline" };
const KEYMAP_NAMES = { pltig: "PLTIG's keys", annotald: "Annotald's keys" };

/** The groups of buttons that apply to what is shown. */
export function drawToolbar(state: PageState, controls: Controls): HTMLElement[] {
  const { sentence, alternatives } = state.content;
  const groups = [viewButtons(state)];
  if (sentence) groups.push(sentenceButtons(state, sentence));
  groups.push(layoutButtons(state, controls), exportAndHelpButtons(controls));
  if (alternatives.length > 0) groups.push(parseButtons(state, controls));
  const guidance = describeGuidance(state.request);
  if (guidance)
    groups.push(group(button(`${guidance} ✕`, "Drop these (Escape)", () => runAction(state, "Escape", controls))));
  return groups;
}

/** A key is listed with the action that wins it. */
export function drawKeyTable(state: PageState): HTMLElement[] {
  const drawKey = (key: string): HTMLElement =>
    html(
      "kbd",
      {},
      key.replace(/Arrow\w+| /, (name) => KEY_SYMBOLS[name]),
    );
  const actions = actionsOf(state);
  const rows = actions.flatMap((action) => {
    const keys = action.keys.filter((key) => actions.find((first) => first.keys.includes(key)) === action);
    return keys.length === 0 ? [] : [html("tr", {}, html("td", {}, ...keys.map(drawKey)), html("td", {}, action.help))];
  });
  return [preferenceList(state, "panel.keys", "Keys", KEYMAP_NAMES), html("table", {}, ...rows)];
}

function preferenceList<Name extends keyof PanelPreferences>(
  state: PageState,
  name: Name,
  title: string,
  choices: Record<PanelPreferences[Name] & string, string>,
): HTMLElement {
  const options = Object.entries<string>(choices).map(([value, text]) => html("option", { value }, text));
  const list = html("select", { title, "aria-label": title }, ...options);
  list.value = `${state.preferences[name]}`;
  list.addEventListener("change", () => state.prefer({ [name]: list.value }));
  return list;
}

/** A screen reader says the title in place of the symbol. */
function symbolButton(symbol: string, title: string, action: () => void): HTMLElement {
  return button(symbol, title, action, { "aria-label": title });
}

function group(...parts: (HTMLElement | string)[]): HTMLElement {
  return html("span", {}, ...parts);
}

function viewButtons(state: PageState): HTMLElement {
  const viewButton = (text: string, view: PanelView, key: string): HTMLElement =>
    button(text, `${text} (${keyFor(state, key)})`, () => state.show({ view }), {
      "aria-pressed": `${state.request.view === view}`,
    });
  const { derivationAddresses } = state.preferences;
  const toggleAddresses = (): void => state.prefer({ derivationAddresses: !derivationAddresses });
  const addresses = button("Addresses", "Show each step's Gorn address", toggleAddresses, {
    "aria-pressed": `${derivationAddresses}`,
  });
  return group(
    viewButton("Tree", "tree", "1"),
    viewButton("Derivation", "derivation", "2"),
    viewButton("Parse", "parse", "3"),
    state.request.view === "derivation" ? addresses : "",
  );
}

function sentenceButtons(state: PageState, sentence: NonNullable<PanelState["sentence"]>): HTMLElement {
  return group(
    symbolButton("‹", "The previous tree (Page Up)", () => goToTree(state, "previous")),
    `${sentence.number} of ${sentence.of}`,
    symbolButton("›", "The next tree (Page Down)", () => goToTree(state, "next")),
    button("Complete", `Complete this tree (${keyFor(state, "w")})`, () =>
      send({ type: "command", name: "completeTree" }),
    ),
  );
}

function layoutButtons(state: PageState, controls: Controls): HTMLElement {
  return group(
    preferenceList(state, "panel.layout", "Layout", LAYOUT_NAMES),
    symbolButton("−", "Zoom out (-)", () => runAction(state, "-", controls)),
    symbolButton("+", "Zoom in (+)", () => runAction(state, "+", controls)),
    button("Fit", "Fit the whole tree (0)", () => runAction(state, "0", controls)),
  );
}

function exportAndHelpButtons(controls: Controls): HTMLElement {
  return group(
    button("SVG", "Export as SVG", () => send({ type: "command", name: "exportSvg" })),
    button("LaTeX", "Export for LaTeX forest", () => send({ type: "command", name: "exportForest" })),
    button("Keys", "Show the keys (?)", () => controls.toggleHelp()),
  );
}

function parseButtons(state: PageState, controls: Controls): HTMLElement {
  const { alternatives } = state.content;
  const choice = Math.min(state.request.choice, alternatives.length - 1);
  return group(
    symbolButton("‹", "The previous parse ([)", () => stepThroughParses(state, -1)),
    `parse ${choice + 1} of ${alternatives.length} · ${formatProbability(alternatives[choice] ?? 0)}`,
    symbolButton("›", "The next parse (])", () => stepThroughParses(state, 1)),
    button("Pin", "Pin the selected phrase (p)", () => runAction(state, "p", controls)),
    button("Forbid", "Forbid the selected phrase (!)", () => runAction(state, "!", controls)),
  );
}

function describeGuidance({ guidance: { pinned, forbidden, within }, choice, view }: PanelRequest): string {
  const parts: string[] = [];
  if (choice > 0 && view === "tree") parts.push(`parse ${choice + 1}`);
  if (pinned.length > 0) parts.push(`${pinned.length} pinned`);
  if (forbidden.length > 0) parts.push(`${forbidden.length} forbidden`);
  if (within) parts.push("one phrase");
  return parts.join(", ");
}
