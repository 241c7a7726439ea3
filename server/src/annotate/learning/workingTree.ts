// A tree as the decisions see it: nodes that know their parents, their edges and their antecedents, with
// labels and words hashed once. Notes are left out, and a node without words is one atom, whatever is inside it.
import type { Traits, TraitSource } from "../../grammar/model";
import { hashOf, mixHashes } from "../../statistics/hashing";
import { isConjunctionTag, isPunctuationTag, parseLabel, tagOf } from "../../treebank/dialects/labels";
import { lemmaIn, wordOf } from "../../treebank/dialects/words";
import { traceIndexOf } from "../../treebank/edit/indices";
import { linksOf } from "../../treebank/edit/links";
import { sourcedSentenceOf } from "../../treebank/sentence";
import { type Brackets, type Leaf, newPhrase, type Node, nodesOf, type Phrase, type Span } from "../../treebank/tree";
import { type EmptyShape, shapeOfEmpty, sortOf, traceBracketOf, traceLeafOf } from "../empties/shapes";

/** The features' value for a neighbour that is not there has all its hashes 0. */
export class WorkingNode {
  parent?: WorkingNode;
  children: WorkingNode[] = [];
  /** The category, and the label with its function tags but no index. A word's category is its tag without case. */
  categoryName = "";
  functions = "";
  category = 0;
  label = 0;
  /** The function tags alone, which for a word are its case; and those with the category, whatever the sort. */
  functionsHash = hashOf("");
  labelWithoutSort = 0;
  /** A word in lower case and its last two letters, or the sort of an empty element. */
  word = 0;
  ending = 0;
  /** A word and its lemma as they are spelled, or "". `lemma` is that of the word itself where it has none. */
  text = "";
  lemmaText = "";
  lemma = 0;
  /** A word's, where the model has an encoder. */
  traits: Traits = "";
  /** The first and last word under it. */
  first: WorkingNode = this;
  last: WorkingNode = this;
  /** The words before and after a word. */
  before?: WorkingNode;
  after?: WorkingNode;
  wordCount = 0;
  /** Set for a word that is no conjunction or punctuation. */
  isContentWord = false;
  shape?: EmptyShape;
  /** The sort of an empty element; "" for any other node. */
  sort = "";
  antecedent?: WorkingNode;
  /** Set if the real tree has the indices for that. */
  isIndexed = false;
  /** The empty elements now in the tree whose antecedent it is. */
  dependents: WorkingNode[] = [];

  constructor(
    readonly role: "phrase" | "word" | "empty" | "absent",
    /** The node of the real tree. */
    readonly node: Node,
  ) {}

  setLabel(categoryName: string, functions: string): void {
    this.categoryName = categoryName;
    this.functions = functions;
    this.category = hashOf(categoryName);
    this.functionsHash = hashOf(functions);
    this.labelWithoutSort = mixHashes(this.category, this.functionsHash);
    // An empty subject is not quite a subject: its sort is part of its label.
    this.label = hashOf(`${categoryName}-${functions} ${this.sort}`);
  }

  /** The sister that many places to the right, or to the left if negative. */
  sister(distance: number): WorkingNode {
    return this.parent?.children[this.parent.children.indexOf(this) + distance] ?? ABSENT;
  }

  get mother(): WorkingNode {
    return this.parent ?? ABSENT;
  }

  /** The first of its own words that is no conjunction or punctuation: a verb phrase's verb, or a preposition. */
  get firstHead(): WorkingNode {
    return this.role === "word" ? this : (this.children.find(isContentWord) ?? ABSENT);
  }

  /** The last of its own such words or, failing one, that of its first phrase: a noun phrase's noun. */
  get lastHead(): WorkingNode {
    if (this.role === "word") return this;
    return (
      this.children.findLast(isContentWord) ?? this.children.find(({ role }) => role === "phrase")?.lastHead ?? ABSENT
    );
  }

  /** The ancestors up to the lowest one that dominates the other node too, which comes last. */
  pathUpTo(other: WorkingNode): WorkingNode[] {
    const dominating = new Set<WorkingNode>();
    for (let above: WorkingNode | undefined = other; above; above = above.parent) dominating.add(above);
    const path: WorkingNode[] = [];
    for (let above = this.parent; above; above = above.parent) {
      path.push(above);
      if (dominating.has(above)) break;
    }
    return path;
  }

  /** The first head of the nearest ancestor that has one. */
  get governor(): WorkingNode {
    for (let above = this.parent; above; above = above.parent) if (above.firstHead !== ABSENT) return above.firstHead;
    return ABSENT;
  }
}

export const ABSENT = new WorkingNode("absent", newPhrase("", []));

function isContentWord(node: WorkingNode): boolean {
  return node.isContentWord;
}

export function workingEmpty(node: Node, shape: EmptyShape): WorkingNode {
  const empty = new WorkingNode("empty", node);
  const { category, functions } = parseLabel(shape.label);
  empty.shape = shape;
  empty.sort = sortOf(shape);
  empty.word = hashOf(empty.sort);
  empty.setLabel(category, functions.join("-"));
  return empty;
}

export function link(dependent: WorkingNode, antecedent: WorkingNode): void {
  dependent.antecedent = antecedent;
  antecedent.dependents.push(dependent);
}

