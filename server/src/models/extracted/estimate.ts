// Makes an extracted model: the grammar from its counts, and the supertagger from the derivations of the finished trees
// and the best one of each other sentence.
import type { Sentence } from "../../treebank/sentence";
import type { Lesson } from "../kind";
import type { TrainingRun } from "../training";
import { derivableTrees, estimateGrammar, type Evidence } from "./counting";
import type { NumberedDerivation } from "./derivationTree";
import type { ExtractedParameters } from "./model";
import {
  hashCountFor,
  type SupertaggedSentence,
  type SupertaggerParameters,
  type TaggerTraining,
  trainTagger,
} from "./supertagger";
import { formHashesOf } from "./supertaggerFeatures";
import type { TemplateInventory } from "./supertags";
import type { Completion } from "./unfinished";

interface Derived {
  tree: Sentence;
  derivation: NumberedDerivation;
  weight?: number;
}

export async function estimateExtracted(
  evidence: Evidence,
  completions: Completion[],
  run: TrainingRun,
  start?: SupertaggerParameters,
): Promise<ExtractedParameters> {
  const { grammar, derivations } = estimateGrammar({ ...evidence, expectations: completions });
  const finished = evidence.trees.map((tree, index) => ({ tree, derivation: derivations[index] }));
  return { grammar, supertagger: await trainSupertagger(grammar, [...finished, ...completions], run, start) };
}

export async function trainSupertagger(
  { templates, templateCounts }: TemplateInventory,
  trees: Derived[],
  { workers, options }: TrainingRun,
  start?: SupertaggerParameters,
): Promise<SupertaggerParameters> {
  const sentences = supertagged(trees);
  const size = start?.size ?? hashCountFor(sentences);
  const corpus = { inventory: { templates, templateCounts }, sentences, size, seed: options.seed ?? 1 };
  const [templateWeights, tagWeights] = await Promise.all([
    workers.run(trainTagger, { ...corpus, classifier: "templates", start: start?.templates }),
    workers.run(trainTagger, { ...corpus, classifier: "tags", start: start?.tags }),
  ]);
  return { size, tags: tagWeights, templates: templateWeights };
}

/** The model once it has counted the lesson's trees, and its supertagger has gone over them. */
export function teachExtracted(
  { grammar: start, supertagger }: ExtractedParameters,
  lesson: Lesson,
): ExtractedParameters {
  const { trees, withdrawn, earlier, seed } = lesson;
  const { grammar } = estimateGrammar({ rules: start.rules, trees, withdrawn, start, leastWordCount: 1 });
  const sentences = supertagged(derivableTrees([...trees, ...earlier], grammar));
  const { size } = supertagger;
  const train = (classifier: TaggerTraining["classifier"]): Int8Array =>
    trainTagger.run({ inventory: grammar, sentences, size, seed, classifier, start: supertagger[classifier] });
  return { grammar, supertagger: { size, tags: train("tags"), templates: train("templates") } };
}

function supertagged(trees: Derived[]): SupertaggedSentence[] {
  const formCache = new Map<string, number[]>();
  return trees.map(({ tree, derivation: { supertags }, weight = 1 }) => {
    return { forms: formHashesOf(tree.tokens, formCache), supertags, weight };
  });
}
