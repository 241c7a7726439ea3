// The tree panel's buttons, and its table of keys.
import type { ComponentChild, JSX } from "preact";
import type { PanelPreferences, PanelRequest, PanelView } from "../../../server/src/lsp/messages";
import { button } from "../controls";
import { type Controls, runAction } from "./actions";
import { send } from "./channel";
import { actionsOf, keyFor } from "./keymaps";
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
export function drawToolbar(state: PageState, controls: Controls): ComponentChild {
  const { content, request, preferences } = state;
  const { sentence, alternatives } = content;
  const choice = Math.min(request.choice, alternatives.length - 1);
  const guidance = describeGuidance(request);
  const action = (text: string, title: string, key: string, attributes = {}): JSX.Element =>
    button(text, `${title} (${spaced(keyFor(state, key))})`, () => runAction(state, key, controls), attributes);
  // A screen reader says the title in place of the symbol.
  const symbol = (text: string, title: string, key: string): JSX.Element =>
    action(text, title, key, { "aria-label": `${title} (${spaced(key)})` });
  const viewButton = (text: string, view: PanelView, key: string): JSX.Element =>
    action(text, text, key, { "aria-pressed": request.view === view });
  const { derivationAddresses } = preferences;
  const toggleAddresses = (): void => state.prefer({ derivationAddresses: !derivationAddresses });
  const groups = [
    [
      viewButton("Tree", "tree", "1"),
      viewButton("Derivation", "derivation", "2"),
      viewButton("Parse", "parse", "3"),
      request.view === "derivation" &&
        button("Addresses", "Show each step's Gorn address", toggleAddresses, { "aria-pressed": derivationAddresses }),
    ],
    sentence && [
      symbol("‹", "The previous tree", "PageUp"),
      `${sentence.number} of ${sentence.of}`,
      symbol("›", "The next tree", "PageDown"),
      action("Complete", "Complete this tree", "w"),
    ],
    [
      preferenceList(state, "panel.layout", "Layout", LAYOUT_NAMES),
      symbol("−", "Zoom out", "-"),
      symbol("+", "Zoom in", "+"),
      action("Fit", "Fit the whole tree", "0"),
    ],
    [
      button("SVG", "Export as SVG", () => send({ type: "command", name: "exportSvg" })),
      button("LaTeX", "Export for LaTeX forest", () => send({ type: "command", name: "exportForest" })),
      action("Keys", "Show the keys", "?"),
    ],
    alternatives.length > 0 && [
      symbol("‹", "The previous parse", "["),
      `parse ${choice + 1} of ${alternatives.length} · ${formatProbability(alternatives[choice] ?? 0)}`,
      symbol("›", "The next parse", "]"),
      action("Pin", "Pin the selected phrase", "p"),
      action("Forbid", "Forbid the selected phrase", "!"),
    ],
    guidance && action(`${guidance} ✕`, "Drop these", "Escape"),
  ];
  return groups.map((group) => (group ? <span>{group}</span> : null));
}

/** A key is listed with the action that wins it. */
export function drawKeyTable(state: PageState): ComponentChild {
  const drawKey = (key: string): JSX.Element => <kbd>{key.replace(/Arrow\w+| /, (name) => KEY_SYMBOLS[name])}</kbd>;
  const actions = actionsOf(state);
  const rows = actions.map((action) => {
    const keys = action.keys.filter((key) => actions.find((first) => first.keys.includes(key)) === action);
    return (
      keys.length > 0 && (
        <tr>
          <td>{keys.map(drawKey)}</td>
          <td>{action.help}</td>
        </tr>
      )
    );
  });
  return [preferenceList(state, "panel.keys", "Keys", KEYMAP_NAMES), <table>{rows}</table>];
}

function preferenceList<Name extends keyof PanelPreferences>(
  state: PageState,
  name: Name,
  title: string,
  choices: Record<PanelPreferences[Name] & string, string>,
): JSX.Element {
  const options = Object.entries<string>(choices).map(([value, text]) => <option value={value}>{text}</option>);
  const prefer = ({ target }: Event): void => state.prefer({ [name]: (target as HTMLSelectElement).value });
  return (
    <select title={title} aria-label={title} value={`${state.preferences[name]}`} onChange={prefer}>
      {options}
    </select>
  );
}

function spaced(key: string): string {
  return key.replace(/^Page/, "Page ");
}

function describeGuidance({ guidance: { pinned, forbidden, within, switched }, choice, view }: PanelRequest): string {
  const parts: string[] = [];
  if (switched?.length) parts.push(`${switched.length} switched`);
  if (choice > 0 && view === "tree") parts.push(`parse ${choice + 1}`);
  if (pinned.length > 0) parts.push(`${pinned.length} pinned`);
  if (forbidden.length > 0) parts.push(`${forbidden.length} forbidden`);
  if (within) parts.push("one phrase");
  return parts.join(", ");
}
