// Supertags: the templates that a word may anchor, with their probabilities. Both labelled kinds predict a word's tag,
// and then one of that tag's templates, so this numbers the classes of those two choices and combines their results.
import { argmax } from "../../statistics/argmax";
import { Numbering } from "../../treebank/counting";
import type { Token } from "../../treebank/sentence";
import type { Inventory } from "./grammar";

/** A template for a word, with the log of its probability given the whole sentence. */
export interface Supertag {
  template: number;
  logProb: number;
}

export type TemplateInventory = Pick<Inventory, "templates" | "templateCounts">;

/**
 * Chiang (2000) ignores templates that were seen once (section 5.2), having found few of them genuine (5.1). We do so
 * only in a treebank of more words than this, and only for parsing: they are still counted. A tag keeps at least one.
 */
const LARGE_TREEBANK = 150_000;
const LEAST_COUNT_IF_LARGE = 2;
export const LEFT_OUT = -1;

/** A tag is not tried if it is less likely than this, compared with the word's best. */
const LEAST_TAG_RATIO = 1e-3;
const LEAST_SUPERTAG_PROBABILITY = 1e-6;

/** The templates that parsing may use, grouped by tag. */
export class SupertagSet {
  readonly tags = new Numbering();
  /** For each tag, the numbers of its templates. */
  readonly templatesOfTag: number[][] = [];
  /** For each template: its tag's number, and its index among that tag's templates or LEFT_OUT. */
  readonly tagOf: Int32Array;
  readonly indexInTag: Int32Array;

  constructor({ templates, templateCounts }: TemplateInventory) {
    const wordCount = templateCounts.reduce((sum, count) => sum + count, 0);
    const leastCount = wordCount > LARGE_TREEBANK ? LEAST_COUNT_IF_LARGE : 0;
    this.tagOf = Int32Array.from(templates, ({ tag }) => this.tags.add(tag));
    this.indexInTag = new Int32Array(templates.length).fill(LEFT_OUT);
    this.tagOf.forEach((tag, template) => {
      this.templatesOfTag[tag] ??= [];
      const group = this.templatesOfTag[tag];
      if (templateCounts[template] < leastCount && group.length > 0) return;
      this.indexInTag[template] = group.length;
      group.push(template);
    });
  }

  /** The number of the tag that the user gave the word, if there is one and the grammar knows it. */
  givenTagOf({ tag }: Token): number | undefined {
    return tag === undefined ? undefined : this.tags.find(tag);
  }

  /** A word's supertags within `width` of the best, in logs, the likeliest first. A given tag is taken as certain. */
  rank(
    token: Token,
    tagProbabilities: Float32Array,
    templateProbabilitiesOf: (tag: number) => Float32Array,
    width = Infinity,
  ): Supertag[] {
    const supertags: Supertag[] = [];
    const leastRatio = Math.exp(-width);
    /** It rises with the best supertag so far. */
    let least = LEAST_SUPERTAG_PROBABILITY;
    const addTemplatesOf = (tag: number, tagProbability: number): void => {
      const templateProbabilities = templateProbabilitiesOf(tag);
      least = Math.max(least, leastRatio * tagProbability * templateProbabilities[argmax(templateProbabilities)]);
      for (let index = 0; index < templateProbabilities.length; index++) {
        const probability = tagProbability * templateProbabilities[index];
        if (probability > least)
          supertags.push({ template: this.templatesOfTag[tag][index], logProb: Math.log(probability) });
      }
    };

    const givenTag = this.givenTagOf(token);
    if (givenTag !== undefined) {
      addTemplatesOf(givenTag, 1);
    } else {
      const bestTag = argmax(tagProbabilities);
      addTemplatesOf(bestTag, tagProbabilities[bestTag]);
      const leastForATag = Math.max(least, LEAST_TAG_RATIO * tagProbabilities[bestTag]);
      for (let tag = 0; tag < tagProbabilities.length; tag++)
        if (tagProbabilities[tag] >= leastForATag && tag !== bestTag) addTemplatesOf(tag, tagProbabilities[tag]);
    }
    const leastLogProb = Math.log(least);
    return supertags.filter(({ logProb }) => logProb >= leastLogProb).sort((a, b) => b.logProb - a.logProb);
  }
}
