// The forms in which `pltig search` prints its hits.
import { type Place, printPlace } from "../host/files/places";
import { reserveForOutput } from "../host/files/readFile";
import { replaceFile } from "../host/files/writeFile";
import { printHits, shapesOutput } from "../search/corpussearch/printing";
import { QueryFile } from "../search/corpussearch/queryFile";
import type { Finder } from "../search/query";
import { readFlatTree } from "../search/readFlatTree";
import { type Found, printFound, type Row, rowsOf } from "../search/results/found";
import { Frequencies } from "../search/results/frequencies";
import {
  cellsOf,
  headingsOf,
  printTabbed,
  printTableFile,
  TABLE_FORMS,
  type TableForm,
} from "../search/results/tables";
import { rowShapeOf, type SearchedTree } from "../service/querying/searchFiles";
import { withVisibleControls } from "../treebank/dialects/words";
import { Refusal } from "../treebank/refusal";
import { asLines, tell } from "./output";

export const PRINT_CHOICES = ["places", "words", "trees", "kwic", "csv", "tsv", "table"] as const;

export interface PrintOptions {
  query?: string;
  count?: boolean;
  print?: (typeof PRINT_CHOICES)[number];
  by?: string;
  node?: string;
  json?: boolean;
}

/** Each method returns what is to be printed. */
export interface Reporter {
  /** Called for every tree, with or without hits. */
  report(searched: SearchedTree): string;
  finish?(): string;
}

export async function reporterFor(finder: Finder, options: PrintOptions): Promise<Reporter> {
  const { print, by, node, json } = options;
  if (options.count) return counter();
  if (print === "table" || by !== undefined) return frequencyTable(finder, options);
  if (json) return eachHit(finder, printRecord);
  const printsAsAsked = finder instanceof QueryFile && node === undefined;
  if (printsAsAsked && (print === "trees" || (!print && shapesOutput(finder.commands) && !finder.changesTrees)))
    return asCorpusSearch(finder, options.query ?? "");
  if (print === "csv" || print === "tsv") return tableRows(finder, print);
  if (print === "trees") return eachHit(finder, ({ hit, searched }) => printFound(hit.node, searched.content.tree));
  if (print === "words") return eachHit(finder, ({ row }) => row.match.words);
  if (print === "kwic") {
    // Loading what measures the widths of characters would slow the start of every command.
    const { concordanceLine } = await import("../search/results/concordance");
    return eachHit(finder, ({ row, place }) =>
      withVisibleControls(`${concordanceLine(row.sentence, row.match)}\t${printPlace(place)}`),
    );
  }
  return eachHit(finder, ({ row, place }) => withVisibleControls(`${printPlace(place)}: ${row.match.words}`));
}

interface PlacedHit {
  searched: SearchedTree;
  hit: Found;
  row: Row;
  place: Place;
}

function placedHitsOf({ names }: Finder, searched: SearchedTree): PlacedHit[] {
  const { content, hits, placeOf } = searched;
  const rows = hits.length > 0 ? rowsOf(content.tree, hits, names) : [];
  return hits.map((hit, index) => ({ searched, hit, row: rows[index], place: placeOf(hit.node.start) }));
}

function eachHit(finder: Finder, lineOf: (hit: PlacedHit) => string): Reporter {
  return { report: (searched) => asLines(placedHitsOf(finder, searched).map(lineOf)) };
}

function printRecord({ searched, hit, row, place }: PlacedHit): string {
  const subtree = printFound(hit.node, searched.content.tree);
  return JSON.stringify({ ...place, tree: searched.index, words: row.match.words, subtree, columns: hit.columns });
}

function counter(): Reporter {
  let count = 0;
  return {
    report({ hits }) {
      count += hits.length;
      return "";
    },
    finish: () => `${count}\n`,
  };
}

function tableRows(finder: Finder, form: TableForm): Reporter {
  const waiting: Pick<PlacedHit, "row" | "place">[] = [];
  let hasHeadings = false;
  const flush = (): string => {
    const rows = waiting.map(({ row }) => row);
    const shape = rowShapeOf(finder, rows);
    const opening = hasHeadings ? "" : printTableFile(form, [headingsOf(shape)]);
    hasHeadings = true;
    return opening + TABLE_FORMS[form].print(waiting.splice(0).map(({ row, place }) => cellsOf(row, place, shape)));
  };
  // Codings that are in the trees already may be of any width, and the headings must cover the widest.
  const waitsForAll = finder instanceof QueryFile && finder.task.kind !== "search";
  return {
    report(searched) {
      for (const { row, place } of placedHitsOf(finder, searched)) waiting.push({ row, place });
      return waitsForAll || waiting.length === 0 ? "" : flush();
    },
    finish: flush,
  };
}

const ANY_COLUMN = 1000;

function frequencyTable(finder: Finder, { print = "table", by = "file", json }: PrintOptions): Reporter {
  if (print !== "table" && print !== "csv" && print !== "tsv")
    throw new Refusal("--by goes with --print table, csv or tsv.");
  const isPrintOnly = finder instanceof QueryFile && finder.task.kind === "printOnly";
  const frequencies = new Frequencies(by, isPrintOnly ? { names: [], columnCount: ANY_COLUMN } : rowShapeOf(finder));
  return {
    report(searched) {
      const rows = placedHitsOf(finder, searched).map(({ row }) => row);
      frequencies.count(searched.placeOf(0).file, searched.content.tree, rows);
      return "";
    },
    finish() {
      const table = frequencies.table();
      if (frequencies.note) tell(frequencies.note);
      if (!json) return print === "table" ? printTabbed(table) : printTableFile(print, table);
      const records = table
        .slice(1, -1)
        .map(([value, hits, words, rate]) => ({ value, hits, words, per10000Words: rate }));
      return asLines(records.map((record) => JSON.stringify(record)));
    },
  };
}

function asCorpusSearch({ commands }: QueryFile, queryName: string): Reporter {
  const complement: string[] = [];
  const keepsComplement = commands.switches.has("print_complement");
  const name = `${queryName.replace(/\.[qc]$/i, "")}.cmp`;
  if (keepsComplement) reserveForOutput(name, "Rename it, or the query.");
  return {
    report({ content, hits }) {
      if (hits.length === 0 && keepsComplement) complement.push(`${content.text}\n\n`);
      const nodes = hits.map(({ node }) => node.number);
      const lines = nodes.length > 0 || shapesOutput(commands) ? printHits(readFlatTree(content), nodes, commands) : [];
      return asLines(lines);
    },
    finish() {
      if (!keepsComplement) return "";
      replaceFile(name, complement.join(""));
      tell(`The trees without a hit are in ${name}.`);
      return "";
    },
  };
}
