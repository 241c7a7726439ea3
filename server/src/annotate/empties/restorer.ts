// Puts into a tree the empty elements that it lacks. It is a pass over finished brackets, as in Gabbard,
// Kulick and Marcus (2006), so it serves a parse and a tree made by hand alike. Whatever the tree has stays.
import { argmax } from "../../statistics/argmax";
import { probabilitiesOf } from "../../statistics/logLinear";
import { tally } from "../../treebank/counting";
import { indicesOf, labelIndexOf } from "../../treebank/edit/indices";
import { nodesOf, NOWHERE, type Phrase } from "../../treebank/tree";
import { antecedentDecision } from "../decisions/antecedent";
import type { Completion, Decisions } from "../learning/decision";
import { link, workingEmpty, type WorkingNode, WorkingTree } from "../learning/workingTree";
import { fillerFeatures, type Gap, gapFeatures, traceFeatures } from "./features";
import { writeIndices } from "./indices";
import { insertEmpties, type Insertion } from "./insertion";
import { EmptyInventory, groupOf, type ShapeChoice } from "./inventory";
import type { PlaceParameters } from "./learnPlaces";
import type { Notation } from "./notation";
import { canBeMadeWhole, type EmptyShape, nodeOfShape, sortOf } from "./shapes";
import { lowerTypedEmpties } from "./typedEmpties";

/** An element is put in if it is at least this likely. */
interface Thresholds {
  local: number;
  trace: number;
}

/** A little under a half gives the best F1. */
const FOR_BARE_BRACKETS: Thresholds = { local: 0.4, trace: 0.3 };
/** Where the annotator has placed empty elements, those that are not there were probably left out on purpose. */
const FOR_ANNOTATED_EMPTIES: Thresholds = { local: 0.8, trace: 0.7 };
/** A node with an index that nothing refers to needs only this chance of having moved. */
const LEAST_FOR_AN_UNUSED_INDEX = 0.01;
/** A node this sure to have moved gets a trace at the best place, however unsure that is. */
const SURELY_MOVED = 0.9;

/** What one call of `restore` goes by. */
interface Restoration {
  notation: Notation;
  thresholds: Thresholds;
  unusedIndices: Set<string>;
}

export class EmptyRestorer {
  private readonly inventory: EmptyInventory;

  constructor(private readonly parameters: PlaceParameters) {
    this.inventory = new EmptyInventory(parameters.inventory);
  }

  complete(completion: Completion): void {
    const { tree, dialect, decisions } = completion;
    if (completion.without.includes("empties") || dialect.labels !== "structured") return;
    // A file that is known to be historical stays so, though it has yet to show an empty element.
    if (dialect.empties === "tagged") dialect.empties = completion.notation.empties;
    const notation = { ...completion.notation, empties: dialect.empties };
    const { traitsOf } = decisions;
    const hasMoved = lowerTypedEmpties(tree, (bare) =>
      this.restore(new WorkingTree(bare, traitsOf), notation, decisions),
    );
    if (hasMoved) completion.working = new WorkingTree(tree, traitsOf);
    this.restore(completion.working, notation, decisions);
  }

  /** Changes the real tree under the working one. The indices of its new links are written with the other antecedents'. */
  private restore(tree: WorkingTree, notation: Notation, decisions: Decisions): void {
    const real = nodesOf(tree.top.node);
    const isHandMade = real.slice(1).every(({ start }) => start !== NOWHERE);
    const hasEmpties = real.some(({ kind }) => kind === "empty");
    const uses = tally(real.flatMap(indicesOf));
    const restoration = {
      notation,
      thresholds: isHandMade && hasEmpties ? FOR_ANNOTATED_EMPTIES : FOR_BARE_BRACKETS,
      unusedIndices: new Set([...uses.keys()].filter((index) => uses.get(index) === 1)),
    };
    const { inventory } = this;
    // A trace that the annotator has typed finds its filler first, so that the filler is not given a second one.
    for (const node of tree.nodes()) if (inventory.isTrace(node)) decisions.of(antecedentDecision)?.bind(node);
    for (const node of tree.nodes())
      node.dependents = node.dependents.filter((dependent) => inventory.isTrace(dependent));
    insertEmpties(tree.top, {
      localEmptyAt: (gap) => this.localEmptyAt(gap, restoration),
      traceOf: (filler) => this.traceOf(filler, restoration),
      inserted: insertIntoRealTree,
    });
  }

  /** One element of a given shape. A trace for which no antecedent is found leaves the tree unsound, and gives false. */
  add({ working, notation, decisions }: Completion, phrase: WorkingNode, shape: EmptyShape, place?: number): boolean {
    if (!canBeMadeWhole(shape) || sortOf(shape) === "") return false;
    const empty = workingEmpty(nodeOfShape(shape, notation), shape);
    empty.parent = phrase;
    // Its place among its sisters matters little to its antecedent, which then helps to choose that place.
    phrase.children.push(empty);
    decisions.of(antecedentDecision)?.bind(empty);
    phrase.children.pop();
    if (this.inventory.isTrace(empty) && !empty.antecedent) return false;
    const index = place ?? this.likeliestPlaceOf(empty, shape);
    phrase.children.splice(index, 0, empty);
    insertIntoRealTree({ phrase, index, empty });
    if (empty.antecedent) writeIndices(working, [empty], notation);
    return true;
  }

