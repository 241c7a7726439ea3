// Trains for the editor in another process, whose entry point is `trainer.ts`.
import { runInChild } from "../host/workers/childProcess";
import type { TrainingProgress } from "../models/training";
import type { TrainingEvents, TrainingRequest, TrainingResult } from "./trainModel";

export type TrainerEvent = { type: "progress"; progress: TrainingProgress } | { type: "interim"; bytes: Uint8Array };

/** There is no result if the signal cancels it. */
export async function trainInBackground(
  request: TrainingRequest,
  events: Required<TrainingEvents>,
  signal: AbortSignal,
): Promise<TrainingResult | undefined> {
  const onEvent = (event: TrainerEvent): void =>
    event.type === "progress" ? events.progress(event.progress) : events.interim(event.bytes);
  return runInChild(request, onEvent, signal);
}
