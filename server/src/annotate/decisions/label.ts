// A phrase's full label, with its function tags, given its daughters, its sisters and what is above it.
// It judges finished trees, in which all other labels are known. Bare ones get theirs from `functionTags.ts`.
import { Features, mix } from "../../statistics/hashing";
import { parseLabel } from "../../treebank/dialects/labels";
import type { Rebracketing } from "../../treebank/edit/rebracket";
import { type Bracket, excerpt, sameSpan } from "../../treebank/sentence";
import type { Phrase } from "../../treebank/tree";
import { withChange } from "../conflicts";
import { type Challenge, type Claim, classified } from "../learning/classified";
import { fullLabelOf, partsOfLabel, type Site } from "../learning/question";
import {
  caseOf,
  nameOf,
  phrased,
  placeOf,
  quoted,
  roles,
  selectorOf,
  sequenceOf,
  setOf,
  sistersOf,
  wordsUnder,
  withTraits,
} from "../learning/surroundings";
import { hasFunctionTags } from "../learning/teachingTrees";
import { networkSupportOf, parserSupportOf } from "../learning/weighing";
import { ABSENT, type WorkingNode } from "../learning/workingTree";
import { FUNCTION_TAGS, functionUsage, usagesChanged } from "../usages";
import { setFunctions } from "./functionTags";

/** Longer phrases seldom recur word for word. */
const MOST_WORDS = 4;
const MOST_DAUGHTERS_NAMED = 5;

export const labelDecision = classified({
  name: "label",
  version: 1,
  isShownBy: hasFunctionTags,
  servesBareTrees: true,
  sitesIn: (tree) =>
    tree
      .nodes()
      .filter(({ role, parent }) => role === "phrase" && parent)
      .map((node) => ({ node, answer: fullLabelOf(node) })),
  partsOf: partsOfLabel,
  confusesCategories: true,
  clues: [
    {
      settingOf: ({ node }) => mix(sequenceOf(node.children, "label"), node.mother.label),
      describe: ({ node }) => phrased("a phrase of", daughtersOf(node, nameOf), "in", nameOf(node.mother)),
      countsParts: true,
    },
    {
      settingOf: ({ node }) => sequenceOf(node.children, "category"),
      describe: ({ node }) =>
        phrased(
          "a phrase of",
          daughtersOf(node, ({ categoryName, sort }) => categoryName || sort),
        ),
      countsParts: true,
    },
    { settingOf: ({ node }) => wordingOf(node), describe: ({ node }) => wordsOf(node), countsParts: true },
    {
      settingOf: ({ node }) => mix(wordingOf(node), node.first.before?.word, node.last.after?.word),
      describe: ({ node }) =>
        phrased(wordsOf(node), "between", quoted(node.first.before), "and", quoted(node.last.after)),
    },
    {
      settingOf: ({ node }) =>
        mix(node.first.word, node.children[0].role === "word" ? 0 : node.children[0].category, node.mother.category),
      describe: ({ node }) =>
        phrased(`such a phrase in ${node.mother.categoryName || "no phrase"} that starts with`, quoted(node.first)),
      countsParts: true,
    },
    {
      settingOf: ({ node }) => mix(node.lastHead.lemma, node.lastHead.functionsHash, node.mother.category),
      describe: ({ node }) =>
        phrased(`a phrase in ${node.mother.categoryName || "no phrase"} headed by`, quoted(node.lastHead)),
      countsParts: true,
    },
    {
      settingOf: ({ node }) =>
        mix(selectorOf(node).lemma, node.lastHead.functionsHash, node.lastHead.functions ? 0 : node.children[0].label),
      describe: ({ node }) => {
        const { functions } = node.lastHead;
        const phrase = functions
          ? `a phrase that is ${caseOf(functions)} and`
          : `a phrase that starts with ${nameOf(node.children[0])} and`;
        return phrased(phrase, "goes with", quoted(selectorOf(node)));
      },
      countsParts: true,
    },
    {
      settingOf: ({ node }) => mix(node.mother.label, node.sister(-1).label, node.sister(1).label),
      describe: ({ node }) => `a phrase that stands ${placeOf(node)} in ${nameOf(node.mother)}`,
      countsParts: true,
    },
    {
      settingOf: ({ node }) => mix(node.children[0].label, node.mother.label, functionsBeside(node)),
      describe: ({ node }) =>
        node.mother.categoryName
          ? `a phrase that starts with ${nameOf(node.children[0])} and has such sisters in ${nameOf(node.mother)}`
          : `a whole sentence that starts with ${nameOf(node.children[0])}`,
    },
  ],
  featuresOf: labelFeatures,
  edit: ({ node }, label, { dialect }) => setFunctions(node, parseLabel(label).functions.join("-"), dialect),
  // The category and the function tags are weighed apart, since a file may have no function tags at all.
  objections: [
    {
      admits: ({ site, rival }) => !isOfCategory(rival, site),
      sideOf: (label) => partsOfLabel(label).category,
      support: (challenge) => ({ label: 1, ...parserSupportOf(challenge.checked, relabellingOf(challenge)) }),
      describe: describeCategory,
    },
    {
      admits: ({ site, rival, checked }) => isOfCategory(rival, site) && checked.tree.dialect.labels !== "opaque",
      isAlternative: isOfCategory,
      support(challenge) {
        const { site, rival, checked } = challenge;
        const odds = checked.model.functionOdds?.(checked.sentence, bracketOf(challenge));
        return { function: 1, ...networkSupportOf(odds, site.node.functions, partsOfLabel(rival).run) };
      },
      describe: describeFunctions,
    },
  ],
});

