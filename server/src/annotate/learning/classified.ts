// Makes a decision of a question, an edit and a sentence for the user. It then learns, completes and flags.
import { argmax } from "../../statistics/argmax";
import { seeded } from "../../statistics/random";
import type { Tree } from "../../treebank/tree";
import { fixOf } from "../decisions/spelling";
import { Classifier, type ClassifierParameters, learnClassifier, type Opinion } from "./classifier";
import type { CheckedTree, Completion, Decider, Decision, Suspicion } from "./decision";
import type { Site, SiteQuestion } from "./question";
import type { Evidence, Weighed } from "./ranking";
import { reasonsFor, type Sides } from "./reasons";
import { folded, type FoldedTree, hasLemmas, sometimesBare, treesThatTeach } from "./teachingTrees";
import { evidenceOfContest, flagWorthy, probabilityIn, rivalIn, slipEvidenceOf } from "./weighing";
import { WorkingTree } from "./workingTree";

export interface Choice<SomeSite extends Site> extends SiteQuestion<SomeSite>, Pick<Decision, "name" | "version"> {
  /** If only some trees have this layer, the test for one that does. */
  isShownBy?(tree: Tree): boolean;
  /** Set if it must also serve trees without function tags and empty elements. */
  servesBareTrees?: boolean;
  /** Set to judge a second time with the lemmas hidden. A lemma is chosen to suit the tag, so each vouches for the other. */
  distrustsLemmas?: boolean;
  /** Whether completing is to answer here. Without this it never does. */
  isOpen?(site: SomeSite, completion: Completion): boolean;
  /** Gives the real tree that answer, for completing and as a flag's fix. False if it cannot. */
  edit?(site: SomeSite, answer: string, completion: Completion): boolean | void;
  /** The ways of doubting an answer. The first that has a doubt makes the flag. */
  objections: Objection<SomeSite>[];
}

/** An answer that is proposed in place of the annotator's. */
export interface Challenge<SomeSite extends Site = Site> {
  site: SomeSite;
  rival: string;
  checked: CheckedTree;
}

interface Objection<SomeSite extends Site> {
  admits?(challenge: Challenge<SomeSite>): boolean;
  /** Answers of one side count as one. By default each is a side of its own. */
  sideOf?(answer: string): string;
  /** The answers among which the annotator's is weighed. By default all. */
  isAlternative?(answer: string, site: SomeSite): boolean;
  /** Further evidence, from the parser for instance. */
  support?(challenge: Challenge<SomeSite>): Evidence;
  describe(challenge: Challenge<SomeSite>): Claim;
}

/** By default a flag marks the site's node, and its fix is the choice's `edit`. The corpus's reasons follow its claim. */
export interface Claim extends Partial<Suspicion> {
  claim: string;
  /** What the reasons say of the rival, as in "is dative". */
  predicate: string;
  /** For the reasons, if not the objection's. */
  sideOf?(answer: string): string;
}

export type ClassifiedParameters = ClassifierParameters & { withoutLemmas?: ClassifierParameters };

export function classified<SomeSite extends Site = Site>(
  choice: Choice<SomeSite>,
): Decision<ClassifiedParameters, Chooser<SomeSite>> {
  return {
    name: choice.name,
    version: choice.version,
    learn(teaching) {
      const showing = choice.isShownBy ? treesThatTeach(teaching.files, choice.isShownBy) : [];
      const trees = showing.length > 0 ? showing : teaching.files.flat();
      // Learning with the lemmas hidden draws the same numbers, and so gives what a corpus without them would.
      const seed = Math.floor(teaching.random() * 2 ** 31);
      const learnFrom = (examples: FoldedTree[]): ClassifierParameters | undefined => {
        const random = seeded(seed);
        return learnClassifier(
          choice,
          examples,
          { ...teaching, random },
          choice.servesBareTrees ? sometimesBare(random) : undefined,
        );
      };
      const learned = learnFrom(folded(trees, teaching.traitsOf));
      if (!learned || !choice.distrustsLemmas || !trees.some(hasLemmas)) return learned;
      const withoutLemmas = folded(trees, teaching.traitsOf).map(({ tree, fold }) => ({
        tree: tree.hideLemmas(),
        fold,
      }));
      return { ...learned, withoutLemmas: learnFrom(withoutLemmas) };
    },
    open: (learned, version) => new Chooser(choice, learned, version),
  };
}

export class Chooser<SomeSite extends Site> implements Decider {
  readonly classifier: Classifier<SomeSite>;
  readonly withoutLemmas?: Classifier<SomeSite>;

