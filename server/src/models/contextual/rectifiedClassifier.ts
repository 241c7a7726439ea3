// The softmaxes of one output layer in training. Their inputs are vectors max(0, a + b), which are gathered first, so that
// each softmax takes all of its own in one matrix product.
import { applyMasks, type Dropout } from "../../neural/dropout";
import type { DenseLayer, Pass } from "../../neural/layers";
import { addressOf, newMatrix } from "../../neural/matrix";
import { type Softmax, softmaxLoss, type Target } from "../../neural/softmax";
import { appendTo } from "../../treebank/multimap";

export class RectifiedClassifier {
  private readonly addends: [a: number, b: number][] = [];
  private readonly targets = new Map<Softmax, Target[]>();

  constructor(
    private readonly pass: Pass,
    private readonly layer: DenseLayer,
  ) {}

  /** Takes the addresses of a and b. */
  addVector(a: number, b: number): void {
    this.addends.push([a, b]);
  }

  /** For the vector that was added last. A negative class teaches nothing. */
  addTarget(softmax: Softmax, gold: Target["gold"]): void {
    if (typeof gold === "number" && gold < 0) return;
    appendTo(this.targets, softmax, { row: this.addends.length - 1, gold });
  }

  /** Returns the loss. Adds to the layer's gradient, and to those of each a and b, which lie `toGradient` bytes after them. */
  backpropagate(toGradient: number, dropout?: Dropout): number {
    const { pass, layer, addends } = this;
    const { arena } = pass;
    const { rectifySum, rectifyBack } = arena.kernels;
    const { top } = arena;
    const width = layer.weights.rows;
    const inputs = newMatrix(arena, addends.length, width, "uninitialised");
    const inputGradients = newMatrix(arena, addends.length, width);
    const masks = dropout ? addends.map(dropout) : [];
    addends.forEach(([a, b], row) => rectifySum(addressOf(inputs, row), a, b, width));
    applyMasks(arena, inputs, inputs, masks);
    let loss = 0;
    for (const [softmax, targets] of this.targets)
      loss += softmaxLoss(pass, layer, softmax, { inputs, inputGradients }, targets);
    applyMasks(arena, inputGradients, inputGradients, masks);
    addends.forEach(([a, b], row) => rectifyBack(addressOf(inputGradients, row), 1, a, b, toGradient, 0, width));
    arena.top = top;
    return loss;
  }
}
