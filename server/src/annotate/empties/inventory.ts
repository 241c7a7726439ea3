// The empty elements that a corpus has, and where each may stand. Nothing here is known before training.
//
// A sort of empty element that nearly always has an antecedent, such as `*T*` or `*ICH*`, is a *trace*: it is found by
// asking of each node whether it has moved, and from where. Every other sort is *local*: it is found at its own place.
import { Outcomes } from "../../statistics/logLinear";
import { byFrequency, Numbering, tally } from "../../treebank/counting";
import { categoryOf } from "../../treebank/dialects/labels";
import { addTo } from "../../treebank/multimap";
import type { WorkingNode, WorkingTree } from "../learning/workingTree";
import type { Gap } from "./features";
import { gapsOpenTo } from "./insertion";
import { canBeMadeWhole, type EmptyShape, printShape, sortOf } from "./shapes";

export interface InventoryParameters {
  shapes: EmptyShape[];
  /** By the category of a phrase, the local shapes among its daughters. */
  localShapes: [category: string, shapes: number[]][];
  /** Each phrase and daughter, as "VP <VBN" or "S >VP", beside which a local shape has stood. */
  neighbours: string[];
  /** By the category of a filler and the sort of its trace, as "WHNP *T*", the shapes of that trace. */
  traceShapes: [key: string, shapes: number[]][];
  traceSorts: string[];
  /** For each of those sorts, how many ancestors above the filler's mother the search for the trace goes. */
  climbs: number[];
}

const LEAST_LINKED_SHARE_OF_TRACES = 0.9;
const LEAST_LINKS = 2;
/** A rarer shape is never proposed. */
const LEAST_USES = 2;

export function wholeEmptiesOf(trees: WorkingTree[]): WorkingNode[] {
  return trees.flatMap((tree) => tree.nodes().filter(({ shape }) => shape && canBeMadeWhole(shape)));
}

/** For each sort that may have an antecedent, how often it has. */
export function linkCountsOf(empties: WorkingNode[]): Map<string, number> {
  const links = tally(empties.filter(({ antecedent }) => antecedent).map(({ sort }) => sort));
  return new Map([...links].filter(([, count]) => count >= LEAST_LINKS));
}

export function takeInventoryOfEmpties(trees: WorkingTree[]): InventoryParameters {
  const empties = wholeEmptiesOf(trees);
  const uses = tally(empties.map(({ sort }) => sort));
  const traceSorts = [...linkCountsOf(empties)]
    .filter(([sort, links]) => links >= LEAST_LINKED_SHARE_OF_TRACES * (uses.get(sort) ?? 0))
    .map(([sort]) => sort);
  const keys = empties.map(({ shape }) => printShape(shape as EmptyShape));
  const numbers = new Numbering(byFrequency(tally(keys), LEAST_USES));
  const shapes: EmptyShape[] = [];
  const localShapes = new Map<string, Set<number>>();
  const traceShapes = new Map<string, Set<number>>();
  const neighbours = new Set<string>();
  for (const [index, empty] of empties.entries()) {
    const number = numbers.find(keys[index]);
    if (number === undefined) continue;
    shapes[number] = empty.shape as EmptyShape;
    if (!traceSorts.includes(empty.sort)) {
      addTo(localShapes, empty.mother.categoryName, number);
      for (const key of neighbourKeysOf({ phrase: empty.mother, index: empty.mother.children.indexOf(empty) }))
        neighbours.add(key);
    } else if (empty.antecedent) addTo(traceShapes, `${empty.antecedent.categoryName} ${empty.sort}`, number);
  }
  return {
    shapes,
    localShapes: asLists(localShapes),
    neighbours: [...neighbours],
    traceShapes: asLists(traceShapes),
    traceSorts,
    climbs: traceSorts.map((sort) => climbOf(empties.filter((empty) => empty.sort === sort))),
  };
}

/** The search reaches this share of a sort's traces. */
const SHARE_WITHIN_REACH = 0.95;

function climbOf(traces: WorkingNode[]): number {
  const climbs = traces.flatMap(({ antecedent, mother }) =>
    antecedent ? [antecedent.pathUpTo(mother).length - 1] : [],
  );
  return climbs.sort((a, b) => a - b)[Math.floor(SHARE_WITHIN_REACH * (climbs.length - 1))];
}

