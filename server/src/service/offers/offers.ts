// Offers: whatever the editor shows that can be accepted, or that points at a tree. An offer is made when it is shown and
// holds its exact change. Buttons, keys and rows name it by its id, and `applyOffer` is the one way to take it.
import { randomUUID } from "node:crypto";
import { fixedText, type Flag } from "../../annotate/flags";
import type { Content, Entry } from "../../treebank/syntax/treebank";
import type { Span } from "../../treebank/tree";
import type { Document, DocumentSpan } from "../workspace/document";
import { changeOf, type TreeChange } from "./changes";

export type OfferId = string;

export interface Offer {
  changes: TreeChange[];
  /** The node that it is about, in the text of its first change. The cursor goes there. */
  mark?: Span;
  /** A rewrite goes through a preview, is saved, and is undone as a whole. Ghost text is already half in the file. */
  kind?: "rewrite" | "ghost text";
  /** Set on a rewrite that takes back what it can of the last one. */
  isUndoing?: boolean;
  /** Set if it changes one label or leaf alone, so that it can be made together with others in the same tree. */
  isLocal?: boolean;
}

/** The model's proposal for one entry, as it stands on the screen. */
export interface Proposal {
  content: Content;
  text: string;
  offer: OfferId;
  isSteered?: boolean;
}

/** A click may be on its way while its display is drawn anew, so the offers of this many showings are held. */
const SHOWINGS_HELD = 8;

export class Offers {
  /** What the tree panel proposes. If the annotator has steered it there, every other display follows it. */
  inPanel?: Proposal;
  /** What ghost text or inlay hints last proposed for an entry. */
  readonly inText = new WeakMap<Content, Proposal>();
  private readonly held = new Map<OfferId, Offer>();
  private readonly showings = new Map<string, OfferId[][]>();
  /** An id from before a restart must not name another offer. */
  private readonly prefix = randomUUID().slice(0, 8);
  private count = 0;

  /** Starts drawing one display, such as the panel or the review's rows of a file. */
  showing(display: string): Showing {
    const ids: OfferId[] = [];
    const showings = [...(this.showings.get(display) ?? []), ids];
    for (const old of showings.splice(0, showings.length - SHOWINGS_HELD).flat()) this.held.delete(old);
    this.showings.set(display, showings);
    return new Showing((offer) => {
      this.count++;
      const id = `${this.prefix}-${this.count}`;
      this.held.set(id, offer);
      ids.push(id);
      return id;
    });
  }

  /** What is on the screen for the entry. The panel comes before the text. */
  proposalFor({ content }: Entry): Proposal | undefined {
    return this.inPanel?.content === content ? this.inPanel : this.inText.get(content);
  }

  /** The panel's proposal for the entry, if the annotator has steered it there. */
  steeredTextOf({ content }: Entry): string | undefined {
    return this.inPanel?.content === content && this.inPanel.isSteered ? this.inPanel.text : undefined;
  }

  get(id: OfferId): Offer | undefined {
    return this.held.get(id);
  }

  withdraw(id: OfferId): void {
    this.held.delete(id);
  }
}

/** The two answers to a flag. There is no fix where it would lose a function tag or an index. */
export interface FlagOffers {
  fix?: OfferId;
  keep: OfferId;
}

const LOCAL_KINDS = new Set(["tag", "case", "function", "lemma"]);

/** Makes the offers of one showing. */
export class Showing {
  constructor(readonly offer: (offer: Offer) => OfferId) {}

  replacement(document: Document, entry: Entry, text: string): OfferId {
    return this.offer({ changes: [changeOf(document, entry, text)] });
  }

  proposal(document: Document, entry: Entry, text: string): Proposal {
    return { content: entry.content, text, offer: this.replacement(document, entry, text) };
  }

  answersTo(document: Document, entry: Entry, flag: Flag): FlagOffers {
    const change = changeOf(document, entry);
    const mark = { start: flag.start, end: flag.end };
    const after = fixedText(entry.content.tree, flag);
    const isLocal = LOCAL_KINDS.has(flag.kind);
    return {
      fix: after === undefined ? undefined : this.offer({ changes: [{ ...change, after }], mark, isLocal }),
      keep: this.offer({ changes: [{ ...change, keeps: flag.key }], mark, isLocal: true }),
    };
  }

  /** For a row that only points at a node. */
  place({ document, start, end }: DocumentSpan): OfferId {
    const entry = document.locate(start)?.entry;
    const mark = entry && { start: start - entry.start, end: end - entry.start };
    return this.offer({ changes: entry ? [changeOf(document, entry)] : [], mark });
  }
}
