// A tree on its way through some scripts. It is matched as a `FlatTree`, and gets branches to edit only once it matches.
import type { Dialect } from "../../treebank/dialects/dialect";
import { labelStartOf, MAX_NESTING, skipSpace } from "../../treebank/syntax/characters";
import { reprint } from "../../treebank/syntax/reprint";
import { type Node, NOWHERE, type Phrase, type Span } from "../../treebank/tree";
import { FlatTree } from "../flatTree";
import { Branch, Impossible, indexIn } from "./branch";

/** A change that was skipped, at the node that it was asked for. */
export interface Skipped extends Span {
  message: string;
}

export class EditableTree {
  readonly skipped: Skipped[] = [];
  isEdited = false;
  private current?: FlatTree;
  /** In the order of the current flat tree. */
  private branches?: Branch[];
  private builtHolder?: Branch;

  constructor(
    private readonly text: string,
    private readonly original: FlatTree,
  ) {
    this.current = original;
  }

  get dialect(): Dialect {
    return this.original.dialect;
  }

  get flat(): FlatTree {
    this.current ??= this.flatten();
    return this.current;
  }

  /** An unwritten bracket around the whole tree, so that every node has a parent. It is written if it gets a second daughter. */
  get holder(): Branch {
    if (!this.builtHolder) {
      this.branches = branchesOf(this.original);
      this.builtHolder = holding(this.branches[0]);
    }
    return this.builtHolder;
  }

  /** The branch of a node of `flat`. The number -1 is the holder's. */
  branchAt(node: number): Branch {
    const { holder } = this;
    this.current ??= this.flatten();
    return this.branches?.[node] ?? holder;
  }

  /** To be called after edits, and before `flat` or `branchAt` is used again. */
  noteEdits(): void {
    this.isEdited = true;
    this.current = undefined;
  }

  unusedIndex(): number {
    const indices = this.holder.subtree().map(({ label, isWord }) => indexIn(label, isWord) ?? 0);
    return 1 + indices.reduce((highest, index) => Math.max(highest, index));
  }

  coindex(nodes: Iterable<Branch>): void {
    const index = this.unusedIndex();
    for (const node of nodes) node.relabel(`${node.label}-${index}`);
  }

  /** Only what has moved is laid out anew. A tree that was deleted whole has no text. */
  print(): string {
    if (!this.isEdited) return this.text;
    const { text, original, holder } = this;
    if (holder.children.length === 0) return "";
    // Flattening refuses a tree that has become too deep to read back.
    if (holder.subtree().length > MAX_NESTING) this.flatten();
    holder.children[0].hasBrackets = true;
    const root = nodeOf(holding(branchesOf(original)[0]), text, original.dialect) as Phrase;
    return reprint(
      { text, dialect: original.dialect, root, problems: [] },
      nodeOf(holder, text, original.dialect) as Phrase,
    );
  }

  private flatten(): FlatTree {
    const flat = new FlatTree(this.original.dialect);
    const branches: Branch[] = [];
    const add = (branch: Branch, depth: number): void => {
      if (depth > MAX_NESTING && branch.hasBrackets)
        throw new Impossible(`brackets would be nested more than ${MAX_NESTING} deep`);
      branches.push(branch);
      flat.open(branch.label, branch.start);
      for (const child of branch.children) add(child, depth + 1);
      flat.close(branch.end);
    };
    const { holder } = this;
    if (holder.children.length > 0) add(holder.children.length === 1 ? holder.children[0] : holder, 1);
    this.branches = branches;
    return flat;
  }
}

function holding(top: Branch): Branch {
  return new Branch("", true).insert(0, [top]);
}

function branchesOf({ labels, parents, starts, ends }: FlatTree): Branch[] {
  const branches: Branch[] = [];
  labels.forEach((label, node) => {
    const hasBrackets = ends[node] - starts[node] !== label.length;
    const branch = new Branch(label, hasBrackets, starts[node], ends[node]);
    branch.parent = branches[parents[node]];
    branch.parent?.children.push(branch);
    branches.push(branch);
  });
  return branches;
}

/** The same brackets as the printer takes them. Only their shape matters to it, so every leaf passes for a word. */
function nodeOf(branch: Branch, text: string, dialect: Dialect): Node {
  const { label, start, end, children } = branch;
  if (branch.isWord) return { kind: "word", label: "", start, end, labelStart: start, text: label, textStart: start };
  let labelStart = start + 1;
  if (!branch.parent) labelStart = NOWHERE;
  else if (start !== NOWHERE && text[skipSpace(text, labelStart)] !== "(")
    labelStart = labelStartOf(text, start, dialect);
  if (branch.isTag && label !== "")
    return { kind: "word", label, start, end, labelStart, text: children[0].label, textStart: children[0].start };
  const daughters = children.map((child) => nodeOf(child, text, dialect));
  return { kind: "phrase", label, start, end, labelStart, children: daughters };
}
