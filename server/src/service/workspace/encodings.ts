// Which encoding the editor should read an open file in. It guesses where the project may know.
import { readSource } from "../../host/files/readFile";
import { pathOf } from "../../host/files/uris";
import { ignoreRefusal } from "../../treebank/refusal";
import type { Workspace } from "./workspace";

/** There is none if the project names no encoding, or the file cannot be read. A file in Unicode is read as that. */
export async function encodingOf(workspace: Workspace, uri: string): Promise<string | undefined> {
  const { encoding: named } = (await workspace.projectOf(uri)).settings;
  const path = pathOf(uri);
  if (named === undefined || path === undefined) return undefined;
  const source = await readSource(path, named).catch(ignoreRefusal);
  // The editor goes by a byte-order mark itself.
  if (!source || source.encoding.bom) return undefined;
  // Text that is all ASCII so far is to be saved in the named encoding, once it has other letters.
  return source.text.length === source.bytes.length ? named : source.encoding.name;
}
