// Puts a change of bracketing into a linguist's words: an attachment, a coordination, a label, a tag or a bracket.
import { isConjunctionTag, isPunctuationTag } from "../treebank/dialects/labels";
import type { Rebracketing } from "../treebank/edit/rebracket";
import {
  type Bracket,
  type Constituent,
  contains,
  crosses,
  crossesAny,
  excerpt,
  nest,
  sameBracket,
  sameSpan,
  type Sentence,
  spanOfWord,
  wordCountOf,
} from "../treebank/sentence";
import { type Span, UNDECIDED } from "../treebank/tree";

export type ConflictKind =
  "attachment" | "coordination" | "label" | "tag" | "missing-bracket" | "extra-bracket" | "crossing";

export interface Explanation {
  kind: ConflictKind;
  /**
   * What the model or the second annotator does, as a clause without its subject: "attaches PP … to VP …, not NP …".
   */
  claim: string;
  /** The annotator's bracket or word that the mark goes on. */
  at: { bracket: number } | { word: number };
  /** Set if a phrase is attached elsewhere. */
  move?: Move;
}

const MAX_TAGS_NAMED = 2;
const MAX_LABELS_NAMED = 4;

/** Says in a linguist's words how `proposed`, which is `annotated` after the change, differs from it. */
export function explain(annotated: Sentence, proposed: Sentence, change: Rebracketing): Explanation {
  return new Explainer(annotated, proposed, change).explain();
}

/** A constituent that both trees have, with its parent in the annotated tree and in the proposed one. */
interface Move {
  child: Constituent;
  from: Constituent;
  to: Constituent;
}

class Explainer {
  private readonly removed: Bracket[];
  private readonly added: Bracket[];

  constructor(
    private readonly annotated: Sentence,
    private readonly proposed: Sentence,
    private readonly change: Rebracketing,
  ) {
    this.removed = change.remove.map((index) => annotated.brackets[index]);
    this.added = change.add;
  }

  /** The first description that fits is taken. */
  explain(): Explanation {
    if (this.removed.length + this.added.length === 0)
      return { kind: "tag", claim: this.tagClaim(), at: this.firstChanged() };
    const crossing = this.asCrossing();
    if (crossing) return crossing;
    const explanation = this.asRelabelling() ?? this.asMove() ?? this.asBrackets();
    if (this.change.retag.length > 0) explanation.claim += `, and ${this.tagClaim()}`;
    return explanation;
  }

  private tagClaim(): string {
    const clauses = this.change.retag.slice(0, MAX_TAGS_NAMED).map(([position, tag]) => {
      const oldTag = this.annotated.tokens[position].tag ?? "untagged";
      return `${this.quote(spanOfWord(position))} as ${tag}, not ${oldTag}`;
    });
    return `tags ${clauses.join(", and ")}`;
  }

  /** Of an unlabelled bracket, all that can be said is what it crosses. */
  private asCrossing(): Explanation | undefined {
    const { added, removed } = this;
    const { brackets } = this.annotated;
    if (!added.some((bracket) => bracket.label === UNDECIDED && crossesAny(bracket, removed))) return undefined;
    const smallest = added.reduce((a, b) => (wordCountOf(b) < wordCountOf(a) ? b : a));
    const crossed = this.change.remove.findLast((index) => crosses(brackets[index], smallest)) ?? this.change.remove[0];
    const claim = `groups ${this.quote(smallest)}, which crosses ${this.name(brackets[crossed])}`;
    return { kind: "crossing", claim, at: { bracket: crossed } };
  }

  private asRelabelling(): Explanation | undefined {
    const { added, removed } = this;
    if (removed.length === 0 || added.length === 0) return undefined;
    if (![...removed, ...added].every((bracket) => sameSpan(bracket, added[0]))) return undefined;
    const claim = `labels ${this.quote(added[0])} ${unaryChainOf(added)}, not ${unaryChainOf(removed)}`;
    return { kind: "label", claim, at: this.firstChanged() };
  }

