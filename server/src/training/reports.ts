// The words in which both doors report on a training run.
import { now } from "../host/clock";
import { plural } from "../host/files/places";
import type { About } from "../models/modelFile";
import type { TrainingProgress } from "../models/training";
import { printNumber } from "../score/report";

export function heldOutScoreOf({ labelled, heldOut }: About): string | undefined {
  if (!heldOut) return undefined;
  const score = labelled
    ? `F1 ${printNumber(heldOut.f1, 1)}`
    : `${printNumber(heldOut.consistentBrackets, 1)}% consistent brackets`;
  const caveat = heldOut.learnedBefore
    ? `, too high since the first model had learned ${heldOut.learnedBefore} of them`
    : "";
  return `${score} on ${plural(heldOut.trees, "held-out tree")}${caveat}`;
}

/** What it is, what it has learned from, and how it scores. It follows "the". */
export function accountOf(about: About): string {
  const score = heldOutScoreOf(about);
  let account = `${about.kind} model on ${plural(about.finished, "finished tree")}`;
  if (about.unfinished > 0) account += ` and ${plural(about.unfinished, "unfinished sentence")}`;
  if (about.encoder) account += `, over ${about.encoder.name}`;
  if (about.startedFrom !== undefined) account += `, starting from ${about.startedFrom}`;
  return score ? `${account}: ${score}.` : `${account}.`;
}

export function trainingSummaryOf(about: About, skipped: number): string {
  return `Trained the ${accountOf(about)}${skipped > 0 ? ` Skipped ${skipped}.` : ""}`;
}

/** Their scores are on different trees unless the corpus is the same, so only their sizes are weighed. */
export function comparisonWith(previous: About, about: About): string {
  const isMuchSmaller = 2 * about.finished < previous.finished;
  const verdict = isMuchSmaller ? " The new one has learned from far fewer trees." : "";
  return `The previous one is kept, the ${accountOf(previous)}${verdict}`;
}

/** Words each progress report of a run, with the time that its stage may still take. */
export function progressDescriber(detail: "briefly" | "fully" = "fully"): (progress: TrainingProgress) => string {
  let first: { stage: string; iteration: number; time: number } | undefined;
  return ({ stage, iteration, of, crossEntropy }) => {
    if (first?.stage !== stage || iteration < first.iteration) first = { stage, iteration, time: now() };
    const secondsEach = (now() - first.time) / 1000 / (iteration - first.iteration);
    const secondsLeft = secondsEach * (of - iteration);
    const timeLeft = Number.isFinite(secondsLeft) ? `, up to ${durationText(secondsLeft)} left` : "";
    if (detail === "briefly") return stage + timeLeft;
    let text = `${stage}: ${Math.floor(iteration)} of ${of}`;
    if (crossEntropy !== undefined) text += `, ${crossEntropy.toFixed(3)} bits a word`;
    return text + timeLeft;
  };
}

function durationText(seconds: number): string {
  return seconds < 90 ? `${Math.ceil(seconds)} s` : `${Math.ceil(seconds / 60)} min`;
}