  constructor(
    private readonly choice: Choice<SomeSite>,
    learned: ClassifiedParameters,
    version: number,
  ) {
    this.classifier = new Classifier(choice, learned, version);
    this.withoutLemmas = learned.withoutLemmas && new Classifier(choice, learned.withoutLemmas, version);
  }

  complete(completion: Completion): void {
    const { choice } = this;
    for (const site of choice.isOpen ? choice.sitesIn(completion.working) : []) {
      const opinion =
        choice.isOpen?.(site, completion) && this.classifierFor(completion.working).opinionOn(site, undefined);
      if (!opinion) continue;
      const best = opinion.options[argmax(opinion.probabilities)];
      if (best !== site.answer) choice.edit?.(site, best, completion);
    }
  }

  doubt(checked: CheckedTree): Suspicion[] {
    const views = [checked];
    if (this.withoutLemmas && checked.working.hasLemmas())
      views.push({ ...checked, working: new WorkingTree(checked.tree, checked.decisions.traitsOf).hideLemmas() });
    return views.flatMap((view) =>
      this.choice.sitesIn(view.working).flatMap((site, index) => this.suspicionAt(view, site, index) ?? []),
    );
  }

  /** All the evidence for a rival that something else has proposed. Where the rest of the tree is against it, none. */
  evidenceFor(challenge: Challenge<SomeSite>): Evidence {
    const { site, checked } = challenge;
    const opinion = this.classifierFor(checked.working).opinionOn(site, checked.fold);
    return (opinion && this.measure(this.choice.objections[0], opinion, challenge)) ?? {};
  }

  private classifierFor(working: WorkingTree): Classifier<SomeSite> {
    return this.withoutLemmas && !working.hasLemmas() ? this.withoutLemmas : this.classifier;
  }

  private suspicionAt(checked: CheckedTree, site: SomeSite, index: number): Suspicion | undefined {
    const opinion = this.classifierFor(checked.working).opinionOn(site, checked.fold);
    if (!opinion) return undefined;
    for (const objection of this.choice.objections) {
      const rival = rivalIn(opinion, (option) => objection.admits?.({ site, rival: option, checked }) ?? true);
      if (rival === undefined) continue;
      const challenge = { site, rival, checked };
      const weight = flagWorthy(this.measure(objection, opinion, challenge), checked);
      if (weight) return { ...this.described(objection, challenge, index), ...weight };
    }
    return undefined;
  }

  private measure(
    objection: Objection<SomeSite>,
    opinion: Opinion,
    challenge: Challenge<SomeSite>,
  ): Evidence | undefined {
    const { site, rival, checked } = challenge;
    const { given, proposed } = sidesOf(challenge, objection.sideOf);
    const ofAlternatives = probabilityIn(opinion, (answer) => objection.isAlternative?.(answer, site) ?? true);
    const contest = { given: probabilityIn(opinion, given) / ofAlternatives, rival: probabilityIn(opinion, proposed) };
    const ofContest = evidenceOfContest(contest);
    if (!ofContest) return undefined;
    const ofSlip = slipEvidenceOf(this.classifierFor(checked.working), site.answer, rival, given);
    return { ...ofContest, ...ofSlip, ...objection.support?.(challenge) };
  }

  private described(
    objection: Objection<SomeSite>,
    challenge: Challenge<SomeSite>,
    index: number,
  ): Omit<Suspicion, keyof Weighed> {
    const { name, sitesIn, edit } = this.choice;
    const { site, rival, checked } = challenge;
    const { claim, predicate, sideOf = objection.sideOf, ...rest } = objection.describe(challenge);
    const reasons = reasonsFor(this.classifierFor(checked.working), site, { ...sidesOf(challenge, sideOf), predicate });
    const fix = (completion: Completion): boolean | void =>
      edit?.(sitesIn(completion.working)[index], rival, completion);
    const at = rest.at ?? site.node.node;
    return {
      kind: name,
      claim: `${claim}: ${reasons}`,
      words: checked.working.spanOf(site.node),
      at,
      about: [at],
      group: `${name} ${site.answer} → ${rival}`,
      edits: edit && !rest.change ? fixOf(checked, fix) : undefined,
      ...rest,
    };
  }
}

function sidesOf({ site, rival }: Challenge, sideOf = (answer: string): string => answer): Omit<Sides, "predicate"> {
  return {
    given: (answer) => sideOf(answer) === sideOf(site.answer),
    proposed: (answer) => sideOf(answer) === sideOf(rival),
  };
}