  /** A conjunction or a phrase has another parent. */
  private asMove(): Explanation | undefined {
    const moves = this.moves();
    const conjunction = moves.find(({ child, from, to }) => isConjunctionTag(child.label) && !sameSpan(from, to));
    if (conjunction) {
      const claim = `coordinates ${this.name(conjunction.to)}, not ${this.name(conjunction.from)}`;
      return { kind: "coordination", claim, at: this.firstChanged() };
    }
    const changedBrackets = this.removed.length + this.added.length;
    const attachment = moves.findLast((move) => isReattachment(move, changedBrackets));
    if (!attachment) return undefined;
    const { child, from, to } = attachment;
    // A host is named by its words before the child or, if it has none, by those after.
    const nameHost = (host: Constituent): string =>
      this.name(host.start < child.start ? { ...host, end: child.start } : { ...host, start: child.end });
    const claim = `attaches ${this.name(child)} to ${nameHost(to)}, not ${nameHost(from)}`;
    return { kind: "attachment", claim, at: this.placeOf(child), move: attachment };
  }

  private asBrackets(): Explanation {
    const { added, removed } = this;
    const at = this.firstChanged();
    if (removed.length === 0) return { kind: "missing-bracket", claim: `adds a bracket: ${this.name(added[0])}`, at };
    if (added.length === 0)
      return { kind: "extra-bracket", claim: `has no ${removed[0].label} around ${this.quote(removed[0])}`, at };
    return { kind: "attachment", claim: `has ${this.name(added[0])} in place of ${this.name(removed[0])}`, at };
  }

  /** The constituents, punctuation aside, whose old parent is removed or whose new one is added. */
  private moves(): Move[] {
    const isAmong = (phrase: Constituent, brackets: Bracket[]): boolean =>
      brackets.some((bracket) => sameBracket(bracket, phrase));
    const proposedBranches = branchesUnder(nest(this.proposed));
    const moves: Move[] = [];
    for (const { child, parent: from } of branchesUnder(nest(this.annotated))) {
      const to = proposedBranches.find((branch) => sameBracket(branch.child, child))?.parent;
      if (!to || isPunctuationTag(child.label)) continue;
      if (isAmong(from, this.removed) || isAmong(to, this.added)) moves.push({ child, from, to });
    }
    return moves;
  }

  private firstChanged(): Explanation["at"] {
    const { remove, add, retag } = this.change;
    if (remove.length > 0) return { bracket: remove[0] };
    if (add.length > 0) return this.placeOf(add[0]);
    const [position] = retag[0];
    return { word: position };
  }

  /** The annotator's bracket over the span, or else the largest bracket or the word that the span starts with. */
  private placeOf(span: Span): Explanation["at"] {
    const { brackets } = this.annotated;
    const exact = brackets.findIndex((bracket) => sameSpan(bracket, span));
    if (exact >= 0) return { bracket: exact };
    const first = brackets.findIndex((bracket) => bracket.start === span.start && contains(span, bracket));
    return first >= 0 ? { bracket: first } : { word: span.start };
  }

  private name(bracket: Bracket): string {
    const hasCategory = bracket.label !== UNDECIDED && bracket.label !== "";
    return hasCategory ? `${bracket.label} ${this.quote(bracket)}` : this.quote(bracket);
  }

  private quote(span: Span): string {
    return `“${excerpt(this.annotated.tokens, span)}”`;
  }
}

/** "S over VP". */
function unaryChainOf(brackets: Bracket[]): string {
  const labels = brackets.slice(0, MAX_LABELS_NAMED).map((bracket) => bracket.label);
  return labels.join(" over ") + (brackets.length > MAX_LABELS_NAMED ? " …" : "");
}

/** Every constituent below the parent with its own parent, in preorder. */
function branchesUnder(parent: Constituent): { child: Constituent; parent: Constituent }[] {
  return parent.children.flatMap((child) => [{ child, parent }, ...branchesUnder(child)]);
}

/** A phrase is attached elsewhere if the words that it goes with start, or end, in another place. */
function isReattachment({ child, from, to }: Move, changedBrackets: number): boolean {
  if (child.children.length === 0) return false;
  const followsOtherWords =
    from.start < child.start &&
    to.start < child.start &&
    from.start !== to.start &&
    (from.end === child.end || to.end === child.end);
  const precedesOtherWords =
    from.end > child.end &&
    to.end > child.end &&
    from.end !== to.end &&
    (from.start === child.start || to.start === child.start);
  if (changedBrackets > 1) return followsOtherWords || precedesOtherWords;
  // One bracket more or less is an attachment only where it makes an adjunction, as in (NP (NP …) (PP …)).
  const isAdjoinedTo = (host: Constituent): boolean =>
    host.children.length > 1 && host.children.some((sister) => sister.label === host.label && !sameSpan(sister, child));
  return followsOtherWords && (isAdjoinedTo(from) || isAdjoinedTo(to));
}
