// Streams the lines of a file or of standard input, in any encoding and with any line ends.
import { isAscii } from "node:buffer";
import iconv from "iconv-lite";
import { Refusal } from "../../treebank/refusal";
import { decode, detectEncoding, type TextEncoding } from "./encoding";
import { failedTo, MAX_FILE_BYTES, type Notice, NotText, openStream, strayByteNotices } from "./readFile";

/** A carriage return at the very end is not yet a line end: a line feed may follow in the next chunk. */
const COMPLETE_LINE_END = /\r\n|\n|\r(?!$)/;
const LINE_END = /\r\n?|\n/;

/** Turns chunks of bytes into text. It holds back what it cannot decode yet, and `end` gives that up. */
interface ChunkDecoder {
  write(chunk: Buffer): string;
  end(): string | undefined;
}

export interface EncodingEvents {
  guessed(encoding: string): void;
  strayBytes(notices: Notice[]): void;
}

/** The lines of a file or of standard input, in runs as they arrive, so that input of any size takes little memory. */
export async function* streamLines(
  name: string,
  legacyEncoding?: string,
  events?: EncodingEvents,
): AsyncGenerator<string[]> {
  let decoder: ChunkDecoder | undefined;
  let unfinishedLine = "";
  try {
    for await (const chunk of chunksWithLineEnds(name)) {
      decoder ??= decoderFor(name, chunk, legacyEncoding, events);
      const lines = (unfinishedLine + decoder.write(chunk)).split(COMPLETE_LINE_END);
      unfinishedLine = lines.pop() ?? "";
      if (lines.length > 0) yield lines;
    }
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).code) throw error;
    failedTo("read", name)(error as Error);
  }
  const lastLines = (unfinishedLine + (decoder?.end() ?? "")).split(LINE_END);
  yield lastLines.at(-1) === "" ? lastLines.slice(0, -1) : lastLines;
}

function decoderFor(name: string, firstChunk: Buffer, legacyEncoding?: string, events?: EncodingEvents): ChunkDecoder {
  const encoding = detectEncoding(firstChunk, legacyEncoding);
  if (!encoding) throw new NotText(`${name} is not a text file.`);
  if (/^utf-(16|32)/.test(encoding.name)) return iconv.getDecoder(encoding.name);
  return new WholeLineDecoder(name, legacyEncoding, events);
}

/** For the encodings that extend ASCII. It cuts only at line ends, so that it never parts the bytes of a character. */
class WholeLineDecoder implements ChunkDecoder {
  private encoding: TextEncoding = { name: "utf-8", bom: false };
  private hasShownUtf8 = false;
  private linesBefore = 0;
  private undecoded: Buffer = Buffer.alloc(0);

  constructor(
    private readonly name: string,
    private readonly legacyEncoding?: string,
    private readonly events?: EncodingEvents,
  ) {}

  write(chunk: Buffer): string {
    const bytes = Buffer.concat([this.undecoded, chunk]);
    const afterLastLineEnd = Math.max(bytes.lastIndexOf("\n"), bytes.lastIndexOf("\r")) + 1;
    this.undecoded = bytes.subarray(afterLastLineEnd);
    return this.decode(bytes.subarray(0, afterLastLineEnd));
  }

  end(): string {
    return this.decode(this.undecoded);
  }

  private decode(bytes: Buffer): string {
    // A file can be plain ASCII for a long while before it shows that it is not UTF-8.
    if (this.encoding.name === "utf-8") {
      this.encoding = detectEncoding(bytes, this.hasShownUtf8 ? "utf-8" : this.legacyEncoding) ?? this.encoding;
      this.hasShownUtf8 ||= this.encoding.name === "utf-8" && !isAscii(bytes);
      if (this.encoding.guessed) this.events?.guessed(this.encoding.name);
    }
    const text = decode(bytes, this.encoding);
    this.events?.strayBytes(strayByteNotices(this.name, text, this.encoding, this.linesBefore));
    this.linesBefore += text.split(LINE_END).length - 1;
    return text;
  }
}

/** The input in chunks, each but the last with a line end in it. A line that has no end is refused as it arrives. */
async function* chunksWithLineEnds(name: string): AsyncGenerator<Buffer> {
  let waiting: Buffer[] = [];
  let size = 0;
  for await (const chunk of openStream(name)) {
    waiting.push(chunk);
    size += chunk.length;
    if (size > MAX_FILE_BYTES) throw new Refusal(`A line of ${name} is longer than 200 MB, which is the limit.`);
    if (!chunk.includes("\n") && !chunk.includes("\r")) continue;
    yield Buffer.concat(waiting);
    waiting = [];
    size = 0;
  }
  if (size > 0) yield Buffer.concat(waiting);
}
