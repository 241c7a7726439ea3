// The tree panel: what it shows and offers for the sentence at the cursor.
import type { Guidance } from "../../annotate/alternatives";
import type { UnsurePlace } from "../../annotate/unsurePlaces";
import type { TreeSource } from "../../draw/editedPane";
import { annotationDetails, annotationPane, type DrawnNode, type DrawnPane, type NodeDetails } from "../../draw/panes";
import { stepAt } from "../../grammar/derivation";
import type { StoredModel } from "../../host/project/modelStore";
import { findAlternatives, type PrintedAlternative, treeText } from "../../host/workers/jobs";
import { Refusal } from "../../treebank/refusal";
import { isFinished, sentenceOf, sourcedSentenceOf } from "../../treebank/sentence";
import { lineEndingOf } from "../../treebank/syntax/characters";
import type { Entry } from "../../treebank/syntax/treebank";
import { isBroken, pathAt, type Span, UNDECIDED } from "../../treebank/tree";
import { layoutFor } from "../editing/dialogue";
import { synopsisOf } from "../navigation/outline";
import type { FlagOffers, OfferId, Proposal, Showing } from "../offers/offers";
import { needsOf } from "../suggesting/completion";
import { draftOf, isToBeFinished } from "../suggesting/drafts";
import { derivationFor, inFileStyle, isSameTree } from "../suggesting/suggestions";
import { offeredWholeOptions } from "../suggesting/wholeOptions";
import type { Document } from "../workspace/document";
import type { EntryContext, Workspace } from "../workspace/workspace";
import { derivationPane, parsePane, SURE } from "./modelPanes";

const MOST_ALTERNATIVES = 8;

export type PanelView = "tree" | "derivation" | "parse";

export interface PanelOptions {
  view: PanelView;
  /** The panel asks first without the model, which is at once, and then with it. */
  withModel: boolean;
  guidance: Guidance;
  /** Which of the model's best parses to show, from 0. */
  choice: number;
  /** The words of the phrases that are folded. */
  folded: Span[];
}

export interface PanelSentence {
  words: string;
  span: Span;
  number: number;
  of: number;
  finished: boolean;
  /** The offsets of the neighbouring sentences, and their words. */
  previous?: number;
  next?: number;
  wordsBefore?: string;
  wordsAfter?: string;
}

export interface PanelFlag extends FlagOffers {
  /** The id of the node that it marks. */
  node: number;
  message: string;
  isHint: boolean;
}

export interface PanelContent {
  sentence?: PanelSentence;
  /** Absent for a line of plain text. */
  source?: TreeSource;
  /** The annotation or its derivation, then the model's parse if that is shown. */
  panes: DrawnPane[];
  /** The probability of each of the model's best parses. */
  alternatives?: number[];
  notice?: string;
  /** Set if the last pane is the suggestion for a sentence that is not finished. */
  suggests?: boolean;
  /** The id of the node at the cursor. */
  selected?: number;
  /** In the order of the tree, and on one node the most doubted first. */
  flags?: PanelFlag[];
  /** What can be accepted for the tree as a whole. */
  proposal?: { offer: OfferId; message: string };
  /** The other reading at each of the suggestion's least sure places. */
  unsure?: Pick<UnsurePlace, "claim" | "chance">[];
}

/** Of several drawings at work at once, the editor shows only the one that it asked for last. */
let latestDrawer: Drawer | undefined;

