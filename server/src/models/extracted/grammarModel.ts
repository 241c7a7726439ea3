// The part of the `Model` interface that is the same for every model on an extracted grammar.
import type { Derivation } from "../../grammar/derivation";
import { MAX_WORDS } from "../../grammar/model";
import { categoryOf } from "../../treebank/dialects/labels";
import type { Sentence } from "../../treebank/sentence";
import { elementaryTreesOf } from "./derivationTree";
import type { GrammarParameters } from "./grammar";
import { TigParser } from "./parser";
import { WRAPPER } from "./template";

export abstract class GrammarModel {
  readonly labelled = true;
  readonly doubtsTags = true;
  readonly maxWords = MAX_WORDS;
  readonly tags: string[];
  readonly categories: string[];
  protected readonly parser: TigParser;

  constructor(grammar: GrammarParameters) {
    this.parser = new TigParser(grammar);
    const { templates, rules } = grammar;
    this.tags = [...new Set(templates.map(({ tag }) => tag))];
    const nodeLabels = templates.flatMap(({ levels }) => levels.map(({ label }) => label));
    const categories = nodeLabels.map((label) => (rules.refined.includes(label) ? categoryOf(label) : label));
    this.categories = [...new Set(categories)].filter((category) => category !== WRAPPER);
  }

  derive(tree: Sentence): Derivation {
    return this.parser.describe(this.parser.extract(tree), tree.tokens);
  }

  /** Coverage by templates, as Chiang (2000) measures it in section 5.1. */
  coverage(tree: Sentence): { seen: number; unseen: number } {
    const elementaryTrees = elementaryTreesOf(this.parser.extract(tree));
    const unseen = elementaryTrees.filter(({ template }) => this.parser.grammar.compile(template).isUnseen).length;
    return { seen: tree.tokens.length - unseen, unseen };
  }

  without<T>(tree: Sentence, work: () => T): T {
    return this.parser.without(tree, work);
  }
}
