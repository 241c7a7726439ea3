// `pltig convert`: prints the trees of files in another format, and reports their faults.
import { convertFiles, OUTPUT_FORMATS } from "../service/converting/convert";
import type { Context } from "./context";
import { findingLine, FINDINGS, FINE, print, tell } from "./output";

export const OUTPUT_FORMAT_NAMES = OUTPUT_FORMATS.map(({ name }) => name);

export async function convert(context: Context, files: string[], { to }: { to: string }): Promise<number> {
  let status = FINE;
  context.showsAllNotices = true;
  const format = OUTPUT_FORMATS[OUTPUT_FORMAT_NAMES.indexOf(to)];
  const parts = convertFiles(context.project, context.sources(files), format, {
    fault(place, severity, message) {
      tell(findingLine(place, severity, message));
      status = FINDINGS;
    },
    remark: (place, message) => tell(findingLine(place, "warning", message)),
    loss: (summary) => tell(`pltig: ${summary}`),
  });
  for await (const part of parts) await print(part);
  return status;
}
