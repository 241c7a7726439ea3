// The ways in which bracketed treebanks differ, and the combinations that the known treebanks use.

/** How one file spells its trees. Every field is detected from the content, and `pltig.json` may override any. */
export interface Dialect {
  name: DialectName;
  /** How empty elements are told: by the tag -NONE-, or by a text that is 0 or starts with a star. */
  empties: "tagged" | "starred";
  /**
   * How a word stands under its tag: alone, perhaps with spaces in it, as `(word)`, as `(ORTHO word)`, or in
   * parts under the scripts that they are written in, as `(LOG yu) (PHON ku)`.
   */
  words: (typeof WORD_STYLES)[number];
  /**
   * What follows a word inside its leaf: nothing, `-lemma`, a second part, `#lemma`, `-lemma` on punctuation alone, or a
   * bracket such as `(lemma …)`.
   */
  lemmas: (typeof LEMMA_STYLES)[number];
  /** Where lemmas are in lower case, `Anna-Maria` is a word without one. */
  lemmaCase: "lower" | "any";
  /** Whether labels have function tags and indices, or are opaque, as sentiment scores are. */
  labels: "structured" | "opaque";
  /** Whether `(X word)` is a tagged word, or always a phrase, as in skeletal files. */
  tags: "present" | "absent";
  /** Whether a trace such as *T* must carry the index of its antecedent. */
  traces: "indexed" | "unindexed";
  /** Whether `\(` and `\)` are parts of words. */
  brackets: "named" | "backslash";
  /** Set where the trees stand in XML, so that `&amp;` in a word is an ampersand. */
  entities?: "xml";
  /** Whether the inner lines of a tree are indented. If they are, a bracket in the margin starts a new tree. */
  lines: "indented" | "flush";
  /** What new lines are indented with. A tab stands for eight columns. */
  indents: "spaces" | "tabs";
  /** CorpusSearch's hits are parts of trees, so indices need not pair up nor IDs differ. It may number their nodes. */
  trees: (typeof TREE_STYLES)[number];
  /** The categories for which `(NP mice)` is an open phrase and not a tagged word. */
  phraseLabels: string[];
}

export const WORD_STYLES = ["plain", "spaced", "bracketed", "deep", "scripts"] as const;
export const LEMMA_STYLES = ["none", "dash", "space", "hash", "punctuation", "node"] as const;
export const TREE_STYLES = ["whole", "hits", "numbered hits"] as const;

const PENN = {
  empties: "tagged",
  words: "plain",
  lemmas: "none",
  lemmaCase: "lower",
  trees: "whole",
  labels: "structured",
  tags: "present",
  traces: "indexed",
  brackets: "named",
  lines: "indented",
  indents: "spaces",
} as const;

export const DIALECTS = {
  penn: PENN,
  skeletal: { ...PENN, empties: "starred", tags: "absent" },
  historical: { ...PENN, empties: "starred" },
  icepahc: { ...PENN, empties: "starred", lemmas: "dash" },
  keyaki: { ...PENN, empties: "starred", traces: "unindexed" },
  lemma: { ...PENN, lemmas: "space" },
  sentiment: { ...PENN, labels: "opaque" },
  deep: { ...PENN, empties: "starred", words: "deep", lemmas: "node", traces: "unindexed" },
  greynir: { ...PENN, words: "spaced", lemmas: "node", brackets: "backslash" },
  bracketed: { ...PENN, empties: "starred", words: "bracketed" },
  oncoj: { ...PENN, empties: "starred", words: "scripts", lemmas: "node", traces: "unindexed" },
} as const;

export type DialectName = keyof typeof DIALECTS;

/** Categories that are phrases in the Penn family of treebanks, taken as such until a file shows otherwise. */
export const USUAL_PHRASE_LABELS =
  "ADJP ADVP CONJP CP FRAG IP NML NP PP PRN QP S SBAR SBARQ SINV SQ UCP VP WHADJP WHADVP WHNP WHPP".split(" ");

export function dialectNamed(name: DialectName): Dialect {
  return { name, ...DIALECTS[name], phraseLabels: USUAL_PHRASE_LABELS };
}

/** The labels of an outermost bracket that is no phrase of the sentence. */
export const WRAPPER_LABELS = new Set(["", "TOP", "ROOT", "S1", "VROOT", "NODE"]);

const NOTE_LABELS = new Set(["ID", "CODE", "CODING", "METADATA", "VERSION", "-DFL-"]);

/** Whether a bracket with this label holds no words of the sentence, whatever is inside it. */
export function isNoteLabel(label: string): boolean {
  return NOTE_LABELS.has(label) || label.startsWith("CODING-");
}

/** The brackets inside a leaf that say something about its word. Elsewhere `META` is a phrase, as in OntoNotes. */
const WORD_NOTE_LABELS = new Set(["META", "METADATA", "lemma", "exp_seg", "exp_abbrev"]);

export function isWordNoteLabel(label: string, { lemmas, words }: Dialect): boolean {
  return (lemmas === "node" || words === "deep") && WORD_NOTE_LABELS.has(label);
}

/** As regular expressions: the Oxford-NINJAL corpus's labels for how a part of a word is written, and its lemmas' numbers. */
export const SCRIPT_LABEL = String.raw`(?:[A-Z]*(?:PHON|LOG)|ILL|NULL)(?:-[A-Z]+)?`;
export const LEMMA_ID = String.raw`[Ll]\d{3,}\w*`;
