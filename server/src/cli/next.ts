// `pltig next`: lists the unfinished sentences, the one that would teach the model most first.
import { clipped } from "../draw/figures";
import { TREEBANK_ENDINGS } from "../host/files/findFiles";
import { printPlace } from "../host/files/places";
import { rankFiles } from "../service/queue/ranking";
import type { Invocation } from "./invocation";
import { print, progressBar, tell, warnAt } from "./output";

export async function next(invocation: Invocation, files: string[], { json }: { json?: boolean }): Promise<void> {
  const model = await invocation.model();
  const sources = await invocation.allSources(files, [...TREEBANK_ENDINGS, "txt"]);
  const bar = progressBar();
  const queue = await rankFiles(invocation.project, invocation.pool, model, sources, {
    refused: warnAt,
    progress: (done, total) => bar.show(done / total, `${done} of ${total}`),
  });
  bar.stop();
  for (const { place, tree, sentence, score } of queue) {
    const words = sentence.tokens.map(({ word }) => word).join(" ");
    if (json) await print(`${JSON.stringify({ ...place, tree, score, words })}\n`);
    else await print(`${printPlace(place)}: ${score.toFixed(3)}: ${clipped(words, 200)}\n`);
  }
  if (queue.length === 0) tell("Every sentence is finished.");
}
