import type { Token } from "../treebank/sentence";

export interface Arc {
  from: number;
  to: number;
  token: Token;
  /** A natural logarithm. */
  weight: number;
}

/** Alternative word sequences. Arcs run from lower states to higher ones, and every path from 0 to `end` is a sentence. */
export interface Lattice {
  end: number;
  arcs: Arc[];
}

export function latticeOf(tokens: Token[]): Lattice {
  return { end: tokens.length, arcs: tokens.map((token, at) => ({ from: at, to: at + 1, token, weight: 0 })) };
}

export class LatticeError extends Error {
  /** `line` counts from 1. */
  constructor(
    message: string,
    readonly line: number,
  ) {
    super(message);
  }
}

const MAX_STATES = 2000;
const SILENCE = /^(?:!NULL|!SENT_START|!SENT_END|!ENTER|!EXIT|<\/?s>|<sil>|<eps>)?$/;
const SHORT_NAMES: Record<string, string> = {
  WORD: "W",
  START: "S",
  END: "E",
  acoustic: "a",
  language: "l",
  NODES: "N",
  LINKS: "L",
};

interface Link {
  from: string;
  to: string;
  word?: string;
  weight: number;
  line: number;
}

/** The lattices of a file in HTK's Standard Lattice Format, each with its first line. A header after links starts a new one. */
export function splitLattices(text: string): { lines: string[]; firstLine: number }[] {
  const all: { lines: string[]; firstLine: number }[] = [];
  let hasLinks = true;
  text.split(/\r\n?|\n/).forEach((line, index) => {
    const isBlank = /^\s*(#|\.?\s*$)/.test(line);
    if (!isBlank && (all.length === 0 || (hasLinks && !/^\s*[IJ]=/.test(line)))) {
      hasLinks = false;
      all.push({ lines: [], firstLine: index + 1 });
    }
    hasLinks ||= /^\s*J=/.test(line);
    all.at(-1)?.lines.push(isBlank ? "" : line);
  });
  return all;
}

/** Words may be on links or on the nodes that they enter. A link weighs its acoustic score plus `lmscale` times its language score. */
export function readLattice(lines: string[], firstLine = 1): Lattice {
  const header = new Map<string, string>();
  const words = new Map<string, string | undefined>();
  const links: Link[] = [];
  lines.forEach((text, index) => {
    const line = firstLine + index;
    const fields = new Map(
      Array.from(text.matchAll(/(\w+)=(?:"((?:\\.|[^"])*)"|(\S*))/g), ([, name, quoted, plain]) => [
        SHORT_NAMES[name] ?? name,
        (quoted ?? plain).replace(/\\(.)/g, "$1"),
      ]),
    );
    const number = (name: string, source = fields, otherwise = 0): number => {
      if (source.has(name) && !Number.isFinite(parseFloat(source.get(name) ?? "")))
        throw new LatticeError(`${name}=${source.get(name)} is not a number.`, line);
      return Number(source.get(name) ?? otherwise);
    };
    if (fields.size === 0 && text.trim() !== "")
      throw new LatticeError("This is not a line of an HTK lattice: it has no field such as J=0.", line);
    if (fields.has("J")) {
      const [from, to] = [fields.get("S"), fields.get("E")];
      if (!from || !to) throw new LatticeError("A link needs its start and end, as in S=0 E=1.", line);
      const base = number("base", header, Math.E);
      const logOf = (name: string): number =>
        base === 0 ? Math.log(number(name, fields, 1)) : number(name) * Math.log(base);
      links.push({
        from,
        to,
        word: fields.get("W"),
        weight: logOf("a") + number("lmscale", header, 1) * logOf("l"),
        line,
      });
    } else if (fields.has("I")) words.set(fields.get("I") ?? "", fields.get("W"));
    else for (const [name, value] of fields) header.set(name, value);
  });
  if (links.length === 0) throw new LatticeError("This lattice has no links.", firstLine);
  if (header.has("L") && Number(header.get("L")) !== links.length)
    throw new LatticeError(`The header promises ${header.get("L")} links, and there are ${links.length}.`, firstLine);
  const sources = new Set(links.map(({ from }) => from));
  const targets = new Set(links.map(({ to }) => to));
  const starts = header.has("start") ? [header.get("start") ?? ""] : [...sources].filter((node) => !targets.has(node));
  const ends = header.has("end") ? [header.get("end") ?? ""] : [...targets].filter((node) => !sources.has(node));
  const edges = [
    ...starts.map((to) => ({ from: "<", to, weight: 0, line: firstLine })),
    ...links,
    ...ends.map((from) => ({ from, to: ">", weight: 0, line: firstLine })),
  ];
  return withoutSilences(
    edges.map((link: Link) => ({ ...link, word: link.word ?? words.get(link.to) })),
    firstLine,
  );
}

/** Numbers the nodes in order, and joins each word to the silences before it and, at the end, after it. */
function withoutSilences(links: Link[], firstLine: number): Lattice {
  const leaving = new Map<string, Link[]>([
    ["<", []],
    [">", []],
  ]);
  for (const link of links) if (!leaving.get(link.from)?.push(link)) leaving.set(link.from, [link]);
  if (leaving.size > MAX_STATES)
    throw new LatticeError(`This lattice has more than ${MAX_STATES} nodes, which is the limit.`, firstLine);
  const order: string[] = [];
  const entered = new Set<string>();
  const silent = new Map<string, Map<string, number>>();
  const visit = (node: string, line: number): void => {
    if (silent.has(node)) return;
    if (entered.has(node))
      throw new LatticeError(`This link closes a cycle through node ${node}; a lattice must have none.`, line);
    entered.add(node);
    const reached = new Map([[node, 0]]);
    for (const { to, word = "", weight, line: own } of leaving.get(node) ?? []) {
      visit(to, own);
      for (const [further, more] of SILENCE.test(word) ? (silent.get(to) ?? []) : [])
        reached.set(further, Math.max(reached.get(further) ?? -Infinity, weight + more));
    }
    silent.set(node, reached);
    order.unshift(node);
  };
  for (const node of [">", ...[...leaving.keys()].filter((each) => each !== "<"), "<"]) visit(node, firstLine);
  const spoken = links.filter(({ word = "" }) => !SILENCE.test(word));
  const states = new Map(
    order.filter((node) => node === "<" || spoken.some(({ to }) => to === node)).map((node, state) => [node, state]),
  );
  const arcs = [...states].flatMap(([node, from]) =>
    spoken.flatMap(({ from: source, to, word = "", weight }): Arc[] => {
      const [before, after] = [silent.get(node)?.get(source), silent.get(to)?.get(">")];
      if (before === undefined) return [];
      const arc = { from, to: states.get(to) ?? 0, token: { word }, weight: before + weight };
      return after === undefined ? [arc] : [arc, { ...arc, to: states.size, weight: arc.weight + after }];
    }),
  );
  return { end: states.size, arcs };
}