function asLists(sets: Map<string, Set<number>>): [string, number[]][] {
  return Array.from(sets, ([key, numbers]) => [key, [...numbers]]);
}

/** By the nearest daughters that have words. */
function neighbourKeysOf({ phrase: { categoryName, children }, index }: Gap): string[] {
  const left = children.findLast((child, place) => place < index && child.role !== "empty");
  const right = children.find((child, place) => place >= index && child.role !== "empty");
  return [`${categoryName} <${left?.categoryName ?? ""}`, `${categoryName} >${right?.categoryName ?? ""}`];
}

/** Some shapes as the outcomes of a classifier. `undefined` is the outcome that there is none. */
export interface ShapeChoice {
  shapes: (EmptyShape | undefined)[];
  outcomes: Outcomes;
}

export class EmptyInventory {
  private readonly localChoices: Map<string, ShapeChoice>;
  private readonly traceChoices: Map<string, ShapeChoice>;
  private readonly sortChoices = new Map<string, { sorts: (string | undefined)[]; outcomes: Outcomes }>();
  private readonly neighbours: Set<string>;

  constructor(readonly parameters: InventoryParameters) {
    const { shapes, localShapes, traceShapes, traceSorts, neighbours } = parameters;
    const columns = new Numbering();
    // A shape shares columns with all shapes, with those of its category and sort, and with those of its label.
    const columnsOf = (shape?: EmptyShape): number[] =>
      shape ? ["any", groupOf(shape), `label ${shape.label}`, printShape(shape)].map((name) => columns.add(name)) : [];
    const choiceOf = (options: (EmptyShape | undefined)[]): ShapeChoice => ({
      shapes: options,
      outcomes: new Outcomes(options.map(columnsOf)),
    });
    const shapesAt = (numbers: number[]): EmptyShape[] => numbers.map((number) => shapes[number]);
    shapes.forEach(columnsOf);
    this.localChoices = new Map(
      localShapes.map(([category, numbers]) => [category, choiceOf([undefined, ...shapesAt(numbers)])]),
    );
    this.traceChoices = new Map(traceShapes.map(([key, numbers]) => [key, choiceOf(shapesAt(numbers))]));
    for (const [key] of traceShapes) {
      const [category] = key.split(" ");
      const sorts = traceSorts.filter((sort) => this.traceChoices.has(`${category} ${sort}`));
      const outcomes = new Outcomes([[], ...sorts.map((sort) => [0, 1 + traceSorts.indexOf(sort)])]);
      this.sortChoices.set(category, { sorts: [undefined, ...sorts], outcomes });
    }
    this.neighbours = new Set(neighbours);
  }

  isTrace({ sort }: WorkingNode): boolean {
    return this.parameters.traceSorts.includes(sort);
  }

  /** The local shapes that could stand at the gap, if any has stood beside so many of its two neighbours. */
  localChoiceAt(gap: Gap, leastNeighbours: 1 | 2 = 1): ShapeChoice | undefined {
    const choice = this.localChoices.get(gap.phrase.categoryName);
    const known = choice ? neighbourKeysOf(gap).filter((key) => this.neighbours.has(key)) : [];
    return known.length >= leastNeighbours ? choice : undefined;
  }

  /** The sorts of trace that the node could have left, if its category ever moves. */
  sortChoiceFor(filler: WorkingNode): { sorts: (string | undefined)[]; outcomes: Outcomes } | undefined {
    return filler.sort.startsWith("*") ? undefined : this.sortChoices.get(filler.categoryName);
  }

  gapsFor(filler: WorkingNode, sort: string): Gap[] {
    const { traceSorts, climbs } = this.parameters;
    return gapsOpenTo(filler, climbs[traceSorts.indexOf(sort)]);
  }

  traceChoiceFor(filler: WorkingNode, sort: string): ShapeChoice | undefined {
    return this.traceChoices.get(`${filler.categoryName} ${sort}`);
  }
}

/** Shapes of one group differ only in function tags. */
export function groupOf(shape: EmptyShape): string {
  return `${categoryOf(shape.label)} ${sortOf(shape)}`;
}
