// Reads CorpusSearch files and Tsurgeon scripts from disk, with the definition files that they name.
import { basename, dirname, join, resolve } from "node:path";
import { definitionFilesIn } from "../../search/corpussearch/queryFile";
import { QueryError } from "../../search/query";
import { languageOfScript, type ScriptSource } from "../../search/scripts";
import { asRefused, Refusal } from "../../treebank/refusal";
import { placesIn, printPlace } from "../files/places";
import { fileExists, type FileSource, readBytesSync, readSource } from "../files/readFile";

export interface ScriptReading {
  /** Where a definition file is looked for first. It is then looked for beside the query. */
  workingFolder: string;
  /** The encoding of files that are not Unicode. */
  encoding?: string;
  /** Told of each file that is read, and of each path at which one was looked for in vain. */
  visit?(path: string, source?: FileSource): void;
  warn?(message: string): void;
}

export async function readScript(
  name: string,
  reading: ScriptReading,
  language = languageOfScript(name),
): Promise<ScriptSource> {
  reading.visit?.(name);
  const source = await readSource(name, reading.encoding);
  reading.visit?.(name, source);
  return withDefinitionFiles({ name, text: source.text, language }, reading);
}

export async function withDefinitionFiles(
  script: Omit<ScriptSource, "definitions">,
  { workingFolder, encoding, visit, warn }: ScriptReading,
): Promise<ScriptSource> {
  const read = async (written: string): Promise<ScriptSource["definitions"][string]> => {
    // Queries travel between systems, and with them the paths of their authors' machines.
    const path = written.replaceAll("\\", "/");
    const folder = dirname(script.name);
    const paths = [resolve(workingFolder, path), resolve(folder, path), join(folder, basename(path))];
    for (const candidate of paths) visit?.(candidate);
    const name = paths.find(fileExists);
    if (name === undefined)
      return { refused: `${written} is neither in ${resolve(workingFolder)} nor beside the query.` };
    try {
      const source = await readSource(name, encoding);
      visit?.(name, source);
      const hidden = paths.find((other) => fileExists(other) && !readBytesSync(other).equals(source.bytes));
      if (hidden) warn?.(`${script.name} takes its definitions from ${name}, which hides the different ${hidden}.`);
      return { name, text: source.text };
    } catch (error) {
      return asRefused(error);
    }
  };
  const names = script.language === "corpussearch" ? definitionFilesIn(script.text) : [];
  const files = await Promise.all(names.map(async (written) => [written, await read(written)] as const));
  return { ...script, definitions: Object.fromEntries(files) };
}

/** Turns a fault of the script into a refusal that gives its file, line and column. */
export function refusingFaults<Compiled>(source: ScriptSource, compile: (source: ScriptSource) => Compiled): Compiled {
  try {
    return compile(source);
  } catch (error) {
    if (!(error instanceof QueryError)) throw error;
    const place = placesIn(source.name, source.text)(Math.min(error.start, source.text.length));
    throw new Refusal(`${printPlace(place)}: ${error.message}`);
  }
}
