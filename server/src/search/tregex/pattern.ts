// Reads a pattern in the language of Tregex (Levy and Andrew 2006), by recursive descent. We add `{word:…}` and `{lemma:…}`.
import { plainForm } from "../../treebank/dialects/words";
import { fail, QueryError } from "../query";
import { type Run, Scanner } from "../scanner";
import type { Description, Modifiers } from "./descriptions";
import { expressionAt } from "./javaExpression";
import { SPELLINGS } from "./relations";

export interface NodePattern {
  /** Besides descriptions there are `_ROOT_`, `=name` for the very node named so, and `~name` for one with its label. */
  subject: Description | (Modifiers & ({ kind: "root" } | { kind: "sameNode" | "sameLabel"; name: string }));
  name?: string;
  /** From `/(…)/#1%x`: the groups of the expression that must equal the variables. */
  variables: [group: number, name: string][];
  conditions: Condition[];
}

export type Condition =
  | { kind: "relation"; spelling: string; via?: Description; node: NodePattern }
  | { kind: "all" | "any"; conditions: Condition[] }
  | { kind: "not" | "optional"; condition: Condition };

export interface Pattern {
  /** A node matches if it matches any of these. */
  alternatives: NodePattern[];
  names: string[];
  variables: string[];
  /** Those of its descriptions that are of whole labels. */
  descriptions: Description[];
}

