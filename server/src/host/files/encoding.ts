// Tells the encoding of a file from its bytes, and converts text from and to it, so that a file is rewritten in kind.
import { isUtf8 } from "node:buffer";
import iconv from "iconv-lite";
import { Refusal } from "../../treebank/refusal";

export interface TextEncoding {
  name: string;
  bom: boolean;
  /** Nothing in the file says so: it was merely not valid UTF-8. */
  guessed?: boolean;
  /** It is UTF-8 but for a few bytes, such as pasted text leaves. */
  hasStrayBytes?: boolean;
}

export const UNREADABLE = "\ufffd";
const START_BYTES = 4096;
const UNICODE = ["ascii", "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-le", "utf-32-be"];
const COMMON = [...UNICODE, "windows-1252", "shift_jis", "euc-jp", "big5", "gb18030"];
/** A treebank is mostly ASCII labels. With fewer other letters than this, one alphabet cannot be told from another. */
const LETTERS_FOR_ANY_ENCODING = 200;

/** The encoding of a file from its bytes, or undefined if it is not text. `legacy` names the one to take for non-Unicode files. */
export function detectEncoding(bytes: Buffer, legacy?: string): TextEncoding | undefined {
  if (legacy !== undefined && !iconv.encodingExists(legacy))
    throw new Refusal(`"${legacy}" is not a known encoding. Try utf-8, windows-1252, gb18030 or shift_jis.`);
  const start = bytes.toString("latin1", 0, START_BYTES);
  const utf8 = { name: "utf-8", bom: start.startsWith("\xef\xbb\xbf") };
  if (isUtf8(bytes) && !start.includes("\0")) return utf8;

  const asUtf8 = bytes.toString();
  const faultCount = asUtf8.split(UNREADABLE).length - 1;
  // The library takes a tenth of a second to load, which only a file that is not UTF-8 has to wait for.
  const { chardet } = require("jschardet") as typeof import("jschardet"); // eslint-disable-line @typescript-eslint/no-require-imports
  const candidates =
    faultCount < LETTERS_FOR_ANY_ENCODING
      ? { includeEncodings: COMMON }
      : { encodingEra: chardet.EncodingEra.MODERN_WEB };
  const found = chardet.detect(bytes, { ...candidates, maxBytes: bytes.length }).encoding?.toLowerCase();
  if (found === undefined) return undefined;
  const [, width, order] = /^utf-(16|32)-?([lb]e)?/.exec(found) ?? [];
  if (width) return { name: `utf-${width}${order ?? (start[0] === "\xff" ? "le" : "be")}`, bom: !order };
  if (start.includes("\0")) return undefined;

  const named = legacy ?? declaredIn(start);
  if (named !== undefined && !/^utf-?8$/i.test(named) && !utf8.bom) return { name: named, bom: false };
  // In any other encoding, every sound letter of a damaged file would be garbled.
  const isDamaged = (asUtf8.match(/[^\0-\x7f\ufffd]/gu)?.length ?? 0) >= faultCount;
  if (named !== undefined || isDamaged || /^(?:utf|ascii)/.test(found)) return { ...utf8, hasStrayBytes: true };
  return { name: found, bom: false, guessed: true };
}

/** What an XML declaration says. One that says UTF-8 of a file that is not tells nothing. */
function declaredIn(start: string): string | undefined {
  const name = /^\s*<\?xml[^>]*encoding=["']([\w.-]+)/.exec(start)?.[1];
  return name !== undefined && !/^utf/i.test(name) && iconv.encodingExists(name) ? name.toLowerCase() : undefined;
}

export function decode(bytes: Buffer, { name }: TextEncoding): string {
  return iconv.decode(bytes, name);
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
