// What a classifier is asked at each of some places in a tree, and what it may look at there: the rest of the tree.
import { LRUCache } from "lru-cache";
import type { Features } from "../../statistics/hashing";
import { parseLabel } from "../../treebank/dialects/labels";
import { cached } from "../../treebank/multimap";
import type { WorkingNode, WorkingTree } from "./workingTree";

/** A place in a tree where the choice was made, and what was chosen. */
export interface Site {
  node: WorkingNode;
  answer: string;
}

/** A setting in which the corpus's answers are counted. The counts are evidence, and the reasons that flags give. */
export interface Clue<SomeSite> {
  /** A hash of the setting. It must not depend on the site's answer. */
  settingOf(site: SomeSite): number;
  /** The setting in words, as the subject of "… is dative in 212 of 214 places". Undefined if it says nothing here. */
  describe(site: SomeSite): string | undefined;
  /** Whether answers that share only a category, or only their function tags or case, support each other. */
  countsParts?: boolean;
}

export interface SiteQuestion<SomeSite extends Site = Site> {
  sitesIn(tree: WorkingTree): SomeSite[];
  /** The one that most often settles the matter comes first. */
  clues: Clue<SomeSite>[];
  featuresOf(site: SomeSite, version: number): Features;
  /** Without it, answers have no parts, and the commonest few are candidates everywhere. */
  partsOf?(answer: string): AnswerParts;
  /** Set where a doubt about the category takes no account of the run, so that confusions are counted in that way too. */
  confusesCategories?: boolean;
}

/** `run` is the function tags or the case, as in "LOC-PRD". */
export interface AnswerParts {
  category: string;
  run: string;
}

/** A node's label or tag without its indices. */
export function fullLabelOf({ categoryName, functions }: Pick<WorkingNode, "categoryName" | "functions">): string {
  return functions === "" ? categoryName : `${categoryName}-${functions}`;
}

const knownParts = new LRUCache<string, AnswerParts>({ max: 5000 });

export function partsOfLabel(label: string): AnswerParts {
  return cached(knownParts, label, () => {
    const { category, functions } = parseLabel(label);
    return { category, run: functions.join("-") };
  });
}
