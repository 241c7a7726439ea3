// The job that teaches a model some trees which the annotator has just saved.
import { randomUUID } from "node:crypto";
import { deserialize, serialize } from "node:v8";
import { withCorrections } from "../../annotate/correctedTags";
import { lemmaEntriesOf } from "../../annotate/decisions/lemma";
import type { Model } from "../../grammar/model";
import { kindNamed } from "../../models/index";
import { type ModelFile, parametersOf, type Taught } from "../../models/modelFile";
import type { Job } from "../../models/training";
import { DEFAULT_CONVENTIONS } from "../../score/conventions";
import { bracketErrorsOf, scoreSentence } from "../../score/parseval";
import { rawSentence, type Sentence, sentenceOf, untagged } from "../../treebank/sentence";
import { treeOf, type TreeText } from "./jobs";
import { openModel } from "./openModels";

/** A `Lesson`, as it travels. `model` has what it was taught before. */
interface LessonInput {
  model: ModelFile;
  kind: string;
  trees: TreeText[];
  withdrawn: TreeText[];
  earlier: TreeText[];
  seed: number;
}

export const teachModel: Job<LessonInput, Taught> = {
  name: "teachModel",
  run({ model, kind, trees, withdrawn, earlier, seed }) {
    const before: unknown = model.taught ? deserialize(model.taught.parameters) : parametersOf(model);
    const sentencesOf = (texts: TreeText[]): Sentence[] => texts.map(treeOf).map(sentenceOf);
    const lesson = {
      trees: sentencesOf(trees),
      withdrawn: sentencesOf(withdrawn),
      earlier: sentencesOf(earlier),
      seed,
    };
    const parser = openModel(model).model;
    const tags = withCorrections(model.taught?.tags ?? new Map(), {
      trees: lesson.trees.map((tree) => ({ tree, suggested: parseOf(parser, tree).tokens })),
      withdrawn: lesson.withdrawn,
      others: lesson.earlier,
    });
    const bytes = serialize(kindNamed(kind).teach?.(before, lesson) ?? before);
    const parameters = new Uint8Array(new SharedArrayBuffer(bytes.length));
    parameters.set(bytes);
    const oldestFirst = [...(model.taught?.lemmas.toReversed() ?? []), ...trees.map(treeOf).flatMap(lemmaEntriesOf)];
    const latest = new Map(oldestFirst.map((entry) => [`${entry[0]} ${entry[1]}`, entry]));
    return { id: randomUUID(), parameters, tags, lemmas: [...latest.values()].reverse() };
  },
};

/** How many brackets and tags the model gets wrong in each tree, from its words alone. */
export const countErrors: Job<{ model: ModelFile; trees: TreeText[] }, number[]> = {
  name: "countErrors",
  run: ({ model, trees }) => trees.map((text) => errorsOf(openModel(model).model, sentenceOf(treeOf(text)))),
};

function parseOf(model: Model, { tokens }: Sentence): Sentence {
  return model.parse(rawSentence(untagged(tokens))).best ?? { tokens: [], brackets: [] };
}

function errorsOf(model: Model, gold: Sentence): number {
  const score = scoreSentence(gold, parseOf(model, gold), DEFAULT_CONVENTIONS);
  return bracketErrorsOf(score) + score.words - score.rightTags;
}
