// An encoder's tensors by their parts in the transformer (Vaswani and others 2017, Devlin and others 2019).
import { Refusal } from "../../treebank/refusal";
import type { Architecture } from "./architecture";
import type { Tensors } from "./safetensors";

/** A layer norm's scale and shift, or a linear layer's matrix, with a row for each output, and its bias. */
export interface Affine {
  weight: Float32Array;
  bias: Float32Array;
}

export type LayerPart = keyof ReturnType<typeof layerPartsOf>;

const PIECES = "embeddings.word_embeddings.weight";
const POSITIONS = "embeddings.position_embeddings.weight";
const SEGMENTS = "embeddings.token_type_embeddings.weight";
const FIRST_NORM = "embeddings.LayerNorm";

/** The name of each in the file, and the shape of its weight. */
function layerPartsOf({
  width,
  innerWidth,
}: Architecture): Record<
  "query" | "key" | "value" | "attentionOutput" | "attentionNorm" | "inner" | "output" | "outputNorm",
  [name: string, shape: number[]]
> {
  return {
    query: ["attention.self.query", [width, width]],
    key: ["attention.self.key", [width, width]],
    value: ["attention.self.value", [width, width]],
    attentionOutput: ["attention.output.dense", [width, width]],
    attentionNorm: ["attention.output.LayerNorm", [width]],
    inner: ["intermediate.dense", [innerWidth, width]],
    output: ["output.dense", [width, innerWidth]],
    outputNorm: ["output.LayerNorm", [width]],
  };
}

export class EncoderWeights {
  readonly pieceCount: number;
  private positions?: Float32Array;

  /** Refuses tensors that are not those of the architecture. It reads none of them yet. */
  constructor(
    readonly architecture: Architecture,
    private readonly tensors: Tensors,
  ) {
    const { width, depth, positionCount } = architecture;
    const checkAffine = (name: string, shape: number[]): void => {
      tensors.check(`${name}.weight`, shape);
      tensors.check(`${name}.bias`, shape.slice(0, 1));
    };
    this.pieceCount = tensors.check(PIECES, [undefined, width]);
    tensors.check(POSITIONS, [positionCount, width]);
    tensors.check(SEGMENTS, [undefined, width]);
    checkAffine(FIRST_NORM, [width]);
    for (let layer = 0; layer < depth; layer++)
      for (const [name, shape] of Object.values(layerPartsOf(architecture)))
        checkAffine(`encoder.layer.${layer}.${name}`, shape);
  }

  get firstNorm(): Affine {
    return this.affine(FIRST_NORM);
  }

  /** Layers count from 0. */
  of(layer: number, part: LayerPart): Affine {
    const [name] = layerPartsOf(this.architecture)[part];
    return this.affine(`encoder.layer.${layer}.${name}`);
  }

  /** A row for each piece of a sequence. The table of pieces is most of the file, so only these rows are read. */
  embed(pieces: number[]): Float32Array {
    const { width, firstPosition } = this.architecture;
    this.positions ??= this.positionsInFirstSegment();
    const sums = this.positions.slice(firstPosition * width, (firstPosition + pieces.length) * width);
    pieces.forEach((piece, index) => {
      const row = this.tensors.floats(PIECES, piece, 1);
      for (let column = 0; column < width; column++) sums[index * width + column] += row[column];
    });
    return sums;
  }

  private positionsInFirstSegment(): Float32Array {
    const segment = this.tensors.floats(SEGMENTS, 0, 1);
    return this.tensors.floats(POSITIONS).map((value, index) => value + segment[index % segment.length]);
  }

  private affine(name: string): Affine {
    const weight = this.tensors.floats(`${name}.weight`);
    for (let index = 0; index < weight.length; index++)
      if (!Number.isFinite(weight[index]))
        throw new Refusal(`model.safetensors has values in ${name} that are no numbers.`);
    return { weight, bias: this.tensors.floats(`${name}.bias`) };
  }
}
