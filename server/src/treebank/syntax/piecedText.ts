// A text under edits, as a list of pieces. V8 copies a concatenated string whole as soon as any of it is read, which in a
// large file is most of a keystroke's time. Here a stretch can be read without that.
import type { TextEdit } from "../tree";

/** Reading a stretch goes through all the pieces, so more than this many are made one again. */
const MOST_PIECES = 256;

export class PiecedText {
  /** Its length costs nothing. Its characters cost one copy of the text, when the first is read. */
  readonly whole: string;

  constructor(private readonly pieces: string[]) {
    this.whole = pieces.reduce((sofar, piece) => sofar + piece, "");
  }

  slice(start: number, end: number): string {
    return this.piecesBetween(start, end).join("");
  }

  edited({ start, end, text }: TextEdit): PiecedText {
    const pieces = [...this.piecesBetween(0, start), text, ...this.piecesBetween(end, Infinity)];
    return new PiecedText(pieces.length > MOST_PIECES ? [pieces.join("")] : pieces);
  }

  private piecesBetween(start: number, end: number): string[] {
    const between: string[] = [];
    let pieceStart = 0;
    for (const piece of this.pieces) {
      if (pieceStart >= end) break;
      const part = piece.slice(Math.max(0, start - pieceStart), end - pieceStart);
      if (part !== "") between.push(part);
      pieceStart += piece.length;
    }
    return between;
  }
}
