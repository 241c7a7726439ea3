// Whether a node fits a description such as `@NP|VP`. A word fits as it is written, and also as a reader would spell it:
// without its lemma and its backslashes, and with its accents composed.
import type { Dialect } from "../../treebank/dialects/dialect";
import { formIn, lemmaIn, plainForm, tagOutsideBrackets, wordOf } from "../../treebank/dialects/words";
import { remembering } from "../backtracking";
import { type FlatTree, isLeaf } from "../flatTree";

/** From `!` and `@`. With `basic`, a label is first cut to its basic category. */
export interface Modifiers {
  negated: boolean;
  basic: boolean;
}

/** Which labels a node may have. */
export interface Description extends Modifiers {
  kind: "described";
  /** A node fits if it fits any of these. `__` is the expression that fits all. */
  alternatives: (string | RegExp)[];
  /** Only this part of a word is looked at. */
  part?: "word" | "lemma";
}

/** Up to the first annotation character. A label that starts with one, as `-NONE-` does, runs past the second. */
const BASIC_CATEGORY = /^([-=|#^~_[])(?:[^-=|#^~_[]*\1)?[^-=|#^~_[]*|^[^-=|#^~_[]*/;
const KEYAKI_ANNOTATION = /(?<=.)[;{].*/;

/** Tregex's basic category, except that Keyaki's annotations are cut off too. */
export function basicCategoryOf(label: string): string {
  return BASIC_CATEGORY.exec(label)?.[0].replace(KEYAKI_ANNOTATION, "") ?? label;
}

export function compileDescription(description: Description): (tree: FlatTree, node: number) => boolean {
  const { alternatives, negated, basic, part } = description;
  const fitsSome = (forms: string[]): boolean =>
    forms.some((form) => fitsAny(alternatives, basic ? basicCategoryOf(form) : form)) !== negated;
  const labelFits = remembering((label) => fitsSome(part ? [] : [label, plainForm(tagOutsideBrackets(label))]));
  const literal = plainLiteralOf(description);

  let leafTest: { dialect: Dialect; fits(text: string): boolean } | undefined;
  return (tree, node) => {
    const { dialect, labels } = tree;
    if (literal !== undefined && dialect.lemmas === "none") return (labels[node] === literal) !== negated;
    if (!isLeaf(tree, node)) return labelFits(labels[node]);
    if (leafTest?.dialect.lemmas !== dialect.lemmas || leafTest.dialect.lemmaCase !== dialect.lemmaCase)
      leafTest = { dialect, fits: remembering((text) => fitsSome(formsOf(text, dialect, part))) };
    return leafTest.fits(labels[node]);
  };
}

/** The one label or word that it describes, if no other spelling of a word without a lemma comes to those letters. */
export function plainLiteralOf({ alternatives, basic, part }: Description): string | undefined {
  const [first] = alternatives;
  const isPlain = alternatives.length === 1 && !basic && !part && typeof first === "string" && /^[\w-]+$/.test(first);
  return isPlain ? first : undefined;
}

/** What the first of the description's regular expressions to capture that group captures, or "". */
export function capturedGroup(
  { alternatives, part }: Description,
  tree: FlatTree,
  node: number,
  group: number,
): string {
  const label = tree.labels[node];
  for (const form of isLeaf(tree, node) ? formsOf(label, tree.dialect, part) : [label]) {
    for (const alternative of alternatives) {
      const captured = typeof alternative === "string" ? undefined : alternative.exec(form)?.[group];
      if (captured !== undefined) return captured;
    }
  }
  return "";
}

function fitsAny(alternatives: Description["alternatives"], label: string): boolean {
  return alternatives.some((wanted) => (typeof wanted === "string" ? wanted === label : wanted.test(label)));
}

/** What follows the hyphen of `*T*-1` or `0-1` is an index. */
const EMPTY_ELEMENT = /^\*|^0-\d+$/;

function formsOf(text: string, dialect: Dialect, part: Description["part"]): string[] {
  const hasLemma = dialect.lemmas !== "none" && !EMPTY_ELEMENT.test(text);
  if (part) {
    const lemma = hasLemma ? lemmaIn(text, dialect) : undefined;
    const form = part === "word" ? wordOf(text, hasLemma ? dialect : { ...dialect, lemmas: "none" }) : lemma;
    return form === undefined ? [] : [plainForm(form)];
  }
  const spellings = hasLemma ? [text, formIn(text, dialect)] : [text];
  // Tregex too undoes these two escapes, and leaves names such as -LRB- alone.
  return [...spellings, ...spellings.map((spelling) => plainForm(spelling.replace(/\\([/*])/g, "$1")))];
}
