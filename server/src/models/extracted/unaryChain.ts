// The phrases that cover exactly one span, such as the VP and the S of (S (VP (VB leave))). The chart keeps them in its
// states, so that the user's brackets and a network's span scores can be applied to all of a span's phrases together.
import { cached } from "../../treebank/multimap";
import { splitNodeLabel, WRAPPER } from "./template";

/** Chains are made once each, so that they can be compared and numbered. */
export class UnaryChain {
  /** Its number among the chains of one sentence. */
  readonly id: number;
  /** The categories with spaces between them. */
  readonly key: string;
  private readonly extensions = new Map<string, UnaryChain>();

  /** `categories` are innermost first. The chain adds itself to `allChains`. */
  constructor(
    readonly categories: string[],
    private readonly allChains: UnaryChain[],
  ) {
    this.id = allChains.length;
    this.key = categories.join(" ");
    allChains.push(this);
  }

  /** The chain once a node with this label has been closed over it. The wrapper is no phrase, and adds no category. */
  under(label: string): UnaryChain {
    return cached(this.extensions, label, () => {
      const categories = label === WRAPPER ? this.categories : [...this.categories, splitNodeLabel(label).category];
      return new UnaryChain(categories, this.allChains);
    });
  }
}
