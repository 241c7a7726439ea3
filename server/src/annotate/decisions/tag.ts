// A word's full tag, with its case, given the word, its lemma and all the other labels of the tree.
// Completing leaves it as the parser chose it, since the brackets were chosen together with it.
import { wordShapeOf } from "../../grammar/wordForm";
import { Features, hashOf, mix } from "../../statistics/hashing";
import { type Challenge, type Claim, classified } from "../learning/classified";
import { fullLabelOf, partsOfLabel, type Site } from "../learning/question";
import type { Evidence } from "../learning/ranking";
import {
  casedSisterOf,
  caseOf,
  hostOf,
  nameOf,
  phrased,
  placeOf,
  quoted,
  selectorOf,
  sistersOf,
  withTraits,
} from "../learning/surroundings";
import { networkSupportOf, parserSupportOf } from "../learning/weighing";
import { ABSENT, type WorkingNode } from "../learning/workingTree";
import { tagUsagesChanged } from "../usages";

export const tagDecision = classified({
  name: "tag",
  version: 1,
  servesBareTrees: true,
  distrustsLemmas: true,
  sitesIn: ({ words }) => words.map((node) => ({ node, answer: fullLabelOf(node) })),
  partsOf: partsOfLabel,
  clues: [
    {
      settingOf: ({ node }) => mix(node.word, isCapitalised(node)),
      describe: ({ node }) => quoted(node),
      countsParts: true,
    },
    {
      settingOf: ({ node }) => node.lemma,
      describe: ({ node }) => phrased("a form of", quoted({ text: node.lemmaText })),
      countsParts: true,
    },
    {
      settingOf: ({ node }) => mix(endingOf(node, 3), isCapitalised(node)),
      describe: ({ node }) => (node.text.length > 3 ? `a word that ends in “${node.text.slice(-3)}”` : undefined),
      countsParts: true,
    },
    {
      settingOf: ({ node }) => mix(node.word, node.mother.label),
      describe: ({ node }) => phrased(quoted(node), "in", nameOf(node.mother)),
    },
    {
      settingOf: ({ node }) => mix(node.before?.word, node.word),
      describe: ({ node }) => phrased(quoted(node), "after", quoted(node.before)),
    },
    {
      settingOf: ({ node }) => mix(node.word, node.after?.word),
      describe: ({ node }) => phrased(quoted(node), "before", quoted(node.after)),
    },
    {
      settingOf: ({ node }) => mix(node.before?.word, node.word, node.after?.word),
      describe: ({ node }) => phrased(quoted(node), "between", quoted(node.before), "and", quoted(node.after)),
    },
    {
      settingOf: ({ node }) => mix(casedSisterOf(node).functionsHash, node.mother.category),
      describe: ({ node }) => {
        const sister = casedSisterOf(node);
        const setting = `a word in ${node.mother.categoryName} whose sister is ${caseOf(sister.functions)}`;
        return sister === ABSENT ? undefined : `${setting}, as ${quoted(sister)} is here,`;
      },
      countsParts: true,
    },
    {
      settingOf: ({ node }) => mix(selectorOf(node.mother).lemma, node.mother.label),
      describe: ({ node }) =>
        phrased(`a word in ${nameOf(node.mother)} that goes with`, quoted(selectorOf(node.mother))),
      countsParts: true,
    },
    {
      settingOf: ({ node }) => mix(node.mother.label, node.sister(-1).label, node.sister(1).label),
      describe: ({ node }) => `a word that stands ${placeOf(node)} in ${nameOf(node.mother)}`,
      countsParts: true,
    },
    {
      settingOf: ({ node }) => mix(node.word, node.lemma),
      describe: ({ node }) => phrased(quoted(node), "with the lemma", quoted({ text: node.lemmaText })),
      countsParts: true,
    },
  ],
  featuresOf: tagFeatures,
  objections: [{ support: supportOfTag, describe: describeTag }],
});

function supportOfTag({ site, rival, checked }: Challenge): Evidence {
  const position = checked.working.words.indexOf(site.node);
  const ofKind = differsInCase(site.answer, rival) ? { case: 1 } : { tag: 1 };
  const ofNetwork = networkSupportOf(checked.model.tagOdds?.(checked.sentence, position), site.answer, rival);
  return { ...ofKind, ...parserSupportOf(checked, { remove: [], add: [], retag: [[position, rival]] }), ...ofNetwork };
}

