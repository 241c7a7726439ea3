// Learns where empty elements go: takes them out of each annotated tree, puts them back in the order of
// `insertion.ts`, and records every decision on the way as an example.
import type { Features } from "../../statistics/hashing";
import {
  type Candidate,
  type LogLinearExample,
  type LogLinearWeights,
  type Outcomes,
  trainLogLinear,
} from "../../statistics/logLinear";
import type { Tree } from "../../treebank/tree";
import type { Teaching } from "../learning/decision";
import { type WorkingNode, WorkingTree } from "../learning/workingTree";
import { fillerFeatures, type Gap, gapFeatures, traceFeatures } from "./features";
import { insertEmpties, type Insertion, type InsertionPolicy } from "./insertion";
import { EmptyInventory, type InventoryParameters, type ShapeChoice, takeInventoryOfEmpties } from "./inventory";
import { printShape } from "./shapes";

export interface PlaceParameters {
  inventory: InventoryParameters;
  /** Which local shape stands at a gap; whether a node has left a trace; and where that is. */
  localWeights: LogLinearWeights;
  fillerWeights: LogLinearWeights;
  traceWeights: LogLinearWeights;
  /** A gap is asked about only if a local shape has stood beside so many of its two neighbours. Default: 1. */
  leastNeighbours?: 1 | 2;
}

/** In this share of the trees some empty elements are left in, so that the model learns to finish a tree that has some. */
const SHARE_HALF_DONE = 0.12;

/** So large a corpus has shown nearly every neighbour that an empty element can have, and most gaps need no asking about. */
const MANY_GAPS = 8000;

type Examples = Record<"local" | "filler" | "trace", LogLinearExample[]>;

export function learnPlaces(trees: Tree[], { random, traitsOf }: Teaching): PlaceParameters {
  const workingTrees = trees.map((tree) => new WorkingTree(tree, traitsOf));
  const inventory = new EmptyInventory(takeInventoryOfEmpties(workingTrees));
  const examples: Examples = { local: [], filler: [], trace: [] };
  for (const tree of workingTrees) {
    const isHalfDone = random() < SHARE_HALF_DONE;
    insertEmpties(tree.top, new Teacher(tree, inventory, examples, () => isHalfDone && random() < 0.6));
  }
  return {
    inventory: inventory.parameters,
    localWeights: trainLogLinear(examples.local, random),
    fillerWeights: trainLogLinear(examples.filler, random),
    traceWeights: trainLogLinear(examples.trace, random),
    leastNeighbours: examples.local.length > MANY_GAPS ? 2 : 1,
  };
}

class Teacher implements InsertionPolicy {
  /** Each node's place among its sisters in the annotated tree. */
  private readonly places = new Map<WorkingNode, number>();
  private readonly hidden = new Set<WorkingNode>();

  constructor(
    tree: WorkingTree,
    private readonly inventory: EmptyInventory,
    private readonly examples: Examples,
    isLeftIn: () => boolean,
  ) {
    const nodes = tree.nodes();
    for (const node of nodes) {
      node.children.forEach((child, place) => this.places.set(child, place));
      if (node.role === "empty" && !isLeftIn()) this.hidden.add(node);
    }
    for (const node of nodes) {
      node.children = node.children.filter((child) => !this.hidden.has(child));
      node.dependents = node.dependents.filter(
        (dependent) => !this.hidden.has(dependent) && inventory.isTrace(dependent),
      );
    }
  }

  localEmptyAt(gap: Gap): WorkingNode | undefined {
    const empty = [...this.hidden].find((node) => !this.inventory.isTrace(node) && this.belongsAt(node, gap));
    const choice = this.inventory.localChoiceAt(gap);
    const answer = choice ? outcomeOf(empty, choice) : -1;
    if (choice && answer >= 0)
      this.examples.local.push({ candidates: [candidateOf(gapFeatures(gap), choice.outcomes)], answer });
    return empty;
  }

  traceOf(filler: WorkingNode): Insertion | undefined {
    const sortChoice = this.inventory.sortChoiceFor(filler);
    if (!sortChoice) return undefined;
    const empty = [...this.hidden].find((node) => node.antecedent === filler && this.inventory.isTrace(node));
    const gaps = empty ? this.inventory.gapsFor(filler, empty.sort) : [];
    const place = gaps.findIndex((gap) => empty && this.belongsAt(empty, gap));
    const sort = sortChoice.sorts.indexOf(empty?.sort);
    if (sort >= 0)
      this.examples.filler.push({
        candidates: [candidateOf(fillerFeatures(filler), sortChoice.outcomes)],
        answer: sort,
      });
    if (!empty || place < 0) return undefined;
    const choice = this.inventory.traceChoiceFor(filler, empty.sort);
    const outcome = choice ? outcomeOf(empty, choice) : -1;
    if (choice && outcome >= 0) {
      const candidates = gaps.map((gap) => candidateOf(traceFeatures(filler, gap), choice.outcomes));
      this.examples.trace.push({ candidates, answer: place * choice.shapes.length + outcome });
    }
    return { ...gaps[place], empty };
  }

  inserted({ empty }: Insertion): void {
    this.hidden.delete(empty);
  }

  private belongsAt(empty: WorkingNode, { phrase, index }: Gap): boolean {
    if (empty.parent !== phrase) return false;
    const place = this.places.get(empty) ?? 0;
    const after = this.places.get(phrase.children[index - 1]) ?? -1;
    const before = this.places.get(phrase.children[index]) ?? Infinity;
    return after < place && place < before;
  }
}

/** -1 for a shape that is too rare to be in the inventory. */
function outcomeOf(empty: WorkingNode | undefined, { shapes }: ShapeChoice): number {
  const key = empty?.shape && printShape(empty.shape);
  return shapes.findIndex((shape) => (shape && printShape(shape)) === key);
}

/** Examples are many, so their features are packed. */
function candidateOf({ hashes }: Features, outcomes: Outcomes): Candidate {
  return { features: Int32Array.from(hashes), outcomes };
}
