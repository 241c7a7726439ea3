// A CorpusSearch file (Randall 2009), as version 2.003.04 runs it: a search, a revision, a coding query or `print_only`.
//
//   reading    queryScanner.ts, commands.ts, definitions.ts, condition.ts, labelPattern.ts
//   matching   searchedTree.ts, functions.ts, calls.ts, matcher.ts
//   changing   coding.ts, revision.ts, changes.ts
//   printing   printing.ts
import type { EditableTree } from "../editing/editableTree";
import { type FlatTree, isTag } from "../flatTree";
import { fail, type Finder, type Hit, orFault, QueryError, type Rewriter } from "../query";
import type { Run } from "../scanner";
import { code, codingsIn, type Column, readColumns } from "./coding";
import { type Commands, readCommands } from "./commands";
import { mayHoldIn, readCondition } from "./condition";
import type { Definitions } from "./definitions";
import { compileLabelPattern, type LabelPattern } from "./labelPattern";
import { ConditionMatcher } from "./matcher";
import { QueryScanner } from "./queryScanner";
import { readRevisionLines, revise, type RevisionLine } from "./revision";
import { type Scope, SearchedTree } from "./searchedTree";

type Task =
  | { kind: "search"; matcher: ConditionMatcher; revisions: RevisionLine[] }
  | { kind: "coding"; columns: Column[] }
  | { kind: "printOnly"; tags: LabelPattern }
  | { kind: "reformat" };

/** The names after `define:`, as far as the file can be read. */
export function definitionFilesIn(text: string): string[] {
  const commands = orFault(() => readCommands(new QueryScanner(text)));
  return commands instanceof QueryError ? [] : commands.definitionFiles.map((file) => file.text);
}

export class QueryFile implements Finder, Rewriter {
  readonly commands: Commands;
  readonly task: Task;
  readonly flags: string[];
  /** The flags' numbers, then the arguments as they are written. */
  readonly names: string[];
  private readonly scope: Scope;

  /** `definitionsIn` is given each name after `define:`, and may throw a `QueryError` about it. */
  constructor(text: string, definitionsIn: (file: Run) => Definitions) {
    const scanner = new QueryScanner(text);
    this.commands = readCommands(scanner);
    const { node, ignoredNodes, ignoredWords, definitionFiles } = this.commands;
    this.scope = {
      boundaries: patternOfAll(node ? [node] : []),
      ignoredNodes: patternOfAll(ignoredNodes),
      ignoredWords: patternOfAll(ignoredWords),
    };
    const definitions = new Map(definitionFiles.flatMap((file) => [...definitionsIn(file)]));
    this.task = readTask(scanner, this.commands, definitions);
    const condition = this.task.kind === "search" ? this.task.matcher.source : undefined;
    this.flags = condition?.flags ?? [];
    this.names = [...new Set([...this.flags, ...(condition?.names.keys() ?? [])])];
  }

  get changesTrees(): boolean {
    return this.task.kind === "coding" || (this.task.kind === "search" && this.task.revisions.length > 0);
  }

  get printsEveryTree(): boolean {
    return this.task.kind !== "search" || this.commands.switches.has("copy_corpus");
  }

  mayMatch(text: string): boolean {
    return this.task.kind !== "search" || mayHoldIn(text, this.task.matcher.source.condition);
  }

  /** A hit is a boundary. In a tree without a wrapper, the top node stands in for that. */
  hitsIn(flat: FlatTree, name?: string): Hit[] {
    const tree = new SearchedTree(flat, this.scope);
    const given = (node: number): number => Math.max(0, node - tree.shift);
    return this.hitsInSearched(tree, name).map(({ node, named, columns }) => ({
      node: given(node),
      named: new Map(Array.from(named, ([key, value]) => [key, given(value)])),
      columns,
    }));
  }

  rewrite(tree: EditableTree): boolean {
    const { task } = this;
    const searched = new SearchedTree(tree.flat, this.scope);
    if (task.kind === "coding") code(tree, searched, task.columns);
    if (task.kind !== "search") return true;
    const matches = task.matcher.allMatchesIn(searched, this.flags);
    if (matches.length > 0 && task.revisions.length > 0) {
      const flagged = matches.map(
        ({ named }) => new Map(Array.from(named, ([name, node]) => [name, tree.branchAt(node - searched.shift)])),
      );
      revise(tree, task.revisions, flagged);
    }
    return matches.length > 0;
  }

  private hitsInSearched(tree: SearchedTree, name?: string): Hit[] {
    const { task } = this;
    const { flat } = tree;
    if (task.kind === "reformat") return [];
    if (task.kind === "coding")
      return codingsIn(tree, task.columns).map(({ node, values }) => ({ node, named: new Map(), columns: values }));
    if (task.kind === "printOnly") {
      const tags = tree.nodes.filter((node) => isTag(flat, node) && tree.isNamedBy(task.tags, node));
      return tags.map((node) => ({ node, named: new Map(), columns: flat.labels[node + 1].split(":") }));
    }
    if (name === undefined) return task.matcher.firstMatchesIn(tree);
    return hitsNamed(name, task.matcher.allMatchesIn(tree, [name]));
  }
}

function hitsNamed(name: string, matches: Hit[]): Hit[] {
  const hits = new Map<number, Hit>();
  for (const { named } of matches) {
    const node = named.get(name);
    if (node !== undefined && !hits.has(node)) hits.set(node, { node, named });
  }
  return [...hits.values()].sort((a, b) => a.node - b.node);
}

function patternOfAll(runs: Run[]): LabelPattern {
  // Compiled singly, each has its faults at its own place.
  runs.forEach(compileLabelPattern);
  return compileLabelPattern({ text: runs.map(({ text }) => text).join("|"), start: 0, end: 0 });
}

function readTask(
  scanner: QueryScanner,
  { body, node, printOnly, switches }: Commands,
  definitions: Definitions,
): Task {
  if (printOnly) return { kind: "printOnly", tags: compileLabelPattern(printOnly) };
  if (switches.has("reformat_corpus")) return { kind: "reformat" };
  if (!body) return scanner.failExpecting("query: or coding_query:");
  const heading = { start: scanner.at - body.length - 1, end: scanner.at };
  if (!node)
    fail("A line such as node: IP* must come before the query, to say which nodes are its boundaries.", heading);
  if (body === "coding_query") return { kind: "coding", columns: readColumns(scanner, definitions) };
  const condition = readCondition(scanner, definitions);
  const revisions = readRevisionLines(scanner, condition.flags);
  return { kind: "search", matcher: new ConditionMatcher(condition), revisions };
}
