// Cuts a CorpusSearch file into runs of non-blanks, as its readers ask for them, and passes over comments.
import { fail } from "../query";
import { type Run, Scanner } from "../scanner";

const BLANKS_OR_LINE_COMMENT = /[\s\x1a]+|\/\/[^\r\n]*/y; // eslint-disable-line no-control-regex
const ANY_RUN = /\S+/y;

export class QueryScanner extends Scanner {
  protected readonly noun = "query";

  get isAtEnd(): boolean {
    this.skipBlanks();
    return this.at >= this.text.length;
  }

  /** `wanted` is the subject of "… is expected". */
  expect(form: string | RegExp, wanted: string): Run {
    return this.take(form) ?? this.failExpecting(wanted);
  }

  run(wanted: string): Run {
    return this.expect(ANY_RUN, wanted);
  }

  failExpecting(wanted: string): never {
    const found = this.peek(ANY_RUN);
    if (found) return fail(`${wanted} is expected here, not "${found.text.slice(0, 40)}".`, found);
    const end = this.text.trimEnd().length;
    return fail(`${wanted} is expected, but the file ends.`, { start: Math.max(0, end - 1), end });
  }

  protected override skipBlanks(): void {
    for (;;) {
      BLANKS_OR_LINE_COMMENT.lastIndex = this.at;
      if (BLANKS_OR_LINE_COMMENT.test(this.text)) this.at = BLANKS_OR_LINE_COMMENT.lastIndex;
      else if (this.text.startsWith("/*", this.at)) this.skipBlockComment();
      else return;
    }
  }

  private skipBlockComment(): void {
    const end = this.text.indexOf("*/", this.at + 2);
    if (end < 0) fail("This comment is never closed with */.", { start: this.at, end: this.at + 2 });
    this.at = end + 2;
  }
}
