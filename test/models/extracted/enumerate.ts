// Every derivation over some words, listed by building each elementary tree node by node. It shares nothing with the chart.

const range = (from, to) => Array.from({ length: Math.max(0, to - from) }, (_, at) => from + at);
const rootOf = ({ tag, levels }) => levels.at(-1)?.label ?? tag;

/** `templates[i]` are those that word i may anchor. */
export function enumerate(templates) {
  const known = new Map();
  const once = (key, make) => known.get(key) ?? known.set(key, make()).get(key);

  /** Whole trees over i..j: initial and modifier ones, or auxiliary ones whose foot stands at j. */
  const trees = (i, j, auxiliary) =>
    once(`${i} ${j} ${auxiliary}`, () =>
      range(i, j).flatMap((anchor) =>
        templates[anchor]
          .filter(({ foot }) => foot >= 0 === auxiliary)
          .flatMap((template) => {
            return nodes(anchor, template, template.levels.length, i, j).map((joined) => ({
              anchor,
              template,
              joined,
            }));
          }),
      ),
    );

  /** Sisters that fill i..j, from the head outwards, among which the arguments stand in order. */
  function sisters(side, labels, i, j) {
    if (i === j) return labels.length === 0 ? [[]] : [];
    return range(1, j - i + 1).flatMap((width) => {
      const [own, rest] =
        side === "right"
          ? [
              [i, i + width],
              [i + width, j],
            ]
          : [
              [j - width, j],
              [i, j - width],
            ];
      return trees(...own, false)
        .filter(({ template }) => rootOf(template) !== "")
        .flatMap((tree) => [
          ...sisters(side, labels, ...rest).map((others) => [{ tree, isArgument: false }, ...others]),
          ...(rootOf(tree.template) === labels[0]
            ? sisters(side, labels.slice(1), ...rest).map((others) => [{ tree, isArgument: true }, ...others])
            : []),
        ]);
    });
  }

  function nodes(anchor, template, height, i, j) {
    if (height === 0) return i === anchor && j === anchor + 1 ? [[]] : [];
    const [level, { foot, levels }] = [height - 1, template];
    const takesAuxiliary = foot < 0 || level < foot || height === levels.length;
    return range(i, takesAuxiliary ? anchor + 1 : i + 1).flatMap((start) => {
      const auxiliaries =
        start === i
          ? [undefined]
          : trees(i, start, true).filter((tree) => rootOf(tree.template) === levels[level].label);
      return auxiliaries.flatMap((adjoined) =>
        range(start, anchor + 1).flatMap((a) =>
          range(foot >= 0 && level > foot ? j : anchor + 1, j + 1).flatMap((b) => {
            return nodes(anchor, template, level, a, b).flatMap((below) =>
              sisters("left", levels[level].left, start, a).flatMap((left) => {
                return sisters("right", levels[level].right, b, j).map((right) => [
                  ...below,
                  { left, right, adjoined },
                ]);
              }),
            );
          }),
        ),
      );
    });
  }

  return trees(0, templates.length, false);
}
