// The models that this thread has unpacked, so that a job does not unpack its model again.
import { deserialize } from "node:v8";
import { LRUCache } from "lru-cache";
import { heedingCorrections } from "../../annotate/correctedTags";
import { lemmaDecision } from "../../annotate/decisions/lemma";
import { findTrainingSentence, type FoldIndexParameters } from "../../annotate/folds";
import type { Checker } from "../../annotate/judging";
import { type Decision, type Decisions, openDecisions } from "../../annotate/learning/decision";
import type { Ranking } from "../../annotate/learning/ranking";
import type { Calibration } from "../../annotate/rarity";
import type { Model } from "../../grammar/model";
import { openTraits, type TraitParameters } from "../../models/contextual/traits";
import { kindNamed } from "../../models/index";
import type { ModelKind } from "../../models/kind";
import {
  descriptionOf,
  hasPart,
  type ModelFile,
  parametersOf,
  type PartName,
  partOf,
  type Taught,
} from "../../models/modelFile";
import { cached } from "../../treebank/multimap";
import type { Token } from "../../treebank/sentence";
import { RANKING_OF_FORMAT_2, storedDecisionsOf } from "../project/storedDecisions";

/** Each part is unpacked when it is first asked for: parsing needs few decisions, and no fold parser. */
class OpenModel implements Checker {
  readonly calibration?: Calibration;
  readonly ranking: Ranking;
  readonly decisions: Decisions;
  private readonly kind: ModelKind;
  private readonly foldParserCount: number;
  private readonly parts = new Map<PartName, unknown>();
  private parser?: Model;
  private lastTaught?: { id: string; checker: Checker };

  constructor(private readonly file: ModelFile) {
    const about = descriptionOf(file);
    this.kind = kindNamed(about.kind);
    this.decisions = openDecisions(storedDecisionsOf(file));
    // A model that stands in for one whose encoder is missing has the part, and does without.
    if (about.encoder && hasPart(file, "traits"))
      this.decisions.traitsOf = (tokens) =>
        this.part("traits", (parameters) => openTraits(parameters as TraitParameters))?.(tokens) ?? [];
    this.calibration = about.calibration;
    this.ranking = about.ranking ?? RANKING_OF_FORMAT_2;
    this.foldParserCount = file.parts.filter(([name]) => name.startsWith("fold parser")).length;
  }

  get model(): Model {
    this.parser ??= this.kind.open(parametersOf(this.file));
    return this.parser;
  }

  judgeOf(tokens: Token[]): { fold: number; parser?: Model } | undefined {
    const index = this.part("fold index", (parameters) => parameters as FoldIndexParameters);
    const sentence = index && findTrainingSentence(index, tokens);
    if (!sentence || sentence.isHeldOut || this.foldParserCount === 0) return sentence;
    const name = `fold parser ${sentence.fold % this.foldParserCount}` as const;
    return { fold: sentence.fold, parser: this.part(name, (parameters) => this.kind.open(parameters)) };
  }

  /** The model after some lessons. A training sentence is still judged by the parser of its fold. */
  afterLessons({ id, parameters, tags, lemmas }: Taught): Checker {
    if (this.lastTaught?.id !== id) {
      const model = heedingCorrections(this.kind.open(deserialize(parameters)), tags);
      const lemmatiser = lemmas.length > 0 && this.decisions.of(lemmaDecision)?.after(lemmas);
      const of = (decision: Decision): unknown =>
        (decision === lemmaDecision && lemmatiser) || this.decisions.of(decision);
      const judgeOf = this.judgeOf.bind(this);
      this.lastTaught = {
        id,
        checker: {
          model,
          decisions: { ...this.decisions, of } as Decisions,
          calibration: this.calibration,
          ranking: this.ranking,
          judgeOf,
        },
      };
    }
    return this.lastTaught.checker;
  }

  private part<Part>(name: PartName, open: (parameters: unknown) => Part): Part | undefined {
    if (!this.parts.has(name) && hasPart(this.file, name)) this.parts.set(name, open(partOf(this.file, name)));
    return this.parts.get(name) as Part | undefined;
  }
}

const openModels = new LRUCache<string, OpenModel>({ max: 3 });

export function openModel(file: ModelFile): Checker {
  const opened = cached(openModels, file.checksum, () => new OpenModel(file));
  return file.taught ? opened.afterLessons(file.taught) : opened;
}
