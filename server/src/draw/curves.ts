import { scaleLinear } from "d3-scale";
import { escapeXml, round, svgDocument } from "./svg";

/** Okabe and Ito's colours, which stay apart under colour blindness. */
const COLOURS = ["#d55e00", "#e69f00", "#0072b2", "#009e73", "#cc79a7", "#56b4e9"];
const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [640, 380, 60, 530, 20, 330];

/** Cross-entropy against iterations, a line for each model: Hwa's figure 6. */
export function drawCurves(curves: { name: string; values: number[] }[]): string {
  const all = curves.flatMap(({ values }) => values);
  const x = scaleLinear([0, Math.max(1, ...curves.map(({ values }) => values.length))], [LEFT, RIGHT]).nice();
  const y = scaleLinear([Math.min(...all), Math.max(...all)], [BOTTOM, TOP]).nice();
  const text = (left: number, top: number, content: string, rest = ""): string =>
    `<text x="${round(left)}" y="${round(top)}" ${rest}>${escapeXml(content)}</text>`;
  const axes = [
    ...y
      .ticks(6)
      .map(
        (tick) =>
          `<path d="M${LEFT} ${round(y(tick))}H${RIGHT}" stroke="#ddd"/>${text(LEFT - 8, y(tick) + 4, y.tickFormat(6)(tick), 'text-anchor="end"')}`,
      ),
    ...x
      .ticks(8)
      .filter(Number.isInteger)
      .map((tick) => text(x(tick), BOTTOM + 18, `${tick}`)),
    text((LEFT + RIGHT) / 2, HEIGHT - 10, "Iterations"),
    text(-(TOP + BOTTOM) / 2, 16, "Held-out cross-entropy, bits a word", 'transform="rotate(-90)"'),
  ];
  const lines = curves.map(({ name, values }, index) => {
    const colour = COLOURS[index % COLOURS.length];
    const points = values.map((value, at) => `${round(x(at + 1))},${round(y(value))}`).join(" ");
    return `<polyline points="${points}" fill="none" stroke="${colour}" stroke-width="2"/>${text(RIGHT + 14, TOP + 12 + 20 * index, name, `text-anchor="start" fill="${colour}"`)}`;
  });
  return svgDocument(WIDTH, HEIGHT, [...axes, ...lines].join(""), "card");
}
