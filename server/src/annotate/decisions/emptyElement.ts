// Which empty element a phrase has, if any, given its other daughters. It is asked of each phrase as it stands, which
// finds a missing one, and again without each empty daughter, which finds one that is wrong or surplus.
// Bare brackets lack many at once, and each needs a place and perhaps a filler, so completing has `empties/restorer.ts`.
import { Features, mix, mixHashes } from "../../statistics/hashing";
import { parseLabel, printLabel } from "../../treebank/dialects/labels";
import { indicesOf } from "../../treebank/edit/indices";
import { excerpt } from "../../treebank/sentence";
import { printLine } from "../../treebank/syntax/printer";
import { nodesOf, type Phrase } from "../../treebank/tree";
import { learnPlaces, type PlaceParameters } from "../empties/learnPlaces";
import { EmptyRestorer } from "../empties/restorer";
import { type EmptyShape, nodeOfShape, printShape, sortOf } from "../empties/shapes";
import {
  type Challenge,
  type Chooser,
  type Claim,
  classified,
  type ClassifiedParameters,
} from "../learning/classified";
import type { Completion, Decider, Decision } from "../learning/decision";
import type { Site } from "../learning/question";
import { nameOf, phrased, quoted, roles, selectorOf, sequenceOf, setOf } from "../learning/surroundings";
import { hasEmpties, treesThatTeach } from "../learning/teachingTrees";
import { ABSENT, type WorkingNode } from "../learning/workingTree";
import { EMPTY_ELEMENTS, emptyUsage, FUNCTION_TAGS } from "../usages";

const NO_EMPTY = "";

/** `node` is the phrase, and an answer is a shape in JSON or `NO_EMPTY`. */
interface EmptySite extends Site {
  /** The daughter in question. */
  empty?: WorkingNode;
  others: WorkingNode[];
  /** The first daughter of an ancestor, or of the phrase itself, for each of which it is known whether it has a trace. */
  openers: number[];
}

function shapeOfAnswer(answer: string): EmptyShape {
  return JSON.parse(answer) as EmptyShape;
}

interface EmptyParameters {
  kinds?: ClassifiedParameters;
  places?: PlaceParameters;
}

interface EmptyDecider extends Decider {
  kinds?: Chooser<EmptySite>;
  restorer?: EmptyRestorer;
}

export const emptyDecision: Decision<EmptyParameters, EmptyDecider> = {
  name: "empty",
  version: 1,
  isInherited: "if shown",
  learn(teaching) {
    const trees = treesThatTeach(teaching.files, hasEmpties);
    if (trees.length === 0) return undefined;
    return { kinds: whichEmpty.learn({ ...teaching, files: [trees] }), places: learnPlaces(trees, teaching) };
  },
  open(learned, version) {
    const kinds = learned.kinds && whichEmpty.open(learned.kinds, version);
    const restorer = learned.places && new EmptyRestorer(learned.places);
    return {
      kinds,
      restorer,
      complete: (completion) => restorer?.complete(completion),
      doubt: (checked) => kinds?.doubt(checked) ?? [],
    };
  },
};

const whichEmpty = classified<EmptySite>({
  name: emptyDecision.name,
  version: emptyDecision.version,
  sitesIn: (tree) =>
    tree.nodes().flatMap((node) => {
      if (node.role !== "phrase" || !node.parent) return [];
      const empties = node.children.filter(({ role }) => role === "empty");
      return [siteOf(node), ...empties.map((empty) => siteOf(node, empty))];
    }),
  partsOf(answer) {
    if (!answer.startsWith("{")) return { category: answer, run: answer };
    const shape = shapeOfAnswer(answer);
    return { category: sortOf(shape), run: shape.label || printShape(shape) };
  },
  clues: [
    {
      settingOf: ({ node, others }) => mix(node.label, sequenceOf(others, "label")),
      describe: ({ node }) => `${nameOf(node)} with such daughters`,
      countsParts: true,
    },
    {
      settingOf: ({ node, others, openers }) => mix(node.label, functionsAmong(others), openers[1]),
      describe: ({ node, others }) => {
        const names = new Set(others.filter(({ role, functions }) => role !== "word" && functions !== "").map(nameOf));
        return names.size > 0
          ? `such ${nameOf(node)} with ${[...names].join(", ")}`
          : `${nameOf(node)} in this position`;
      },
      countsParts: true,
    },
    {
      settingOf: ({ node, others }) => mix(node.category, node.lastHead.lemma, functionsAmong(others)),
      describe: ({ node }) => phrased(`such ${node.categoryName} of`, quoted(node.lastHead)),
      countsParts: true,
    },
    {
      settingOf: ({ node, others }) => mix(node.label, node.mother.label, others[0].label),
      describe: ({ node, others }) => `${nameOf(node)} that starts with ${nameOf(others[0])} in ${nameOf(node.mother)}`,
    },
    {
      settingOf: ({ node, others }) => mix(node.label, selectorOf(node).lemma, others[0].label),
      describe: ({ node }) => phrased(`such ${nameOf(node)} with`, quoted(selectorOf(node))),
    },
  ],
  featuresOf: emptyFeatures,
  edit: editEmpty,
  objections: [
    {
      admits({ site: { empty }, rival, checked }) {
        if (checked.tree.dialect.labels === "opaque") return false;
        // An element in a chain has a reason that its own phrase may not show, so only its label can be doubted.
        const isInChain = empty && (empty.antecedent !== undefined || empty.dependents.length > 0);
        return !isInChain || (rival !== NO_EMPTY && sortOf(shapeOfAnswer(rival)) === empty.sort);
      },
      support: ({ site }) => (site.empty ? {} : { missingEmpty: 1 }),
      describe: describeEmpty,
    },
  ],
});

