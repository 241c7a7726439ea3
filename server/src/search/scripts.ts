// Queries and scripts as plain data, which can travel to a worker, and compiling them in whichever language they are.
import type { HeadTable } from "../treebank/dialects/labels";
import { readDefinitions } from "./corpussearch/definitions";
import { QueryFile } from "./corpussearch/queryFile";
import { fail } from "./query";
import { TsurgeonScript } from "./tsurgeon/script";

export type ScriptLanguage = "corpussearch" | "tsurgeon";

export interface ScriptSource {
  name: string;
  text: string;
  language: ScriptLanguage;
  /** For each name after `define:`, the file's path and text, or why it could not be read. */
  definitions: Record<string, { name: string; text: string } | { refused: string }>;
}

export function languageOfScript(name: string): ScriptLanguage {
  return /\.(?:q|c|def)$/i.test(name) ? "corpussearch" : "tsurgeon";
}

/** Throws a `QueryError` at the first fault. */
export function compileScript(source: ScriptSource, heads?: HeadTable): QueryFile | TsurgeonScript {
  return source.language === "tsurgeon" ? new TsurgeonScript(source.text, heads) : compileQueryFile(source);
}

export function compileQueryFile({ text, definitions: files }: ScriptSource): QueryFile {
  return new QueryFile(text, (written) => {
    // A fault among the commands keeps the files from being looked for, and is met next.
    if (!Object.hasOwn(files, written.text)) return new Map();
    const file = files[written.text];
    if ("refused" in file) fail(file.refused, written);
    const { definitions, problems } = readDefinitions(file.text);
    const error = problems.find(({ severity }) => severity === "error");
    if (!error) return definitions;
    const line = file.text.slice(0, error.start).split(/\r\n?|\n/).length;
    return fail(`${file.name}, line ${line}: ${error.message}`, written);
  });
}
