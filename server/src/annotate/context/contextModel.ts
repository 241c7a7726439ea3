// What was learned of trees' insides, ready for use, and its opinions on one tree.
import type { Tree } from "../../treebank/tree";
import { WorkingTree } from "../whole/workingTree";
import { caseDecision, type CaseSite } from "./caseDecision";
import { Classifier, type Opinion } from "./classifier";
import type { Site } from "./decision";
import { emptyDecision, type EmptySite } from "./emptyDecision";
import { labelDecision } from "./labelDecision";
import type { ContextParameters } from "./learn";
import { tagDecision } from "./tagDecision";

export class ContextModel {
  readonly tags?: Classifier<Site>;
  readonly cases?: Classifier<CaseSite>;
  readonly labels?: Classifier<Site>;
  readonly empties?: Classifier<EmptySite>;
  /** For a corpus with lemmas: the same, but judging tags and cases as it learned to with the lemmas hidden. */
  readonly withoutLemmas?: ContextModel;

  constructor(readonly parameters: ContextParameters) {
    const { tags, cases, labels, empties, withoutLemmas } = parameters;
    this.tags = tags && new Classifier(tagDecision, tags);
    this.cases = cases && new Classifier(caseDecision, cases);
    this.labels = labels && new Classifier(labelDecision, labels);
    this.empties = empties && new Classifier(emptyDecision, empties);
    this.withoutLemmas =
      withoutLemmas && new ContextModel({ ...parameters, ...withoutLemmas, withoutLemmas: undefined });
  }
}

/** A finished tree under a context model. Several checks share the opinions, so each is worked out once. */
export class TreeInContext {
  readonly model: ContextModel;
  readonly working: WorkingTree;
  private readonly opinions = new Map<unknown, Opinion[]>();

  constructor(
    model: ContextModel,
    private readonly tree: Pick<Tree, "root" | "dialect">,
    /** Set for a training sentence: what was learned from this fold is left out. */
    readonly fold: number | undefined,
  ) {
    this.working = new WorkingTree(tree);
    this.model = this.working.hasLemmas() ? model : (model.withoutLemmas ?? model);
  }

  /** A second view of a tree that has lemmas, for its tags and cases. */
  withLemmasHidden(): TreeInContext | undefined {
    if (!this.model.withoutLemmas) return undefined;
    const context = new TreeInContext(this.model.withoutLemmas, this.tree, this.fold);
    context.working.hideLemmas();
    return context;
  }

  opinionsOf<SomeSite extends Site>(classifier: Classifier<SomeSite> | undefined): Opinion<SomeSite>[] {
    if (!classifier) return [];
    let opinions = this.opinions.get(classifier);
    if (!opinions) {
      const sites = classifier.decision.sitesIn(this.working);
      opinions = sites.flatMap((site) => classifier.opinionOn(site, this.fold) ?? []);
      this.opinions.set(classifier, opinions);
    }
    return opinions as Opinion<SomeSite>[];
  }
}
