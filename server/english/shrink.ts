// Makes the English model small enough to bundle, and quick to open. The tagged text leaves its grammar millions of tiny
// expected counts, and most of its other contexts were seen only a few times. Beside the network, these say nothing.
import type { ContextualParameters } from "../src/models/contextual/model";
import type { PackedCounts } from "../src/models/extracted/countTrie";
import {
  encodeModel,
  type ModelBytes,
  openModelFile,
  parametersOf,
  type PartName,
  partOf,
  withParts,
} from "../src/models/modelFile";
import type { QuantisedWeights } from "../src/neural/quantising";

/** Counts become whole multiples of this. Those of finished trees are whole numbers, and stay as they are. */
const COUNT_STEP = 1 / 8;
/** A context of at least this many symbols is dropped unless it was seen more often than this. */
const FINE_CONTEXT_DEPTH = 4;
const MOST_DROPPED_TOTAL = 3;

/** Its network is given other `weights` on the way. */
export function shrunk(content: Uint8Array, weights: QuantisedWeights): Uint8Array {
  const { file, about: oldAbout } = openModelFile(content, "The English model");
  const parameters = parametersOf(file) as ContextualParameters;
  parameters.weights = weights;
  parameters.grammar.counts = pruned(parameters.grammar.counts);
  const about = { ...oldAbout, parts: undefined, startedFrom: undefined };
  const names = file.parts.map(([name]) => name as PartName);
  const parser: ModelBytes = { about, bytes: encodeModel(about, parameters) };
  return withParts(
    parser,
    names.map((name) => [name, partOf(file, name)]),
  ).bytes;
}

function parentsIn({ childCounts }: PackedCounts): Int32Array {
  const parents = new Int32Array(childCounts.length);
  let firstChild = 1;
  for (const [parent, childCount] of childCounts.entries()) {
    parents.fill(parent, firstChild, firstChild + childCount);
    firstChild += childCount;
  }
  return parents;
}

/** Rounded, and 0 in or under a rare context. */
function countsThatMatter({ counts, childCounts }: PackedCounts, parents: Int32Array): Float32Array {
  const rounded = counts.map((count) => COUNT_STEP * Math.round(count / COUNT_STEP));
  const totals = new Float32Array(counts.length);
  for (let node = 1; node < counts.length; node++) totals[parents[node]] += rounded[node];
  const depths = new Uint8Array(counts.length);
  const isDropped = new Uint8Array(counts.length);
  for (let node = 1; node < counts.length; node++) {
    depths[node] = depths[parents[node]] + 1;
    const isRare = childCounts[node] > 0 && depths[node] >= FINE_CONTEXT_DEPTH && totals[node] <= MOST_DROPPED_TOTAL;
    isDropped[node] = isRare ? 1 : isDropped[parents[node]];
  }
  return rounded.map((count, node) => (isDropped[node] ? 0 : count));
}

/** Without the nodes that are left with no count at or under them. The others keep their order, which is breadth first. */
function pruned(trie: PackedCounts): PackedCounts {
  const { keySteps, counts } = trie;
  const parents = parentsIn(trie);
  const newCounts = countsThatMatter(trie, parents);
  const isKept = Uint8Array.from(newCounts, (count) => Number(count > 0));
  const newChildCounts = new Int32Array(counts.length);
  for (let node = counts.length - 1; node > 0; node--) {
    if (!isKept[node]) continue;
    isKept[parents[node]] = 1;
    newChildCounts[parents[node]]++;
  }
  // A key is the sum of the steps up to it, so a dropped node hands its step on to its next sister.
  const newKeySteps = keySteps.slice();
  for (let node = 1; node + 1 < counts.length; node++)
    if (!isKept[node] && parents[node + 1] === parents[node]) newKeySteps[node + 1] += newKeySteps[node];
  const keeps = (_: number, node: number): boolean => isKept[node] === 1;
  return {
    childCounts: newChildCounts.filter(keeps),
    keySteps: newKeySteps.filter(keeps),
    counts: newCounts.filter(keeps),
  };
}
