import { formatTreebank, layoutOf } from "../treebank/format";
import type { Layout } from "../treebank/printer";
import { applyEdits } from "../treebank/tree";
import { treesOf } from "../treebank/treebank";
import { Refusal } from "../grammar/model";
import { encode } from "../workspace/encoding";
import { replaceFile, STANDARD_INPUT } from "../workspace/files";
import { placesIn } from "../workspace/places";
import { treebankOf } from "../workspace/project";
import type { Context } from "./context";
import { findingLine, FINDINGS, FINE, print, tell } from "./output";

export interface FormatOptions {
  style: Layout | "keep";
  write?: boolean;
  check?: boolean;
}

export async function format(
  context: Context,
  files: string[],
  { style, write, check }: FormatOptions,
): Promise<number> {
  let status = FINE;
  for await (const source of context.sources(files)) {
    const { name, text, encoding, bytes } = source;
    const [treebank, place] = [treebankOf(context.project, source), placesIn(name, text)];
    for (const { start, content } of treesOf(treebank)) {
      for (const problem of content.tree.problems)
        tell(
          findingLine(place(start + problem.start), problem.severity, `${problem.message} The tree is left as it is.`),
        );
      if (content.tree.problems.length > 0) status = FINDINGS;
    }
    const edits = formatTreebank(treebank, style === "keep" ? layoutOf(treebank) : style);
    const formatted = applyEdits(text, edits);
    if (check) {
      if (edits.length > 0)
        await print(`${findingLine(place(edits[0].start), "warning", "The file is not formatted, from here on.")}\n`);
      if (edits.length > 0) status = FINDINGS;
    } else if (!write || name === STANDARD_INPUT)
      await print(/(^|[\r\n])$/.test(formatted) || files.length <= 1 ? formatted : `${formatted}\n`);
    else if (edits.length > 0) {
      if (!encode(text, encoding).equals(bytes))
        throw new Refusal(
          `${name} has bytes that are not ${encoding.name}, and rewriting would lose them. Give its --encoding.`,
        );
      await replaceFile(name, encode(formatted, encoding));
    }
  }
  return status;
}
