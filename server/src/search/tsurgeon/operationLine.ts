// Reads one line of a Tsurgeon script: an operation, a condition on one, or several in square brackets.
import { QueryError } from "../query";
import { noSuch, Scanner } from "../scanner";
import { expressionAt } from "../tregex/javaExpression";
import type { LabelPiece, Material, NewLabel, Operation, Position, Surgery, Template } from "./operations";
import * as perform from "./operations";

/** What the pattern and the earlier lines have named. A line adds the names in its trees. */
export interface Known {
  nodes: Set<string>;
  variables: Set<string>;
}

const WORD = /(?:\\.|[^\s()[\]%\\])+/y;
/** Inside a tree, square brackets are part of labels. */
const WORD_IN_TREE = /(?:\\.|[^\s()%\\])+/y;
/** It ends at the first slash before the end of the operation. A replacement may hold slashes of its own. */
const SLASHED = /\/(?:\\.|[^\\])*?\/(?=\s*(?:$|%(?!\{)|\]\s*(?:$|[[\]%])))/y;
const PIECE =
  /\\?%\{(?<variable>[^}]+)\}|=\{(?<node>[^}]+)\}|\$\{(?<groupName>\w+)\}|\$(?<digits>\d+)|\\?(?<text>.)/gsu;
/** Tsurgeon ignores whatever follows an operation. We ignore only what cannot be meant as a part of one. */
const IGNORED_END = /%|#\s|\/\/|[);,\s]*(?:%|$)/y;

/** Each operation's arguments, in the order in which they are written. */
const OPERATIONS: Record<string, (read: LineReader) => Operation> = {
  delete: (read) => bound(perform.remove, read.nodeNames()),
  prune: (read) => bound(perform.prune, read.nodeNames()),
  coindex: (read) => bound(perform.coindex, read.nodeNames()),
  excise: (read) => bound(perform.excise, read.nodeName(), read.nodeName()),
  relabel: (read) => bound(perform.relabel, read.nodeName(), read.newLabel()),
  insert: (read) => bound(perform.insert, read.material(), read.position()),
  move: (read) => bound(perform.move, read.nodeName(), read.position()),
  moveprune: (read) => bound(perform.moveprune, read.nodeName(), read.position()),
  replace: (read) => bound(perform.replace, read.nodeName(), read.materials()),
  createSubtree: (read) =>
    bound(perform.createSubtree, read.auxiliaryTree("mayBeLabel"), read.nodeName(), read.optionalNodeName()),
  adjoin: (read) => bound(perform.adjoin, read.auxiliaryTree("needsFoot"), read.nodeName()),
  adjoinH: (read) => bound(perform.adjoin, read.auxiliaryTree("needsFoot"), read.nodeName(), "root"),
  adjoinF: (read) => bound(perform.adjoin, read.auxiliaryTree("needsFoot"), read.nodeName(), "foot"),
  if: (read) => read.conditional(),
};

function bound<Values extends unknown[]>(act: (on: Surgery, ...values: Values) => void, ...values: Values): Operation {
  return (surgery) => act(surgery, ...values);
}

/** A fault is placed by its offset in the line. */
export function readOperationLine(line: string, known: Known): Operation[] {
  return new LineReader(line, known).read();
}