// These are sticky, to match at the reader's offset.
/** A label or a name. As in Tregex, it may go on with the signs that Keyaki's labels have. */
const IDENTIFIER = /[^ \t\r\n\f\v()/|@!#%&=?[\]><~.,$:;{}][^ \t\r\n\f\v()/|@!#%&=?[\]><~.,$:]*/y;
const IDENTIFIER_IN_BRACES = /[^ \t\r\n\f\v()/|@!#%&=?[\]><~.,$:;{}]+/y;
const REGULAR_EXPRESSION = /\/(?:\\.|[^/\\])*\//sy;
const VARIABLE_GROUP = /#\s*\d+\s*\\?%/y;
/** A number that stands apart is a word, unless a node follows it. */
const NUMBERED_RELATION = /(?:<<<|>>>|<|>)(?:-?\d+|\s*-?\s*\d+(?=\s+[!@]*\(*[^\s()|&!?[\]><.,$:;}=]))/y;
const ANY_CHARACTER = /./sy;
const START_OF_CONDITION = /[!?[(><.,$:]|==/y;
const ROOT = /_ROOT_(?![\p{L}\p{N}_])/uy;
const PART_OF_WORD = /\{\s*(?:word|lemma)\s*:/y;
/**
 * A bar parts labels, relations or whole patterns. As in Tregex, one between labels follows the first without a space;
 * inside brackets, where no whole pattern can start, it may have one.
 */
const BAR_BEFORE_LABEL = /\|(?=\s*[^\s(|@!?[><.,$:=~{])/y;
const BAR_BEFORE_RELATION = /\|\|?(?=[\s!?[(]*(?:[><.,$:]|==))/y;

const ANY_LABEL: Description = { kind: "described", alternatives: [/(?:)/], negated: false, basic: false };
/** The matcher recurses over a pattern's nodes too. */
const MAX_NODES = 1000;

export function readPattern(text: string): Pattern {
  return new PatternReader(text).read();
}

/** The words for a fault in a pattern that stands alone, as on the command line. */
export function describeFault({ start, message }: QueryError): string {
  return `Column ${start + 1} of the pattern: ${message}`;
}

class PatternReader extends Scanner {
  protected readonly noun = "pattern";
  private brackets = 0;
  private braces = 0;
  private nodeCount = 0;
  /** How many negations enclose the offset. */
  private negations = 0;
  /** The names that a match may have bound by the time that it gets here. */
  private names = new Set<string>();
  private readonly variables = new Set<string>();
  private readonly descriptions: Description[] = [];

  read(): Pattern {
    const alternatives = this.alternatives(
      () => this.node(),
      () => this.take("||") ?? this.take("|"),
    );
    const next = this.peek(ANY_CHARACTER);
    if (next) this.fail(`"${next.text}" is not expected here.`);
    return { alternatives, names: [...this.names], variables: [...this.variables], descriptions: this.descriptions };
  }

  /** Each alternative may use the same names, and none sees those of another. */
  private alternatives<Result>(read: () => Result, takeBar: () => Run | undefined): Result[] {
    const namesBefore = [...this.names];
    const namesAfter = new Set<string>();
    const results: Result[] = [];
    do {
      this.names = new Set(namesBefore);
      results.push(read());
      for (const name of this.names) namesAfter.add(name);
    } while (takeBar());
    this.names = namesAfter;
    return results;
  }

  /** A node with all the relations that follow it. */
  private node(): NodePattern {
    const node = this.bareNode();
    if (this.peek(START_OF_CONDITION)) node.conditions.push(this.disjunction());
    return node;
  }

  /** A description alone, or anything in round brackets. */
  private bareNode(): NodePattern {
    if (this.take("(")) return this.enclosed(")", () => this.node());
    this.nodeCount++;
    if (this.nodeCount > MAX_NODES) this.fail(`The pattern has more than ${MAX_NODES} nodes.`);
    const node: NodePattern = { subject: this.subject(), variables: [], conditions: [] };
    if (node.subject.kind === "sameNode") return node;
    for (let written = this.take(VARIABLE_GROUP); written; written = this.take(VARIABLE_GROUP)) {
      const variable = this.identifier() ?? this.fail("The name of a variable must follow the percent sign.");
      node.variables.push([parseInt(written.text.slice(1)), variable.text]);
      this.variables.add(variable.text);
    }
    if (!this.peek("==") && this.take("=")) node.name = this.newName();
    return node;
  }

  private subject(): NodePattern["subject"] {
    const modifiers = this.modifiers();
    if (this.take("=")) return { kind: "sameNode", name: this.backreference(), ...modifiers };
    if (this.take("~")) return { kind: "sameLabel", name: this.backreference(), ...modifiers };
    return this.take(ROOT) ? { kind: "root", ...modifiers } : this.description(modifiers);
  }

  private modifiers(): Modifiers {
    return { negated: Boolean(this.take("!")), basic: Boolean(this.take("@")) };
  }

  private newName(): string {
    if (this.negations > 0) this.fail("A node under a negation cannot have a name, since it matches nothing.");
    const name = this.identifier() ?? this.fail("A name must follow the equals sign.");
    if (this.names.has(name.text))
      fail(`Another node is already named ${name.text}. For that same node, write =${name.text} alone.`, name);
    this.names.add(name.text);
    return name.text;
  }

  private backreference(): string {
    const name = this.identifier() ?? this.fail("The name of a node is expected.");
    if (!this.names.has(name.text)) fail(`No node before this one is named ${name.text}.`, name);
    return name.text;
  }

  private description(modifiers: Modifiers): Description {
    const opening = this.take(PART_OF_WORD);
    if (opening === undefined) {
      const description: Description = { kind: "described", alternatives: this.labels(), ...modifiers };
      this.descriptions.push(description);
      return description;
    }
    const part = opening.text.includes("word") ? "word" : "lemma";
    return { kind: "described", alternatives: this.enclosed("}", () => this.labels()), part, ...modifiers };
  }

  private labels(): Description["alternatives"] {
    const alternatives = [this.labelOrExpression()];
    while ((this.brackets > 0 || this.text[this.at] === "|") && this.take(BAR_BEFORE_LABEL))
      alternatives.push(this.labelOrExpression());
    return alternatives;
  }

  private labelOrExpression(): string | RegExp {
    const expression = this.take(REGULAR_EXPRESSION);
    if (expression) return expressionAt(expression.start + 1, expression.text.slice(1, -1));
    const label = this.identifier()?.text;
    if (label !== undefined) return label === "__" ? ANY_LABEL.alternatives[0] : plainForm(label);
    const next = this.peek(ANY_CHARACTER)?.text;
    if (next === "/") this.fail("This regular expression has no closing slash.");
    const instead = next === undefined ? " at the end" : `, not "${next}"`;
    return this.fail(`A label, __ or a /regular expression/ is expected${instead}.`);
  }

  private identifier(): Run | undefined {
    return this.take(this.braces > 0 ? IDENTIFIER_IN_BRACES : IDENTIFIER);
  }

  private disjunction(): Condition {
    const conditions = this.alternatives(
      () => this.conjunction(),
      () => this.take(BAR_BEFORE_RELATION),
    );
    return conditions.length === 1 ? conditions[0] : { kind: "any", conditions };
  }

  private conjunction(): Condition {
    const conditions = [this.condition()];
    while (this.take("&") || this.peek(START_OF_CONDITION)) conditions.push(this.condition());
    return conditions.length === 1 ? conditions[0] : { kind: "all", conditions };
  }

  private condition(): Condition {
    if (this.take("!")) {
      this.negations++;
      const condition = this.nested(() => this.condition());
      this.negations--;
      return { kind: "not", condition };
    }
    if (this.take("?")) return { kind: "optional", condition: this.nested(() => this.condition()) };
    if (this.take("[")) return this.enclosed("]", () => this.disjunction());
    if (this.take("(")) return this.enclosed(")", () => this.disjunction());
    return this.take("<...") ? this.exactChildren() : this.relation();
  }

  private relation(): Condition {
    const spelling = this.spelling();
    if (/^[<>]+-?0+$/.test(spelling)) this.fail("Daughters and leaves are counted from 1, or from -1 at the end.");
    const via = /^[<>.,]\+$/.test(spelling) ? this.chainDescription(spelling) : undefined;
    return { kind: "relation", spelling, via, node: this.bareNode() };
  }

  private chainDescription(spelling: string): Description {
    const read = (): Description => this.description(this.modifiers());
    if (this.take("(")) return this.enclosed(")", read);
    if (this.take("[")) return this.enclosed("]", read);
    if (this.peek("/") || this.peek("!/")) return read();
    return this.fail(`${spelling} needs the nodes of its chain, as in ${spelling}(VP).`);
  }

  private spelling(): string {
    const numbered = this.take(NUMBERED_RELATION);
    if (numbered) return numbered.text.replace(/\s/g, "");
    for (const spelling of SPELLINGS) if (this.take(spelling)) return spelling;
    return this.fail("A relation such as <, > or $ is expected.");
  }

  /** `<... { A ; B }`, for exactly these daughters, is read as `<1 A <2 B !<3 __`. */
  private exactChildren(): Condition {
    if (!this.take("{")) this.fail("<... needs a list of daughters, as in <... { DT ; NN }.");
    const children = this.enclosed("}", () => {
      const nodes = [this.node()];
      while (this.take(";")) nodes.push(this.node());
      return nodes;
    });
    const hasChild = (node: NodePattern, index: number): Condition => ({
      kind: "relation",
      spelling: `<${index + 1}`,
      node,
    });
    const anyNode: NodePattern = { subject: ANY_LABEL, variables: [], conditions: [] };
    const hasNoMore: Condition = { kind: "not", condition: hasChild(anyNode, children.length) };
    return { kind: "all", conditions: [...children.map(hasChild), hasNoMore] };
  }

  /** Reads what follows an opening bracket, and the closing one. */
  private enclosed<Result>(closer: string, read: () => Result): Result {
    this.brackets++;
    if (closer === "}") this.braces++;
    const result = this.nested(read);
    if (closer === "}") this.braces--;
    this.brackets--;
    if (!this.take(closer)) this.fail(`A closing ${closer} is expected.`);
    return result;
  }

  /** The fault is at the offset. */
  protected override fail(problem: string): never {
    throw new QueryError(problem, this.at);
  }
}
