// The benchmark of training from the editor on a large machine, where Electron gives all of a process's threads one heap.
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { startClient } from "../protocol/client";
import { corpus } from "../realData";
import { added, encoderOf } from "./encoders";
import { report, scratch } from "./measuring";

const ELECTRON_HEAP_MB = 4096;

/** Node reports 16 cores and 64 GB, and in the training process V8 logs every thread's collections. */
const onLargeMachine = (log) => `
  const fs = require("node:fs");
  Object.assign(require("node:os"), { availableParallelism: () => 16, totalmem: () => 64 * 2 ** 30 });
  process.constrainedMemory = () => 0;
  if (require("node:worker_threads").isMainThread && process.argv[1].endsWith("trainer.js")) {
    // V8 writes to descriptor 1, and a new file takes the lowest that is free.
    fs.closeSync(1);
    fs.openSync(${JSON.stringify(log)}, "w");
    require("node:v8").setFlagsFromString("--trace-gc");
  }`;

export const encoderInEditor = () => electronHeap({ corpora: "craft" }, added(encoderOf("craft")).identity.name);

export async function electronHeap({ corpora = "craft,icepahc" }, encoder = "none") {
  for (const name of corpora.split(",")) {
    const folder = scratch(`${name} in the editor`);
    rmSync(folder, { recursive: true, force: true });
    cpSync(corpus(`${name}/train`), folder, { recursive: true });
    writeFileSync(join(folder, "pltig.json"), JSON.stringify({ model: { encoder } }));
    const log = scratch(`${name}.collections`);
    process.env.NODE_OPTIONS = `--require ${JSON.stringify(scratch("largeMachine.cjs", onLargeMachine(log)))}`;
    const client = await startClient(folder);
    delete process.env.NODE_OPTIONS;
    const began = performance.now();
    const { summary } = await client.request("pltig/train", {});
    await client.stop();
    const { peak, threads } = heapsIn(readFileSync(log, "utf8"));
    report(`${name}: ${summary}`, (performance.now() - began) / 1000, "s");
    report(`the heaps of its ${threads} threads at their joint peak`, peak, "MB of Electron's", ELECTRON_HEAP_MB);
  }
}

/** A line of the log has a thread's used and committed heap before and after a collection. */
function heapsIn(log) {
  const committed = new Map();
  const total = () => [...committed.values()].reduce((sum, megabytes) => sum + megabytes, 0);
  let peak = 0;
  for (const [, thread, before, after] of log.matchAll(/^\[\d+:(\w+)\].*?\(([\d.]+)\) -> [\d.]+ \(([\d.]+)\) MB/gm))
    for (const megabytes of [before, after]) {
      committed.set(thread, Number(megabytes));
      peak = Math.max(peak, total());
    }
  return { peak, threads: committed.size };
}
