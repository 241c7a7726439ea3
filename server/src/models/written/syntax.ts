import type { Problem, Span } from "../../treebank/tree";

/** A node as written. Its span is that of its label. */
export interface WrittenNode extends Span {
  label: string;
  role: "inner" | "word" | "empty" | "foot" | "substitution";
  children: WrittenNode[];
  constraint?: { kind: "NA" | "OA" | "SA"; names?: string[] };
}

export interface Word extends Span {
  text: string;
}

export interface WrittenTree extends Span {
  kind: "initial" | "auxiliary";
  name: Word;
  root: WrittenNode;
}

/** `p substitute sees 1 = john 0.6, mary 0.4`: its key is "substitute sees 1". */
export interface Distribution extends Span {
  key: Word;
  options: { name: Word; probability: number }[];
}

export interface GrammarText {
  starts: Word[];
  formalism?: "TIG" | "TAG";
  trees: WrittenTree[];
  distributions: Distribution[];
  examples: Word[];
  problems: Problem[];
}

const KEYWORDS = ["initial", "auxiliary", "start", "formalism", "p", "example"];
const TOKEN = /#.*|"(?:\\.|[^"\\\r\n])*"|[()]|(?:@[A-Z]+\{[^}\r\n]*\}|[^ \t\r\n\ufeff()])+/g;
const MAX_DEPTH = 200;

class Fault extends Error {
  constructor(
    message: string,
    readonly span: Span,
  ) {
    super(message);
  }
}

/** Reads a `.tag` file. A statement with a fault is reported and left out, and the rest are read. */
export function readGrammarText(text: string): GrammarText {
  const grammar: GrammarText = { starts: [], trees: [], distributions: [], examples: [], problems: [] };
  for (const tokens of statementsOf(text)) {
    try {
      readStatement(tokens, text, grammar);
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      grammar.problems.push({
        start: error.span.start,
        end: error.span.end,
        severity: "error",
        code: "syntax",
        message: error.message,
      });
    }
  }
  return grammar;
}

/** A statement starts with its line, and runs on while a bracket is open or the line ends in a comma or an equals sign. */
function statementsOf(text: string): Word[][] {
  const statements: Word[][] = [];
  let depth = 0;
  for (const { 0: own, index: start } of text.matchAll(TOKEN)) {
    if (own.startsWith("#")) continue;
    const [first, last] = [statements.at(-1)?.[0], statements.at(-1)?.at(-1)];
    const gap = text.slice(last?.end ?? 0, start);
    const continues =
      first?.text !== "example" &&
      (depth > 0 || /[,=]$/.test(last?.text ?? "")) &&
      !(KEYWORDS.includes(own) && /[\r\n]$/.test(gap));
    if (!last || (/[\r\n]/.test(gap) && !continues)) {
      depth = 0;
      statements.push([]);
    }
    depth += own === "(" ? 1 : own === ")" ? -1 : 0;
    statements[statements.length - 1].push({ text: own, start, end: start + own.length });
  }
  return statements;
}

function readStatement([keyword, ...rest]: Word[], text: string, grammar: GrammarText): void {
  const whole = { start: keyword.start, end: rest.at(-1)?.end ?? keyword.end };
  const body = { start: rest[0]?.start ?? keyword.end, end: whole.end };
  if (!KEYWORDS.includes(keyword.text))
    throw new Fault(`"${keyword.text}" does not start a statement. Use one of: ${KEYWORDS.join(", ")}.`, keyword);
  if (rest.length === 0) throw new Fault(`Something must follow "${keyword.text}".`, keyword);
  if (keyword.text === "start") grammar.starts.push(...rest);
  else if (keyword.text === "example") grammar.examples.push({ ...body, text: text.slice(body.start, body.end) });
  else if (keyword.text === "p") grammar.distributions.push({ ...whole, ...readDistribution(rest) });
  else if (keyword.text === "formalism") {
    if (rest.length > 1 || !/^T[AI]G$/i.test(rest[0].text)) throw new Fault("The formalism is TIG or TAG.", body);
    grammar.formalism = rest[0].text.toUpperCase() as "TIG" | "TAG";
  } else {
    const open = rest.findIndex((token) => token.text === "(");
    const name = /^([^\s=,{}]+) ?=$/.exec(
      rest
        .slice(0, Math.max(0, open))
        .map((token) => token.text)
        .join(" "),
    )?.[1];
    if (!name) throw new Fault(`A tree is written: ${keyword.text} name = (LABEL …)`, body);
    if (name === "none") throw new Fault('A tree cannot be named "none", which stands for no adjunction.', rest[0]);
    const tokens = rest.slice(open).reverse();
    const root = readNode(tokens, 0);
    if (tokens.length > 0) throw new Fault("This stands after the tree's last bracket.", tokens[tokens.length - 1]);
    grammar.trees.push({
      ...whole,
      kind: keyword.text as WrittenTree["kind"],
      name: { text: name, start: body.start, end: body.start + name.length },
      root,
    });
  }
}

