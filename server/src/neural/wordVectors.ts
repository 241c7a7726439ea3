// Vectors for words, as a network takes them: from a file of the user's, from the user's text, or both side by side.

export interface WordVectors {
  /** In lower case, each once. */
  words: string[];
  width: number;
  /** The vector of each word in turn. */
  values: Float32Array;
}

/** The kernels take columns this many at a time. */
const WIDTH_MULTIPLE = 8;

export function vectorOf({ width, values }: WordVectors, index: number): Float32Array {
  return values.subarray(index * width, (index + 1) * width);
}

/** A vector of zeros stays as it is. */
export function withUnitLength(vector: Float32Array): Float32Array {
  const length = Math.sqrt(vector.reduce((sum, value) => sum + value * value, 0)) || 1;
  return vector.map((value) => value / length);
}

/**
 * One set for a network. Each part is centred and its vectors get unit length, so that no source's scale matters. A word
 * that a part lacks has zeros there.
 */
export function joinedVectors(parts: WordVectors[]): WordVectors {
  const words = [...new Set(parts.flatMap((part) => part.words))];
  const indices = new Map(words.map((word, index) => [word, index]));
  const width = Math.ceil(parts.reduce((sum, part) => sum + part.width, 0) / WIDTH_MULTIPLE) * WIDTH_MULTIPLE;
  const values = new Float32Array(words.length * width);
  let offset = 0;
  for (const part of parts) {
    const mean = new Float64Array(part.width);
    for (let at = 0; at < part.values.length; at++) mean[at % part.width] += part.values[at] / part.words.length;
    part.words.forEach((word, index) => {
      const centred = vectorOf(part, index).map((value, column) => value - mean[column]);
      values.set(withUnitLength(centred), (indices.get(word) as number) * width + offset);
    });
    offset += part.width;
  }
  return { words, width, values };
}
