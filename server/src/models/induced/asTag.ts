// Prints an induced grammar as a `.tag` file over its anchors, which the written kind can read.
// Which words an anchor or a hidden state prefers is left out.
import { gornAddress } from "../../grammar/derivation";
import { distributionLine, quoted } from "../written/printing";
import { type AdjunctionSide, BOTH_SIDES, chainAddress, chainLength, LEFT, type Shape, shapeNamed } from "./shape";
import { adjoinIndex, type InducedParameters, orderIndex, startIndex, symbolCountOf, treeOfSymbol } from "./weights";

/** The site of a node that has none on some side. */
const ABSENT = -1;
const SIDE_NAMES = ["left", "right"];

export function inducedAsTag({ table, weights }: InducedParameters): string {
  const { states } = weights;
  const shape = shapeNamed(weights.shape);
  /** Those on which the shape has a site. Trees of any other side could never adjoin. */
  const sides = BOTH_SIDES.filter((side) => shape.sides.includes(side));
  const symbols = Array.from({ length: symbolCountOf(weights) }, (_, symbol) => symbol);

  /** As in `L.NN.2`. An anchor that cannot be part of a name, such as a comma, goes by its number. */
  const treeName = (symbol: number, side: AdjunctionSide): string => {
    const anchor = Math.floor(symbol / states);
    const stem = /^[\p{L}\p{N}$-]+$/u.test(table.anchors[anchor]) ? table.anchors[anchor] : `_${anchor}`;
    const stateSuffix = states > 1 ? `.${(symbol % states) + 1}` : "";
    return `${side === LEFT ? "L" : "R"}.${stem}${stateSuffix}`;
  };

  const siteLine = (side: AdjunctionSide, place: string, probabilityOf: (symbol: number) => number): string => {
    const names = [...symbols.map((symbol) => treeName(symbol, side)), "none"];
    return distributionLine(`${SIDE_NAMES[side]} ${place}`, names, probabilityOf);
  };

  /** A written node is open on both sides, so a side on which ours has no site is shut by its probabilities. */
  const nodeLines = (tree: number, node: number, place: string): string[] => {
    const lines = sides.map((side) => {
      const site = siteAt(shape, node, side);
      if (site === ABSENT) return distributionLine(`${SIDE_NAMES[side]} ${place}`, ["none"], () => 1);
      return siteLine(side, place, (symbol) => weights.adjoin[adjoinIndex(weights, site, symbol, tree)]);
    });
    if (BOTH_SIDES.some((side) => siteAt(shape, node, side) === ABSENT)) return lines;
    const orders = BOTH_SIDES.map((side) => weights.order[orderIndex(weights, side, tree)]);
    return [...lines, distributionLine(`order ${place}`, SIDE_NAMES, (side) => orders[side])];
  };

  const auxiliaryTreeLines = (symbol: number, side: AdjunctionSide): string[] => {
    const name = treeName(symbol, side);
    const anchor = table.anchors[Math.floor(symbol / states)];
    const nodeCount = chainLength(shape);
    const chain = "(X ".repeat(nodeCount) + quoted(anchor) + ")".repeat(nodeCount);
    const daughters = side === LEFT ? `${chain} X*` : `X* ${chain}`;
    const lines = [`auxiliary ${name} = (X@NA ${daughters})`];
    for (let node = 0; node < nodeCount; node++) {
      const address = gornAddress(chainAddress(shape, node, side));
      lines.push(...nodeLines(treeOfSymbol(symbol, side), node, `${name} ${address}`));
    }
    return lines;
  };

  const initialTreeLines = [
    `# An induced PLTIG of shape ${weights.shape}, anchored by ${table.kind}.`,
    "start X",
    "initial sentence = (X ε)",
    ...sides.map((side) => siteLine(side, "sentence ε", (symbol) => weights.start[startIndex(weights, side, symbol)])),
  ];
  const auxiliaryTrees = symbols.flatMap((symbol) => sides.map((side) => auxiliaryTreeLines(symbol, side)));
  return `${[initialTreeLines, ...auxiliaryTrees].map((lines) => lines.join("\n")).join("\n\n")}\n`;
}

function siteAt({ sides, nodes }: Shape, node: number, side: AdjunctionSide): number {
  return sides.findIndex((siteSide, site) => siteSide === side && nodes[site] === node);
}
