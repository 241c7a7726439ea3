// Splitting a fused word into two leaves, as `húsið` into `hús$ $ið`, with tags and lemmas as the corpus has them.
import type { Dialect } from "../dialects/dialect";
import { tagOf } from "../dialects/labels";
import { Refusal } from "../refusal";
import { type Leaf, newLeaf, newPhrase, type Node } from "../tree";
import { refuseIfAnnotated, writtenLeaf } from "./lemmas";
import type { Selected } from "./selection";
import { commonest, conventionOf, type CorpusUsage } from "./usage";
import { formAndLemmaOf, leafTextOf, stemAndEndingOf } from "./wordParts";

/** What a part is given. Each field is "" where nothing is known. */
interface Reading {
  tag: string;
  lemma: string;
  /** The label of a phrase of its own, as the subject in `(VBI far$) (NP-SBJ (PRO-N $ðu))`. */
  phrase: string;
}

const UNKNOWN: Reading = { tag: "", lemma: "", phrase: "" };

/** Outside the historical corpora the parts of a word are not marked, as in `can not`. */
const USUAL_MARKS: Partial<Record<Dialect["name"], string>> = { icepahc: "$", historical: "@" };

export function splitMarkOf(corpus: CorpusUsage, dialect: Dialect): string {
  return conventionOf(corpus, "splitMarks") ?? USUAL_MARKS[dialect.name] ?? "";
}

/** An escape, or the mark of an earlier split with the letter beside it. */
const UNSPLITTABLE = /-[LR][RSC]B-|\\.|^[$@].|.[$@]$/gu;

/** The offsets at which a form can be cut: between letters, which may each be several code points. */
export function cutsOf(form: string, mark: string): number[] {
  const whole = [...form.matchAll(UNSPLITTABLE)].filter(
    ([text]) => !/[$@]/.test(text) || (mark && text.includes(mark)),
  );
  const isInsideWhole = (at: number): boolean =>
    whole.some(({ index, 0: text }) => index < at && at < index + text.length);
  const letterStarts = Array.from(new Intl.Segmenter().segment(form), ({ index }) => index);
  return letterStarts.filter((at) => at > 0 && !isInsideWhole(at));
}

/** Cuts that give two known parts come first, then those that give one; among equals, the longer second part. */
export function rankCuts(form: string, mark: string, corpus: CorpusUsage): number[] {
  const isKnown = (part: string): boolean => commonest(corpus, "readings", part.toLowerCase()).length > 0;
  const scoreOf = (at: number): number =>
    (isKnown(mark + form.slice(at)) ? 2 : 0) + (isKnown(form.slice(0, at) + mark) ? 1 : 0);
  return cutsOf(form, mark).sort((a, b) => scoreOf(b) - scoreOf(a));
}

/** Cuts the word at an offset in its form, and returns the second part. One part keeps the word's label and lemma. */
export function splitWord(selected: Selected<Leaf>, at: number, corpus: CorpusUsage, dialect: Dialect): Node {
  const { node: word, parent, index } = selected;
  refuseIfAnnotated(word, dialect);
  const { form, lemma } = formAndLemmaOf(word.text, dialect);
  const mark = splitMarkOf(corpus, dialect);
  if (!cutsOf(form, mark).includes(at)) throw new Refusal(`${form} cannot be split there.`);
  const firstForm = form.slice(0, at) + mark;
  const secondForm = mark + form.slice(at);
  const own = { tag: word.label, lemma, phrase: "" };
  const [first, second] = readingsOfParts(own, firstForm, secondForm, mark, corpus, dialect);

  const textOf = (partForm: string, reading: Reading): string => {
    if (reading.lemma === lemma) return writtenLeaf({ form: partForm, lemma }, dialect);
    // A lemma from the corpus is left out if it cannot be written here.
    const text = leafTextOf({ form: partForm, lemma: reading.lemma }, dialect);
    return text ?? writtenLeaf({ form: partForm, lemma: "" }, dialect);
  };
  word.label = first.tag;
  word.text = textOf(firstForm, first);
  const secondPart = newLeaf("word", second.tag, textOf(secondForm, second));
  parent.children.splice(index + 1, 0, second.phrase ? newPhrase(second.phrase, [secondPart]) : secondPart);
  return secondPart;
}

function readingsOfParts(
  own: Reading,
  firstForm: string,
  secondForm: string,
  mark: string,
  corpus: CorpusUsage,
  dialect: Dialect,
): [Reading, Reading] {
  const ownTag = tagOf(own.tag, dialect);
  const firstReadings = readingsOf(firstForm, corpus);
  const secondReadings = laterReadingsOf(secondForm, mark, ownTag, corpus);

  // A compound tag, as PRO+BEP, names the parts itself. Its ending goes to each part that the corpus shows with it.
  const { stem, ending } = stemAndEndingOf(own.tag);
  const compound = /^([^+]+)\+(.+)$/.exec(stem);
  if (compound) {
    const takesEnding = commonest(corpus, "inflection", compound[1]).some(({ row }) => row[1] !== "");
    const secondTag = compound[2] + ending;
    const second = secondReadings.find(({ tag }) => tag === secondTag) ?? { ...UNKNOWN, tag: secondTag };
    return [{ ...own, tag: takesEnding ? compound[1] + ending : compound[1] }, second];
  }

  // After a known prefix, such as a verb's particle, it is the second part that goes on as the word.
  const hasOwnStem = ({ tag }: Reading): boolean => stemAndEndingOf(tag).stem === stemAndEndingOf(ownTag).stem;
  const isPrefix = firstReadings.length > 0 && !firstReadings.some(hasOwnStem);
  if (isPrefix && secondReadings.some(hasOwnStem)) return [firstReadings[0], own];
  return [own, secondReadings.at(0) ?? UNKNOWN];
}

function readingsOf(form: string, corpus: CorpusUsage): Reading[] {
  const readings = commonest(corpus, "readings", form.toLowerCase());
  return readings.map(({ row: [tag, lemma] }) => ({ tag, lemma, phrase: "" })).filter(({ tag }) => tag !== "");
}

/** Those seen after the same tag come first, then those that agree with it in case, and last those of the free word. */
function laterReadingsOf(form: string, mark: string, tagBefore: string, corpus: CorpusUsage): Reading[] {
  const { ending } = stemAndEndingOf(tagBefore);
  const fitOf = ([seenBefore, tag]: string[]): number => {
    if (seenBefore === tagBefore) return 2;
    return ending !== "" && stemAndEndingOf(tag).ending === ending ? 1 : 0;
  };
  const rows = commonest(corpus, "laterParts", form.toLowerCase()).map(({ row }) => row);
  rows.sort((a, b) => fitOf(b) - fitOf(a));
  const asPart = rows.map(([seenBefore, tag, lemma, phrase]) => {
    // A part that agreed with the one before it, as an article does with its noun, agrees here too.
    const seen = stemAndEndingOf(tag);
    const agrees = ending !== "" && seen.ending !== "" && seen.ending === stemAndEndingOf(seenBefore).ending;
    return { tag: agrees ? seen.stem + ending : tag, lemma, phrase };
  });
  return [...asPart, ...readingsOf(form.slice(mark.length), corpus)];
}
