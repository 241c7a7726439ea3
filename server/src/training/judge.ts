// Scores the models of one run on its held-out trees, and tells whether one is worse than another.
import { aboutOf } from "../host/project/about";
import type { Pool } from "../host/workers/pool";
import { type About, encodeModel, type ModelBytes, openModelFile } from "../models/modelFile";
import type { Burden, Trained, TrainingProgress } from "../models/training";
import { bracketErrorsOf } from "../score/parseval";
import type { Sentence } from "../treebank/sentence";
import { isUsable } from "./calibration";
import { evaluateModel } from "./evaluate";

/** A trained model as a file, with what the held-out trees say of it. */
export interface Judged extends ModelBytes {
  /** For each held-out tree. */
  errors: number[];
}

/** On fewer trees than this, chance often puts the better of two models behind. */
const LEAST_TO_TRUST = 100;

export class Judge {
  private readonly gold: Sentence[];
  private readonly known = new WeakMap<Trained<unknown>, Judged>();

  constructor(
    heldOut: Sentence[],
    private readonly pool: Pool,
    private readonly report: (progress: TrainingProgress) => void,
  ) {
    this.gold = heldOut.filter(isUsable);
  }

  get hasTrees(): boolean {
    return this.gold.length > 0;
  }

  async judged(kind: string, trained: Trained<unknown>): Promise<Judged> {
    const judged = this.known.get(trained) ?? (await this.score(aboutOf(kind, trained), trained));
    this.known.set(trained, judged);
    return judged;
  }

  private async score(about: About, { parameters }: Trained<unknown>): Promise<Judged> {
    const { gold, pool } = this;
    const bytes = encodeModel(about, parameters);
    if (!this.hasTrees) return { about, bytes, errors: [] };
    const progress = (iteration: number): void =>
      this.report({ stage: "Parsing held-out trees", iteration, of: gold.length });
    const { evaluation, scores } = await evaluateModel(pool, openModelFile(bytes, "The new model"), gold, { progress });
    const { f1, consistentBrackets, tagging } = evaluation;
    const heldOut = { trees: gold.length, f1, consistentBrackets, tagging };
    return { about: { ...about, heldOut }, bytes, errors: scores.map(bracketErrorsOf) };
  }
}

/** The later model has learned from more, or is of the better kind. So unless it must be better, it has the benefit of the doubt. */
export function failsBurden(later: Judged, earlier: Judged, burden: Burden = "no worse"): boolean {
  if (burden === "better") return !isBehind(earlier, later, 1);
  return isBehind(later, earlier, burden === "no worse" ? 1 : 2);
}

/** On a few trees it must be behind by more than so many standard errors of the difference. */
function isBehind(model: Judged, other: Judged, standardErrors: number): boolean {
  if ((model.about.heldOut?.f1 ?? 0) >= (other.about.heldOut?.f1 ?? 0)) return false;
  return model.errors.length >= LEAST_TO_TRUST || hasClearlyMoreErrors(model.errors, other.errors, standardErrors);
}

/** Both lists are of the same trees. */
export function hasClearlyMoreErrors(errors: number[], others: number[], standardErrors = 1): boolean {
  const differences = errors.map((count, tree) => count - others[tree]);
  const total = differences.reduce((sum, difference) => sum + difference, 0);
  const mean = total / differences.length;
  return total > standardErrors * Math.sqrt(differences.reduce((sum, difference) => sum + (difference - mean) ** 2, 0));
}