/** Takes one node off the end of `tokens`. */
function readNode(tokens: Word[], depth: number): WrittenNode {
  const first = tokens.pop() as Word;
  if (first.text !== "(") return leafOf(first);
  if (depth > MAX_DEPTH) throw new Fault(`An elementary tree can be at most ${MAX_DEPTH} deep.`, first);
  const label = tokens.pop();
  if (!label || /^[()]$/.test(label.text)) throw new Fault("This bracket has no label.", first);
  const node = leafOf(label);
  for (; tokens.at(-1)?.text !== ")"; node.children.push(readNode(tokens, depth + 1)))
    if (tokens.length === 0) throw new Fault(`(${node.label} is never closed.`, { start: first.start, end: label.end });
  tokens.pop();
  const isMarked = node.role === "foot" || node.role === "substitution";
  if (isMarked === node.children.length > 0)
    throw new Fault(
      isMarked
        ? `A ${node.role} node has no daughters.`
        : `(${node.label}) has no daughters. Write ε for the empty word, or ${node.label}! for substitution.`,
      label,
    );
  return isMarked ? node : { ...node, role: "inner" };
}

function leafOf({ text, start, end }: Word): WrittenNode {
  if (/^".*"$/.test(text))
    return { start, end, label: text.slice(1, -1).replace(/\\(.)/g, "$1"), role: "word", children: [] };
  const [, label, before, kind, names, after] = /^(.+?)([!↓*]?)(?:@([A-Z]+)(?:\{(.*)\})?)?([!↓*]?)$/su.exec(text) as (
    string | undefined
  )[];
  if (kind !== undefined && kind !== "NA" && kind !== "OA" && kind !== "SA")
    throw new Fault(`@${kind} is not a constraint. Use @NA, @OA or @SA{names}, or put the word in quotes.`, {
      start,
      end,
    });
  if (kind === "SA" && names === undefined)
    throw new Fault("@SA needs the trees that it allows, as in @SA{a,b}.", { start, end });
  const mark = before || after;
  const role = mark ? (mark === "*" ? "foot" : "substitution") : label === "ε" ? "empty" : "word";
  return {
    start,
    end,
    label: label ?? text,
    role,
    children: [],
    constraint: kind && { kind, names: names?.split(/[\s,]+/).filter(Boolean) },
  };
}

function readDistribution(tokens: Word[]): Pick<Distribution, "key" | "options"> {
  const parts = tokens.flatMap(({ text, start }) =>
    Array.from(text.matchAll(/=|[^=,]+/g), (part) => ({
      text: part[0],
      start: start + part.index,
      end: start + part.index + part[0].length,
    })),
  );
  const equals = parts.findIndex(({ text }) => text === "=");
  if (equals < 1 || (parts.length - equals) % 2 === 0)
    throw new Fault("Probabilities are written: p substitute sees 1 = john 0.6, mary 0.4", {
      start: tokens[0].start,
      end: tokens[tokens.length - 1].end,
    });
  const key = {
    text: parts
      .slice(0, equals)
      .map(({ text }, at) => (at === 2 && text === "0" ? "ε" : text))
      .join(" "),
    start: parts[0].start,
    end: parts[equals - 1].end,
  };
  const options = parts.slice(equals + 1).flatMap((name, at, all) => {
    if (at % 2 === 1) return [];
    const probability = Number(all[at + 1].text);
    if (!(probability >= 0 && probability <= 1))
      throw new Fault(
        `"${all[at + 1].text}" is not a probability: write a number from 0 to 1, with a point.`,
        all[at + 1],
      );
    return [{ name, probability }];
  });
  return { key, options };
}

/** A word as it must be written to be read back as that word. */
export function quoted(word: string): string {
  return /^[\p{L}\p{N}][\p{L}\p{N}$'.-]*$/u.test(word) && word !== "ε" ? word : `"${word.replace(/["\\]/g, "\\$&")}"`;
}
