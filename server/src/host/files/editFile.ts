// Makes edits to a file's text and encodes the result as the file was, for files that may be too large to hold twice.
import { Refusal } from "../../treebank/refusal";
import type { TextEdit } from "../../treebank/tree";
import { decode, encode, encodeParts } from "./encoding";
import { type FileSource, MAX_FILE_BYTES } from "./readFile";
import type { Replacement } from "./writeFile";

const PART_LENGTH = 1 << 16;

/** The new text, in parts: the whole could be longer than a string may be. The edits are in the order of the text. */
export function* editedParts(text: string, edits: Iterable<TextEdit>): Generator<string> {
  let part = "";
  let copiedUpTo = 0;
  for (const edit of edits) {
    part += text.slice(copiedUpTo, edit.start) + edit.text;
    copiedUpTo = edit.end;
    if (part.length < PART_LENGTH) continue;
    yield part;
    part = "";
  }
  yield part + text.slice(copiedUpTo);
}

/** There is none if there are no edits. Refuses whatever would lose a character. */
export function replacementOf(
  { name, text, encoding, bytes }: FileSource,
  edits: Iterable<TextEdit>,
): Replacement | undefined {
  let isChanged = false;
  const isWritable = (piece: string): boolean =>
    encoding.name.startsWith("utf") || decode(encode(piece, encoding), encoding) === piece;
  function* checkedEdits(): Generator<TextEdit> {
    for (const edit of edits) {
      isChanged = true;
      const lacking = isWritable(edit.text) ? undefined : [...edit.text].find((character) => !isWritable(character));
      if (lacking)
        throw new Refusal(`${name} is in ${encoding.name}, which has no "${lacking}". Convert it to UTF-8 first.`);
      yield edit;
    }
  }
  const parts: Buffer[] = [];
  let size = 0;
  for (const part of encodeParts(editedParts(text, checkedEdits()), encoding)) {
    size += part.length;
    if (size > MAX_FILE_BYTES)
      throw new Refusal(`${name} would grow past 200 MB, the limit for one file. Split it into several first.`);
    parts.push(part);
  }
  if (!isChanged) return undefined;
  if (!encode(text, encoding).equals(bytes))
    throw new Refusal(
      `${name} has bytes that are not ${encoding.name}, and rewriting would lose them. Give its --encoding.`,
    );
  return { path: name, read: bytes, content: Buffer.concat(parts) };
}
