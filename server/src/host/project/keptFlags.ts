// `.pltig/kept.txt`: the flags that annotators have looked at and chosen not to act on, one on a line.
import { existsSync } from "node:fs";
import { join, relative, resolve, sep } from "node:path";
import { withComposedAccents } from "../../treebank/dialects/words";
import { appendTo } from "../../treebank/multimap";
import { lineEndingOf } from "../../treebank/syntax/characters";
import { replacementOf } from "../files/editFile";
import { identityOf } from "../files/fileIdentity";
import { readBytesSync, readSource, sourceOf } from "../files/readFile";
import { updateFile } from "../files/writeFile";
import { type Project, STATE_FOLDER } from "./project";

const HEADER =
  "# pltig kept flags, format 3. Parted by tabs, a line has the numbers of the first and last word, the sentence, the claim and the file.\n";

/** A flag by its `key`, in the file of this name. */
export interface KeptFlag {
  key: string;
  file: string;
}

export class KeptFlags {
  /** Set if some lines could not be read, as after a spreadsheet has made dates of their numbers. */
  problem?: string;
  /** Lines of format 1 have no claim and no file. Each keeps every flag on its words, everywhere. */
  private readonly wordsKept = new Set<string>();
  /** By a flag's key, the files in which it is kept, as paths from the root. */
  private readonly filesByKey = new Map<string, string[]>();

  constructor(private readonly root: string) {}

  add(line: string): void {
    const fields = line.split("\t");
    if (fields.length < 4) this.wordsKept.add(fields.slice(0, 2).join("\t"));
    else appendTo(this.filesByKey, fields.slice(0, -1).join("\t"), fields[fields.length - 1]);
  }

  /** A file that is gone may have been renamed, and text that is in no file may be any. So there the claim is enough. */
  has({ key, file }: KeptFlag): boolean {
    if (this.wordsKept.has(key.slice(0, key.lastIndexOf("\t")))) return true;
    const isThisFile = (name: string): boolean => {
      const path = [name, name.normalize("NFD")].map((spelling) => resolve(this.root, spelling)).find(existsSync);
      return path === undefined || !existsSync(file) || identityOf(path) === identityOf(file);
    };
    return this.filesByKey.get(key)?.some(isThisFile) ?? false;
  }
}

export function keptFlagsPathOf({ root }: Project): string {
  return join(root, STATE_FOLDER, "kept.txt");
}

export async function readKeptFlags(project: Project): Promise<KeptFlags> {
  const path = keptFlagsPathOf(project);
  const kept = new KeptFlags(project.root);
  const text = existsSync(path) ? (await readSource(path)).text : "";
  for (const [index, line] of withComposedAccents(text)
    .split(/\r\n?|\n/)
    .entries()) {
    if (/^\d+-\d+\t/.test(line)) kept.add(line.trimEnd());
    else if (!/^\s*(?:#|$)/.test(line))
      kept.problem ??= `${path}:${index + 1}: This line keeps no flag. It should start with word numbers, such as 2-4, and a tab.`;
  }
  return kept;
}

export function lineOfKept({ root }: Project, { key, file }: KeptFlag): string {
  return `${key}\t${relative(root, file).replaceAll(sep, "/")}`;
}

/** Lines are only ever added at the end, so that version control can merge them. */
export function storeKeptFlags(project: Project, lines: string[]): void {
  const path = keptFlagsPathOf(project);
  updateFile(path, () => {
    const source = sourceOf(path, existsSync(path) ? readBytesSync(path) : Buffer.from(HEADER));
    const { text } = source;
    const added = [...(/^$|[\r\n]$/.test(text) ? [] : [""]), ...lines, ""].join(lineEndingOf(text));
    return replacementOf(source, [{ start: text.length, end: text.length, text: added }])?.content ?? source.bytes;
  });
}
