// The reader's decisions about leaves: whether `(X y)` is a tagged word, an empty element, a note or a phrase.
import {
  type Dialect,
  isNoteLabel,
  isWordNoteLabel,
  LEMMA_ID,
  SCRIPT_LABEL,
  WRAPPER_LABELS,
} from "../dialects/dialect";
import { categoryOf } from "../dialects/labels";
import { isBareLeaf, type Leaf, type Node, type Phrase, type Problem, UNDECIDED } from "../tree";
import { skipSpaceBack, STAR } from "./characters";
import { missingLabel, missingWord } from "./readingProblems";

const PENN_EMPTY = /^\*(?:(?:T|U|PRO|ICH|EXP|RNR|PPA|NOT|\?)\*(?:-\d+)?|-\d+)$/;
/** An annotator's remark such as `{COM:blot}`, or what CorpusSearch has left out of a hit. */
const BARE_NOTE = /^\{[A-Z]+(?::.*)?\}$|^RMV:/;
const ALT_ORTHO = /\(ALT-ORTHO\s+([^\s()]+)/d;
const NUMBER_TAG = /^(?:NUME?|CD|LS)(?:-|$)/i;
/** A star alone, a name between two, or one of the usual names that has lost its second. In `*NAVIS` it marks a capital. */
const STARRED_EMPTY = /^\*(?:$|-|.*\*|(?:T|ICH|RNR|EXP|PPA|CL|PRO|pro|con|exp|arb)(?:-|$))/;
const SCRIPT = new RegExp(`^${SCRIPT_LABEL}$`);
const LEMMA = new RegExp(`^${LEMMA_ID}$`);

/** A word or an empty element without a bracket of its own. `classifyBracket` may give it one. */
export function bareLeaf(text: string, start: number, dialect: Dialect): Leaf {
  return {
    kind: bareKindOf(text, dialect),
    label: "",
    start,
    end: start + text.length,
    labelStart: start,
    text,
    textStart: start,
  };
}

function bareKindOf(text: string, dialect: Dialect): Leaf["kind"] {
  if (isBareEmpty(text, dialect)) return "empty";
  const mayBeNote =
    dialect.trees !== "whole" || (dialect.empties === "starred" && (text[0] === "{" || text[0] === "R"));
  return mayBeNote && BARE_NOTE.test(text) ? "note" : "word";
}

/** As `bareLeaf`, for a text such as `(boat)` or `(*T*-1)`. */
export function bracketedLeaf(text: string, start: number, dialect: Dialect): Leaf {
  const leaf: Leaf = { ...bareLeaf(text, start, dialect), kind: "word" };
  const element = /^\(\s*(0|\*\S*)\s*\)$/d.exec(text);
  return element ? asEnclosedEmpty(leaf, element) : leaf;
}

/** An empty element's text is the element alone, so that its index is read and changed as in any dialect. */
function asEnclosedEmpty(leaf: Leaf, element: RegExpExecArray): Leaf {
  const [start, end] = element.indices?.[1] ?? [0, 0];
  const enclosure: Leaf["enclosure"] = [leaf.text.slice(0, start), leaf.text.slice(end)];
  return { ...leaf, kind: "empty", text: element[1], textStart: leaf.textStart + start, enclosure };
}

function isBareEmpty(text: string, dialect: Dialect): boolean {
  const isStarred = text.charCodeAt(0) === STAR;
  if (dialect.empties === "starred")
    return (isStarred && STARRED_EMPTY.test(text)) || (text === "0" && dialect.tags === "absent");
  return isStarred && PENN_EMPTY.test(text);
}

/**
 * Decides what a bracket that has just been closed is: a phrase, a tagged word, an empty element or a note. The
 * outermost bracket has depth 1. A missing label or word is added to `problems`.
 */
export function classifyBracket(
  phrase: Phrase,
  depth: number,
  text: string,
  dialect: Dialect,
  problems: Problem[],
): Node {
  const { label, children } = phrase;
  const isNote = isNoteLabel(label) && (label !== "ID" || depth <= 2 || dialect.empties === "starred");
  if (isNote || isWordNoteLabel(label, dialect)) {
    // A field of the metadata may be left empty.
    while (problems.at(-1)?.code === "missing-word" && problems[problems.length - 1].start > phrase.start)
      problems.pop();
    return asLeaf(phrase, "note", text);
  }
  if (label === "") {
    // Only the wrapper, and the inside of the failed parse `(())`, need no label.
    const isFailedParse = depth === 2 && children.length === 0;
    if (depth > 1 && !isFailedParse) problems.push(missingLabel(phrase));
  } else if (children.length === 0) {
    problems.push(missingWord(phrase));
  }
  if (dialect.words === "scripts" && isWordInScripts(phrase)) return asLeaf(phrase, "word", text);
  if (dialect.lemmas === "node" || dialect.words === "deep") {
    const leaf = leafWithNotes(phrase, text, dialect);
    if (leaf) return leaf;
  }
  const kind = leafKindOf(phrase, dialect);
  return kind === undefined ? phrase : asLeaf(phrase, kind, text);
}

/** As `(VB (L030 (LOG yu) (PHON ku)))` is, with or without the number of its lemma. */
function isWordInScripts({ label, children }: Phrase): boolean {
  if (LEMMA.test(label) || WRAPPER_LABELS.has(label) || label === UNDECIDED || children.length === 0) return false;
  const [first] = children;
  const parts = children.length === 1 && first.kind === "phrase" && LEMMA.test(first.label) ? first.children : children;
  return parts.length > 0 && parts.every((part) => part.kind === "word" && SCRIPT.test(part.label));
}

/** A leaf that has brackets inside it, as `(NS (ORTHO nets) (META (LEMMA net)))` and `(no nets (lemma net))` do. */
function leafWithNotes(phrase: Phrase, source: string, dialect: Dialect): Leaf | undefined {
  const { label, children } = phrase;
  if (label === UNDECIDED || WRAPPER_LABELS.has(label) || children.length === 0) return undefined;
  const rest = children.filter((child) => !isWordNoteLabel(child.label, dialect));
  if (rest.length === 0) {
    const leaf = asLeaf(phrase, "empty", source);
    const element = ALT_ORTHO.exec(leaf.text);
    return element ? asEnclosedEmpty(leaf, element) : undefined;
  }
  const isDeepWord = rest.length === 1 && rest[0].label === "ORTHO";
  const isWordWithNotes = rest.length < children.length && rest[0] === children[0] && rest.every(isBareLeaf);
  return isDeepWord || isWordWithNotes ? asLeaf(phrase, "word", source) : undefined;
}

/** Nothing, if the bracket is a phrase. */
function leafKindOf({ label, children }: Phrase, dialect: Dialect): "word" | "empty" | undefined {
  const first: Node | undefined = children[0];
  if (!first || !isBareLeaf(first) || WRAPPER_LABELS.has(label)) return undefined;
  if (children.length > 1) {
    // Several bare leaves may be a word and its lemma, or a word with spaces in it.
    const mayBeOneWord = dialect.lemmas === "space" ? children.length === 2 : dialect.words === "spaced";
    const isOneWord =
      mayBeOneWord && children.every(isBareLeaf) && label !== UNDECIDED && !isPhraseLabel(label, dialect);
    return isOneWord ? "word" : undefined;
  }
  if (first.kind === "note" && (first.text.startsWith("RMV:") || isPhraseLabel(label, dialect))) return undefined;
  if (label === "-NONE-") return "empty";
  // `(? ?)` is a question mark tagged as itself.
  if (label === UNDECIDED) return first.text === "?" ? "word" : undefined;
  if (dialect.tags === "absent") return undefined;
  if (dialect.empties === "starred") {
    const isZero = first.text === "0" || (first.text[0] === "0" && /^0-[1-9]\d*$/.test(first.text));
    const isStarred = first.kind === "empty" || (first.text[0] === "*" && isPhraseLabel(label, dialect));
    if (isZero ? !NUMBER_TAG.test(label) : isStarred) return "empty";
  }
  return isPhraseLabel(label, dialect) ? undefined : "word";
}

/** For each dialect, whether each label met so far is that of a phrase. */
const phraseLabelCache = new WeakMap<Dialect, Map<string, boolean>>();

export function isPhraseLabel(label: string, dialect: Dialect): boolean {
  let cache = phraseLabelCache.get(dialect);
  if (!cache) {
    cache = new Map();
    phraseLabelCache.set(dialect, cache);
  }
  let isPhrase = cache.get(label);
  if (isPhrase === undefined) {
    isPhrase = dialect.phraseLabels.includes(categoryOf(label));
    cache.set(label, isPhrase);
  }
  return isPhrase;
}

function asLeaf({ label, start, end, labelStart, children }: Phrase, kind: Leaf["kind"], source: string): Leaf {
  const first: Node | undefined = children[0];
  const only = children.length === 1 && isBareLeaf(children[0]) ? children[0] : undefined;
  if (only?.enclosure && kind === "empty") return { ...only, label, start, end, labelStart };
  const textStart = first?.start ?? labelStart + label.length;
  const text = only && !only.enclosure ? only.text : source.slice(textStart, skipSpaceBack(source, end - 1));
  return { kind, label, start, end, labelStart, text, textStart };
}
