// The entry point of the search's page: the matches as a concordance, centred on any named node, or as a table.
import { type ComponentChild, type JSX, render } from "preact";
import type { FromSearch, NodeInRow, Row, ToSearch } from "../../server/src/lsp/messages";
import { button, vscodeApi } from "./controls";

type PlacedRow = Extract<ToSearch, { matches: unknown }>["matches"][number];

/** More words than these on either side would be out of sight. */
const WORDS_AROUND = 14;
const INVITATION = "Find constructions with a Tregex pattern, or run a CorpusSearch file.";

const state = {
  status: INVITATION,
  matches: [] as PlacedRow[],
  names: [] as string[],
  form: "Concordance" as "Concordance" | "Table",
  /** The index of the name that the concordance is centred on, or -1 for the match. */
  centre: -1,
};

/** Preact passes over a row that it is given again, so more matches cost only their own rows. */
let rows: JSX.Element[] = [];

function send(request: FromSearch): void {
  vscodeApi.postMessage(request);
}

function draw(): void {
  const page = (
    <>
      <p role="status">{state.status}</p>
      <nav>{toolbar()}</nav>
      <div>
        <table class={state.form.toLowerCase()} onClick={open} onKeyDown={handleKey}>
          {state.form === "Table" && state.matches.length > 0 && heading(state.matches[0].row)}
          {rows}
        </table>
      </div>
    </>
  );
  render(page, document.body);
}

function toolbar(): ComponentChild {
  if (state.status === INVITATION)
    return button("Search", "Type a Tregex pattern", () => send({ type: "search" }), { class: "primary" });
  const forms = (["Concordance", "Table"] as const).map((form) =>
    button(form, `Show the matches as a ${form.toLowerCase()}`, () => change({ form }), {
      "aria-pressed": form === state.form,
    }),
  );
  const exporting = button("Export…", "Save all the matches, or their frequencies, as CSV", () =>
    send({ type: "export" }),
  );
  const title = "The node in the middle";
  const centreOn = ({ target }: Event): void => change({ centre: (target as HTMLSelectElement).selectedIndex - 1 });
  const centres = state.form === "Concordance" && state.names.length > 0 && (
    <select title={title} aria-label={title} onChange={centreOn}>
      {["match", ...state.names].map((name, index) => (
        <option selected={index === state.centre + 1}>{titleOf(name)}</option>
      ))}
    </select>
  );
  return state.matches.length > 0 && [forms, exporting, centres];
}

/** A flag of CorpusSearch's has a number for its name. */
function titleOf(name: string): string {
  return /^\d+$/.test(name) ? `{${name}}` : name;
}

function change(changed: Partial<typeof state>, firstNewMatch = 0): void {
  Object.assign(state, changed);
  const added = state.matches.slice(firstNewMatch).flatMap((_, index) => rowsOf(firstNewMatch + index));
  rows = firstNewMatch > 0 ? rows.concat(added) : added;
  draw();
}

function heading({ columns }: Row): JSX.Element {
  const titles = ["line", ...columns.map((_, index) => `${index + 1}`), ...state.names.map(titleOf), "match"];
  return (
    <tr>
      {titles.map((title) => (
        <th scope="col">{title}</th>
      ))}
    </tr>
  );
}

/** The first match in a file comes under its name. */
function rowsOf(index: number): JSX.Element[] {
  const { row, file, line } = state.matches[index];
  const cells = state.form === "Table" ? tableCells(row, line) : [concordanceCell(row)];
  const title = `${row.sentence.join(" ")}\n${file}:${line} ${row.id}`;
  const match = (
    <tr key={index} data-match={index} tabIndex={0} title={title}>
      {cells}
    </tr>
  );
  if (file === state.matches[index - 1]?.file) return [match];
  return [
    <tr key={file} class="file">
      <th colSpan={cells.length} scope="rowgroup">
        {file}
      </th>
    </tr>,
    match,
  ];
}

function concordanceCell({ sentence, match, named }: Row): JSX.Element {
  const { start, end, words } = named[state.centre] ?? match;
  const before = <bdi>{sentence.slice(Math.max(0, start - WORDS_AROUND), start).join(" ")}</bdi>;
  const after = sentence.slice(end, end + WORDS_AROUND).join(" ");
  return (
    <td>
      <div dir="auto">
        <span>{before}</span>
        <span>
          <mark>{words}</mark> {after}
        </span>
      </div>
    </td>
  );
}

function tableCells({ match, named, columns }: Row, line: number): JSX.Element[] {
  const cellOf = (node: NodeInRow | null): JSX.Element => (
    <td dir="auto">
      {node && node.label !== node.words && <small>{node.label} </small>}
      {node?.words}
    </td>
  );
  return [...[line, ...columns].map((text) => <td>{text}</td>), ...[...named, match].map(cellOf)];
}

function open({ target }: Event): void {
  const row = (target as HTMLElement).closest<HTMLElement>("[data-match]");
  if (!row) return;
  document.querySelector("[aria-current]")?.removeAttribute("aria-current");
  row.setAttribute("aria-current", "true");
  send({ type: "open", place: state.matches[Number(row.dataset.match)].place });
}

function handleKey(event: KeyboardEvent): void {
  if (event.key === "Enter") open(event);
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (step === undefined) return;
  const next = Number((event.target as HTMLElement).dataset.match) + step;
  document.querySelector<HTMLElement>(`[data-match="${next}"]`)?.focus();
  event.preventDefault();
}

window.addEventListener("message", ({ data }: MessageEvent<ToSearch>) => {
  if (data.type === "status") change({ status: data.message }, state.matches.length);
  else if (data.type === "clear") change({ matches: [], names: [], centre: -1 });
  else if (data.type === "replace") change({ matches: data.matches, names: data.names });
  else change({ matches: state.matches.concat(data.matches), names: data.names }, state.matches.length);
});
draw();
send({ type: "ready" });
