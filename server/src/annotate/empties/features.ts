// What the restorer of empty elements looks at. These features belong to the version of `emptyDecision`.
import { Features, mixHashes } from "../../statistics/hashing";
import {
  distinct,
  MOST_SISTERS,
  pathBetween,
  roles,
  sequenceOf,
  setOf,
  topOfRun,
  withTraits,
} from "../learning/surroundings";
import { ABSENT, type WorkingNode } from "../learning/workingTree";

/** A place between two daughters, or at either end. `index` is that of the daughter after it. */
export interface Gap {
  phrase: WorkingNode;
  index: number;
}

export function gapFeatures({ phrase, index }: Gap): Features {
  const { children, mother, category, label, firstHead, lastHead, governor } = phrase;
  const before = children.slice(0, index).reverse();
  const after = children.slice(index);
  const [left = ABSENT, farLeft = ABSENT] = before;
  const [right = ABSENT, farRight = ABSENT] = after;
  const aunt = phrase.sister(-1);
  const laterAunt = phrase.sister(1);
  const above = topOfRun(phrase).mother;
  const present = setOf(roles(children));
  const withFunctions = setOf(roles(children.filter(({ functions }) => functions !== "")));
  const edges = mixHashes(left.category, right.category);
  const leftWord = before.find(({ wordCount }) => wordCount > 0)?.last ?? phrase.first.before ?? ABSENT;
  const rightWord = after.find(({ wordCount }) => wordCount > 0)?.first ?? phrase.last.after ?? ABSENT;
  const features = new Features();
  features.add(category).add(label, mother.label).add(category, left.label).add(category, right.label);
  features.add(label, left.label, right.label).add(category, edges, mother.label).add(label, edges, mother.category);
  features.add(category, farLeft.label, left.label).add(category, right.label, farRight.label);
  features.add(category, farLeft.category, edges).add(category, edges, farRight.category);
  features.add(label, sequenceOf(before, "category")).add(label, sequenceOf(after, "category"));
  features.add(category, sequenceOf(children, "label"), index);
  features.add(label, present).add(label, withFunctions).add(category, withFunctions, left.category);
  features.add(category, withFunctions, right.category).add(label, withFunctions, mother.label, Math.min(index, 2));
  features.add(category, withFunctions, firstHead.word).add(category, withFunctions, lastHead.word);
  features.addEach(distinct(before, "label"), category).addEach(distinct(after, "label"), category);
  features.addEach(roles(before), category).addEach(roles(after), category);
  features.addEach(distinct(before, "word"), category).addEach(distinct(after, "word"), category);
  features.add(leftWord.word, left.category).add(rightWord.word, right.category).add(leftWord.word, right.label);
  features
    .add(category, leftWord.label, rightWord.label)
    .add(rightWord.word, left.label)
    .add(leftWord.word, rightWord.word);
  features.add(left.label, left.first.word).add(right.label, right.last.word).add(left.label, left.lastHead.word);
  features.add(left.label, leftWord.word, right.category).add(left.category, leftWord.before?.word, leftWord.word);
  features
    .add(category, left.category, right.label, right.first.label)
    .add(right.label, right.firstHead.label, mother.label);
  features
    .add(left.label, sequenceOf(left.children, "category"))
    .add(right.label, sequenceOf(right.children, "category"));
  features
    .add(category, firstHead.word, edges)
    .add(category, firstHead.label, edges)
    .add(firstHead.word, right.label, right.first.word);
  features
    .add(label, governor.word)
    .add(category, governor.word, left.label)
    .add(governor.label, firstHead.label, edges);
  features
    .add(category, governor.word, right.first.label)
    .add(firstHead.label, left.category, above.label, governor.word);
  features.add(label, aunt.label, left.category).add(label, laterAunt.label, right.category).add(label, aunt.last.word);
  features.add(label, laterAunt.first.word).add(category, above.label, firstHead.label, edges);
  features
    .add(label, mother.label, mother.mother.label)
    .add(label, sequenceOf(mother.children, "category"), left.category);
  features.addEach(distinct(mother.children, "label"), mixHashes(label, withFunctions));
  features.addEach(distinct(above.children, "label"), mixHashes(firstHead.label, left.category));
  features.add(label, withFunctions, phrase.first.before?.word).add(label, withFunctions, phrase.last.after?.word);
  features.add(label, withFunctions, phrase.last.word).add(label, withFunctions, phrase.first.word, left.category);
  return withTraits(
    features,
    [leftWord, mixHashes(category, left.category)],
    [rightWord, mixHashes(category, right.category)],
  );
}

