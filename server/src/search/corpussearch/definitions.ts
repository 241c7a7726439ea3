// Reads `.def` files, which give names to patterns, and replaces those names in a query's arguments.
import type { Problem } from "../../treebank/tree";
import { fail, orFault, queryProblem } from "../query";
import { MAX_DEPTH, type Run } from "../scanner";
import { alternativesIn } from "./labelPattern";
import { QueryScanner } from "./queryScanner";

/** Each name's pattern, with the names inside it replaced. */
export type Definitions = Map<string, string>;

const NAME = /[^\s:|]+:/y;
/** Definitions that each use the last one twice would soon fill the memory. */
const MAX_PATTERN_LENGTH = 1_000_000;

/** CorpusSearch passes over what it does not understand in such a file, so most faults are only warnings. */
export function readDefinitions(text: string): { definitions: Definitions; problems: Problem[] } {
  const written = new Map<string, Run>();
  const definitions: Definitions = new Map();
  const problems: Problem[] = [];
  const warn = (message: string, run: Run): void => {
    problems.push(queryProblem("warning", message, run));
  };

  const expand = (name: string, within: string[]): string => {
    const known = definitions.get(name);
    if (known !== undefined) return known;
    const run = written.get(name) as Run;
    if (within.length > MAX_DEPTH) fail(`Definitions are nested more than ${MAX_DEPTH} deep.`, run);
    const path = [...within, name];
    let length = 0;
    const alternatives = alternativesIn(run.text).map((alternative) => {
      const inner = alternative.slice(1);
      const isName = alternative.startsWith("$") && written.has(inner);
      if (isName && path.includes(inner)) warn(`${inner} is defined by itself, so ${alternative} stays as it is.`, run);
      const pattern = isName && !path.includes(inner) ? expand(inner, path) : alternative;
      length += pattern.length;
      if (length > MAX_PATTERN_LENGTH) fail(`The pattern of ${name} is longer than a million characters.`, run);
      return pattern;
    });
    definitions.set(name, alternatives.join("|"));
    return alternatives.join("|");
  };

  const fault = orFault(() => {
    const scanner = new QueryScanner(text);
    while (!scanner.isAtEnd) {
      const heading = scanner.take(NAME);
      const run = scanner.run("A pattern");
      const name = heading?.text.slice(0, -1);
      if (name === undefined) warn(`"${run.text}" is in no definition. A pattern has no blanks in it.`, run);
      else if (written.has(name)) warn(`${name} is defined already, and the first definition holds.`, heading as Run);
      else written.set(name, run);
    }
    for (const name of written.keys()) expand(name, []);
  });
  if (fault) problems.push(queryProblem("error", fault.message, fault));
  return { definitions, problems };
}

export function withDefinitions(pattern: string, definitions: Definitions): string {
  return alternativesIn(pattern)
    .map((alternative) => definitions.get(alternative) ?? alternative)
    .join("|");
}
