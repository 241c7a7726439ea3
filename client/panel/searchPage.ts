// The entry point of the search's page: the matches as a concordance, centred on any named node, or as a table.
import type { FromSearch, NodeInRow, Row, ToSearch } from "../../server/src/lsp/messages";
import { button, html, vscodeApi } from "./dom";

type PlacedRow = Extract<ToSearch, { matches: unknown }>["matches"][number];

/** More words than these on either side would be out of sight. */
const CONTEXT_WORDS = 14;

const state = {
  matches: [] as PlacedRow[],
  names: [] as string[],
  form: "Concordance" as "Concordance" | "Table",
  /** The index of the name that the concordance is centred on, or -1 for the match. */
  centre: -1,
};

const status = html("p", { role: "status" }, "Find constructions with a Tregex pattern, or run a CorpusSearch file.");
const toolbar = html(
  "nav",
  {},
  button("Search", "Type a Tregex pattern", () => send({ type: "search" }), { class: "primary" }),
);
const table = html("table");
const scroller = html("div", {}, table);
document.body.append(status, toolbar, scroller);

function send(request: FromSearch): void {
  vscodeApi.postMessage(request);
}

function drawToolbar(): void {
  const forms = (["Concordance", "Table"] as const).map((form) =>
    button(form, `Show the matches as a ${form.toLowerCase()}`, () => change({ form }), {
      "aria-pressed": `${form === state.form}`,
    }),
  );
  const centres = html("select", { title: "The node in the middle", "aria-label": "The node in the middle" });
  centres.append(...["match", ...state.names].map((name) => html("option", {}, titleOf(name))));
  centres.selectedIndex = state.centre + 1;
  centres.hidden = state.form !== "Concordance" || state.names.length === 0;
  centres.addEventListener("change", () => change({ centre: centres.selectedIndex - 1 }));
  const exporting = button("Export…", "Save all the matches, or their frequencies, as CSV", () =>
    send({ type: "export" }),
  );
  toolbar.replaceChildren(...(state.matches.length > 0 ? [...forms, exporting, centres] : []));
}

/** A flag of CorpusSearch's has a number for its name. */
function titleOf(name: string): string {
  return /^\d+$/.test(name) ? `{${name}}` : name;
}

function change(changed: Partial<typeof state>): void {
  Object.assign(state, changed);
  drawToolbar();
  table.className = state.form.toLowerCase();
  table.replaceChildren();
  const [first] = state.matches;
  if (first && state.form === "Table") {
    const titles = [
      "line",
      ...first.row.columns.map((_, index) => `${index + 1}`),
      ...state.names.map(titleOf),
      "match",
    ];
    table.append(html("tr", {}, ...titles.map((title) => html("th", { scope: "col" }, title))));
  }
  drawRowsFrom(0);
}

function drawRowsFrom(first: number): void {
  for (let index = first; index < state.matches.length; index++) {
    const { row, file, line } = state.matches[index];
    const cells = state.form === "Table" ? tableCells(row, line) : [concordanceCell(row)];
    if (file !== state.matches[index - 1]?.file)
      table.append(html("tr", { class: "file" }, html("th", { colspan: cells.length, scope: "rowgroup" }, file)));
    const title = `${row.sentence.join(" ")}\n${file}:${line} ${row.id}`;
    table.append(html("tr", { "data-match": index, tabindex: 0, title }, ...cells));
  }
}

function concordanceCell({ sentence, match, named }: Row): HTMLElement {
  const { start, end, words } = named[state.centre] ?? match;
  const before = sentence.slice(Math.max(0, start - CONTEXT_WORDS), start).join(" ");
  const after = sentence.slice(end, end + CONTEXT_WORDS).join(" ");
  const parts = [html("span", {}, html("bdi", {}, before)), html("span", {}, html("mark", {}, words), ` ${after}`)];
  return html("td", {}, html("div", { dir: "auto" }, ...parts));
}

function tableCells({ match, named, columns }: Row, line: number): HTMLElement[] {
  const cellOf = (node: NodeInRow | null): HTMLElement => {
    const hasOwnLabel = node && node.label !== node.words;
    return html("td", { dir: "auto" }, html("small", {}, hasOwnLabel ? `${node.label} ` : ""), node?.words ?? "");
  };
  const plain = [`${line}`, ...columns].map((text) => html("td", {}, text));
  return [...plain, ...[...named, match].map(cellOf)];
}

/** The list stays scrolled as it was, and the focus on the row of that number. */
function replaceMatches(matches: PlacedRow[], names: string[]): void {
  const { scrollTop, scrollLeft } = scroller;
  const focused = (document.activeElement as HTMLElement | null)?.dataset.match;
  change({ matches, names });
  scroller.scrollTo(scrollLeft, scrollTop);
  if (document.hasFocus())
    table.querySelector<HTMLElement>(`[data-match="${focused}"]`)?.focus({ preventScroll: true });
}

function open(target: EventTarget | null): void {
  const row = (target as HTMLElement).closest<HTMLElement>("[data-match]");
  if (!row) return;
  document.querySelector("[aria-current]")?.removeAttribute("aria-current");
  row.setAttribute("aria-current", "true");
  send({ type: "open", place: state.matches[Number(row.dataset.match)].place });
}

table.addEventListener("click", ({ target }) => open(target));
table.addEventListener("keydown", (event) => {
  if (event.key === "Enter") open(event.target);
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (step === undefined) return;
  const next = Number((event.target as HTMLElement).dataset.match) + step;
  table.querySelector<HTMLElement>(`[data-match="${next}"]`)?.focus();
  event.preventDefault();
});

window.addEventListener("message", ({ data }: MessageEvent<ToSearch>) => {
  if (data.type === "status") status.textContent = data.message;
  else if (data.type === "clear") change({ matches: [], names: [], centre: -1 });
  else if (data.type === "replace") replaceMatches(data.matches, data.names);
  else if (state.matches.length === 0) change({ matches: data.matches, names: data.names });
  else drawRowsFrom(state.matches.push(...data.matches) - data.matches.length);
});
send({ type: "ready" });
