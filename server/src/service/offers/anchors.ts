// Finds a tree again after its file has been edited, saved, reloaded or changed on disk. A tree is known by its text,
// whatever its line ends, and among trees of one text by its neighbours.
import { appendTo, cached } from "../../treebank/multimap";
import { type Content, type Entry, entryIndexAt, type Treebank } from "../../treebank/syntax/treebank";

export interface Anchor {
  content: Content;
  /** The neighbours of each entry that had this text, in the order of the file, and which of those this one was. */
  twins: Neighbours[];
  ordinal: number;
}

interface Neighbours {
  previous?: string;
  next?: string;
}

/** The entry may have moved since it was taken from the treebank. If it has gone, or has twins then, it is never found. */
export function anchorOf(treebank: Treebank, { content, start }: Entry): Anchor {
  const { entries, neighbours } = twinsOf(treebank, content);
  // Twins may share their content, so only the place tells them apart.
  const ordinal = entries.length === 1 ? 0 : entryIndexAt(entries, start);
  const isThere = entries[ordinal]?.content === content && (entries.length === 1 || entries[ordinal].start === start);
  return { content, twins: neighbours, ordinal: isThere ? ordinal : -1 };
}

/** There is none if the tree has changed or gone, or can no longer be told from others of the same text. */
export function findAnchor(treebank: Treebank, { content, twins: before, ordinal }: Anchor): Entry | undefined {
  const { entries, neighbours: now } = twinsOf(treebank, content);
  const own: Neighbours | undefined = before[ordinal];
  if (!own) return undefined;
  const areAsMany = now.length === before.length;
  if (areAsMany && (now.length === 1 || likeness(own, now[ordinal]) === 2)) return entries[ordinal];
  const isMostLikeOwn = (candidate: Neighbours): boolean =>
    likeness(own, candidate) > 0 &&
    before.every((other) => other === own || likeness(other, candidate) < likeness(own, candidate));
  const likeliest = entries.filter((_, index) => isMostLikeOwn(now[index]));
  if (likeliest.length === 1) return likeliest[0];
  // The neighbours have changed too. With none of the twins added or gone, their order still tells.
  const isAnotherTwin = (): boolean =>
    before.some((other) => likeness(other, now[ordinal]) > likeness(own, now[ordinal]));
  return areAsMany && likeliest.length === 0 && !isAnotherTwin() ? entries[ordinal] : undefined;
}

/** How many of their two neighbours are the same. */
function likeness(a: Neighbours, b: Neighbours): number {
  return Number(a.previous === b.previous) + Number(a.next === b.next);
}

/** VS Code gives a file one kind of line end as it opens it, which changes no tree. */
export function withNewlines(text: string): string {
  return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
}

/** The entries of one text. */
interface Twins {
  entries: Entry[];
  neighbours: Neighbours[];
}

const keys = new WeakMap<Content, string>();
const indexes = new WeakMap<Treebank, { placesByLength: Map<number, number[]>; twins: Map<string, Twins> }>();

function keyOf(content: Content): string {
  if (!content.text.includes("\r")) return content.text;
  return cached(keys, content, () => withNewlines(content.text));
}

function twinsOf(treebank: Treebank, content: Content): Twins {
  const { entries } = treebank;
  const index = cached(indexes, treebank, () => {
    const placesByLength = new Map<number, number[]>();
    entries.forEach((entry, place) => appendTo(placesByLength, keyOf(entry.content).length, place));
    return { placesByLength, twins: new Map() };
  });
  const key = keyOf(content);
  // Only the entries of this length are sorted into twins, so one edit in a large file compares few texts.
  for (const place of index.placesByLength.get(key.length) ?? []) {
    const entry = entries[place];
    const twins = cached(index.twins, keyOf(entry.content), () => ({ entries: [], neighbours: [] }));
    const [previous, next] = [place - 1, place + 1].map((beside) => entries[beside] && keyOf(entries[beside].content));
    twins.entries.push(entry);
    twins.neighbours.push({ previous, next });
  }
  index.placesByLength.delete(key.length);
  return index.twins.get(key) ?? { entries: [], neighbours: [] };
}
