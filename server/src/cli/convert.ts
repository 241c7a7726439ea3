// `pltig convert`: prints the trees of files in another format, and reports their faults.
import { type ConversionEvents, convertFiles, OUTPUT_FORMATS } from "../service/converting/convert";
import type { Stripping } from "../treebank/edit/stripping";
import type { FileFormat } from "../treebank/formats/format";
import { FILE_FORMATS } from "../treebank/formats/index";
import type { Invocation } from "./invocation";
import { print, tell, warnAt } from "./output";

export const OUTPUT_FORMAT_NAMES = OUTPUT_FORMATS.map(({ name }) => name);

export const READABLE_FORMATS = FILE_FORMATS.filter(({ reader }) => reader);

/** The last three are all brackets. */
export const SOURCE_FORMAT_NAMES = [...READABLE_FORMATS.map(({ name }) => name), "trees", "penn", "line"];

/** Those of the files that are looked for in a folder. */
export function endingsOf({ endings = [], sharedEndings = ["txt"] }: FileFormat): string[] {
  return [...endings, ...sharedEndings];
}

export interface ConvertOptions extends Stripping {
  to: string;
  from?: string;
}

export async function convert(invocation: Invocation, files: string[], options: ConvertOptions): Promise<void> {
  invocation.showsAllNotices = true;
  const to = OUTPUT_FORMATS[OUTPUT_FORMAT_NAMES.indexOf(options.to)];
  const named = READABLE_FORMATS.find(({ name }) => name === options.from);
  const from = named ?? (options.from === undefined ? undefined : "brackets");
  const sources = invocation.sources(files, named && endingsOf(named));
  const events: ConversionEvents = {
    fault: (place, severity, message) => invocation.report(place, severity, message),
    remark: warnAt,
    loss: (summary) => tell(`pltig: ${summary}`),
  };
  const parts = convertFiles(invocation.project, sources, { ...options, to, from }, events);
  for await (const part of parts) await print(part);
}
