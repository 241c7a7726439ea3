// The extracted kind's supertagger: one logistic regression for a word's tag, and one for its template given the tag.
// It says which templates the chart should try and gives them their priors, but has no part in a tree's probability.
// Chiang (2000) uses none, though he mentions supertagging in section 6.
import { argmax } from "../../statistics/argmax";
import { seeded, shuffled } from "../../statistics/random";
import type { Token } from "../../treebank/sentence";
import type { Job } from "../training";
import { type LinearWeights, LogisticRegression } from "./logisticRegression";
import { formHashesOf, tagFeatures, templateFeatures } from "./supertaggerFeatures";
import { LEFT_OUT, type Supertag, SupertagSet, type TemplateInventory } from "./supertags";

/** What a model file holds of it. */
export interface SupertaggerParameters {
  /** The number of different feature hashes. */
  size: number;
  tags: LinearWeights;
  templates: LinearWeights;
}

export class Supertagger {
  private readonly supertagSet: SupertagSet;
  private readonly tagClassifier: LogisticRegression;
  private readonly templateClassifier: LogisticRegression;

  constructor(inventory: TemplateInventory, { size, tags, templates }: SupertaggerParameters) {
    this.supertagSet = new SupertagSet(inventory);
    this.tagClassifier = new LogisticRegression(size, inventory.templates.length, tags);
    this.templateClassifier = new LogisticRegression(size, inventory.templates.length, templates);
  }

  /** Each word's, the likeliest first. */
  supertags(tokens: Token[]): Supertag[][] {
    const { supertagSet } = this;
    const forms = formHashesOf(tokens);
    const tagCount = supertagSet.tags.names.length;
    const tagProbabilities = tokens.map((_, position) =>
      this.tagClassifier.predict(tagFeatures(forms, position), tagCount).slice(),
    );
    const bestTags = tokens.map(
      (token, position) => supertagSet.givenTagOf(token) ?? argmax(tagProbabilities[position]),
    );
    return tokens.map((token, position) =>
      supertagSet.rank(token, tagProbabilities[position], (tag) => {
        const features = templateFeatures(forms, bestTags, position, tag);
        return this.templateClassifier.predict(features, supertagSet.templatesOfTag[tag].length);
      }),
    );
  }
}

export interface SupertaggedSentence {
  /** From `formHashesOf`. */
  forms: Int32Array;
  /** The number of each word's template. */
  supertags: Int32Array;
  weight: number;
}

export interface TaggerTraining {
  classifier: "tags" | "templates";
  inventory: TemplateInventory;
  sentences: SupertaggedSentence[];
  size: number;
  seed: number;
  /** Weights to go on from, for an inventory whose templates are the first of this one. */
  start?: LinearWeights;
}

/** Each falls linearly to zero over the training. */
const INITIAL_RATES = { tags: 0.15, templates: 0.08 };
const HASHES_PER_WORD = 40;
const LEAST_HASH_BITS = 16;
const MOST_HASH_BITS = 22;

/** The `size` for a supertagger of these sentences. */
export function hashCountFor(sentences: SupertaggedSentence[]): number {
  const bits = Math.ceil(Math.log2(HASHES_PER_WORD * wordCountOf(sentences)));
  return 2 ** Math.max(LEAST_HASH_BITS, Math.min(MOST_HASH_BITS, bits));
}

/** Trains one of the two classifiers. That for templates sees the true tags, so neither has to wait for the other. */
export const trainTagger: Job<TaggerTraining, LinearWeights> = {
  name: "trainTagger",
  run({ classifier, inventory, sentences, size, seed, start }) {
    const { templatesOfTag, tagOf, indexInTag } = new SupertagSet(inventory);
    const regression = new LogisticRegression(size, inventory.templates.length, start);
    const epochs = epochsFor(wordCountOf(sentences));
    for (let epoch = 0; epoch < epochs; epoch++) {
      shuffled(sentences, seeded(seed, epoch)).forEach(({ forms, supertags, weight }, index) => {
        const progress = (epoch + index / sentences.length) / epochs;
        const rate = weight * INITIAL_RATES[classifier] * (1 - progress);
        const tags = supertags.map((template) => tagOf[template]);
        tags.forEach((tag, position) => {
          const template = indexInTag[supertags[position]];
          if (classifier === "tags") regression.learn(tagFeatures(forms, position), templatesOfTag.length, tag, rate);
          else if (template !== LEFT_OUT)
            regression.learn(templateFeatures(forms, tags, position, tag), templatesOfTag[tag].length, template, rate);
        });
      });
    }
    return regression.quantisedWeights();
  },
};

function epochsFor(wordCount: number): number {
  if (wordCount > 200_000) return 2;
  return wordCount > 20_000 ? 4 : 8;
}

function wordCountOf(sentences: SupertaggedSentence[]): number {
  return sentences.reduce((sum, { supertags }) => sum + supertags.length, 0);
}
