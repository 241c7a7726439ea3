// Standard output for results, standard error for messages and progress, and the exit statuses.
import { once } from "node:events";
import { SingleBar } from "cli-progress";
import { type Place, printPlace } from "../host/files/places";
import { reserveForOutput } from "../host/files/readFile";
import { PendingWrite } from "../host/files/writeFile";
import { refuseOtherSort } from "../host/project/outputs";
import { withVisibleControls } from "../treebank/dialects/words";
import { RECOGNISED_BY } from "../treebank/formats/importing";
import type { Severity } from "../treebank/tree";

export const FINE = 0;
export const FINDINGS = 1;
export const COULD_NOT_RUN = 2;

/** Where the results go in place of standard output. The file takes them only once they are all there. */
let outputFile: PendingWrite | undefined;

/** Runs a command with its results going to a file. That stays as it was if the command cannot run. */
export async function printingTo(path: string, command: () => Promise<number>): Promise<number> {
  reserveForOutput(path);
  const write = new PendingWrite(path);
  outputFile = write;
  try {
    const status = await command();
    if (status === COULD_NOT_RUN) return status;
    refuseOtherSort(path, write.start(RECOGNISED_BY));
    write.commit();
    return status;
  } finally {
    write.close();
  }
}

/** Writes a result, and waits while whoever reads them is behind. */
export async function print(text: string): Promise<void> {
  if (outputFile) outputFile.append(text);
  else if (!process.stdout.write(process.stdout.isTTY ? withVisibleControls(text) : text))
    await once(process.stdout, "drain");
}

export function asLines(lines: string[]): string {
  return lines.map((line) => `${line}\n`).join("");
}

export function tell(message: string): void {
  process.stderr.write(`${withVisibleControls(message)}\n`);
}

export function findingLine(place: Place, severity: Severity, message: string): string {
  return withVisibleControls(`${printPlace(place)}: ${severity}: ${message}`);
}

export function warnAt(place: Place, message: string): void {
  tell(findingLine(place, "warning", message));
}

/** A bar on standard error, if that is a terminal. */
export function progressBar(): { show(share: number, text: string): void; stop(): void } {
  const bar = process.stderr.isTTY
    ? new SingleBar({ format: "{bar} {text}", barsize: 20, clearOnComplete: true, linewrap: true })
    : undefined;
  return {
    show: (share, text) =>
      bar?.isActive ? bar.update(1000 * share, { text }) : bar?.start(1000, 1000 * share, { text }),
    stop: () => bar?.stop(),
  };
}