function editEmpty({ node, empty }: EmptySite, answer: string, completion: Completion): boolean {
  const shape = answer === NO_EMPTY ? undefined : shapeOfAnswer(answer);
  // An element of the same sort only changes its label, and keeps its indices.
  if (empty?.categoryName && shape?.label && JSON.stringify({ ...empty.shape, label: shape.label }) === answer) {
    const { category, functions } = parseLabel(shape.label);
    empty.node.label = printLabel({ ...parseLabel(empty.node.label), category, functions });
    return true;
  }
  const place = empty && node.children.indexOf(empty);
  if (empty && !takeOut(empty)) return false;
  return !shape || (completion.decisions.of(emptyDecision)?.restorer?.add(completion, node, shape, place) ?? false);
}

/** A comment or an index inside the element would be lost with it, so then it stays. */
function takeOut({ node, mother }: WorkingNode): boolean {
  if (nodesOf(node).some((inner) => inner.kind === "note" || indicesOf(inner).length > 0)) return false;
  const phrase = mother.node as Phrase;
  phrase.children = phrase.children.filter((child) => child !== node);
  mother.children = mother.children.filter((child) => child.node !== node);
  return true;
}

function describeEmpty({ site: { node, empty }, rival, checked }: Challenge<EmptySite>): Claim {
  const phrase = `${nameOf(node)} “${excerpt(checked.sentence.tokens, checked.working.spanOf(node))}”`;
  const print = (shape: EmptyShape): string => printLine(nodeOfShape(shape, { empties: "starred", zero: "0" }));
  const given = empty?.shape && print(empty.shape);
  const shape = rival === NO_EMPTY ? undefined : shapeOfAnswer(rival);
  const common = {
    at: (empty ?? node).node,
    predicate: shape ? `has ${print(shape)}` : "has no such element",
    removes: empty && (!shape || sortOf(shape) !== empty.sort) ? [emptyUsage(empty.sort)] : [],
    introduces: shape && [
      EMPTY_ELEMENTS,
      ...(shape.label.includes("-") ? [FUNCTION_TAGS] : []),
      emptyUsage(sortOf(shape)),
    ],
  };
  if (!shape)
    return { ...common, kind: "extra-empty", claim: `${given} looks surplus in ${phrase}`, group: `Surplus ${given}` };
  const proposed = print(shape);
  if (!empty)
    return {
      ...common,
      kind: "missing-empty",
      claim: `${phrase} seems to lack ${proposed}`,
      group: `Missing ${proposed}`,
    };
  return {
    ...common,
    claim: `${given} in ${phrase} looks like ${proposed}`,
    group: `Empty element ${given} → ${proposed}`,
  };
}

const OPENERS_SEEN = 5;

function siteOf(node: WorkingNode, empty?: WorkingNode): EmptySite {
  const others = empty ? node.children.filter((child) => child !== empty) : node.children;
  const openers: number[] = [];
  for (let above = node; above.parent && openers.length < OPENERS_SEEN; above = above.parent) {
    const opener = (above === node ? others : above.children).find(({ role }) => role !== "word") ?? ABSENT;
    const isBound = opener.dependents.some((dependent) => dependent !== empty);
    openers.push(mix(opener.category, isBound ? 1 : 0));
  }
  return { node, empty, others, openers, answer: empty ? JSON.stringify(empty.shape) : NO_EMPTY };
}

function functionsAmong(daughters: WorkingNode[]): number {
  return setOf(roles(daughters.filter(({ functions }) => functions !== "")));
}

function emptyFeatures({ node, others, openers }: EmptySite): Features {
  const { label, category, mother, firstHead, lastHead } = node;
  const functions = functionsAmong(others);
  const setting = mixHashes(category, functions);
  const daughters = others.slice(0, 12);
  const selector = selectorOf(node);
  const features = new Features();
  features.add().add(label).add(label, mother.label).add(label, functions).add(label, functions, mother.label);
  features.add(category, sequenceOf(others, "category")).add(label, setOf(roles(others)));
  features
    .add(label, others[0].label)
    .add(category, others[0].category, others[1]?.category)
    .add(category, others.at(-1)?.label);
  features
    .add(setting, firstHead.word)
    .add(setting, firstHead.label)
    .add(setting, lastHead.lemma)
    .add(setting, lastHead.label);
  features.add(setting, node.first.word).add(setting, node.first.before?.word).add(setting, selector.lemma);
  features
    .add(category, firstHead.label, selector.lemma)
    .add(category, firstHead.label, mother.category, others[1]?.category);
  features
    .add(setting, node.sister(-1).label)
    .add(setting, node.sister(1).label)
    .add(label, mother.label, mother.mother.label);
  features.add(setting, openers[0]).add(setting, openers[1], mother.label).add(setting, openers[2], mother.category);
  features.addEach(openers.slice(1), category).addEach(openers.slice(1), mix(category, sequenceOf(others, "category")));
  features.addEach(
    daughters.map((daughter) => daughter.label),
    category,
  );
  features.addEach(
    daughters.map((daughter) => (daughter.role === "word" ? daughter.lemma : daughter.first.word)),
    setting,
  );
  features.addEach(
    mother.children.slice(0, 12).map((aunt) => aunt.label),
    setting,
  );
  return features;
}