function describeTag({ site: { node, answer }, rival, checked }: Challenge): Claim {
  const description: Claim = {
    claim: `“${node.text}” looks like ${rival}, not ${answer}`,
    predicate: `is ${rival}`,
    group: `Tag ${answer} → ${rival}`,
    change: { remove: [], add: [], retag: [[checked.working.words.indexOf(node), rival]] },
    ...tagUsagesChanged(node.text, answer, rival),
  };
  if (!differsInCase(answer, rival)) return description;
  const sideOf = (tag: string): string => partsOfLabel(tag).run;
  const group = groupOfCases(sideOf(answer), sideOf(rival));
  return { ...description, kind: "case", group, sideOf, predicate: `is ${caseOf(sideOf(rival))}` };
}

function differsInCase(given: string, rival: string): boolean {
  return partsOfLabel(given).category === partsOfLabel(rival).category && partsOfLabel(rival).run !== "";
}

export function groupOfCases(given: string, proposed: string): string {
  return `Case ${caseOf(given)} → ${caseOf(proposed)}`;
}

/** The capital of a sentence's first word says nothing. */
function isCapitalised({ text, before }: WorkingNode): number {
  const isFirst = !before || (!before.isContentWord && !before.before);
  return !isFirst && text[0] !== text[0].toLowerCase() ? 1 : 0;
}

export function endingOf({ text }: WorkingNode, length: number): number {
  return hashOf(text.slice(-length).toLowerCase());
}

function tagFeatures({ node }: Site): Features {
  const { word, lemma, ending, mother, before = ABSENT, after = ABSENT } = node;
  const left = node.sister(-1);
  const right = node.sister(1);
  const sisters = sistersOf(node);
  const sisterWords = sisters.filter(({ isContentWord }) => isContentWord);
  const sisterPhrases = sisters.filter(({ role }) => role !== "word");
  const agreeing = casedSisterOf(node).functionsHash;
  const host = hostOf(mother);
  const selector = selectorOf(mother);
  const shape = hashOf(wordShapeOf(node.text));
  const features = new Features();
  features.add().add(word).add(lemma).add(ending).add(endingOf(node, 1)).add(endingOf(node, 4));
  features
    .add(shape, isCapitalised(node))
    .add(shape, mother.category)
    .add(ending, hashOf(node.lemmaText.slice(-2)));
  features
    .add(word === lemma ? 1 : 0, endingOf(node, 1))
    .add(ending, mother.label)
    .add(lemma, mother.category);
  features.add(mother.label).add(mother.category).add(mother.label, mother.mother.label);
  features.add(mother.category, left.category).add(mother.category, right.category);
  features.add(mother.category, left.label, right.label).add(left.label, node.sister(-2).label);
  features.add(right.label, node.sister(2).label).add(left.label, ending).add(right.label, ending);
  features.add(before.word).add(after.word).add(before.label).add(after.label).add(before.category, after.category);
  features.add(word, left.category).add(word, right.category).add(word, mother.mother.category);
  features.add(agreeing).add(agreeing, ending).add(host.path, host.word.functionsHash);
  features
    .add(selector.lemma, mother.label)
    .add(selector.label, mother.label)
    .add(mother.governor.lemma, mother.category);
  features.add(mother.mother.firstHead === node ? 0 : mother.mother.firstHead.word, mother.mother.label);
  features.add(mother.sister(-1).label, mother.label).add(mother.sister(1).label, mother.label);
  features.add(mother.label, selectorOf(mother.mother).lemma, selector.lemma);
  features.addEach(
    sisterWords.map((sister) => sister.label),
    mother.category,
  );
  features.addEach(sisterWords.map((sister) => sister.lemma));
  features.addEach(
    sisterWords.map((sister) => sister.category),
    ending,
  );
  features.addEach(
    sisterPhrases.map((sister) => sister.label),
    mother.category,
  );
  features.addEach(
    sisterPhrases.map((sister) => mix(sister.labelWithoutSort, sister.lastHead.label)),
    endingOf(node, 1),
  );
  return withTraits(features, [node]);
}
