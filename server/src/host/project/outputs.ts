// Keeps a command's output from taking the place of a file of another sort, as it would after a forgotten name.
import { dirname, extname, join } from "node:path";
import { formatOf, RECOGNISED_BY } from "../../treebank/formats/importing";
import { FILE_FORMATS } from "../../treebank/formats/index";
import { Refusal } from "../../treebank/refusal";
import { decode, detectEncoding } from "../files/encoding";
import { identityOf } from "../files/fileIdentity";
import { findFiles } from "../files/findFiles";
import { failedTo, fileExists, readStartSync } from "../files/readFile";

const SORTS_BY_ENDING: Record<string, string> = {
  ".tag": "a grammar",
  ".q": "a query",
  ".c": "a query",
  ".def": "a query",
  ".tsurgeon": "a script",
};

/** `content` is the new content, or its start. An empty file is of any sort. */
export function refuseOtherSort(path: string, content: string | Uint8Array): void {
  let old: string | undefined;
  try {
    const start = readStartSync(path, RECOGNISED_BY);
    old = start.length === 0 ? undefined : (SORTS_BY_ENDING[extname(path).toLowerCase()] ?? sortOf(start));
  } catch (error) {
    failedTo("read", path)(error as Error);
  }
  const wanted = sortOf(Buffer.from(content.slice(0, RECOGNISED_BY)));
  if (old !== undefined && old !== wanted)
    throw new Refusal(`${path} holds ${old}, and is not replaced by ${wanted}. Name another file, or delete it first.`);
}

function sortOf(start: Buffer): string {
  if (start.toString("latin1", 0, 11) === "PLTIG-MODEL") return "a model";
  const encoding = detectEncoding(start);
  if (!encoding) return "binary data";
  const text = decode(start, encoding);
  if (/^\s*<svg\s/.test(text)) return "a picture";
  if (/^(?:initial|auxiliary) .*= *\(/m.test(text)) return "a grammar";
  if (/^(?:[^\s()]+\t)?[ \t]*\([^\s()]*\s*(?:\(|[^\s()]+\))|^\( ?\(?\? /m.test(text)) return "bracketed trees";
  const format = formatOf(FILE_FORMATS, "", text);
  return format && format.holds !== "sentences" ? (format.title ?? `the format ${format.name}`) : "text";
}

/** In `-o corpus/*.mrg`, the shell makes the first treebank the output, and the rest the inputs. */
export async function refuseForgottenName(output: string, inputs: string[]): Promise<void> {
  if (inputs.length === 0 || !fileExists(output)) return;
  const ofThatEnding = await findFiles([join(dirname(output), `*${extname(output)}`)]).catch(() => []);
  const named = new Set([output, ...inputs].map(identityOf));
  const isGlob = ofThatEnding.length === named.size && ofThatEnding.every((path) => named.has(identityOf(path)));
  if (isGlob)
    throw new Refusal(
      `${output} looks like the first of the inputs. If it is meant as the output, put -o and its name last.`,
    );
}
