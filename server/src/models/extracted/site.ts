// The probability that an elementary tree attaches at a site: Chiang's (2000) Pi, Ps, Pa and Psa, of section 2,
// smoothed as in section 4.2. His η, with i for sister adjunction, is our `step`; t and w of η are `hostTag` and
// `hostWord`. The host is whichever tree is being attached to; in the chart, only that of an adjunction has to wait.
//
// He chooses a template, then its anchor. We choose the template's root label first, so that the chart can give up on
// a dependent early, and we back off through more levels. Each choice is conditioned on these, the last dropped first:
//
//   root label, STOP or NONE   node, neighbours, previous modifier, host's template, host's tag, host's word
//   template                   root label, node, neighbours with previous modifier, host's tag, host's word
//   anchor                     its tag, its template, node, host's tag, host's word
//
// So only the first choice sees the host's whole template, where his choice of template always does. His flag f says
// whether a modifier is the first at its site; our `previous` also gives the label of the one before, and the anchor
// does not depend on it.
import { type CountStore, EMPTY_CONTEXT } from "./countTrie";
import type { Estimate, EstimateCache } from "./estimateCache";
import type { CompiledTemplate, Step } from "./steps";

/** The first symbol of a context in the count trie, which says what is being chosen. */
export const enum Choice {
  RootLabel,
  Template,
  Word,
  WordForm,
}

/** Smoothing strengths (see `CountStore.visit`). The coarsest level of a template or a word has the weak one. */
const LABEL_SMOOTHING = 4;
const TEMPLATE_SMOOTHING = 5;
export const WORD_SMOOTHING = 4;
export const WEAK_SMOOTHING = 1;

/** The values of `previous`: no modifier yet at this site, or at a left site no dependent yet on either side. */
export const FIRST_MODIFIER = 0;
export const FIRST_DEPENDENT = 1;
/** The value of `previous` after a modifier with this root label. */
export const afterModifier = (label: number): number => label + 2;

/** The outcomes of the first choice. STOP is also adjunction's NONE, and an auxiliary tree has no choice of label. */
const STOP = 0;
const ADJOIN = 1;
const modifierOutcome = (label: number): number => label + 1;

/** An elementary tree with its word, and the parts of its probability that are the same wherever it attaches. */
export interface LexicalisedTree {
  compiled: CompiledTemplate;
  word: number;
  /** P(word | template), and the context in the count trie from which finer levels go on. */
  wordProbability: number;
  wordContext: number;
  /** The probability of the word's shape and, if it is rare, its ending. */
  formProbability: number;
}

/** What the sites of one grammar share. */
export interface SiteTables {
  counts: CountStore;
  labelCount: number;
  /** For the back-off levels that ignore the host's word. They must be absent while the counts change or are changed. */
  caches?: { labels: EstimateCache; templates: EstimateCache };
}

/** The result of the last of those levels to be asked for, which spares the chart an object for each. */
const unlexicalised: Estimate = { probability: 0.5, context: EMPTY_CONTEXT };

/** One place in a lexicalised tree where another may attach. */
export class AttachmentSite {
  /** Of the tree last given to `attachProbability`, before its word was chosen. */
  lastTemplateProbability = 1;
  private labelContext: number | undefined;

  constructor(
    private readonly tables: SiteTables,
    private readonly step: Step,
    private readonly previous: number,
    private readonly hostTag: number,
    private readonly hostWord: number,
  ) {}

  /** Psa(STOP | η, i, f), or Pa(NONE | η). */
  stopProbability(): number {
    return this.labelProbability(STOP);
  }

  /** That some tree with this root label attaches next. */
  rootProbability(label: number): number {
    const { action } = this.step;
    if (action === "substitute") return 1;
    return this.labelProbability(action === "adjoin" ? ADJOIN : modifierOutcome(label));
  }

