// Lines and columns for offsets, and the wording of places and counts in messages.

/** A place in a file as people count it: from line 1 and column 1, a column being one character. */
export interface Place {
  file: string;
  line: number;
  column: number;
}

/** Finds the places of offsets in one text. It counts on from the last one, so offsets in order cost one pass in all. */
export function placesIn(file: string, text: string): (offset: number) => Place {
  /** The offset whose line and column these are. */
  let at = 0;
  let line = 1;
  let column = 1;
  /** The last character of that line, or less than `at` if it has not been looked for. */
  let lineEnd = -1;
  // Looking for one character is several times as quick.
  const nextLineEnd = text.includes("\r") ? nextLineEndOfAnyKind : nextNewline;
  const endsLine = (offset: number): boolean =>
    text[offset] === "\n" || (text[offset] === "\r" && text[offset + 1] !== "\n");
  const goBackToLineOf = (offset: number): void => {
    for (; at > offset; at--) if (endsLine(at - 1)) line--;
    while (at > 0 && !endsLine(at - 1)) at--;
    column = 1;
    lineEnd = -1;
  };
  const goOnToLineOf = (offset: number): void => {
    if (lineEnd < at) lineEnd = nextLineEnd(text, at);
    for (; lineEnd < offset; lineEnd = nextLineEnd(text, at)) {
      at = lineEnd + 1;
      line++;
      column = 1;
    }
  };
  return (offset) => {
    if (offset < at) goBackToLineOf(offset);
    goOnToLineOf(offset);
    for (; at < offset; at++) if (!isLowSurrogate(text.charCodeAt(at))) column++;
    return { file, line, column };
  };
}

const LINE_END = /\n|\r(?!\n)/g;

function nextLineEndOfAnyKind(text: string, from: number): number {
  LINE_END.lastIndex = from;
  return LINE_END.test(text) ? LINE_END.lastIndex - 1 : Infinity;
}

function nextNewline(text: string, from: number): number {
  const newline = text.indexOf("\n", from);
  return newline < 0 ? Infinity : newline;
}

/** The second of the two code units of a character beyond U+FFFF. */
function isLowSurrogate(code: number): boolean {
  return code >= 0xdc00 && code <= 0xdfff;
}

export function printPlace({ file, line, column }: Place): string {
  return `${file}:${line}:${column}`;
}

export function plural(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}
