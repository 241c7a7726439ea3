// Reads one line of a Tsurgeon script: an operation, a condition on one, or several in square brackets.
import { closest } from "fastest-levenshtein";
import { plainForm } from "../../treebank/dialects/words";
import { QueryError } from "../query";
import { fromJavaExpression } from "../tregex/javaExpression";
import type { LabelPiece, Material, Operation, Position, Template } from "./operations";

/** What the pattern and the earlier lines have named. A line adds the names in its trees. */
export interface Known {
  nodes: Set<string>;
  variables: Set<string>;
}

const NAMES =
  "delete prune coindex excise relabel insert move moveprune replace createSubtree adjoin adjoinH adjoinF if";

const WORD = /(?:\\.|[^\s()[\]%\\])+/y;
/** Inside a tree, square brackets are part of labels. */
const WORD_IN_TREE = /(?:\\.|[^\s()%\\])+/y;
/** It ends at the first slash before the end of the operation. A replacement may hold slashes of its own. */
const SLASHED = /\/(?:\\.|[^\\])*?\/(?=\s*(?:$|%(?!\{)|\]\s*(?:$|[[\]%])))/y;
const PIECE =
  /\\?%\{(?<variable>[^}]+)\}|=\{(?<node>[^}]+)\}|\$\{(?<groupName>\w+)\}|\$(?<digits>\d+)|\\?(?<text>.)/gsu;
/** Tsurgeon ignores whatever follows an operation. We ignore only what cannot be meant as a part of one. */
const IGNORED_END = /%|#\s|\/\/|[);,\s]*(?:%|$)/y;
const MAX_DEPTH = 200;

/** A fault is placed by its offset in the line. */
export function readOperationLine(line: string, known: Known): Operation[] {
  return new LineReader(line, known).read();
}