  /** That this tree attaches next. A `rootProbability` of 1 leaves the choice of its root label out. */
  attachProbability(tree: LexicalisedTree, rootProbability = this.rootProbability(tree.compiled.root)): number {
    const { compiled, word } = tree;
    const { counts } = this.tables;
    this.estimateTemplate(compiled);
    const templateContext = counts.refine(unlexicalised.context, this.hostWord);
    this.lastTemplateProbability =
      rootProbability * counts.visit(templateContext, compiled.id, unlexicalised.probability, TEMPLATE_SMOOTHING);

    let context = counts.refine(tree.wordContext, this.step.nodeHash);
    let wordProbability = counts.visit(context, word, tree.wordProbability, WORD_SMOOTHING);
    context = counts.refine(context, this.hostTag);
    wordProbability = counts.visit(context, word, wordProbability, WORD_SMOOTHING);
    context = counts.refine(context, this.hostWord);
    wordProbability = counts.visit(context, word, wordProbability, WORD_SMOOTHING);
    return this.lastTemplateProbability * wordProbability * tree.formProbability;
  }

  private labelProbability(outcome: number): number {
    const { counts } = this.tables;
    this.estimateLabel(outcome);
    this.labelContext ??= counts.refine(unlexicalised.context, this.hostWord);
    return counts.visit(this.labelContext, outcome, unlexicalised.probability, LABEL_SMOOTHING);
  }

  /** Sets `unlexicalised` for the first choice. */
  private estimateLabel(outcome: number): void {
    const { step, previous, hostTag } = this;
    const { counts, labelCount, caches } = this.tables;
    // Labels are far fewer than 2^16, and the template's hash stands for the neighbours.
    if (caches?.labels.find(step.templateHash, step.nodeHash, (previous << 16) | hostTag, outcome, unlexicalised))
      return;
    // Without counts, stopping is as likely as going on, and all labels are alike.
    unlexicalised.probability = step.action === "adjoin" || outcome === STOP ? 0.5 : 0.5 / labelCount;
    unlexicalised.context = counts.refine(EMPTY_CONTEXT, Choice.RootLabel);
    this.addLevel(step.nodeHash, outcome, LABEL_SMOOTHING);
    this.addLevel(step.neighboursHash, outcome, LABEL_SMOOTHING);
    this.addLevel(previous, outcome, LABEL_SMOOTHING);
    this.addLevel(step.templateHash, outcome, LABEL_SMOOTHING);
    this.addLevel(hostTag, outcome, LABEL_SMOOTHING);
    caches?.labels.keep(unlexicalised);
  }

  /** Sets `unlexicalised` for the choice of a template, given its root label. */
  private estimateTemplate({ id, root, baseProbability, isUnseen }: CompiledTemplate): void {
    const { step, hostTag } = this;
    const { counts, caches } = this.tables;
    const neighbours = (step.neighboursHash + this.previous) | 0;
    // Unseen templates share one id, but differ in their base probabilities.
    const cache = isUnseen ? undefined : caches?.templates;
    if (cache?.find(step.nodeHash, neighbours, hostTag, id, unlexicalised)) return;
    unlexicalised.probability = baseProbability;
    unlexicalised.context = counts.refine(EMPTY_CONTEXT, Choice.Template);
    // Auxiliary trees are counted apart from the others with their root label.
    this.addLevel(step.action === "adjoin" ? 2 * root + 1 : 2 * root, id, WEAK_SMOOTHING);
    this.addLevel(step.nodeHash, id, TEMPLATE_SMOOTHING);
    this.addLevel(neighbours, id, TEMPLATE_SMOOTHING);
    this.addLevel(hostTag, id, TEMPLATE_SMOOTHING);
    cache?.keep(unlexicalised);
  }

  /** Interpolates `unlexicalised` with the estimate from a context that is finer by one symbol. */
  private addLevel(symbol: number, outcome: number, smoothingStrength: number): void {
    const { counts } = this.tables;
    const context = counts.refine(unlexicalised.context, symbol);
    unlexicalised.probability = counts.visit(context, outcome, unlexicalised.probability, smoothingStrength);
    unlexicalised.context = context;
  }
}
