// Reads a query's condition: calls such as `(IP* iDoms {1}NP-SBJ*)`, joined by AND, OR and NOT. Brackets only group.
import { closest } from "fastest-levenshtein";
import { appendTo } from "../../treebank/multimap";
import { fail } from "../query";
import type { Run } from "../scanner";
import { type Definitions, withDefinitions } from "./definitions";
import { SEARCH_FUNCTIONS, type SearchFunction } from "./functions";
import { compileLabelPattern, type LabelPattern } from "./labelPattern";
import type { QueryScanner } from "./queryScanner";

export interface Argument {
  pattern: LabelPattern;
  isNegated: boolean;
  /** Arguments of different calls that have the same instance stand for one node. */
  instance: number;
  /** The same pattern under other indices, which must stand for other nodes. It grows as the condition is read. */
  rivals: number[];
}

export interface Call {
  kind: "call";
  /** Counts the condition's calls from 0. */
  position: number;
  /** Equal for calls that have the same matches. */
  key: string;
  searchFunction: SearchFunction;
  x: Argument;
  y?: Argument;
  middle?: Pick<Argument, "pattern" | "isNegated">;
  number: number;
}

export type Condition = Call | { kind: "all" | "any"; parts: Condition[] } | { kind: "not"; part: Condition };

export interface NamedCondition {
  condition: Condition;
  /** The instances that each flag's number, and each argument as it is written, stands for. */
  names: Map<string, number[]>;
  flags: string[];
  instanceCount: number;
}

/** An argument before it is given its instance. */
interface WrittenArgument extends Run {
  isNegated: boolean;
  index: string;
  flags: string[];
  /** With its definitions replaced. */
  patternText: string;
}

const FUNCTIONS_BY_NAME = new Map(
  SEARCH_FUNCTIONS.flatMap((searchFunction) =>
    searchFunction.names.map((name) => [name.toLowerCase(), searchFunction]),
  ),
);

const AND = /AND(?![^\s(])/iy;
const OR = /OR(?![^\s(])/iy;
/** Before a search function, it is a label. */
const NOT = new RegExp(String.raw`NOT(?![^\s(])(?!\s+(?:${[...FUNCTIONS_BY_NAME.keys()].join("|")})[\s\d)])`, "iy");
const PREFIX = /!|\[\d+\]|\{\s*\d+(?:\s*,\s*\d+)*\s*\}/y;
const PATTERN = /(?:\\\S|[^\s()])+/y;
const FUNCTION_NAME = /[A-Za-z]+(?:\s*[<>])?(?=[\s\d)}]|$)/y;
const NUMBER = /\d+(?![^\s)])/y;

/** The matcher recurses over calls. */
const MAX_CALLS = 500;

export function readCondition(scanner: QueryScanner, definitions: Definitions): NamedCondition {
  return new ConditionReader(scanner, definitions).read();
}

/** False only if the condition has no match in a tree with this text. */
export function mayHoldIn(text: string, condition: Condition): boolean {
  switch (condition.kind) {
    case "not":
      return true;
    case "all":
      return condition.parts.every((part) => mayHoldIn(text, part));
    case "any":
      return condition.parts.some((part) => mayHoldIn(text, part));
    case "call":
      return [condition.y, condition.x].every((side) => !side || side.isNegated || side.pattern.mayBeIn(text));
  }
}

class ConditionReader {
  private callCount = 0;
  private negations = 0;
  private readonly instances = new Map<string, number>();
  private readonly indexedInstances = new Map<string, number[]>();
  private readonly names = new Map<string, number[]>();
  private readonly flags = new Set<string>();

  constructor(
    private readonly scanner: QueryScanner,
    private readonly definitions: Definitions,
  ) {}

  read(): NamedCondition {
    const condition = this.disjunction();
    const next = this.scanner.peek(/[()]/y);
    if (next) fail(next.text === "(" ? "AND or OR is missing before this call." : "This bracket closes nothing.", next);
    return { condition, names: this.names, flags: [...this.flags], instanceCount: this.instances.size };
  }

  private disjunction(): Condition {
    const parts = [this.conjunction()];
    while (this.scanner.take(OR)) parts.push(this.conjunction());
    return parts.length === 1 ? parts[0] : { kind: "any", parts };
  }

  private conjunction(): Condition {
    const parts = [this.operand()];
    while (this.scanner.take(AND)) parts.push(this.operand());
    return parts.length === 1 ? parts[0] : { kind: "all", parts };
  }

  private operand(): Condition {
    const { scanner } = this;
    if (scanner.take(NOT)) return scanner.nested(() => this.negation());
    const opening = scanner.take("(");
    return opening ? scanner.nested(() => this.bracketed(opening)) : this.call();
  }

  private negation(): Condition {
    this.negations++;
    const part = this.operand();
    this.negations--;
    return { kind: "not", part };
  }

