// `pltig convert`: prints the trees of files in another format, and reports their faults.
import { convertFiles, OUTPUT_FORMATS } from "../service/converting/convert";
import type { Stripping } from "../treebank/edit/stripping";
import { FILE_FORMATS } from "../treebank/formats/index";
import type { Invocation } from "./invocation";
import { findingLine, FINDINGS, FINE, print, tell } from "./output";

export const OUTPUT_FORMAT_NAMES = OUTPUT_FORMATS.map(({ name }) => name);

const READABLE_FORMATS = FILE_FORMATS.filter(({ reader }) => reader);

/** The last three are all brackets. */
export const SOURCE_FORMAT_NAMES = [...READABLE_FORMATS.map(({ name }) => name), "trees", "penn", "line"];

export interface ConvertOptions extends Stripping {
  to: string;
  from?: string;
}

export async function convert(invocation: Invocation, files: string[], options: ConvertOptions): Promise<number> {
  let status = FINE;
  invocation.showsAllNotices = true;
  const to = OUTPUT_FORMATS[OUTPUT_FORMAT_NAMES.indexOf(options.to)];
  const named = READABLE_FORMATS.find(({ name }) => name === options.from);
  const from = named ?? (options.from === undefined ? undefined : "brackets");
  const endings = named && [...(named.endings ?? []), ...(named.sharedEndings ?? ["txt"])];
  const parts = convertFiles(
    invocation.project,
    invocation.sources(files, endings),
    { ...options, to, from },
    {
      fault(place, severity, message) {
        tell(findingLine(place, severity, message));
        status = FINDINGS;
      },
      remark: (place, message) => tell(findingLine(place, "warning", message)),
      loss: (summary) => tell(`pltig: ${summary}`),
    },
  );
  for await (const part of parts) await print(part);
  return status;
}
