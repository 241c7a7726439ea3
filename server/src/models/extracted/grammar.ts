// The stochastic grammar of Chiang (2000), section 2: a derivation's probability is the product of its operations',
// each of which site.ts works out.
//
// He replaces words seen fewer than four times by *UNKNOWN*, and has a tagger tag them (section 5.2). We ignore case,
// replace only words seen about once, and also generate every word's shape and a rare word's last letters.
import { LRUCache } from "lru-cache";
import { suffixOf, wordShapeOf } from "../../grammar/wordForm";
import { hashOf } from "../../statistics/hashing";
import { Numbering } from "../../treebank/counting";
import type { Token } from "../../treebank/sentence";
import { type CountStore, EMPTY_CONTEXT, type PackedCounts } from "./countTrie";
import type { DerivationTree } from "./derivationTree";
import { type PhraseRules, RuleBasedAnalyser } from "./headRules";
import {
  afterModifier,
  AttachmentSite,
  Choice,
  FIRST_DEPENDENT,
  FIRST_MODIFIER,
  type LexicalisedTree,
  type SiteTables,
  WEAK_SMOOTHING,
  WORD_SMOOTHING,
} from "./site";
import { type CompiledTemplate, compileTemplate, plainStep, type Step } from "./steps";
import { type Template, templateKey } from "./template";

/** The names in an extracted grammar. A name's number is its index here. */
export interface Inventory {
  rules: PhraseRules;
  /** Tags and categories. */
  labels: string[];
  /** In lower case. The first, RARE_WORD, stands for all that are not listed. */
  words: string[];
  /** The commonest first. */
  templates: Template[];
  templateCounts: number[];
}

/** What a model file holds of the grammar. */
export interface GrammarParameters extends Inventory {
  counts: PackedCounts;
  /** The packed hashes of the trees that were counted with a weight of 1. */
  trees: number[];
}

/** What the grammar needs of a word, whichever tree it anchors. */
export interface EncodedWord {
  word: number;
  /** Hashes of its shape and, if it is rare, of ever longer endings. */
  formParts: number[];
}

const RARE_WORD = 0;
const SUFFIX_LENGTHS = [1, 2, 3];
const FORM_HASH_MASK = 0xffff;
/**
 * What the probability of a shape or an ending backs off to, and the smoothing strength of the level that has the tag.
 */
const BASE_FORM_PROBABILITY = 0.01;
const FORM_SMOOTHING = 2;

/** A derivation's first tree is chosen as if it were a modifier of nothing. This gives Chiang's Pi. */
const START_STEP = plainStep("modify", 0, "right", 0);

export class ExtractedGrammar {
  readonly analyser: RuleBasedAnalyser;
  /** The number of words in the training trees. */
  readonly tokenCount: number;
  readonly siteTables: SiteTables;
  private readonly labels: Numbering;
  private readonly words: Numbering;
  private readonly encodedWords = new LRUCache<string, EncodedWord>({ max: 20_000 });
  /** By template number, each when it is first needed. */
  private readonly compiledTemplates: (CompiledTemplate | undefined)[];
  private readonly templateKeys: Numbering;

  constructor(
    readonly inventory: Inventory,
    private readonly counts: CountStore,
  ) {
    this.analyser = new RuleBasedAnalyser(inventory.rules);
    this.tokenCount = inventory.templateCounts.reduce((sum, count) => sum + count, 0);
    this.labels = new Numbering(inventory.labels);
    this.siteTables = { counts, labelCount: inventory.labels.length };
    this.words = new Numbering(inventory.words);
    this.compiledTemplates = inventory.templates.map(() => undefined);
    this.templateKeys = new Numbering(inventory.templates.map(templateKey));
  }

  /** A template that training saw, by its number. */
  compiled(id: number): CompiledTemplate {
    const template = this.inventory.templates[id];
    this.compiledTemplates[id] ??= compileTemplate(template, id, false, (label) => this.labelNumberOf(label));
    return this.compiledTemplates[id];
  }

  /** Any template, whether or not training saw it. */
  compile(template: Template): CompiledTemplate {
    const id = this.templateKeys.find(templateKey(template));
    if (id !== undefined) return this.compiled(id);
    return compileTemplate(template, this.compiledTemplates.length, true, (label) => this.labelNumberOf(label));
  }

  encodeWord(text: string): EncodedWord {
    const known = this.encodedWords.get(text);
    if (known) return known;
    const word = this.words.find(text.toLowerCase()) ?? RARE_WORD;
    const parts = [wordShapeOf(text)];
    if (word === RARE_WORD) parts.push(...SUFFIX_LENGTHS.map((length) => suffixOf(text, length)));
    const encoded = { word, formParts: parts.map((part) => hashOf(part) & FORM_HASH_MASK) };
    this.encodedWords.set(text, encoded);
    return encoded;
  }