export function startsWithOperation(line: string): boolean {
  const [, name] = /^[\s[]*(\w+)\s+[\w(]/.exec(line) ?? [];
  return NAMES.split(" ").includes(name);
}

class LineReader {
  private at = 0;
  /** Where the last thing that was taken starts. */
  private lastStart = 0;
  private depth = 0;

  constructor(
    private readonly line: string,
    private readonly known: Known,
  ) {}

  read(): Operation[] {
    const operations = this.operations();
    if (!this.isAt(IGNORED_END) && this.take(/\S+/y))
      this.fail("The operation has ended before this. Each has a line of its own.");
    return operations;
  }

  private operations(): Operation[] {
    if (!this.isAt(/\[/y)) return [this.operation()];
    const operations: Operation[] = [];
    while (this.take(/\[/y)) {
      operations.push(...this.nested(() => this.operations()));
      this.expect(/\]/y, "A closing ]");
    }
    return operations;
  }

  private operation(): Operation {
    const name = this.expect(WORD, "An operation, such as relabel,");
    switch (name) {
      case "delete":
      case "prune":
      case "coindex":
        return { name, nodes: this.several(() => this.nodeName()) };
      case "excise":
        return { name, top: this.nodeName(), bottom: this.nodeName() };
      case "relabel":
        return { name, node: this.nodeName(), ...this.newLabel() };
      case "insert":
        return { name, material: this.material(), position: this.position() };
      case "move":
      case "moveprune":
        return { name, node: this.nodeName(), position: this.position() };
      case "replace":
        return { name, node: this.nodeName(), materials: this.several(() => this.material()) };
      case "createSubtree": {
        const template = this.auxiliaryTree("mayBeLabel");
        const from = this.nodeName();
        return { name, template, from, to: !this.isAt(IGNORED_END) && this.isAt(WORD) ? this.nodeName() : from };
      }
      case "adjoin":
      case "adjoinH":
      case "adjoinF":
        return { name, template: this.auxiliaryTree("needsFoot"), node: this.nodeName() };
      case "if": {
        const exists = this.expect(/(?:not\s+)?exists\b/y, '"exists" or "not exists"') === "exists";
        const node = this.expect(WORD, "The name of a node");
        // As in Tsurgeon, the name may be one that the pattern lacks.
        this.known.nodes.add(node);
        return { name, exists, node, operations: this.nested(() => this.operations()) };
      }
      default:
        return this.fail(
          `There is no operation ${name}. The nearest is ${closest(name.slice(0, 40), NAMES.split(" "))}.`,
        );
    }
  }

  private several<Item>(read: () => Item): Item[] {
    const items = [read()];
    while (!this.isAt(IGNORED_END) && (this.isAt(WORD) || this.isAt(/\(/y))) items.push(read());
    return items;
  }

  private nodeName(): string {
    return this.knownNode(this.expect(WORD, "The name of a node"));
  }

  private knownNode(name: string): string {
    if (!this.known.nodes.has(name)) this.fail(`No node is named ${name}. In the pattern, write =${name} after one.`);
    return name;
  }

  /** What cannot be a name, such as `1`, is a new word. */
  private material(): Material {
    const isKnown = this.isAt(WORD) && this.known.nodes.has(this.line.slice(this.at, WORD.lastIndex));
    return isKnown || this.isAt(/[\p{L}_][\p{L}\p{N}_-]*(?![^\s\]%])/uy) ? this.nodeName() : this.tree("hasNoFoot");
  }

  private position(): Position {
    const written = this.expect(/\$[+-]|>-?\d+/y, "A position, which is $+, $-, >1 or >-1 and a name,");
    const relation = written === "$+" || written === "$-" ? written : Number(written.slice(1));
    return { relation, node: this.nodeName() };
  }

  private auxiliaryTree(kind: "needsFoot" | "mayBeLabel"): Template {
    this.skipSpace();
    const start = this.at;
    const template = this.tree("mayHaveFoot");
    const feet = footCountOf(template);
    if (feet === 1 || (feet === 0 && kind === "mayBeLabel" && template.children.length === 0)) return template;
    const problem =
      feet === 0 ? "has no foot. Put @ after one leaf, as in (NP (DT the) NN@)" : "has more than one foot";
    throw new QueryError(`This tree ${problem}.`, start, this.at);
  }

  private tree(kind: "hasNoFoot" | "mayHaveFoot", word = WORD): Template {
    const hasBrackets = this.take(/\(/y) !== undefined;
    // A label follows its bracket at once. There may be none, for a later line to give.
    const lacksLabel = hasBrackets && /^[\s(]/.test(this.line.slice(this.at));
    const written = lacksLabel ? "" : this.expect(hasBrackets ? WORD_IN_TREE : word, "A label");
    const children: Template[] = [];
    while (hasBrackets && !this.take(/\)/y)) {
      if (!this.isAt(WORD_IN_TREE) && !this.isAt(/\(/y)) this.expect(/\)/y, "A closing )");
      children.push(this.nested(() => this.tree(kind, WORD_IN_TREE)));
    }
    // The foot's mark may stand before a name or after it. A backslash takes the meaning from both marks.
    const [, label, footBefore, name, footAfter] = /^((?:\\.|[^\\])*?)(@?)(?:=([^=\\@]+)(@?))?$/su.exec(
      written,
    ) as RegExpExecArray;
    const isMarked = footBefore !== "" || footAfter === "@";
    const isFoot = isMarked && children.length === 0 && kind === "mayHaveFoot";
    if (name !== undefined) this.known.nodes.add(name);
    return { label: unescaped(isFoot ? label : label + footBefore), hasBrackets, name, isFoot, children };
  }

  private newLabel(): { expression?: RegExp; pieces: LabelPiece[] } {
    const slashed = this.take(SLASHED);
    if (slashed === undefined) {
      if (this.isAt(/\//y)) this.expect(SLASHED, "A label between slashes, or /expression/replacement/,");
      // As in Tsurgeon, the bars stay.
      const quoted = this.take(/\|(?:\\.|[^|\\])+\|(?![^\s\]%])/y);
      return { pieces: [unescaped(quoted ?? this.expect(WORD, "The new label"))] };
    }
    const [, source, replacement] = /^\/((?:\\.|[^\\/])*)\/(?:(.*)\/)?$/s.exec(slashed) ?? [];
    if (replacement === undefined) return { pieces: [unescaped(slashed.slice(1, -1))] };
    const expression = this.expression(source);
    return { expression, pieces: this.pieces(replacement, expression) };
  }

  private expression(source: string): RegExp {
    try {
      const expression = fromJavaExpression(plainForm(source));
      return new RegExp(expression, `${expression.flags}g`);
    } catch (error) {
      if (!(error instanceof QueryError)) throw error;
      throw new QueryError(error.message, this.lastStart + 1 + error.start, this.lastStart + 1 + error.end);
    }
  }

  private pieces(replacement: string, { source, flags }: RegExp): LabelPiece[] {
    const emptyMatch = new RegExp(`|${source}`, flags).exec("") as RegExpExecArray;
    return [...replacement.matchAll(PIECE)].flatMap(({ groups = {} }): LabelPiece[] => {
      const { variable, node, groupName, digits, text } = groups;
      if (text !== undefined) return [text];
      if (node !== undefined) return [{ node: this.knownNode(node) }];
      if (variable !== undefined)
        return this.known.variables.has(variable)
          ? [{ variable }]
          : this.fail(`The pattern has no variable ${variable}.`);
      if (groupName !== undefined && groupName in (emptyMatch.groups ?? {})) return [{ group: groupName }];
      // As in Java, a second digit belongs to the number only if there are that many groups.
      const group = [digits?.slice(0, 2), digits?.[0]].find((number) => Number(number) < emptyMatch.length);
      if (group === undefined) return this.fail(`The expression has no group ${groupName ?? digits}.`);
      return [{ group }, digits.slice(group.length)];
    });
  }

  private nested<Result>(read: () => Result): Result {
    this.depth++;
    if (this.depth > MAX_DEPTH) this.fail(`The operation is nested more than ${MAX_DEPTH} deep.`);
    const result = read();
    this.depth--;
    return result;
  }

  private skipSpace(): void {
    while (/\s/.test(this.line[this.at] ?? "")) this.at++;
  }

  private isAt(form: RegExp): boolean {
    this.skipSpace();
    form.lastIndex = this.at;
    return form.test(this.line);
  }

  private take(form: RegExp): string | undefined {
    if (!this.isAt(form)) return undefined;
    this.lastStart = this.at;
    this.at = form.lastIndex;
    return this.line.slice(this.lastStart, this.at);
  }

  private expect(form: RegExp, wanted: string): string {
    const written = this.take(form);
    if (written !== undefined) return written;
    const found = this.take(/(?!%)\S+/y);
    return this.fail(found ? `${wanted} is expected here, not "${found}".` : `${wanted} is expected after this.`);
  }

  /** The fault is in the last thing that was taken. */
  private fail(problem: string): never {
    throw new QueryError(problem, this.lastStart, Math.max(this.at, this.lastStart + 1));
  }
}

function unescaped(text: string): string {
  return text.replace(/\\(.)/gs, "$1");
}

function footCountOf({ isFoot, children }: Template): number {
  return children.reduce((count, child) => count + footCountOf(child), isFoot ? 1 : 0);
}
