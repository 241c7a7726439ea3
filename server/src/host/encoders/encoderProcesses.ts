// The processes in which encoders run. ONNX Runtime aborts its whole process if a thread is ended in the middle of a run, so
// it cannot live in a worker; and here its memory is outside Electron's one heap. None starts until it is needed.
import PQueue from "p-queue";
import workerpool, { type Pool as WorkerPool } from "workerpool";
import { join } from "node:path";
import type { Encoder } from "../../neural/pretrained/vectorSource";
import { Refusal } from "../../treebank/refusal";
import { batchesOf } from "../../treebank/sequences";
import { addressSpaceFlags } from "../workers/addressSpace";
import { refuseBeyondBound, renewVectors } from "./storedVectors";

/** Each holds the encoder again. Beyond so many, they get more threads each. */
const MOST_PROCESSES = 4;
/** One sentence is too little work for more. */
const MOST_THREADS_EACH = 4;
const SENTENCES_IN_A_BATCH = 16;

export class EncoderProcesses {
  private readonly processes: WorkerPool;
  private readonly queue: PQueue;
  private isClosed = false;

  /** Several processes get through many sentences soonest, and one with all the threads through a single sentence. */
  constructor(threads: number, aim: "many sentences" | "one at a time") {
    const count = aim === "many sentences" ? Math.min(MOST_PROCESSES, threads) : 1;
    const threadsEach = Math.min(MOST_THREADS_EACH, Math.floor(threads / count));
    this.queue = new PQueue({ concurrency: count });
    this.processes = workerpool.pool(join(__dirname, "encoder.js"), {
      workerType: "process",
      maxWorkers: count,
      forkArgs: [String(threadsEach)],
      forkOpts: {
        serialization: "advanced",
        // Standard output may be the language server's channel.
        stdio: ["ignore", "ignore", "inherit", "ipc"],
        execArgv: addressSpaceFlags(),
        env: { ...process.env, ELECTRON_RUN_AS_NODE: "1", ORT_DISABLE_TELEMETRY: "1" },
      },
    });
  }

  encode(encoder: Encoder, words: string[]): Promise<Int8Array> {
    return this.call("encode", [encoder, words]) as Promise<Int8Array>;
  }

  /** Sees to it that the vectors of all these sentences are stored. `progress` is told of those that were not. */
  async store(encoder: Encoder, sentences: string[][], progress: (done: number, of: number) => void): Promise<void> {
    const distinct = [...new Map(sentences.map((words) => [words.join("\n"), words])).values()];
    refuseBeyondBound(
      encoder,
      distinct.reduce((sum, { length }) => sum + length, 0),
    );
    const missing = distinct.filter((words) => words.length > 0 && !renewVectors(encoder, words));
    let done = 0;
    if (missing.length > 0) progress(done, missing.length);
    await Promise.all(
      batchesOf(missing, SENTENCES_IN_A_BATCH).map(async (batch) => {
        await this.call("store", [encoder, batch]);
        done += batch.length;
        progress(done, missing.length);
      }),
    );
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.processes.terminate(true);
  }

  private call(method: string, parameters: unknown[]): Promise<unknown> {
    return this.queue.add(async () => {
      if (this.isClosed) throw new Refusal("The work was stopped.");
      try {
        return await this.processes.exec(method, parameters);
      } catch (error) {
        const { name, message } = error as Error;
        if (name === "Refusal") throw new Refusal(message);
        const cause = message.startsWith("Workerpool")
          ? "its process stopped, most likely for lack of memory"
          : message;
        throw new Refusal(`The encoder failed: ${cause}.`);
      }
    });
  }
}
