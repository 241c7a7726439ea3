// Every derivation of the induced grammar, listed one by one. It knows the layout of the weights and nothing of the charts.

/** The nodes of each shape's chain from the anchor upwards, with the numbers of their left and right sites. */
export const CHAINS = {
  bigram: [{ right: 0 }],
  L1R1: [{ right: 0 }, { left: 1 }],
  L2R1: [{ right: 0 }, { left: 1 }, { left: 2 }],
  L1R2: [{ right: 0 }, { left: 1 }, { right: 2 }],
  L2R2: [{ right: 0 }, { left: 1 }, { right: 2 }, { left: 3 }],
  cheng: [{ left: 0, right: 1 }, { right: 2 }],
};

const both = (firsts, seconds, spans = []) =>
  firsts.flatMap((a) =>
    seconds.map((b) => ({ p: a.p * b.p, uses: [...a.uses, ...b.uses], spans: [...a.spans, ...b.spans, ...spans] })),
  );
const range = (from, to) => Array.from({ length: Math.max(0, to - from) }, (_, at) => from + at);

/** `words[i]` lists a word's readings: `{ symbol, emitted, p }`. */
export function enumerate(weights, words) {
  const symbols = weights.anchorCount * weights.states;
  const use = (table, at) => [{ p: weights[table][at], uses: [[table, at]], spans: [] }];
  const adjoin = (site, guest, host) => use("adjoin", (site * (symbols + 1) + guest) * 2 * symbols + host);

  const guests = (side, i, j, choose) =>
    range(0, symbols).flatMap((symbol) =>
      both(choose(symbol), node(2 * symbol + side, CHAINS[weights.shape].length, i, j)),
    );

  function node(tree, height, i, j) {
    if (height === 0)
      return j - i > 1
        ? []
        : words[i]
            .filter(({ symbol }) => symbol === tree >> 1)
            .map(({ emitted, p }) => ({ p, uses: [["emit", emitted]], spans: [] }));
    const { left, right } = CHAINS[weights.shape][height - 1];
    const side = (site, which, from, to) => {
      if (site === undefined) return from === to ? [{ p: 1, uses: [], spans: [] }] : [];
      return from === to
        ? adjoin(site, symbols, tree)
        : guests(which, from, to, (symbol) => adjoin(site, symbol, tree));
    };
    return range(i, j).flatMap((a) =>
      range(a + 1, j + 1).flatMap((b) => {
        const below =
          (a > i && left === undefined) || (b < j && right === undefined) ? [] : node(tree, height - 1, a, b);
        if (below.length === 0) return [];
        const all = both(both(below, side(left, 0, i, a)), side(right, 1, b, j), a > i || b < j ? [[i, j]] : []);
        return a > i && b < j
          ? [...both(all, use("order", tree), [[i, b]]), ...both(all, use("order", 2 * symbols + tree), [[a, j]])]
          : all;
      }),
    );
  }

  const top = (side, i, j) =>
    i === j
      ? use("start", side * (symbols + 1) + symbols)
      : guests(side, i, j, (symbol) => use("start", side * (symbols + 1) + symbol));
  return range(0, words.length + 1)
    .flatMap((middle) => both(top(0, 0, middle), top(1, middle, words.length)))
    .filter(({ p }) => p > 0);
}
