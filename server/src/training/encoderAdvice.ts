// Which pretrained encoder suits a corpus that is trained without one.
import { isEnglish } from "../annotate/english";
import { FOR_ENGLISH, FOR_OTHER_LANGUAGES, type Recommended } from "../host/encoders/recommended";
import type { Source } from "../host/files/readFile";
import { TREES_SAMPLED } from "../host/project/modelStore";
import { openTreebank } from "../host/project/openTreebank";
import type { Project } from "../host/project/project";
import { kindNamed } from "../models/index";
import type { TrainingOptions } from "../models/training";
import { isFinished, type Sentence, sentenceOf } from "../treebank/sentence";
import { firstOf } from "../treebank/sequences";
import { eachTree } from "../treebank/syntax/treebank";
import { isBroken } from "../treebank/tree";

/** There is none for sources without a finished tree, nor for options that ask for a kind without labels of its own. */
export function encoderToRecommend(
  project: Project,
  sources: Source[],
  { kind = "auto", grammar, shape, anchors, states }: TrainingOptions,
): Recommended | undefined {
  const isOpen = kind === "auto" && (grammar ?? shape ?? anchors ?? states) === undefined;
  if (kind === "auto" ? !isOpen : !kindNamed(kind).completesTrees) return undefined;
  const sample = firstOf(finishedIn(project, sources), TREES_SAMPLED);
  if (sample.length === 0) return undefined;
  return isEnglish(sample) ? FOR_ENGLISH : FOR_OTHER_LANGUAGES;
}

function* finishedIn(project: Project, sources: Source[]): Generator<Sentence> {
  for (const source of sources) {
    const { treebank } = openTreebank(project, { ...source, listener: undefined }, { takesText: true });
    for (const { content } of firstOf(eachTree(treebank), TREES_SAMPLED)) {
      const sentence = sentenceOf(content.tree);
      if (!isBroken(content.tree) && isFinished(sentence)) yield sentence;
    }
  }
}
