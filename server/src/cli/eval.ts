// `pltig eval`: scores test trees, or a model's parses, against gold trees.
import { plural } from "../host/files/places";
import { type Conventions, DEFAULT_CONVENTIONS } from "../score/conventions";
import { type Evaluation, printEvaluation } from "../score/report";
import {
  readConventionsFile,
  readSides,
  scoreSides,
  sentencesToScore,
  type SentenceToScore,
} from "../service/scoring/scoreFiles";
import { caveatsOf, scoreModelOn } from "../service/scoring/scoreModel";
import { Refusal } from "../treebank/refusal";
import type { Invocation } from "./invocation";
import { FINDINGS, print, progressBar, tell, warnAt } from "./output";

export interface EvalOptions {
  model?: string;
  params?: string;
  json?: boolean;
  maxLength?: number;
  given?: "words" | "tags";
}

const MOST_FAULTS_SHOWN = 10;

export async function evaluate(invocation: Invocation, files: string[], options: EvalOptions): Promise<void> {
  const withModel = options.model !== undefined || files.length < 2;
  if (!withModel && files.length > 2)
    throw new Refusal(
      "Give one gold file or folder and one to test, or gold files and -m MODEL. Put a glob in quotes.",
    );
  const conventions =
    options.params === undefined ? DEFAULT_CONVENTIONS : await readConventionsFile(options.params, warnAt);
  const score = withModel ? scoreModel : scoreTrees;
  const evaluation = await score(invocation, files, conventions, options);
  await print(options.json ? `${JSON.stringify(evaluation)}\n` : printEvaluation(evaluation));
}

async function scoreModel(
  invocation: Invocation,
  files: string[],
  conventions: Conventions,
  { maxLength = Infinity, given }: EvalOptions,
): Promise<Evaluation> {
  const gold = sentencesToScore(invocation.project, await invocation.allSources(files), "interpreted");
  reportFaults(invocation, gold);
  const scored = gold.filter(({ sentence: { tokens } }) => tokens.length > 0 && tokens.length <= maxLength);
  const model = await invocation.model();
  const bar = progressBar();
  const progress = (done: number): void => bar.show(done / scored.length, `${done} of ${scored.length}`);
  const evaluation = await scoreModelOn(invocation.pool, model, scored, { conventions, given, progress }).finally(() =>
    bar.stop(),
  );
  for (const caveat of caveatsOf(model, scored, evaluation)) tell(caveat);
  if (evaluation.errorSentences > 0) invocation.raiseStatus(FINDINGS);
  return evaluation;
}

async function scoreTrees(
  invocation: Invocation,
  [goldFiles, testFiles]: string[],
  conventions: Conventions,
  { maxLength = Infinity, params }: EvalOptions,
): Promise<Evaluation> {
  const mode = params === undefined ? "interpreted" : "literal";
  const sources = { gold: await invocation.allSources([goldFiles]), test: await invocation.allSources([testFiles]) };
  const sides = readSides(invocation.project, sources, mode);
  reportFaults(invocation, [...sides.gold, ...sides.test]);
  const blanks = sides.test.filter(({ isBlankLine }) => isBlankLine);
  if (blanks.length > 0) {
    const others = blanks.length > 1 ? ` So are ${blanks.length - 1} more.` : "";
    warnAt(blanks[0].place(), `This blank line is taken for a failed parse.${others}`);
  }
  const { evaluation, mismatch } = scoreSides(sides, { conventions, mode, maxLength });
  if (mismatch) tell(`Left out: ${plural(evaluation.errorSentences, "sentence")} whose words differ. ${mismatch}`);
  // EVALB's own exit status says nothing of the sentences that it leaves out.
  if (mode === "interpreted" && evaluation.errorSentences > 0) invocation.raiseStatus(FINDINGS);
  return evaluation;
}

function reportFaults(invocation: Invocation, sentences: SentenceToScore[]): void {
  const faulty = sentences.filter(({ fault }) => fault);
  for (const { place, fault } of faulty.slice(0, MOST_FAULTS_SHOWN))
    invocation.report(place(), "error", `${fault?.message} The tree is scored as it could be read.`);
}
