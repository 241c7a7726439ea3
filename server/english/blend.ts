// Takes a network part of the way back to the one that it went on from (Wortsman et al. 2022). The last training is on
// little text, and the blend keeps what it learned there while it forgets less of other English.
import { carryWeights, placeNetwork, type StoredNetwork } from "../src/models/contextual/growing";
import { matricesOf, packWeights } from "../src/models/contextual/network";
import { Arena } from "../src/neural/arena";
import { rowsOf } from "../src/neural/matrix";
import type { QuantisedWeights } from "../src/neural/quantising";

const EARLIER_SHARE = 0.3;

export function blendedWeights(later: StoredNetwork, earlier: StoredNetwork): QuantisedWeights {
  const arena = new Arena();
  const blend = placeNetwork(arena, later);
  const carried = placeNetwork(arena, later);
  carryWeights(carried, placeNetwork(arena, earlier));
  const [rows, earlierRows] = [blend, carried].map(({ network }) =>
    matricesOf(network).flatMap((matrix) => rowsOf(arena, matrix)),
  );
  for (const [index, row] of rows.entries())
    row.set(row.map((weight, column) => weight + EARLIER_SHARE * (earlierRows[index][column] - weight)));
  return packWeights(arena, blend.network);
}
