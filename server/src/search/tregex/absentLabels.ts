// Notices the labels that a pattern names and the corpus never has, which is the usual reason for finding nothing.
import { closest, distance } from "fastest-levenshtein";
import { basicCategoryOf } from "./descriptions";
import { literally } from "./javaExpression";
import { readPattern } from "./pattern";

const OPENING_LABEL = /(?<=\(\s*)[^\s()]+/g;
const MOST_LABELS = 20_000;
const MAX_MISSPELLING = 2;

interface Named {
  label: string;
  isBasic: boolean;
  /** Finds it in a file's text, as a label or as a word. */
  sign: RegExp;
}

export class AbsentLabels {
  private unseen: Named[];
  /** Only of the texts that were read while something was unseen. */
  private readonly labels = new Set<string>();

  constructor(pattern: string) {
    const { descriptions } = readPattern(pattern);
    this.unseen = descriptions.flatMap(({ alternatives, basic }) =>
      // One with a small letter is mostly a word, of which no corpus has all.
      alternatives.flatMap((label) =>
        typeof label === "string" && /^[^\p{Ll}]*\p{Lu}[^\p{Ll}]*$|^\p{Ll}?\p{Lu}.*\p{Lu}$/u.test(label)
          ? [namedBy(label, basic)]
          : [],
      ),
    );
  }

  /** Takes the text of one file of the corpus. */
  see(text: string): void {
    this.unseen = this.unseen.filter(({ sign }) => !sign.test(text));
    if (this.unseen.length === 0) return;
    for (const [label] of text.matchAll(OPENING_LABEL)) if (this.labels.size < MOST_LABELS) this.labels.add(label);
  }

  /** A sentence for each. */
  get notes(): string[] {
    const notes = this.unseen.map((named) => `No tree has the label ${named.label}.${this.adviceFor(named)}`);
    return this.labels.size === 0 ? [] : [...new Set(notes)];
  }

  private adviceFor({ label, isBasic }: Named): string {
    if (label === "ROOT" || label === "TOP")
      return ` _ROOT_ matches the outer bracket of any tree, and "pltig convert --root ${label}" gives it that label.`;
    const labels = [...this.labels];
    const longer = labels.find((other) => basicCategoryOf(other) === label);
    if (longer) return ` Write @${label} to match ${longer} and the like.`;
    const extended = labels.find((other) => other.startsWith(`${label}-`) || other.startsWith(`${label}=`));
    if (extended && !isBasic) return ` Write /^${label}/ to match ${extended} and the like.`;
    const nearest = closest(label, isBasic ? labels.map(basicCategoryOf) : labels);
    const isNear = distance(nearest, label) <= Math.min(MAX_MISSPELLING, label.length - 1);
    return isNear ? ` The nearest is ${nearest}.` : "";
  }
}

function namedBy(label: string, isBasic: boolean): Named {
  const literal = literally(label);
  const afterLabel = isBasic ? String.raw`[-=|#^~_[;{\s()]` : String.raw`[\s()]`;
  // A word may have a lemma after it.
  const sign = new RegExp(String.raw`\(\s*${literal}${afterLabel}|[^(\s]\s+${literal}[-#\s()]`, "u");
  return { label, isBasic, sign };
}
