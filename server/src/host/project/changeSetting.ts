// Writes one value into `pltig.json`, whose comments, layout and encoding stay.
import { join } from "node:path";
import { type JSONPath, modify } from "jsonc-parser";
import { replacementOf } from "../files/editFile";
import { fileExists, readSource } from "../files/readFile";
import { replaceFile, replaceUnchangedFiles } from "../files/writeFile";
import { type Project, SETTINGS_FILE } from "./project";

export async function changeSetting({ root }: Project, key: JSONPath, value: string): Promise<void> {
  const path = join(root, SETTINGS_FILE);
  if (!fileExists(path)) replaceFile(path, "{}\n");
  const source = await readSource(path);
  const [, indent = "  "] = /^([ \t]+)"/m.exec(source.text) ?? [];
  const formattingOptions = { insertSpaces: !indent.includes("\t"), tabSize: indent.length };
  const edits = modify(source.text, key, value, { formattingOptions });
  const replacement = replacementOf(
    source,
    edits.map(({ offset, length, content }) => ({ start: offset, end: offset + length, text: content })),
  );
  if (replacement) replaceUnchangedFiles([replacement]);
}
