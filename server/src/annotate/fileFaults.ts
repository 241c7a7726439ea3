// The faults of a file's trees that need no model: each tree's own, and those that only the whole file shows, which are
// a repeated ID and a word that lacks a tag among finished trees.
import { scanRegularTree } from "../treebank/syntax/regularTree";
import { type Content, eachTree, type Entry, type ScannedTreebank } from "../treebank/syntax/treebank";
import { unreadTreeIn } from "../treebank/syntax/unread";
import { isBroken, type Leaf, type Node, nodesOf, type Problem, UNDECIDED } from "../treebank/tree";
import { checkNotableNodes, checkTree, type LabelSet } from "./faults";

/** A file counts as finished if no more than one tree in this many is unfinished. */
const TREES_PER_UNFINISHED = 10;
const NO_PROBLEMS: Problem[] = [];

/** All that these checks keep of one tree. */
interface TreeSummary {
  /** The set that it was checked against. */
  labels?: LabelSet;
  faults: Problem[];
  id?: Leaf;
  /** The few bare words of a tree that is otherwise finished. */
  forgottenTags?: Leaf[];
  isUnfinished: boolean;
}

const summaries = new WeakMap<Content, TreeSummary>();

function summaryOf(content: Content, labels?: LabelSet): TreeSummary {
  let summary = summaries.get(content);
  if (!summary || summary.labels !== labels) {
    summary = summarise(content, labels);
    summaries.set(content, summary);
  }
  return summary;
}

/** Most trees are checked without being read into nodes. */
function summarise(content: Content, labels?: LabelSet): TreeSummary {
  const notable = scanRegularTree(content.text, content.dialect)?.notableNodes();
  if (notable && !notable.some(isBareWord)) {
    const faults = checkNotableNodes(notable, content.dialect, labels);
    if (faults) return summaryOfNodes(notable, faults, labels);
  }
  const { tree } = content;
  return summaryOfNodes(isBroken(tree) ? [] : nodesOf(tree.root), checkTree(tree, labels), labels);
}

function summaryOfNodes(nodes: Node[], faults: Problem[], labels?: LabelSet): TreeSummary {
  const bareWords: Leaf[] = [];
  let taggedWordCount = 0;
  let hasUndecided = false;
  let id: Leaf | undefined;
  for (const node of nodes) {
    if (node.kind === "phrase") hasUndecided ||= node.label.startsWith(UNDECIDED);
    else if (isBareWord(node)) bareWords.push(node);
    else if (node.kind === "word") taggedWordCount++;
    else if (node.label === "ID") id ??= node;
  }
  const hasForgottenTags = !hasUndecided && bareWords.length > 0 && bareWords.length < taggedWordCount;
  return {
    labels,
    faults: faults.length > 0 ? faults : NO_PROBLEMS,
    id,
    forgottenTags: hasForgottenTags ? bareWords : undefined,
    isUnfinished: hasUndecided || (bareWords.length > 0 && !hasForgottenTags),
  };
}

function isBareWord({ kind, label }: Node): boolean {
  return kind === "word" && label === "";
}

/** The faults that an entry shows by itself. */
export function faultsOf(entry: Entry, labels?: LabelSet): Problem[] {
  if (entry.kind === "tree") return summaryOf(entry.content, labels).faults;
  const unread = unreadTreeIn(entry);
  return unread ? [unread] : NO_PROBLEMS;
}

export class FileFaults {
  private readonly treeNumbersById = new Map<string, number>();
  private treeNumber = 0;
  private isMostlyFinished?: boolean;

  constructor(
    private readonly treebank: ScannedTreebank,
    private readonly labels?: LabelSet,
  ) {}

  /** To be called on each of the file's trees in turn. The caller must not change the result. */
  next({ content }: Entry): Problem[] {
    this.treeNumber++;
    const { faults, id, forgottenTags } = summaryOf(content, this.labels);
    const repeatedId = id && this.checkId(id);
    const problems = repeatedId ? [...faults, repeatedId] : faults;
    return forgottenTags ? [...problems, ...this.checkTags(forgottenTags)] : problems;
  }

  private checkId({ text, start, end }: Leaf): Problem | undefined {
    if (this.treebank.dialect.trees !== "whole") return undefined;
    const earlierTree = this.treeNumbersById.get(text);
    if (earlierTree === undefined) {
      this.treeNumbersById.set(text, this.treeNumber);
      return undefined;
    }
    const message = `The ID ${text} is already that of tree ${earlierTree} in this file.`;
    return { start, end, severity: "warning", code: "duplicate-id", message };
  }

  private checkTags(bareWords: Leaf[]): Problem[] {
    this.isMostlyFinished ??= isMostlyFinished(this.treebank, this.labels);
    if (!this.isMostlyFinished) return [];
    return bareWords.map(({ start, end, text }) => {
      return { start, end, severity: "warning", code: "missing-tag", message: `"${text}" has no tag.` };
    });
  }
}

function isMostlyFinished(treebank: ScannedTreebank, labels?: LabelSet): boolean {
  let trees = 0;
  let unfinished = 0;
  for (const { content } of eachTree(treebank)) {
    trees++;
    if (summaryOf(content, labels).isUnfinished) unfinished++;
  }
  return unfinished * TREES_PER_UNFINISHED <= trees;
}
