// Carries a trained network's weights into one with a larger vocabulary, which at first behaves as the old one did. The
// new vocabulary's features, chains, function tags, tags and templates start with the old one's, in their order.
import type { Arena } from "../../neural/arena";
import { addForward, type DenseLayer } from "../../neural/layers";
import { addressOf, type Matrix, newMatrix } from "../../neural/matrix";
import { dequantise, type QuantisedWeights } from "../../neural/quantising";
import type { Softmax } from "../../neural/softmax";
import { LEFT_OUT, type TemplateInventory } from "../extracted/supertags";
import { layersOf, layOutNetwork, matricesOf, type Network, type NetworkShape, packWeights } from "./network";
import { isWordFeature, UNKNOWN_WORD, Vocabulary, type VocabularyNames, wordFeatureOf } from "./vocabulary";

/** A network where it lies. */
export interface PlacedNetwork {
  arena: Arena;
  network: Network;
  vocabulary: Vocabulary;
}

/** What a model file holds of a network, with the grammar that names its tags and templates. */
export interface StoredNetwork extends NetworkShape {
  grammar: TemplateInventory;
  names: VocabularyNames;
  weights: QuantisedWeights;
}

/** A new class has no weights yet, and this bias, which makes it unlikely but quick to learn. */
const NEW_CLASS_BIAS = -2;

export function placeNetwork(arena: Arena, stored: StoredNetwork): PlacedNetwork {
  const vocabulary = new Vocabulary(stored.names, stored.grammar);
  const network = layOutNetwork(arena, stored, vocabulary);
  dequantise(arena, matricesOf(network), stored.weights);
  return { arena, network, vocabulary };
}

/** Both lie in one arena. A layer that only the target has keeps its weights. */
export function carryWeights(target: PlacedNetwork, source: PlacedNetwork): void {
  const { arena, network } = target;
  const copyMatrix = (to: Matrix, from: Matrix): void => {
    for (let row = 0; row < from.rows; row++)
      arena.kernels.copy(addressOf(to, row), addressOf(from, row), from.columns);
  };
  const layers = layersOf(network);
  layersOf(source.network).forEach((from, index) => {
    const to = layers[index];
    if (to === network.wordOutput || to === network.spanOutput) return;
    copyMatrix(to.weights, from.weights);
    if (to.bias && from.bias) copyMatrix(to.bias, from.bias);
  });
  copyMatrix(network.phraseWeights, source.network.phraseWeights);
  if (network.hosts && source.network.hosts) copyMatrix(network.hosts.distances, source.network.hosts.distances);
  copyMatrix(network.embeddings, source.network.embeddings);
  startNewFeatures(target, source.network.embeddings.rows);
  carryClasses(arena, network.wordOutput, source.network.wordOutput, wordClassesOf(target, source));
  carryClasses(arena, network.spanOutput, source.network.spanOutput, spanClassesOf(target, source));
}

/** Until now a new word has been the unknown word, and a new affix has added nothing. */
function startNewFeatures({ arena, network: { embeddings }, vocabulary }: PlacedNetwork, firstNew: number): void {
  for (let row = firstNew; row < embeddings.rows; row++) {
    if (isWordFeature(vocabulary.names.features[row]))
      arena.kernels.copy(addressOf(embeddings, row), addressOf(embeddings, UNKNOWN_WORD), embeddings.columns);
    else arena.kernels.clear(addressOf(embeddings, row), embeddings.columns);
  }
}

/** A column of the target's output layer, and the source's for the same class. */
type ColumnPair = [to: number, from: number];

function firstClasses(to: Softmax, from: Softmax): ColumnPair[] {
  return Array.from({ length: from.count }, (_, index) => [to.first + index, from.first + index]);
}

/** Which templates have outputs depends on their counts, so those are matched one by one. */
function wordClassesOf({ vocabulary: to }: PlacedNetwork, { vocabulary: from }: PlacedNetwork): ColumnPair[] {
  const ofTemplates = from.supertagSet.templatesOfTag.flatMap((templates, tag) =>
    templates.flatMap((template, oldIndex): ColumnPair[] => {
      const index = to.supertagSet.indexInTag[template];
      if (index === LEFT_OUT) return [];
      return [[to.outputs.templates[tag].first + index, from.outputs.templates[tag].first + oldIndex]];
    }),
  );
  return [...firstClasses(to.outputs.tags, from.outputs.tags), ...ofTemplates];
}

function spanClassesOf(
  { network: { outputs: to } }: PlacedNetwork,
  { network: { outputs: from } }: PlacedNetwork,
): ColumnPair[] {
  const ofFunctions = from.functions.flatMap((softmax, category) => firstClasses(to.functions[category], softmax));
  return [...firstClasses(to.chains, from.chains), ...ofFunctions];
}

function carryClasses(arena: Arena, to: DenseLayer, from: DenseLayer, pairs: ColumnPair[]): void {
  const carryRow = (toRow: number, fromRow: number, ofNewClass: number): void => {
    const { floats } = arena;
    arena.view(toRow, to.weights.columns).fill(ofNewClass);
    for (const pair of pairs) floats[(toRow >> 2) + pair[0]] = floats[(fromRow >> 2) + pair[1]];
  };
  carryRow(to.bias.address, from.bias.address, NEW_CLASS_BIAS);
  for (let row = 0; row < to.weights.rows; row++) carryRow(addressOf(to.weights, row), addressOf(from.weights, row), 0);
}

/**
 * The network for a model file. What the projection makes of each fixed vector is added to that word's embedding, so the
 * vectors are not needed again. `words` names the rows of their table.
 */
export function withVectorsFoldedIn(
  source: PlacedNetwork,
  { sizes, pretrained }: NetworkShape,
  grammar: TemplateInventory,
  words: string[],
): Omit<StoredNetwork, "grammar"> {
  const { arena } = source;
  const { vectors } = source.network;
  const oldNames = source.vocabulary.names;
  if (!vectors) return { names: oldNames, sizes, pretrained, weights: packWeights(arena, source.network) };
  const names = { ...oldNames, features: [...new Set([...oldNames.features, ...words.map(wordFeatureOf)])] };
  const vocabulary = new Vocabulary(names, grammar);
  const network = layOutNetwork(arena, { sizes, pretrained }, vocabulary);
  carryWeights({ arena, network, vocabulary }, source);
  const projected = newMatrix(arena, words.length, sizes.embedding);
  addForward({ arena, toGradient: 0 }, vectors.projection, projected, vectors.table);
  words.forEach((word, row) => {
    const embedding = addressOf(network.embeddings, vocabulary.features.find(wordFeatureOf(word)) as number);
    arena.kernels.addScaled(embedding, addressOf(projected, row), 1, sizes.embedding);
  });
  return { names, sizes, pretrained, weights: packWeights(arena, network) };
}