export class WorkingTree {
  readonly top: WorkingNode;
  readonly words: WorkingNode[] = [];

  constructor(
    private readonly tree: Brackets,
    traitsOf?: TraitSource,
  ) {
    this.top = this.phraseOf(tree.root, "", "");
    this.readLinks();
    traitsOf?.(sourcedSentenceOf(tree).sentence.tokens).forEach((traits, position) => {
      this.words[position].traits = traits;
    });
  }

  /** Those of punctuation do not count: some corpora have no others. */
  hasLemmas(): boolean {
    return this.words.some((word) => word.isContentWord && word.lemmaText !== "");
  }

  /** From now on each word stands for its own lemma, as in a corpus that has none. */
  hideLemmas(): this {
    for (const word of this.words) {
      word.lemmaText = "";
      word.lemma = word.word;
    }
    return this;
  }

  /** The words of a node that has some. */
  spanOf({ first, wordCount }: WorkingNode): Span {
    const start = this.words.indexOf(first);
    return { start, end: start + wordCount };
  }

  /** Parents first. */
  nodes(from = this.top, into: WorkingNode[] = []): WorkingNode[] {
    into.push(from);
    for (const child of from.children) this.nodes(child, into);
    return into;
  }

  private workingOf(node: Node): WorkingNode | undefined {
    if (node.kind === "word") return this.wordOf(node);
    if (node.kind === "empty") return workingEmpty(node, shapeOfEmpty(node));
    if (node.kind !== "phrase") return undefined;
    const { category, functions } = parseLabel(node.label, this.tree.dialect);
    const phrase = this.phraseOf(node, category, functions.join("-"));
    if (phrase.wordCount > 0) return phrase;
    return phrase.children.length > 0 ? workingEmpty(node, shapeOfEmpty(node)) : undefined;
  }

  private phraseOf(node: Phrase, category: string, functions: string): WorkingNode {
    const phrase = new WorkingNode("phrase", node);
    const wordsBefore = this.words.length;
    phrase.setLabel(category, functions);
    for (const child of node.children) {
      const working = this.workingOf(child);
      if (!working) continue;
      working.parent = phrase;
      phrase.children.push(working);
    }
    phrase.wordCount = this.words.length - wordsBefore;
    phrase.first = this.words[wordsBefore] ?? ABSENT;
    phrase.last = this.words.at(-1) ?? ABSENT;
    return phrase;
  }

  private wordOf(leaf: Leaf): WorkingNode {
    const { dialect } = this.tree;
    const word = new WorkingNode("word", leaf);
    const { category, functions } = parseLabel(tagOf(leaf.label, dialect), dialect);
    word.text = wordOf(leaf.text, dialect);
    word.lemmaText = lemmaIn(leaf.text, dialect) ?? "";
    const text = word.text.toLowerCase();
    word.setLabel(category, functions.join("-"));
    word.word = hashOf(text);
    word.lemma = word.lemmaText === "" ? word.word : hashOf(word.lemmaText);
    word.ending = hashOf(text.slice(-2));
    word.wordCount = 1;
    word.isContentWord = !isPunctuationTag(category) && !isConjunctionTag(category);
    word.before = this.words.at(-1);
    if (word.before) word.before.after = word;
    this.words.push(word);
    return word;
  }

  /** Where a whole chain has the index on its labels, as in CRAFT, each empty member depends on the nearest that stands higher. */
  private readLinks(): void {
    const nodes = this.nodes();
    if (!nodes.some(({ role }) => role === "empty")) return;
    const links = linksOf({ root: this.top.node as Phrase, dialect: this.tree.dialect });
    if (links.length === 0) return;
    // An empty phrase is one working node, however many brackets it has.
    const owners = new Map<Node, WorkingNode>();
    for (const working of nodes)
      for (const node of working.role === "empty" ? nodesOf(working.node) : [working.node]) owners.set(node, working);
    for (const working of nodes) {
      const leaf = working.role === "empty" ? traceLeafOf(working.node) : undefined;
      if (!leaf) continue;
      const inText = links.find(({ dependent, notation }) => dependent === leaf && notation === "text");
      const bracket = traceBracketOf(working.node);
      const chain = links.find((link) => link.chain.some(({ written }) => written === bracket))?.chain ?? [];
      const others = chain.flatMap(({ written, notation }) => (notation === "label" && owners.get(written)) || []);
      const nearest = (): WorkingNode | undefined =>
        nearestInChain(
          working,
          others.filter((other) => other !== working),
        );
      const antecedent = traceIndexOf(leaf) ? inText && owners.get(inText.antecedent) : nearest();
      if (antecedent && antecedent !== working) link(working, antecedent);
      working.isIndexed = working.antecedent !== undefined;
    }
  }
}

function nearestInChain(member: WorkingNode, others: WorkingNode[]): WorkingNode | undefined {
  const isOvert = ({ sort }: WorkingNode): boolean => !sort.startsWith("*");
  for (let above = member.parent; above; above = above.parent) {
    const higher = others.find((other) => other.parent === above && (above !== member.parent || isOvert(other)));
    if (higher) return higher;
  }
  return others.find(isOvert);
}
