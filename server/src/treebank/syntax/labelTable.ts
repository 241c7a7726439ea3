// The labels of a file, each made once. A treebank has a million labels and a few hundred different ones, so what the
// reader must know of each is worked out once, and all nodes share one string.
import { type Dialect, isNoteLabel, WRAPPER_LABELS } from "../dialects/dialect";
import { UNDECIDED } from "../tree";
import { isPhraseLabel } from "./leaves";

export interface Label {
  text: string;
  /** Whether an ordinary word under it makes a tagged word, and not a note, an empty element or an open phrase. */
  isTag: boolean;
  isNote: boolean;
  /** Whether it is undecided, or may have an index. The checks of a tree need not see the nodes of other labels. */
  isNotable: boolean;
}

/** An index, or what a faulty program wrote for one. */
export const LABEL_WITH_INDEX = /.[-=](?:\d|NaN|undefined|null)/;

const RECENT_BITS = 10;
/** Where labels hold IDs or scores, they may all differ. */
const MOST_LABELS = 20_000;

export class LabelTable {
  private readonly labels = new Map<string, Label>();
  /** The label last seen with each hash. Finding one here needs no string to be made. */
  private readonly recent: { codes: Uint16Array; label: Label }[] = [];

  constructor(private readonly dialect: Dialect) {
    const none = { codes: new Uint16Array(0), label: this.add("") };
    for (let slot = 0; slot < 1 << RECENT_BITS; slot++) this.recent.push(none);
  }

  /** The label that is written from `start` to `end` of a text, which has those code units. */
  labelAt(text: string, codes: Uint16Array, start: number, end: number): Label {
    let hash = 0;
    for (let at = start; at < end; at++) hash = Math.imul(hash + codes[at], 0x9e3779b1);
    const slot = hash >>> (32 - RECENT_BITS);
    if (!isWrittenAt(this.recent[slot].codes, codes, start, end)) {
      const written = text.slice(start, end);
      this.recent[slot] = { codes: codes.slice(start, end), label: this.labels.get(written) ?? this.add(written) };
    }
    return this.recent[slot].label;
  }

  private add(written: string): Label {
    // A slice would keep its whole file in memory for as long as the table lives.
    const text = structuredClone(written);
    const { dialect, labels } = this;
    const isNote = isNoteLabel(text);
    const isSpecial = isNote || WRAPPER_LABELS.has(text) || text === "-NONE-" || text === UNDECIDED;
    const isTag = !isSpecial && dialect.tags === "present" && !isPhraseLabel(text, dialect);
    const label = { text, isTag, isNote, isNotable: text.startsWith(UNDECIDED) || LABEL_WITH_INDEX.test(text) };
    if (labels.size < MOST_LABELS) labels.set(text, label);
    return label;
  }
}

function isWrittenAt(label: Uint16Array, codes: Uint16Array, start: number, end: number): boolean {
  if (label.length !== end - start) return false;
  for (let at = start; at < end; at++) if (codes[at] !== label[at - start]) return false;
  return true;
}

const tables = new WeakMap<Dialect, LabelTable>();
/** A dialect is copied for each tree that is imported, and each batch that goes to a worker. Equal ones share a table. */
const tablesByJson = new Map<string, LabelTable>();
const MOST_SHARED_TABLES = 16;

export function labelTableOf(dialect: Dialect): LabelTable {
  let table = tables.get(dialect);
  if (!table) {
    const json = JSON.stringify(dialect);
    table = tablesByJson.get(json) ?? new LabelTable({ ...dialect });
    if (tablesByJson.size === MOST_SHARED_TABLES) tablesByJson.clear();
    tablesByJson.set(json, table);
    tables.set(dialect, table);
  }
  return table;
}