export async function panelAt(
  workspace: Workspace,
  document: Document,
  cursor: number,
  options: PanelOptions,
): Promise<PanelContent> {
  const sentences = document.treebank.entries.filter(({ kind }) => kind !== "comment");
  if (sentences.length === 0) return { panes: [], notice: "This file has no sentence yet. Type one, or a tree." };
  // Between two sentences the panel shows the next, and at the end of the file the last.
  const entry = document.locate(cursor)?.entry ?? sentences.find(({ end }) => cursor <= end) ?? sentences.slice(-1)[0];
  const index = sentences.indexOf(entry);
  const previous: Entry | undefined = sentences[index - 1];
  const next: Entry | undefined = sentences[index + 1];
  const isTree = entry.kind === "tree";
  const sentence: PanelSentence = {
    words: synopsisOf(entry).words,
    span: { start: entry.start, end: entry.end },
    number: index + 1,
    of: sentences.length,
    finished: isTree && isFinished(sentenceOf(entry.content.tree)),
    previous: previous?.start,
    next: next?.start,
    wordsBefore: previous && synopsisOf(previous).words,
    wordsAfter: next && synopsisOf(next).words,
  };
  const layout = layoutFor(document.treebank, entry);
  const source = isTree ? { ...treeText(entry.content), layout, newline: lineEndingOf(document.text) } : undefined;
  const selected = document.locateInTree(cursor)?.path.at(-1)?.start;

  const drawer = new Drawer(workspace, document, entry, options);
  if (options.withModel) latestDrawer = drawer;
  const drawings = await drawer.draw(selected);
  if (latestDrawer === drawer) workspace.offers.inPanel = drawer.proposed;
  return { sentence, source, selected, ...drawings };
}

/** For when the panel is closed or hidden. */
export function forgetPanel(workspace: Workspace): void {
  latestDrawer = undefined;
  workspace.offers.inPanel = undefined;
}

/** Draws one entry, once. A line of plain text has no tree of the annotator's, so there the suggestion stands alone. */
class Drawer implements EntryContext {
  proposed?: Proposal;
  private readonly details: NodeDetails;

  constructor(
    readonly workspace: Workspace,
    readonly document: Document,
    readonly entry: Entry,
    private readonly options: PanelOptions,
  ) {
    const tree = entry.kind === "tree" ? entry.content.tree : undefined;
    this.details = tree ? annotationDetails(tree, sourcedSentenceOf(tree), entry.start) : new Map();
  }

  async draw(selected: number | undefined): Promise<PanelContent> {
    const { entry, options } = this;
    const tree = entry.kind === "tree" ? entry.content.tree : undefined;
    if (tree && isBroken(tree)) return this.annotation(tree.problems[0].message);
    const model = this.workspace.modelOf(this.document);
    if (!model && !tree)
      return this.annotation('This line is not a tree yet, and no model fits it. Run "PLTIG: Train".');
    if (!model && options.view !== "tree") return this.annotation('This view needs a model. Run "PLTIG: Train".');
    if (!model || !options.withModel || synopsisOf(entry).words === "") return this.annotation();
    try {
      return await (tree && options.view === "derivation" ? this.derivation(model, selected) : this.withParse(model));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return this.annotation(error.message);
    }
  }

  private annotation(notice?: string): PanelContent {
    const { kind, content } = this.entry;
    return { panes: kind === "tree" ? [annotationPane(content.tree, this.details, this.options.folded)] : [], notice };
  }

  private async derivation(model: StoredModel, selected = -1): Promise<PanelContent> {
    const { workspace, details } = this;
    const sourced = sourcedSentenceOf(this.entry.content.tree);
    const derivation = await derivationFor(this, model);
    if (!derivation) return this.annotation("The model's grammar has no derivation for these brackets.");
    // A phrase is no node of the derivation, so the step that brings it in is selected.
    const words = details.get(selected)?.words;
    const step = words && sourced.leaves[stepAt(derivation, words).anchor]?.start;
    return { panes: [derivationPane(derivation, sourced, details, workspace.derivationWording)], selected: step };
  }