  private bracketed(opening: Run): Condition {
    const { scanner } = this;
    const condition = this.disjunction();
    if (scanner.isAtEnd) fail("This bracket is never closed.", opening);
    scanner.expect(")", "AND, OR or a closing bracket");
    return condition;
  }

  private call(): Call {
    const { scanner } = this;
    if (!scanner.peek(PATTERN)) scanner.failExpecting("A call, such as (IP* iDoms NEG),");
    const x = this.writtenArgument();
    const name = scanner.expect(FUNCTION_NAME, "A search function, such as iDoms,");
    const searchFunction = functionNamed(name);
    const { takes } = searchFunction;
    const numberRun = takes.includes("number")
      ? scanner.expect(NUMBER, `The number that ${name.text} takes`)
      : undefined;
    const middle = takes.includes("middle") ? this.writtenArgument() : undefined;
    const y = takes.includes("y") ? this.writtenArgument() : undefined;
    const number = Number(numberRun?.text ?? 0);
    if (numberRun && y && number === 0) fail(`${name.text} counts from 1.`, numberRun);
    if (x.isNegated && y?.isNegated) fail("Only one side of a call can have a !. CorpusSearch drops the other.", y);
    if (x.isNegated && numberRun) fail(`${name.text} cannot have a ! before it. CorpusSearch drops it.`, x);
    if (this.callCount >= MAX_CALLS) fail(`The query has more than ${MAX_CALLS} calls.`, x);

    const position = this.callCount;
    this.callCount++;
    const texts = [x, middle, y].map((argument) => argument && (argument.isNegated ? "!" : "") + argument.patternText);
    // Within a call, two arguments that read alike are independent. Later calls mean the first of them.
    const isYIndependent = y !== undefined && identityOf(y) === identityOf(x) && !this.instances.has(identityOf(x));
    return {
      kind: "call",
      position,
      key: [searchFunction.names[0], number, ...texts].join(" "),
      searchFunction,
      x: this.argumentOf(x, identityOf(x)),
      y: y && this.argumentOf(y, isYIndependent ? `${position} second` : identityOf(y)),
      middle: middle && { pattern: patternOf(middle), isNegated: middle.isNegated },
      number,
    };
  }

  private writtenArgument(): WrittenArgument {
    const { scanner } = this;
    const prefixes: Run[] = [];
    for (let prefix = scanner.take(PREFIX); prefix; prefix = scanner.take(PREFIX)) prefixes.push(prefix);
    const run = scanner.expect(PATTERN, "A label or a word");
    const defined = withDefinitions(run.text, this.definitions);
    const patternText = defined.replace(/^!(?=.)/, "");
    if (patternText === "") fail("This pattern is empty. For the bar itself, write \\|.", run);
    const prefixesLike = (start: string): string[] =>
      prefixes.map(({ text }) => text).filter((text) => text.startsWith(start));
    return {
      ...run,
      start: prefixes[0]?.start ?? run.start,
      isNegated: prefixesLike("!").length > 0 || patternText !== defined,
      index: prefixesLike("[").join(""),
      flags: prefixesLike("{").join("").match(/\d+/g) ?? [],
      patternText,
    };
  }

  private argumentOf(written: WrittenArgument, identity: string): Argument {
    const { isNegated, index, flags, patternText, text } = written;
    const isNew = !this.instances.has(identity);
    if (isNew) this.instances.set(identity, this.instances.size);
    const instance = this.instances.get(identity) as number;
    const hasRivals = index !== "" && !isNegated;
    if (hasRivals && isNew && identity === identityOf(written)) appendTo(this.indexedInstances, patternText, instance);
    if (this.negations === 0) {
      for (const flag of flags) this.flags.add(flag);
      for (const name of isNegated ? flags : [...flags, index + text]) appendTo(this.names, name, instance);
    }
    const rivals = (hasRivals && this.indexedInstances.get(patternText)) || [];
    return { pattern: patternOf(written), isNegated, instance, rivals };
  }
}

function identityOf({ isNegated, index, patternText }: WrittenArgument): string {
  return `${isNegated ? "!" : ""}${index}${patternText}`;
}

function patternOf({ start, end, patternText }: WrittenArgument): LabelPattern {
  return compileLabelPattern({ start, end, text: patternText });
}

function functionNamed(name: Run): SearchFunction {
  const wanted = name.text.replace(/\s/g, "").toLowerCase();
  const searchFunction = FUNCTIONS_BY_NAME.get(wanted);
  if (searchFunction) return searchFunction;
  const nearest = FUNCTIONS_BY_NAME.get(closest(wanted.slice(0, 40), [...FUNCTIONS_BY_NAME.keys()]));
  return fail(`There is no search function ${name.text}. The nearest is ${nearest?.names[0]}.`, name);
}
