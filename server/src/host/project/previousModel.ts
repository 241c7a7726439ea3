// Stores a model, and keeps the one that it replaces beside it, so that a training can be taken back.
import { type About, openModelFile } from "../../models/modelFile";
import { ignoreRefusal, Refusal } from "../../treebank/refusal";
import { fileExists, readBytesSync } from "../files/readFile";
import { replaceFile, replaceUnchangedFiles } from "../files/writeFile";

function previousPathOf(path: string): string {
  return `${path}.previous`;
}

/** Returns what the model that can now be gone back to says of itself, if there is one. */
export function storeModel(path: string, bytes: Uint8Array): About | undefined {
  const [replaced, earlier] = [path, previousPathOf(path)].map(modelAt);
  // A second slip in a row must not push the good model out.
  const isSlip = replaced && earlier && 2 * sizeOf(replaced.about) < sizeOf(earlier.about);
  const kept = replaced && !isSlip && !replaced.bytes.equals(bytes) ? replaced : earlier;
  if (kept && kept !== earlier) replaceFile(previousPathOf(path), kept.bytes);
  replaceFile(path, bytes);
  return kept?.about;
}

/** The two change places, so doing it again undoes it. Returns what the restored model says of itself. */
export function restorePreviousModel(path: string): About {
  const [present, previous] = [path, previousPathOf(path)].map(modelAt);
  if (!previous)
    throw new Refusal(`There is no earlier model to go back to: ${previousPathOf(path)} is missing or damaged.`);
  if (!present) replaceFile(path, previous.bytes);
  else
    replaceUnchangedFiles([
      { path, read: present.bytes, content: previous.bytes },
      { path: previousPathOf(path), read: previous.bytes, content: present.bytes },
    ]);
  return previous.about;
}

function modelAt(path: string): { bytes: Buffer; about: About } | undefined {
  if (!fileExists(path)) return undefined;
  const bytes = readBytesSync(path);
  try {
    return { bytes, about: openModelFile(bytes, path).about };
  } catch (error) {
    return ignoreRefusal(error);
  }
}

function sizeOf({ finished, unfinished }: About): number {
  return finished + unfinished;
}
