// Tells the encoding of a file from its bytes, and converts text from and to it, so that a file is rewritten in kind.
import { isUtf8 } from "node:buffer";
import iconv from "iconv-lite";
import { Refusal } from "../../treebank/refusal";

export interface TextEncoding {
  name: string;
  bom: boolean;
  /** Nothing in the file says so: it was merely not valid UTF-8. */
  guessed?: boolean;
  /** It is UTF-8 but for a few bytes, such as pasted text leaves. Those are read as Windows-1252. */
  hasStrayBytes?: boolean;
}

const BYTE_ORDER_MARKS: [string, number[]][] = [
  ["utf-8", [0xef, 0xbb, 0xbf]],
  ["utf-32le", [0xff, 0xfe, 0, 0]],
  ["utf-32be", [0, 0, 0xfe, 0xff]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
];

/** A zero byte among this many at the start shows UTF-16, or a file that is not text. */
const BYTES_SEARCHED_FOR_ZERO = 4096;
/** UTF-16 that passes for UTF-8 as well is mostly ASCII, and so has many zeros. */
const LEAST_ZERO_SHARE = 0.05;
const BYTES_GUESSED_FROM = 200_000;
/** Rightly decoded, a treebank has a space, a bracket or a line end, and no null character. */
const PLAUSIBLE_TEXT = /^[^\0]*[ (\n][^\0]*$/;
const REPLACEMENT_CHARACTER = "\ufffd";
const HIRAGANA = /[\u3041-\u3096]/g;

/** The encoding of a file from its bytes, or undefined if it is not text. `legacy` names the one to take for non-Unicode files. */
export function detectEncoding(bytes: Buffer, legacy?: string): TextEncoding | undefined {
  if (legacy !== undefined && !iconv.encodingExists(legacy))
    throw new Refusal(`"${legacy}" is not a known encoding. Try utf-8, windows-1252, gb18030 or shift_jis.`);
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => mark.every((byte, offset) => bytes[offset] === byte));
  if (marked)
    return { name: marked[0], bom: true, ...(marked[0] === "utf-8" && !isUtf8(bytes) && { hasStrayBytes: true }) };
  const sample = bytes.subarray(0, BYTES_SEARCHED_FOR_ZERO);
  if (sample.includes(0)) {
    const zeroShare = sample.filter((byte) => byte === 0).length / sample.length;
    if (zeroShare < LEAST_ZERO_SHARE && isUtf8(bytes)) return undefined;
    const name = ["utf-16le", "utf-16be"].find((candidate) => PLAUSIBLE_TEXT.test(iconv.decode(sample, candidate)));
    return name === undefined ? undefined : { name, bom: false };
  }
  if (isUtf8(bytes)) return { name: "utf-8", bom: false };
  const named = legacy ?? declaredIn(bytes);
  if (named !== undefined && !/^utf-?8$/i.test(named)) return { name: named, bom: false };
  if (named !== undefined || isMostlyUtf8(bytes)) return { name: "utf-8", bom: false, hasStrayBytes: true };
  return { name: guessLegacy(bytes), bom: false, guessed: true };
}

/** What an XML declaration says. One that says UTF-8 of a file that is not tells nothing. */
function declaredIn(bytes: Buffer): string | undefined {
  const name = /^\s*<\?xml[^>]*encoding=["']([\w.-]+)/.exec(bytes.toString("latin1", 0, BYTES_SEARCHED_FOR_ZERO))?.[1];
  return name !== undefined && !/^utf/i.test(name) && iconv.encodingExists(name) ? name.toLowerCase() : undefined;
}

/** In bytes read as Latin-1: a character of UTF-8 beyond ASCII, or else one stray byte, which is captured. */
const SEQUENCE_OR_STRAY =
  /[\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|\xed[\x80-\x9f]|[\xe1-\xec\xee\xef][\x80-\xbf])[\x80-\xbf]|(?:\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf]{2}|([\x80-\xff])/g;

/** The legacy encodings of Asia make some sequences of UTF-8 by chance, but more stray bytes. */
function isMostlyUtf8(bytes: Buffer): boolean {
  let balance = 0;
  for (const [, stray] of bytes.toString("latin1").matchAll(SEQUENCE_OR_STRAY)) balance += stray === undefined ? 1 : -1;
  return balance >= 0;
}

function decodeAroundStrayBytes(latin1: string): string {
  const encodingOf = (stray?: string): string => (stray === undefined ? "utf-8" : "windows-1252");
  return latin1.replace(SEQUENCE_OR_STRAY, (found, stray?: string) =>
    iconv.decode(Buffer.from(found, "latin1"), encodingOf(stray)),
  );
}

/** The first stray byte of each line that has one. Lines and columns count from 1. */
export function linesWithStrayBytes(
  bytes: Buffer,
): { line: number; column: number; byte: number; character: string }[] {
  return bytes
    .toString("latin1")
    .split(/\r\n?|\n/)
    .flatMap((text, index) => {
      const stray = [...text.matchAll(SEQUENCE_OR_STRAY)].find((match) => match[1] !== undefined);
      if (!stray) return [];
      const column = decodeAroundStrayBytes(text.slice(0, stray.index)).length + 1;
      return [{ line: index + 1, column, byte: stray[0].charCodeAt(0), character: decodeAroundStrayBytes(stray[0]) }];
    });
}

/** In the encodings of Chinese and Japanese, bytes above 127 come in runs; in those of Europe they mostly stand alone. */
function guessLegacy(bytes: Buffer): string {
  const sample = bytes.subarray(0, BYTES_GUESSED_FROM);
  const runs = sample.toString("latin1").match(/[\x80-\xff]+/g) ?? [];
  // The sample may end in the middle of its last character.
  const decoded = (name: string): string => iconv.decode(sample, name).slice(0, -1);
  const isValidIn = (name: string): boolean => !decoded(name).includes(REPLACEMENT_CHARACTER);
  const hiraganaCount = (name: string): number => decoded(name).match(HIRAGANA)?.length ?? 0;
  const japanese = ["shift_jis", "euc-jp"].find((name) => isValidIn(name) && hiraganaCount(name) > runs.length / 5);
  if (japanese) return japanese;
  const isMostlyMultibyte = runs.filter((run) => run.length > 1).length > runs.length / 2;
  // In Big5 two second bytes in five are ASCII, and in the common characters of GB18030 none is.
  const pairs = sample.toString("latin1").match(/[\x81-\xfe][^]/g) ?? [];
  const lowShare = pairs.filter((pair) => pair.charCodeAt(1) < 0x80).length / pairs.length;
  if (isMostlyMultibyte && lowShare > 0.2 && lowShare < 0.6 && isValidIn("big5")) return "big5";
  if (isMostlyMultibyte && isValidIn("gb18030")) return "gb18030";
  return isValidIn("windows-1252") ? "windows-1252" : "latin1";
}

export function decode(bytes: Buffer, { name, hasStrayBytes }: TextEncoding): string {
  // The library gives the same, but takes a third longer.
  if (name === "utf-8" && !hasStrayBytes) return bytes.toString().replace(/^\ufeff/, "");
  return hasStrayBytes ? decodeAroundStrayBytes(bytes.toString("latin1")) : iconv.decode(bytes, name);
}

export function encode(text: string, { name, bom }: TextEncoding): Buffer {
  return iconv.encode(text, name, { addBOM: bom });
}

/** As `encode`, for a text that comes in parts. */
export function* encodeParts(parts: Iterable<string>, { name, bom }: TextEncoding): Generator<Buffer> {
  const encoder = iconv.getEncoder(name, { addBOM: bom });
  for (const part of parts) yield encoder.write(part);
  yield encoder.end() ?? Buffer.alloc(0);
}
