// How a worker gets vectors that are not stored. Parsing is synchronous, so the worker sleeps while the main thread asks the
// encoder's process, and writes the answer into memory that the two share.
import workerpool from "workerpool";
import type { Encoder } from "../../neural/pretrained/vectorSource";
import type { EncoderProcesses } from "../encoders/encoderProcesses";
import { readVectors } from "../encoders/storedVectors";

export interface VectorRequest {
  encoder: Encoder;
  words: string[];
  /** Both are shared. */
  vectors: Int8Array;
  state: Int32Array;
}

const WAITING = 0;
const ANSWERED = 1;
const FAILED = 2;

/** On a worker thread, during a job. */
export function fetchVectors(encoder: Encoder, words: string[]): Int8Array {
  const stored = readVectors(encoder, words);
  if (stored) return stored;
  const vectors = new Int8Array(new SharedArrayBuffer(words.length * encoder.width));
  const state = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  workerpool.workerEmit({ encoder, words, vectors, state } satisfies VectorRequest);
  Atomics.wait(state, 0, WAITING);
  if (state[0] === FAILED) throw new Error("The encoder gave no vectors.");
  return vectors;
}

/** On the main thread. The cause of a failure is thrown here, and the worker's job only ends. */
export async function answerRequest(request: VectorRequest, encoders: EncoderProcesses): Promise<void> {
  const { encoder, words, vectors, state } = request;
  let outcome = FAILED;
  try {
    vectors.set(await encoders.encode(encoder, words));
    outcome = ANSWERED;
  } finally {
    Atomics.store(state, 0, outcome);
    Atomics.notify(state, 0);
  }
}