export function startsWithOperation(line: string): boolean {
  const [, name = ""] = /^[\s[]*(\w+)\s+[\w(]/.exec(line) ?? [];
  return Object.hasOwn(OPERATIONS, name);
}

class LineReader extends Scanner {
  protected readonly noun = "operation";

  constructor(
    line: string,
    private readonly known: Known,
  ) {
    super(line);
  }

  read(): Operation[] {
    const operations = this.operations();
    if (!this.peek(IGNORED_END) && this.take(/\S+/y))
      this.fail("The operation has ended before this. Each has a line of its own.");
    return operations;
  }

  private operations(): Operation[] {
    if (!this.peek("[")) return [this.operation()];
    const operations: Operation[] = [];
    while (this.take("[")) {
      operations.push(...this.nested(() => this.operations()));
      this.expect("]", "A closing ]");
    }
    return operations;
  }

  private operation(): Operation {
    const name = this.expect(WORD, "An operation, such as relabel,");
    if (Object.hasOwn(OPERATIONS, name)) return OPERATIONS[name](this);
    return this.fail(noSuch("operation", name, Object.keys(OPERATIONS)));
  }

  conditional(): Operation {
    const exists = this.expect(/(?:not\s+)?exists\b/y, '"exists" or "not exists"') === "exists";
    const name = this.expect(WORD, "The name of a node");
    // As in Tsurgeon, the name may be one that the pattern lacks.
    this.known.nodes.add(name);
    const operations = this.nested(() => this.operations());
    return (surgery) => {
      if (surgery.named.has(name) === exists) for (const operation of operations) operation(surgery);
    };
  }

  nodeNames(): string[] {
    return this.several(() => this.nodeName());
  }

  materials(): Material[] {
    return this.several(() => this.material());
  }

  private several<Item>(read: () => Item): Item[] {
    const items = [read()];
    while (!this.peek(IGNORED_END) && (this.peek(WORD) || this.peek("("))) items.push(read());
    return items;
  }

  optionalNodeName(): string | undefined {
    return !this.peek(IGNORED_END) && this.peek(WORD) ? this.nodeName() : undefined;
  }

  nodeName(): string {
    return this.knownNode(this.expect(WORD, "The name of a node"));
  }

  private knownNode(name: string): string {
    if (!this.known.nodes.has(name)) this.fail(`No node is named ${name}. In the pattern, write =${name} after one.`);
    return name;
  }

  /** What cannot be a name, such as `1`, is a new word. */
  material(): Material {
    const word = this.peek(WORD);
    const isKnown = word && this.known.nodes.has(word.text);
    return isKnown || this.peek(/[\p{L}_][\p{L}\p{N}_-]*(?![^\s\]%])/uy) ? this.nodeName() : this.tree("hasNoFoot");
  }

  position(): Position {
    const written = this.expect(/\$[+-]|>-?\d+/y, "A position, which is $+, $-, >1 or >-1 and a name,");
    const relation = written === "$+" || written === "$-" ? written : Number(written.slice(1));
    return { relation, node: this.nodeName() };
  }

  auxiliaryTree(kind: "needsFoot" | "mayBeLabel"): Template {
    this.skipBlanks();
    const start = this.at;
    const template = this.tree("mayHaveFoot");
    const feet = footCountOf(template);
    if (feet === 1 || (feet === 0 && kind === "mayBeLabel" && template.children.length === 0)) return template;
    const problem =
      feet === 0 ? "has no foot. Put @ after one leaf, as in (NP (DT the) NN@)" : "has more than one foot";
    throw new QueryError(`This tree ${problem}.`, start, this.at);
  }

  private tree(kind: "hasNoFoot" | "mayHaveFoot", word = WORD): Template {
    const hasBrackets = this.take("(") !== undefined;
    // A label follows its bracket at once. There may be none, for a later line to give.
    const lacksLabel = hasBrackets && /^[\s(]/.test(this.text.slice(this.at));
    const written = lacksLabel ? "" : this.expect(hasBrackets ? WORD_IN_TREE : word, "A label");
    const children: Template[] = [];
    while (hasBrackets && !this.take(")")) {
      if (!this.peek(WORD_IN_TREE) && !this.peek("(")) this.expect(")", "A closing )");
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

  newLabel(): NewLabel {
    const slashed = this.take(SLASHED);
    if (slashed === undefined) {
      if (this.peek("/")) this.expect(SLASHED, "A label between slashes, or /expression/replacement/,");
      // As in Tsurgeon, the bars stay.
      const quoted = this.take(/\|(?:\\.|[^|\\])+\|(?![^\s\]%])/y);
      return { pieces: [unescaped(quoted?.text ?? this.expect(WORD, "The new label"))] };
    }
    const [, source, replacement] = /^\/((?:\\.|[^\\/])*)\/(?:(.*)\/)?$/s.exec(slashed.text) ?? [];
    if (replacement === undefined) return { pieces: [unescaped(slashed.text.slice(1, -1))] };
    const expression = expressionAt(slashed.start + 1, source);
    const everywhere = new RegExp(expression, `${expression.flags}g`);
    return { expression: everywhere, pieces: this.pieces(replacement, expression) };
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

  private expect(form: string | RegExp, wanted: string): string {
    const written = this.take(form);
    if (written) return written.text;
    const found = this.take(/(?!%)\S+/y)?.text;
    return this.fail(found ? `${wanted} is expected here, not "${found}".` : `${wanted} is expected after this.`);
  }
}

function unescaped(text: string): string {
  return text.replace(/\\(.)/gs, "$1");
}

function footCountOf({ isFoot, children }: Template): number {
  return children.reduce((count, child) => count + footCountOf(child), isFoot ? 1 : 0);
}
