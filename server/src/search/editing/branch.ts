// The edits that scripts of every language are made of. They work on brackets as written, where a word is a node too.
import { isLabel } from "../../treebank/dialects/labels";
import { NOWHERE } from "../../treebank/tree";

/** A change that cannot be made where a script asks for it. The message ends the phrase "…: ". */
export class Impossible extends Error {}

export class Branch {
  parent?: Branch;
  children: Branch[] = [];

  /** `start` and `end` are its offsets in the tree's text. A node that a script made has none. */
  constructor(
    public label: string,
    /** A bracket stays one when it is emptied. A word becomes one when it gets daughters. */
    public hasBrackets: boolean,
    readonly start = NOWHERE,
    readonly end = NOWHERE,
  ) {}

  get isWord(): boolean {
    return !this.hasBrackets;
  }

  get isTag(): boolean {
    return this.children.length === 1 && this.children[0].isWord;
  }

  get isPhrase(): boolean {
    return !this.isWord && !this.isTag;
  }

  /** Its index among its parent's daughters. */
  get place(): number {
    return this.parent?.children.indexOf(this) ?? -1;
  }

  /** Parents first. */
  subtree(into: Branch[] = []): Branch[] {
    into.push(this);
    for (const child of this.children) child.subtree(into);
    return into;
  }

  /** Whether the other is this node or below it. */
  contains(other: Branch): boolean {
    for (let above: Branch | undefined = other; above; above = above.parent) if (above === this) return true;
    return false;
  }

  relabel(label: string): void {
    const isEmptyWrapper = label === "" && this.hasBrackets && !this.parent?.parent;
    // A note's text, and a word with its lemma, may have spaces already.
    const keepsSpaces = this.isWord && this.label.includes(" ") && /^[^()]+$/.test(label);
    if (!isLabel(label) && !isEmptyWrapper && !keepsSpaces)
      throw new Impossible(`"${label}" cannot stand in a tree, being empty or having a space or a round bracket`);
    this.label = label;
  }

  /** The nodes leave wherever they were, and `index` counts the daughters after that. */
  insert(index: number, nodes: Branch[]): this {
    for (const node of [...nodes]) node.remove();
    this.children.splice(index, 0, ...nodes);
    for (const node of nodes) node.parent = this;
    this.hasBrackets ||= nodes.length > 0;
    return this;
  }

  remove(): void {
    this.parent?.children.splice(this.place, 1);
    this.parent = undefined;
  }

  replaceWith(nodes: Branch[]): void {
    const { parent, place } = this;
    if (!parent) throw new Impossible(`${this.label} is no longer in the tree`);
    this.remove();
    parent.insert(place, [...nodes]);
  }

  /** Puts the daughters from `first` to `last` under `foot`, and `top` in their place. */
  wrapChildren(first: number, last: number, top: Branch, foot = top): void {
    foot.insert(0, this.children.slice(first, last + 1));
    this.insert(first, [top]);
  }

  copy(): Branch {
    const children = this.children.map((child) => child.copy());
    return new Branch(this.label, this.hasBrackets).insert(0, children);
  }
}

export function newTag(label: string, word: string): Branch {
  return new Branch(label, true).insert(0, [new Branch(word, false)]);
}

/** The places of two sisters, the earlier first. */
export function placesOf(one: Branch, other: Branch): [number, number] {
  if (!one.parent || one.parent !== other.parent)
    throw new Impossible(`${one.label} and ${other.label} are not sisters`);
  return [Math.min(one.place, other.place), Math.max(one.place, other.place)];
}

/** The number that ends a label or a trace, after `-` or `=`. In a word such as `3-3` it is no index. */
export function indexIn(label: string, isWord: boolean): number | undefined {
  if (isWord && !/^(?:\*|0-\d+$)/.test(label)) return undefined;
  const digits = /.[-=](\d{1,9})$/.exec(label)?.[1];
  return digits === undefined ? undefined : Number(digits);
}
