// The way in for every command that reads trees, whatever the file's format.
import { taggedFormat } from "../../treebank/formats/tagged";
import type { FileFormat, ReadingOptions } from "../../treebank/formats/format";
import type { SentenceGraph } from "../../treebank/formats/graphs/graph";
import { asTreebank, formatOf, importTrees } from "../../treebank/formats/importing";
import { FILE_FORMATS } from "../../treebank/formats/index";
import { whyRefused, whyTreeless } from "../../treebank/formats/unreadable";
import { unresolvedMergeIn } from "../../treebank/syntax/mergeMarkers";
import { type Entry, type ScannedTreebank, scanTreebank } from "../../treebank/syntax/treebank";
import { unreadTreeIn } from "../../treebank/syntax/unread";
import type { Problem } from "../../treebank/tree";
import { type Place, placesIn } from "../files/places";
import type { Notice, Source } from "../files/readFile";
import { refuseFullHeap } from "../heap";
import { hintsFor, type Project } from "./project";

export interface OpenedTreebank {
  treebank: ScannedTreebank;
  /** The place in the file of an offset in the treebank's text. In an imported file it is the line where the tree starts. */
  placeOf(offset: number): Place;
  /** The name of the file's format, if that is not brackets. */
  importedFrom?: string;
  /** An imported file's sentences as they were written, by the offsets of their trees, if they were asked for. */
  graphs?: Map<number, SentenceGraph>;
  /** The source's listener has been told of these. */
  notices: Notice[];
}

export interface OpeningOptions {
  /** Whether the lemmas of an imported file are wanted in its leaves. */
  keepsLemmas?: boolean;
  keepsGraphs?: boolean;
  leavesOut?: ReadingOptions["leavesOut"];
  /** Whether the caller has a use for a file of plain sentences. */
  takesText?: boolean;
  formats?: FileFormat[];
}

export function openTreebank(project: Project, source: Source, options: OpeningOptions = {}): OpenedTreebank {
  const named = source.format === "brackets" ? undefined : source.format;
  const recognised = source.format ? named : formatOf(options.formats ?? FILE_FORMATS, source.name, source.text);
  const format = recognised ?? (source.isTagged ? taggedFormat : undefined);
  const opened = format ? openImported(project, source, format, options) : openBracketed(project, source, options);
  const merge = unresolvedMergeIn(source.text);
  if (merge) {
    opened.treebank = { ...opened.treebank, entries: [] };
    opened.notices = [
      { place: placesIn(source.name, source.text)(merge.start), code: "merge", message: merge.message },
    ];
  }
  source.listener?.(opened.notices);
  return { ...opened, treebank: watched(opened, source, options) };
}

const CHARACTERS_BETWEEN_LOOKS = 50_000;

/** As its entries are gone through, the listener is told of what is not read, and the heap is kept from filling up. */
function watched(
  { treebank, placeOf }: OpenedTreebank,
  source: Source,
  { takesText }: OpeningOptions,
): ScannedTreebank {
  let hasTold = false;
  function* entries(): Generator<Entry> {
    const unread = new UnreadText(placeOf, takesText ?? false);
    let nextLook = CHARACTERS_BETWEEN_LOOKS;
    for (const entry of treebank.entries) {
      if (entry.start > nextLook) {
        refuseFullHeap();
        nextLook = entry.start + CHARACTERS_BETWEEN_LOOKS;
      }
      if (!hasTold) unread.add(entry);
      yield entry;
    }
    if (!hasTold) source.listener?.(unread.notices());
    hasTold = true;
  }
  return { ...treebank, entries: { [Symbol.iterator]: entries } };
}

/** Gathers a notice for each tree that is not read and, unless there is a use for them, each run of plain lines. */
class UnreadText {
  private readonly found: { start: number; lines: number; fault?: Problem }[] = [];
  private isInRun = false;

  constructor(
    private readonly placeOf: OpenedTreebank["placeOf"],
    private readonly takesText: boolean,
  ) {}

  add(entry: Entry): void {
    const fault = unreadTreeIn(entry);
    const isPlain = !fault && entry.kind === "text" && !this.takesText;
    if (isPlain && this.isInRun) this.found[this.found.length - 1].lines++;
    else if (isPlain || fault) this.found.push({ start: entry.start + (fault?.start ?? 0), lines: 1, fault });
    this.isInRun = isPlain;
  }

  notices(): Notice[] {
    return this.found.map(({ start, lines, fault }) => {
      const subject = lines > 1 ? `${lines} lines from here on are` : "This line is";
      const message = fault?.message ?? `${subject} plain text, and no tree.`;
      return { place: this.placeOf(start), code: fault ? "unread" : "plain-text", message };
    });
  }
}

function openBracketed(project: Project, { name, text }: Source, { takesText }: OpeningOptions): OpenedTreebank {
  const placeOf = placesIn(name, text);
  const treebank = scanTreebank(text, hintsFor(project, name));
  const refusal = whyRefused(text);
  const treeless = refusal ? { message: refusal, isPlainText: false } : whyTreeless(treebank);
  if (!treeless || (takesText && treeless.isPlainText)) return { treebank, placeOf, notices: [] };
  const notice: Notice = { place: placeOf(0), code: "no-trees", message: treeless.message };
  return { treebank: { ...treebank, entries: [] }, placeOf, notices: [notice] };
}

function openImported(
  project: Project,
  { name, text }: Source,
  format: FileFormat,
  { keepsLemmas, keepsGraphs, leavesOut }: OpeningOptions,
): OpenedTreebank {
  const trees = importTrees(format, text, { hyphens: "joined", keepsLemmas, leavesOut });
  const { treebank, remarks, graphs } = asTreebank(trees, format, hintsFor(project, name), keepsGraphs);
  const noticeAt = (line: number, code: Notice["code"], message: string): Notice => ({
    place: { file: name, line, column: 1 },
    code,
    message,
  });
  const notices = remarks.map(({ line, message }) => noticeAt(line, "import", message));
  if (treebank.text === "" && text.trim() !== "")
    notices.push(noticeAt(1, "no-trees", `This file is read as ${format.title ?? format.name}, and has no sentence.`));
  const placeInBrackets = placesIn(name, treebank.text);
  return {
    treebank,
    placeOf: (offset) => ({ ...placeInBrackets(offset), column: 1 }),
    importedFrom: format.name,
    graphs,
    notices,
  };
}
