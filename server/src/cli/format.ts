// `pltig format`: lays trees out, and prints the result, writes it back or only reports the difference.
import type { Place } from "../host/files/places";
import { STANDARD_INPUT } from "../host/files/readFile";
import { FileFormatter } from "../service/editing/formatting";
import { Refusal } from "../treebank/refusal";
import type { FormatStyle } from "../treebank/syntax/formatting";
import type { Problem } from "../treebank/tree";
import type { Invocation } from "./invocation";
import { COULD_NOT_RUN, findingLine, FINDINGS, print, tell } from "./output";

export interface FormatOptions {
  style: FormatStyle;
  write?: boolean;
  check?: boolean;
}

export async function format(invocation: Invocation, files: string[], options: FormatOptions): Promise<void> {
  const reportFault = (place: Place, { severity, message }: Problem): void =>
    invocation.report(place, severity, `${message} The tree is left as it is.`);
  for await (const source of invocation.sources(files)) {
    try {
      const formatter = new FileFormatter(invocation.project, source, options.style, reportFault);
      if (options.check) {
        const place = formatter.firstChange();
        if (!place) continue;
        await print(`${findingLine(place, "warning", "The file is not formatted, from here on.")}\n`);
        invocation.raiseStatus(FINDINGS);
      } else if (options.write && source.name !== STANDARD_INPUT) formatter.writeBack();
      else {
        for (const part of formatter.parts()) await print(part);
        const endsItsLine = /^[\r\n]?$/.test(source.text.slice(-1));
        if (files.length > 1 && !endsItsLine) await print("\n");
      }
    } catch (error) {
      // A file that is refused is named, and the others go on.
      if (!(error instanceof Refusal)) throw error;
      tell(`pltig: ${error.message}`);
      invocation.raiseStatus(COULD_NOT_RUN);
    }
  }
}