  private async withParse(model: StoredModel): Promise<PanelContent> {
    const { workspace, document, entry } = this;
    const { view, choice, guidance } = this.options;
    const suggests = isToBeFinished(entry);
    const [best, needs] = await Promise.all([
      this.alternatives(model),
      suggests ? undefined : needsOf(this),
      workspace.flags.check(model, [entry]),
    ]);
    const showing = workspace.offers.showing("panel");
    const flags = this.markFlags(model, showing);
    const propose = (text: string, message: string, isSteered: boolean): PanelContent["proposal"] => {
      this.proposed = { ...showing.proposal(document, entry, text), isSteered };
      return { offer: this.proposed.offer, message };
    };
    if (view === "tree" && !suggests) {
      const lacking = needs?.edits.map(({ text }) => text.trim()).join(", ");
      const proposal = needs && propose(needs.text, `The tree now seems to need ${lacking}`, false);
      return { ...this.annotation(), flags, proposal };
    }

    const chosen = best.at(Math.min(choice, best.length - 1));
    if (!chosen) return { ...this.annotation("The model has no parse that fits."), flags };
    const annotated = sentenceOf(draftOf(document.treebank, entry, model));
    const { panes } = this.annotation();
    panes.push(parsePane(suggests ? "Suggestion" : "Model", chosen, annotated, guidance));
    const alternatives = view === "parse" ? best.map(({ share }) => share) : [];
    const drawings = { panes, flags, suggests, alternatives, unsure: chosen.unsure };
    if (chosen.text === undefined)
      return { ...drawings, notice: "This parse has no place for a function tag or an index of yours." };
    if (isSameTree(chosen.text, entry.content.text)) return drawings;
    const { pinned, forbidden, within, switched = [] } = guidance;
    const isSteered = choice > 0 || pinned.length + forbidden.length + switched.length > 0 || !!within;
    return { ...drawings, proposal: propose(chosen.text, describeParse(entry, suggests, isSteered), isSteered) };
  }

  /** Also notes the model's confidence in each of the annotator's brackets. */
  private async alternatives(model: StoredModel): Promise<PrintedAlternative[]> {
    const { workspace, document, entry } = this;
    const { treebank } = document;
    const { guidance, view, choice } = this.options;
    const tree = draftOf(treebank, entry, model);
    const count = view === "parse" || choice > 0 ? MOST_ALTERNATIVES : 1;
    const isDraft = isToBeFinished(entry);
    const whole = isDraft ? offeredWholeOptions(workspace, document, model) : undefined;
    return inFileStyle(treebank, entry, whole, async (style) => {
      const keep = isDraft ? style.keep : { layout: layoutFor(treebank, entry), newline: lineEndingOf(treebank.text) };
      const options = { ...style, keep, guidance, count };
      const { best, posteriors } = await workspace.ask(findAlternatives, document, model, treeText(tree), options);
      const { sentence, phrases } = sourcedSentenceOf(tree);
      for (const [index, { start }] of phrases.entries())
        if (model.about.labelled && posteriors[index] < SURE && sentence.brackets[index].label !== UNDECIDED)
          this.addDetails(start, { confidence: posteriors[index] });
      return best;
    });
  }

  private markFlags(model: StoredModel, showing: Showing): PanelFlag[] {
    const { workspace, document, entry } = this;
    const threshold = workspace.warningThreshold(model);
    const inOrder = workspace.shownFlagsOf(document, entry).sort((a, b) => a.start - b.start || b.doubt - a.doubt);
    const flags = inOrder.map((flag) => ({
      node: pathAt(entry.content.tree.root, flag.start).at(-1)?.start ?? flag.start,
      message: flag.message,
      isHint: flag.doubt <= threshold,
      ...showing.answersTo(document, entry, flag),
    }));
    for (const { node, message, isHint } of flags.toReversed())
      this.addDetails(node, { mark: "conflict", note: message, isHint });
    return flags;
  }

  private addDetails(id: number, more: Partial<DrawnNode>): void {
    this.details.set(id, { ...this.details.get(id), ...more });
  }
}

function describeParse({ kind }: Entry, suggests: boolean, isSteered: boolean): string {
  if (!suggests) return "This parse differs from your tree.";
  if (isSteered) return "The suggestion follows what you chose, pinned or forbade.";
  return kind === "tree" ? "The suggestion keeps your brackets." : "This line is not a tree yet.";
}