function isOfCategory(label: string, { node }: Site): boolean {
  return partsOfLabel(label).category === node.categoryName;
}

function bracketOf({ site, checked }: Challenge): Bracket {
  return checked.sentence.brackets[checked.phrases.indexOf(site.node.node as Phrase)];
}

function relabellingOf(challenge: Challenge): Rebracketing {
  const { brackets } = challenge.checked.sentence;
  const bracket = bracketOf(challenge);
  const index = brackets.indexOf(bracket);
  const below = brackets.slice(index + 1).filter((inner) => sameSpan(inner, bracket)).length;
  const label = partsOfLabel(challenge.rival).category;
  return { remove: [index], add: [{ start: bracket.start, end: bracket.end, label, below }], retag: [] };
}

function describeCategory(challenge: Challenge): Claim {
  const { sentence } = challenge.checked;
  const given = challenge.site.node.categoryName;
  const { category } = partsOfLabel(challenge.rival);
  const change = relabellingOf(challenge);
  return {
    claim: `“${excerpt(sentence.tokens, bracketOf(challenge))}” looks like ${category}, not ${given}`,
    predicate: `is ${category}`,
    group: `Label ${given} → ${category}`,
    change,
    ...usagesChanged(sentence, withChange(sentence, change)),
  };
}

function describeFunctions(challenge: Challenge): Claim {
  const { site, rival, checked } = challenge;
  const bracket = bracketOf(challenge);
  const { functions } = parseLabel(rival);
  const added = functions.filter((name) => !bracket.functions?.includes(name));
  return {
    kind: "function",
    claim: `“${excerpt(checked.sentence.tokens, bracket)}” looks like ${rival}, not ${site.answer}`,
    predicate: `is ${rival}`,
    group: `Function tags ${site.answer} → ${rival}`,
    introduces: added.length > 0 ? [FUNCTION_TAGS, ...added.map(functionUsage)] : [],
    removes: bracket.functions?.filter((name) => !functions.includes(name)).map(functionUsage),
  };
}

/** Tells apart the phrases of a unary chain. */
function wordingOf(node: WorkingNode): number {
  if (node.wordCount > MOST_WORDS) return 0;
  const depth = node.children.some(({ role, wordCount }) => role === "phrase" && wordCount === node.wordCount) ? 1 : 0;
  return mix(mix(...wordsUnder(node).map(({ word }) => word)), depth);
}

function wordsOf(node: WorkingNode): string | undefined {
  const texts = wordsUnder(node, MOST_WORDS).map(({ text }) => text);
  return node.wordCount > MOST_WORDS ? undefined : `“${texts.join(" ")}”`;
}

function daughtersOf({ children }: WorkingNode, name: (daughter: WorkingNode) => string): string {
  return children.length > MOST_DAUGHTERS_NAMED ? "such daughters" : children.map(name).join(" + ");
}

function functionsBeside(node: WorkingNode): number {
  return setOf(roles(sistersOf(node).filter(({ functions }) => functions !== "")));
}

function labelFeatures({ node }: Site): Features {
  const { mother, children, first, last, firstHead, lastHead } = node;
  const left = node.sister(-1);
  const right = node.sister(1);
  const opening = children[0];
  const closing = children[children.length - 1];
  const object = children.find(({ role }) => role === "phrase") ?? ABSENT;
  const selector = selectorOf(node);
  const beside = functionsBeside(node);
  const headCase = lastHead.functionsHash;
  const sisters = sistersOf(node);
  const daughters = children.length > 12 ? [...children.slice(0, 8), ...children.slice(-4)] : children;
  const features = new Features();
  features.add().add(mother.label).add(mother.label, mother.mother.label).add(sequenceOf(children, "category"));
  features
    .add(opening.label)
    .add(closing.label)
    .add(opening.category, children[1]?.category)
    .add(opening.category, closing.category);
  features.add(opening.category, mother.label).add(opening.category, left.label).add(opening.category, right.label);
  features
    .add(mother.category, left.label)
    .add(mother.category, right.label)
    .add(mother.category, left.category, right.category);
  features
    .add(first.word)
    .add(first.label, mother.category)
    .add(last.word)
    .add(last.label)
    .add(first.word, mother.category);
  features
    .add(firstHead.lemma)
    .add(firstHead.label)
    .add(lastHead.lemma, mother.category)
    .add(lastHead.label, mother.category);
  features
    .add(firstHead.lemma, object.lastHead.lemma)
    .add(object.lastHead.lemma, opening.category)
    .add(object.label, object.first.label);
  features.add(selector.lemma, opening.category).add(selector.lemma, headCase, beside).add(selector.lemma, first.word);
  features.add(selector.label, headCase, beside).add(mother.category, headCase, beside).add(beside, opening.category);
  features.add(first.before?.word, opening.category).add(last.after?.word).add(first.before?.label, last.after?.label);
  features.add(left.label, left.lastHead.functionsHash, headCase).add(node.dependents[0]?.label, opening.category);
  features.add(mother.firstHead.label, mother.firstHead.functionsHash === headCase ? 1 : 0, lastHead.category);
  features.addEach(daughters.map(({ label }) => label));
  features.addEach(
    daughters.map(({ category }) => category),
    mother.category,
  );
  features.addEach(daughters.filter(({ role }) => role === "word").map(({ lemma }) => lemma));
  features.addEach(
    sisters.map(({ label }) => label),
    mix(mother.category, headCase),
  );
  features.addEach(
    sisters.filter(({ isContentWord }) => isContentWord).map(({ lemma }) => lemma),
    headCase,
  );
  return withTraits(features, [lastHead, opening.category]);
}
