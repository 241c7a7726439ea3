// A pool of worker threads that run jobs, singly or as an ordered stream.
import PQueue from "p-queue";
import workerpool, { type Pool as WorkerPool } from "workerpool";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import type { Job, Workers } from "../../models/training";
import { limitArenas } from "../../neural/arena";
import { Refusal } from "../../treebank/refusal";
import { EncoderProcesses } from "../encoders/encoderProcesses";
import { refuseFullHeap, shortageIn } from "../heap";
import { shareAddressSpace } from "./addressSpace";
import { answerRequest, type VectorRequest } from "./vectorRequests";

/** Each worker holds a model of its own, so more than this many cost more memory than they save time. */
export const DEFAULT_THREADS = Math.min(8, availableParallelism());

const WORKER_LIMITS = { maxYoungGenerationSizeMb: 64, stackSizeMb: 16 };
/** A stream keeps this many items under way for each thread, so that one slow item leaves no worker idle. */
const ITEMS_AHEAD_PER_THREAD = 3;

export interface PoolOptions {
  script?: string;
  /** Where cores are few, the workers then never hold up a keystroke. */
  yieldsToMainThread?: boolean;
}

/** What a worker is told as it starts. */
export interface WorkerSettings {
  arenaBytes: number;
  yieldsToMainThread: boolean;
}

/** The worker threads that do all model work: training, parsing, checking and scoring. A dead one is replaced. */
export class Pool implements Workers {
  readonly threads: number;
  private readonly workers: WorkerPool;
  /** The workers' library forgets its own queue when one dies, so jobs wait here until a worker is free. */
  private readonly queue: PQueue;
  private readonly encoderAim: "many sentences" | "one at a time";
  private startedEncoders?: EncoderProcesses;
  private isClosed = false;

  constructor(wantedThreads = DEFAULT_THREADS, options: PoolOptions = {}) {
    const { script = join(__dirname, "worker.js"), yieldsToMainThread = false } = options;
    const { threads, arenaBytes } = shareAddressSpace(wantedThreads);
    this.threads = threads;
    this.encoderAim = yieldsToMainThread ? "one at a time" : "many sentences";
    this.queue = new PQueue({ concurrency: threads });
    const workerData: WorkerSettings = { arenaBytes, yieldsToMainThread };
    const workerThreadOpts = { resourceLimits: WORKER_LIMITS, workerData };
    // Trainers take arenas on this thread too.
    limitArenas(arenaBytes);
    this.workers = workerpool.pool(script, { maxWorkers: threads, workerType: "thread", workerThreadOpts });
  }

  get encoders(): EncoderProcesses {
    this.startedEncoders ??= new EncoderProcesses(this.threads, this.encoderAim);
    return this.startedEncoders;
  }

  /** `beforeStart` runs when the job's turn has come, and may throw to call it off. */
  run<Input, Output>(job: Job<Input, Output>, input: Input, beforeStart?: () => void, priority = 0): Promise<Output> {
    const runNow = async (): Promise<Output> => {
      beforeStart?.();
      refuseFullHeap();
      if (this.isClosed) throw new Refusal("The work was stopped.");
      let ofEncoder: unknown;
      const on = (request: VectorRequest): void =>
        void answerRequest(request, this.encoders).catch((error: unknown) => {
          ofEncoder = error;
        });
      try {
        return (await this.workers.exec(job.name, [input], { on })) as Output;
      } catch (error) {
        throw ofEncoder ?? error;
      }
    };
    return this.queue.add(runNow, { priority }).catch(throwFailure) as Promise<Output>;
  }

  /** As `run`, but the job's turn comes only when no other is waiting. */
  runInSpareTime<Input, Output>(job: Job<Input, Output>, input: Input, beforeStart?: () => void): Promise<Output> {
    return this.run(job, input, beforeStart, -1);
  }

  /**
   * Runs the job on the input of each item. The results come in order, and only a few items are taken ahead. A failure to
   * get an item, such as a file that cannot be read, is thrown after the results of the items before it.
   */
  async *stream<Item, Input, Output>(
    job: Job<Input, Output>,
    items: Iterable<Item> | AsyncIterable<Item>,
    inputOf: (item: Item) => Input,
    ahead = ITEMS_AHEAD_PER_THREAD * this.threads,
  ): AsyncGenerator<[Item, Output]> {
    const failures: unknown[] = [];
    const source = (async function* () {
      try {
        yield* items;
      } catch (error) {
        failures.push(error);
      }
    })();
    const results: Promise<[Item, Output]>[] = [];
    let nextItem: Promise<IteratorResult<Item>> | undefined = source.next();
    while (nextItem || results.length > 0) {
      // Waiting on both ends lets a result out while the next item, typed or piped, has yet to come.
      const awaited: Promise<[Item, Output] | IteratorResult<Item>>[] = results.slice(0, 1);
      if (nextItem && results.length < ahead) awaited.push(nextItem);
      const arrived = await Promise.race(awaited);
      const isResult = Array.isArray(arrived);
      if (isResult) {
        void results.shift();
        yield arrived;
      } else if (arrived.done) nextItem = undefined;
      else {
        const item = arrived.value;
        const result = this.run(job, inputOf(item)).then((output): [Item, Output] => [item, output]);
        results.push(result);
        nextItem = source.next();
        // A failure is thrown when its turn comes. Until then it must not count as unhandled.
        result.catch(() => undefined);
      }
    }
    if (failures.length > 0) throw failures[0];
  }

  /** The pool for long work that must leave a worker free for the editor's requests. */
  inBackground(): Pick<Pool, "stream"> {
    return { stream: (job, items, inputOf) => this.stream(job, items, inputOf, Math.max(1, this.threads - 1)) };
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.workers.terminate(true);
    await this.startedEncoders?.close();
  }
}

/** What a failed job throws: a `Refusal` if the user can act on it, and otherwise the error as it came. */
function throwFailure(error: NodeJS.ErrnoException): never {
  const hasWorkerDied = /^Workerpool Worker terminated|ERR_WORKER_OUT_OF_MEMORY/.test(`${error.message} ${error.code}`);
  if (hasWorkerDied)
    throw new Refusal(
      "A worker thread stopped unexpectedly, most likely for lack of memory. Try again, or with fewer --threads.",
    );
  // Errors lose their class on the way from a worker.
  const message = error.name === "Refusal" ? error.message : shortageIn(error);
  throw message === undefined ? error : new Refusal(message);
}
