// Which action a key runs: a cycle of labels from `pltig.json`, then Annotald's if the user has chosen its keys, then ours.
import { type Action, ACTIONS, ask, runAction } from "./actions";
import type { PageState } from "./pageState";

/** The label cycles of Annotald's default settings. */
const ANNOTALD_CYCLES: Record<string, string[]> = {
  q: ["CONJP", "ALSO", "FP"],
  w: ["NP-SBJ", "NP-OB1", "NP-OB2", "NP-PRD"],
  e: ["CP-ADV", "CP-CMP"],
  r: ["CP-REL", "CP-FRL", "CP-CAR", "CP-CLF"],
  t: ["CP-THT", "CP-THT-PRN", "CP-DEG", "CP-QUE"],
  s: ["IP-SUB", "IP-MAT", "IP-IMP"],
  f: ["PP", "ADVP", "ADVP-TMP", "ADVP-LOC", "ADVP-DIR"],
  g: ["ADJP", "ADJP-SPR", "NP-MSR", "QP"],
  v: ["IP-SMC", "IP-INF", "IP-INF-PRP"],
  2: ["NP", "NP-PRN", "NP-POS", "NP-COM"],
};
const ANNOTALD_FUNCTION_TAGS: Record<string, string> = { 4: "PRN", 5: "SPE" };

/** Where our actions go whose keys Annotald has taken. */
const MOVED_KEYS: Record<string, string> = { w: "W", e: "E", r: "R", t: "T", f: "F", g: "G", v: "V", 2: "D" };

const ANNOTALD_ACTIONS: Action[] = [
  ...cycleActions(ANNOTALD_CYCLES),
  {
    keys: Object.keys(ANNOTALD_FUNCTION_TAGS),
    help: "Add or remove -PRN, -SPE",
    run: (state, key) => state.edit("toggleFunctionTag", [ANNOTALD_FUNCTION_TAGS[key]]),
  },
  { keys: ["@"], help: "Split the word", run: (state, _key, controls) => ask(state, controls, "splitWord") },
  { keys: [" "], help: "Clear the selection", run: clearSelection },
  {
    keys: ["b", "a"],
    help: "A leaf before, after; with two nodes clicked, a trace of the first",
    run: (state, key, controls) => runAction(state, markFirstOfTwo(state) ? "t" : key, controls),
  },
  {
    keys: ["c"],
    help: "Coindex the two clicked nodes",
    run(state, key, controls) {
      markFirstOfTwo(state);
      runAction(state, key, controls);
    },
  },
  ...ACTIONS.map(({ keys, help, run }): Action => {
    const moved = keys.map((key) => MOVED_KEYS[key] ?? key);
    return { keys: moved, help, run: (state, key, controls) => run(state, keys[moved.indexOf(key)], controls) };
  }),
];

/** Those that come first win. */
export function actionsOf({ content, preferences }: PageState): Action[] {
  return [...cycleActions(content.cycles), ...(preferences["panel.keys"] === "annotald" ? ANNOTALD_ACTIONS : ACTIONS)];
}

/** The key that now does what `key` does among our own. */
export function keyFor({ preferences }: PageState, key: string): string {
  return preferences["panel.keys"] === "annotald" ? (MOVED_KEYS[key] ?? key) : key;
}

function cycleActions(cycles: Record<string, string[]>): Action[] {
  return Object.entries(cycles)
    .filter(([, labels]) => labels.length > 0)
    .map(([key, labels]) => ({ keys: [key], help: labels.join(" → "), run: (state) => cycleLabel(state, labels) }));
}

function cycleLabel(state: PageState, labels: string[]): void {
  const cycles = { ...(state.preferences["panel.keys"] === "annotald" && ANNOTALD_CYCLES), ...state.content.cycles };
  state.edit("cycleLabel", [labels.join(" "), Object.values(cycles).flat().join(" ")]);
}

/** Two clicked sisters are a run, but an edit of two nodes means its ends. Says whether there are two nodes. */
function markFirstOfTwo(state: PageState): boolean {
  if (state.anchor !== undefined && state.anchor !== state.cursor) state.marked = state.nodes[state.anchor].range;
  state.anchor = undefined;
  return state.marked !== undefined;
}

function clearSelection(state: PageState): void {
  state.anchor = undefined;
  state.marked = undefined;
  state.clickCount = 0;
  state.onChange();
}