/** For whether a node has moved, and left a trace. */
export function fillerFeatures(node: WorkingNode): Features {
  const { mother, category, label, first, last } = node;
  const place = mother.children.indexOf(node);
  const before = mother.children.slice(0, place).reverse();
  const left = node.sister(-1);
  const right = node.sister(1);
  const bound = mixHashes(node.dependents.length, node.dependents[0]?.word ?? 0);
  const earlierWords: WorkingNode[] = [];
  for (let word = first.before; word && earlierWords.length < MOST_SISTERS; word = word.before) earlierWords.push(word);
  const features = new Features();
  features.add(bound).add(bound, category).add(bound, label, mother.category);
  if (node.dependents.length > 0) return features.add(node.dependents[0].mother.sister(1).category, bound);
  features.add(label).add(label, mother.label).add(category, mother.category, mother.mother.category);
  features.add(label, mother.category, left.label).add(label, mother.category, right.label);
  features.add(category, mother.category, left.category, right.category).add(label, left.label, node.sister(-2).label);
  features
    .add(label, first.word)
    .add(label, mother.category, first.label)
    .add(label, node.lastHead.label, mother.category);
  features.add(category, first.word, left.label).add(label, mother.firstHead.word).add(category, last.after?.word);
  features
    .add(category, sequenceOf(mother.children, "category"), place)
    .add(label, sequenceOf(node.children, "category"));
  features.add(category, left.label, sequenceOf(left.children, "category")).add(label, left.last.word);
  features.addEach(distinct(before, "label"), mixHashes(label, mother.category));
  features.addEach(distinct(mother.children.slice(place + 1), "label"), mixHashes(label, mother.category));
  features.addEach(distinct(earlierWords, "word"), mixHashes(label, mother.category));
  const subject = topOfRun(mother).sister(-1);
  features.add(category, sequenceOf(subject.children, "category"), subject.wordCount, subject.last.word);
  const cousins = mother.sister(-1);
  features.add(category, mother.category, cousins.label, cousins.last.word).add(label, left.label, cousins.last.word);
  features.add(label, subject.last.word, mother.category);
  for (const sister of before.slice(0, 4))
    features.hashes.push(mixHashes(mixHashes(label, sister.label), sister.lastHead.word));
  return withTraits(features, [first, label]);
}

/** For whether a filler's trace is at a gap. */
export function traceFeatures(filler: WorkingNode, gap: Gap): Features {
  const { phrase, index } = gap;
  const { category, label, mother } = filler;
  const ancestors = filler.pathUpTo(phrase);
  const top = ancestors[ancestors.length - 1];
  const path = pathBetween(top, phrase);
  const wayUp = pathBetween(top, mother);
  if (top !== mother) path.hash = mixHashes(path.hash, wayUp.hash);
  const left = phrase.children[index - 1] ?? ABSENT;
  const right = phrase.children[index] ?? ABSENT;
  const branch = path.steps.at(-1);
  const offset =
    (branch ? top.children.indexOf(branch) : index - 0.5) - top.children.indexOf(ancestors.at(-2) ?? filler);
  const side = Math.sign(offset);
  const withFunctions = setOf(roles(phrase.children.filter(({ functions }) => functions !== "")));
  const head = mother.sister(-1).lastHead;
  const features = gapFeatures(gap);
  features.add(category, path.hash, side).add(label, mother.label, sequenceOf(path.steps, "label"));
  features
    .add(category, path.length, side)
    .add(side, Math.ceil(Math.abs(offset)), path.length)
    .add(label, phrase.label, side);
  features.add(label, phrase.category, left.category, right.category).add(label, left.label).add(label, right.label);
  features.add(category, path.hash, withFunctions).add(category, path.hash, left.category, right.category);
  features.add(label, mother.label, withFunctions, phrase.label).add(label, mother.label);
  features.add(category, filler.first.word).add(category, filler.first.label).add(category, filler.last.word);
  features.add(filler.first.word, phrase.category, left.category).add(filler.first.word, path.hash);
  features.add(category, head.word).add(category, mother.governor.word).add(mother.label, mother.mother.label);
  features.add(label, phrase.firstHead.word).add(label, phrase.lastHead.word).add(label, phrase.lastHead.label);
  features.add(label, left.last.word).add(filler.lastHead.functionsHash, phrase.lastHead.functionsHash, category);
  features.add(filler.dependents.length, filler.dependents.some(({ parent }) => parent === phrase) ? 1 : 0);
  features.addEach(distinct(path.steps, "label"), category);
  features
    .add(category, wayUp.length, side)
    .add(category, sequenceOf(phrase.children, "category"), index, left.first.word);
  // A verb that takes a clause lets a trace through to it.
  features.addEach(
    distinct(
      path.steps.slice(1).map(({ firstHead }) => firstHead),
      "word",
    ),
    category,
  );
  return features;
}
