// The case of a phrase's agreeing words, taken together. Where all of them have the wrong case, each vouches for the
// others, so no one tag looks odd. A case here is any suffix on a tag, as the D of `N-D`.
import { Features, mix } from "../../statistics/hashing";
import type { Rebracketing } from "../../treebank/edit/rebracket";
import { appendTo } from "../../treebank/multimap";
import { excerpt } from "../../treebank/sentence";
import { type Challenge, type Claim, classified } from "../learning/classified";
import { fullLabelOf, type Site } from "../learning/question";
import { caseOf, hostOf, nameOf, phrased, quoted, selectorOf, sistersOf, withTraits } from "../learning/surroundings";
import { parserSupportOf } from "../learning/weighing";
import { ABSENT, type WorkingNode } from "../learning/workingTree";
import { tagUsages } from "../usages";
import { endingOf, groupOfCases } from "./tag";

/** `node` is the phrase. */
export interface CaseSite extends Site {
  words: WorkingNode[];
}

export const caseDecision = classified<CaseSite>({
  name: "case",
  version: 1,
  distrustsLemmas: true,
  sitesIn: (tree) => tree.nodes().flatMap(agreeingWordsIn),
  clues: [
    {
      settingOf: ({ words }) => mix(...words.slice(0, 4).map(({ word }) => word)),
      describe: ({ words }) => (words.length > 4 ? undefined : `“${words.map(({ text }) => text).join(" ")}”`),
    },
    {
      settingOf: ({ words }) => words[0].word,
      describe: ({ words }) => phrased("a phrase that starts with", quoted(words[0])),
    },
    {
      settingOf: (site) => lastOf(site).word,
      describe: (site) => phrased("a phrase that ends with", quoted(lastOf(site))),
    },
    {
      settingOf: ({ node }) => mix(selectorOf(node).lemma, node.label),
      describe: ({ node }) => phrased(nameOf(node), "with", quoted(selectorOf(node))),
    },
    { settingOf: ({ node }) => node.label, describe: ({ node }) => nameOf(node) },
    {
      settingOf: ({ node }) => mix(hostOf(node).path, hostOf(node).word.functionsHash),
      describe: ({ node }) => {
        const { word } = hostOf(node);
        const setting = `such a phrase beside a word that is ${caseOf(word.functions)}`;
        return word === ABSENT ? undefined : `${setting}, as ${quoted(word)} is here,`;
      },
    },
  ],
  featuresOf({ node, words }) {
    const { label, mother } = node;
    const selector = selectorOf(node);
    const host = hostOf(node);
    const features = new Features();
    features.add().add(label).add(label, mother.label).add(host.path, host.word.functionsHash);
    features.add(label, selector.lemma).add(label, selector.label).add(label, node.governor.lemma);
    features.add(selector.lemma, selectorOf(mother).lemma).add(selector.lemma, words[words.length - 1].lemma);
    features.add(mix(...words.slice(0, 4).map((word) => mix(word.category, endingOf(word, 1)))));
    features.addEach(words.map(({ word }) => word));
    features.addEach(words.map(({ category, ending }) => mix(category, ending)));
    features.addEach(words.map((word) => mix(word.category, endingOf(word, 3))));
    features.addEach(words.map(({ word, lemma, category }) => mix(category, word === lemma ? 1 : 0)));
    features.addEach(
      sistersOf(node).map((sister) =>
        mix(sister.label, sister.role === "word" ? sister.lemma : sister.lastHead.functionsHash),
      ),
      label,
    );
    return withTraits(features, [words[words.length - 1]]);
  },
  objections: [
    {
      admits: (challenge) =>
        challenge.site.words.length > 1 &&
        retaggingOf(challenge).retag.every(([, tag]) => challenge.checked.model.tags.includes(tag)),
      support: (challenge) => ({
        case: 1,
        ...parserSupportOf(challenge.checked, retaggingOf(challenge)),
      }),
      describe: describeCase,
    },
  ],
});

function retaggingOf({ site, rival, checked }: Challenge<CaseSite>): Rebracketing {
  const retag = site.words.map((word): [number, string] => [
    checked.working.words.indexOf(word),
    fullLabelOf({ categoryName: word.categoryName, functions: rival }),
  ]);
  return { remove: [], add: [], retag };
}

function describeCase(challenge: Challenge<CaseSite>): Claim {
  const { site, rival, checked } = challenge;
  const { tokens } = checked.sentence;
  const change = retaggingOf(challenge);
  const words = { start: change.retag[0][0], end: checked.working.spanOf(lastOf(site)).end };
  return {
    claim: `“${excerpt(tokens, words)}” looks ${caseOf(rival)}, not ${caseOf(site.answer)}`,
    predicate: `is ${caseOf(rival)}`,
    words,
    at: site.node.parent ? site.node.node : site.words[0].node,
    group: groupOfCases(site.answer, rival),
    change,
    introduces: change.retag.flatMap(([position, tag]) => tagUsages(tokens[position].word, tag)),
    about: site.words.map(({ node }) => node),
  };
}

/** A phrase whose words do not all agree is left to the tags. */
function agreeingWordsIn(node: WorkingNode): CaseSite[] {
  const wordsByCase = new Map<string, WorkingNode[]>();
  for (const child of node.children)
    if (child.role === "word" && child.functions !== "") appendTo(wordsByCase, child.functions, child);
  return wordsByCase.size === 1 ? Array.from(wordsByCase, ([answer, words]) => ({ node, answer, words })) : [];
}

function lastOf({ words }: CaseSite): WorkingNode {
  return words[words.length - 1];
}