  lexicalise(compiled: CompiledTemplate, encoded: EncodedWord): LexicalisedTree {
    const { counts } = this;
    const { word } = encoded;
    const tagContext = counts.refine(counts.refine(EMPTY_CONTEXT, Choice.Word), compiled.tag);
    const wordContext = counts.refine(tagContext, compiled.id);
    const givenTag = counts.visit(tagContext, word, 1 / this.words.names.length, WEAK_SMOOTHING);
    const wordProbability = counts.visit(wordContext, word, givenTag, WORD_SMOOTHING);
    const formProbability = this.formProbability(encoded, compiled.tag);
    return { compiled, word, wordProbability, wordContext, formProbability };
  }

  /** Where a derivation's first tree attaches. */
  startSite(): AttachmentSite {
    return new AttachmentSite(this.siteTables, START_STEP, FIRST_MODIFIER, 0, RARE_WORD);
  }

  site(
    { compiled, word }: Pick<LexicalisedTree, "compiled" | "word">,
    step: Step,
    previous = FIRST_MODIFIER,
  ): AttachmentSite {
    return new AttachmentSite(this.siteTables, step, previous, compiled.tag, word);
  }

  /**
   * Visits every choice of a derivation in the count store, which is how trees are both counted and scored. Returns the
   * derivation's log probability, and tells `onAttach` the probability of each elementary tree's template.
   */
  walk(
    derivation: DerivationTree,
    tokens: Token[],
    onAttach?: (tree: DerivationTree, templateProbability: number) => void,
  ): number {
    let logProb = 0;
    /** Attaches the tree at the site, and then all that attaches to the tree. Returns the number of its root label. */
    const attach = (site: AttachmentSite, tree: DerivationTree): number => {
      const host = this.lexicalise(this.compile(tree.template), this.encodeWord(tokens[tree.anchor].word));
      logProb += Math.log(site.attachProbability(host));
      onAttach?.(tree, site.lastTemplateProbability);
      // Both are about the current node: the index of its next dependent on this side, and whether it has any yet.
      let next = 0;
      let hasDependent = false;
      for (const step of host.compiled.steps) {
        const { action, side } = step;
        const attachments = tree.attachments[step.level];
        if (action === "modify") {
          if (step.gap === 0) next = 0;
          let previous = side === "left" && !hasDependent ? FIRST_DEPENDENT : FIRST_MODIFIER;
          while (attachments[side][next]?.isArgument === false) {
            const modifierLabel = attach(this.site(host, step, previous), attachments[side][next].tree);
            previous = afterModifier(modifierLabel);
            next++;
            hasDependent = true;
          }
          logProb += Math.log(this.site(host, step, previous).stopProbability());
        } else if (action === "substitute") {
          attach(this.site(host, step), attachments[side][next].tree);
          next++;
          hasDependent = true;
        } else if (action === "foot") {
          hasDependent = true;
        } else if (action === "close") {
          hasDependent = false;
        } else if (action === "adjoin") {
          if (attachments.adjoined) attach(this.site(host, step), attachments.adjoined);
          else logProb += Math.log(this.site(host, step).stopProbability());
        }
      }
      return host.compiled.root;
    };
    attach(this.startSite(), derivation);
    return logProb;
  }

  /** All labels that training did not see have the number after the others. */
  private labelNumberOf(label: string): number {
    return this.labels.find(label) ?? this.labels.names.length;
  }

  /** Each part of a word's form is conditioned on whether the word is rare, on the parts before it, and on the tag. */
  private formProbability({ word, formParts }: EncodedWord, tag: number): number {
    const { counts } = this;
    let withoutTag = counts.refine(counts.refine(EMPTY_CONTEXT, Choice.WordForm), word === RARE_WORD ? 1 : 0);
    // The tag's complement is negative, which keeps it apart from the parts that refine the same context.
    let withTag = counts.refine(withoutTag, ~tag);
    let probability = 1;
    formParts.forEach((part, index) => {
      if (index > 0) {
        withoutTag = counts.refine(withoutTag, formParts[index - 1]);
        withTag = counts.refine(withTag, formParts[index - 1]);
      }
      const backOff = counts.visit(withoutTag, part, BASE_FORM_PROBABILITY, WEAK_SMOOTHING);
      probability *= counts.visit(withTag, part, backOff, FORM_SMOOTHING);
    });
    return probability;
  }
}