  private likeliestPlaceOf(empty: WorkingNode, shape: EmptyShape): number {
    const { mother: phrase, antecedent } = empty;
    const filler = this.inventory.isTrace(empty) ? antecedent : undefined;
    const gaps = Array.from({ length: phrase.children.length + 1 }, (_, index) => ({ phrase, index }));
    const chanceOfShape = ({ shapes }: ShapeChoice, probabilities: number[]): number =>
      shapes.reduce(
        (sum, other, index) => (other && groupOf(other) === groupOf(shape) ? sum + probabilities[index] : sum),
        0,
      );
    const choice = filler && this.inventory.traceChoiceFor(filler, empty.sort);
    if (filler && choice) {
      const candidates = gaps.map((gap) => ({
        features: traceFeatures(filler, gap).hashes,
        outcomes: choice.outcomes,
      }));
      const probabilities = probabilitiesOf(this.parameters.traceWeights, candidates);
      return argmax(gaps.map(({ index }) => chanceOfShape(choice, probabilities.slice(index * choice.shapes.length))));
    }
    const chances = gaps.map((gap) => {
      const local = this.inventory.localChoiceAt(gap);
      const question = local && [{ features: gapFeatures(gap).hashes, outcomes: local.outcomes }];
      return question ? chanceOfShape(local, probabilitiesOf(this.parameters.localWeights, question)) : 0;
    });
    return argmax(chances);
  }

  private localEmptyAt(gap: Gap, { notation, thresholds }: Restoration): WorkingNode | undefined {
    const choice = this.inventory.localChoiceAt(gap, this.parameters.leastNeighbours);
    if (!choice) return undefined;
    const { shapes, outcomes } = choice;
    const probabilities = probabilitiesOf(this.parameters.localWeights, [
      { features: gapFeatures(gap).hashes, outcomes },
    ]);
    if (1 - probabilities[0] < thresholds.local) return undefined;
    const { shape } = likeliestShape(shapes, probabilities);
    const empty = workingEmpty(nodeOfShape(shape, notation), shape);
    const neighbours = gap.phrase.children.slice(Math.max(0, gap.index - 1), gap.index + 1);
    const isTwin = ({ label, sort, categoryName }: WorkingNode): boolean =>
      label === empty.label || (sort === empty.sort && categoryName === "");
    return neighbours.some(isTwin) ? undefined : empty;
  }

  private traceOf(filler: WorkingNode, { notation, thresholds, unusedIndices }: Restoration): Insertion | undefined {
    const sortChoice = this.inventory.sortChoiceFor(filler);
    if (!sortChoice) return undefined;
    const question = [{ features: fillerFeatures(filler).hashes, outcomes: sortChoice.outcomes }];
    const [chanceOfNone, ...ofSorts] = probabilitiesOf(this.parameters.fillerWeights, question);
    const chanceOfMoving = 1 - chanceOfNone;
    const awaitsTrace = filler.dependents.length === 0 && unusedIndices.has(labelIndexOf(filler.node) ?? "");
    if (chanceOfMoving < (awaitsTrace ? LEAST_FOR_AN_UNUSED_INDEX : thresholds.trace)) return undefined;
    const sort = sortChoice.sorts[1 + argmax(ofSorts)] ?? "";
    const choice = this.inventory.traceChoiceFor(filler, sort);
    if (!choice) return undefined;
    const { shapes, outcomes } = choice;
    const gaps = this.inventory.gapsFor(filler, sort);
    // The filler may be a null wh-phrase that was not there when the annotator's traces looked for theirs.
    const daughters = gaps.flatMap(({ phrase, index }) => phrase.children[index] ?? []);
    const waiting = daughters.find((node) => node.sort === sort && !node.antecedent);
    if (waiting) {
      link(waiting, filler);
      return undefined;
    }
    const candidates = gaps.map((gap) => ({ features: traceFeatures(filler, gap).hashes, outcomes }));
    const probabilities = probabilitiesOf(this.parameters.traceWeights, candidates);
    const byGap = gaps.map((_, index) =>
      likeliestShape(shapes, probabilities.slice(index * shapes.length, (index + 1) * shapes.length)),
    );
    const best = argmax(byGap.map(({ probability }) => probability));
    const { shape, probability } = byGap[best];
    const hasMoved = awaitsTrace || chanceOfMoving >= SURELY_MOVED;
    if (!hasMoved && chanceOfMoving * probability < thresholds.trace) return undefined;
    return { ...gaps[best], empty: workingEmpty(nodeOfShape(shape, notation), shape) };
  }
}

/** The likeliest category and sort with their probability, and among their shapes the likeliest function tags. */
function likeliestShape(
  shapes: ShapeChoice["shapes"],
  probabilities: number[],
): { shape: EmptyShape; probability: number } {
  const groups = shapes.map((shape) => shape && groupOf(shape));
  const totals = new Map<string | undefined, number>();
  for (const [index, group] of groups.entries())
    if (group) totals.set(group, (totals.get(group) ?? 0) + probabilities[index]);
  const group = groups[argmax(groups.map((candidate) => totals.get(candidate) ?? -1))];
  const best = argmax(probabilities.map((probability, index) => (groups[index] === group ? probability : -1)));
  return { shape: shapes[best] as EmptyShape, probability: totals.get(group) ?? 0 };
}

/** It goes straight after its left sister, and so before any comment there. */
function insertIntoRealTree({ phrase, index, empty }: Insertion): void {
  const { children } = phrase.node as Phrase;
  const left: WorkingNode | undefined = phrase.children[index - 1];
  const place = left ? children.indexOf(left.node) + 1 : children.indexOf(phrase.children[index + 1].node);
  children.splice(place, 0, empty.node);
}
