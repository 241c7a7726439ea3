// Rows of results as cells, as CSV that a spreadsheet opens safely, and as exact text for R.
import { stringify } from "csv-stringify/sync";
import type { Row } from "./found";

export type Cell = string | number;

/** What a query gives each row, besides the match itself. */
export interface RowShape {
  names: string[];
  /** The number of coding columns. */
  columnCount: number;
}

const FIELDS = ["label", "words", "lemma"] as const;

export function headingsOf({ names, columnCount }: RowShape): string[] {
  // R would put an X before a heading that starts with a digit.
  const ofNames = names.flatMap((name) => FIELDS.map((field) => `${name.replace(/^(?=\d+$)/, "flag")}_${field}`));
  const ofColumns = Array.from({ length: columnCount }, (_, index) => `column${index + 1}`);
  return ["file", "id", "line", ...FIELDS, ...ofNames, ...ofColumns, "sentence"];
}

export function cellsOf(row: Row, { file, line }: { file: string; line: number }, { columnCount }: RowShape): Cell[] {
  const ofNodes = [row.match, ...row.named].flatMap((node) => FIELDS.map((field) => node?.[field] ?? ""));
  const ofColumns = Array.from({ length: columnCount }, (_, index) => row.columns[index] ?? "");
  return [file, row.id, line, ...ofNodes, ...ofColumns, row.sentence.join(" ")];
}

/** The forms of a file of results. `opening` comes once, before the rows. */
export const TABLE_FORMS = {
  csv: {
    // Without a byte-order mark, Excel takes the file to be in a legacy code page.
    opening: "\ufeff",
    print: (rows: Cell[][]) =>
      stringify(rows, { record_delimiter: "windows", quoted_string: true, cast: { string: asText } }),
  },
  /** For programs: every cell reads back exactly. */
  tsv: { opening: "", print: (rows: Cell[][]) => stringify(rows, { delimiter: "\t" }) },
};

export type TableForm = keyof typeof TABLE_FORMS;

export function printTableFile(form: TableForm, rows: Cell[][]): string {
  return TABLE_FORMS[form].opening + TABLE_FORMS[form].print(rows);
}

export function printTabbed(rows: Cell[][]): string {
  return stringify(rows, { delimiter: "\t", cast: { string: asText } });
}

/** A spreadsheet runs a cell that starts like a formula, unless it has an apostrophe first. A sign alone is safe. */
function asText(cell: string): string {
  return /^[=+\-@\t\r]./s.test(cell) && !/^[+-]\d+(?:\.\d+)?$/.test(cell) ? `'${cell}` : cell;
}
