// What the model would add, shown beside the text: in an unfinished tree its label for each `?`, its tag for each bare
// word and the words that it would split; in a tree that was just restructured, the traces and indices that it needs.
import type { StoredModel } from "../../host/project/modelStore";
import { completeSentence } from "../../host/workers/jobs";
import { ignoreRefusal } from "../../treebank/refusal";
import { isFinished, sameSpan, type Sentence, type SourcedSentence, sourcedSentenceOf } from "../../treebank/sentence";
import { applyEdits } from "../../treebank/syntax/textEdits";
import { type Content, entriesTouching, type Entry } from "../../treebank/syntax/treebank";
import { isBroken, type Span, UNDECIDED } from "../../treebank/tree";
import type { OfferId, Showing } from "../offers/offers";
import type { Document } from "../workspace/document";
import type { EntryContext, Workspace } from "../workspace/workspace";
import { needsOf, splitsIn } from "./completion";
import { isToBeFinished } from "./drafts";

export interface LabelHint {
  offset: number;
  text: string;
  explanation?: string;
  /** Set if the hint can be taken. */
  offer?: OfferId;
}

const MOST_TREES = 80;

const completions = new WeakMap<Content, { model: StoredModel; parse?: Sentence }>();

export async function labelHintsIn(workspace: Workspace, document: Document, span: Span): Promise<LabelHint[]> {
  const model = workspace.settings.inlayHints ? workspace.modelOf(document) : undefined;
  if (!model) return [];
  const taught = workspace.learning.modelFor(document.project, model);
  const distanceOf = ({ start }: Entry): number => Math.abs(start - document.focus.start);
  const nearest = entriesTouching(document.treebank, span)
    .filter(({ kind, content }) => kind === "tree" && !isBroken(content.tree))
    .sort((a, b) => distanceOf(a) - distanceOf(b))
    .slice(0, MOST_TREES);
  const hints: LabelHint[] = [];
  const showing = workspace.offers.showing(`hints of ${document.uri}`);
  for (const entry of nearest) {
    const { start, content } = entry;
    hints.push(...((await offersFor({ workspace, document, entry }, showing).catch(ignoreRefusal)) ?? []));
    const sourced = sourcedSentenceOf(content.tree);
    if (isFinished(sourced.sentence)) continue;
    if (completions.get(content)?.model !== taught) {
      const parse = await workspace.ask(completeSentence, document, model, sourced.sentence, {}).catch(ignoreRefusal);
      completions.set(content, { model: taught, parse });
    }
    const parse = completions.get(content)?.parse;
    for (const { offset, text } of parse ? hintsFrom(parse, sourced) : []) hints.push({ offset: start + offset, text });
  }
  return hints;
}

/** Traces and indices make sense only together, so each hint takes them all. A split stands alone. */
async function offersFor(context: EntryContext, showing: Showing): Promise<LabelHint[]> {
  const { workspace, document, entry } = context;
  const hints: LabelHint[] = [];
  const needs = await needsOf(context);
  if (needs) {
    const proposal = showing.proposal(document, entry, needs.text);
    if (!isToBeFinished(entry)) workspace.offers.inText.set(entry.content, proposal);
    const explanation = "The tree now seems to need this.";
    for (const { start, text } of needs.edits)
      hints.push({ offset: entry.start + start, text, explanation, offer: proposal.offer });
  }
  for (const split of await splitsIn(context)) {
    const offer = showing.replacement(document, entry, applyEdits(entry.content.text, [split]));
    const explanation = "The corpus splits such words.";
    hints.push({ offset: entry.start + split.end, text: `=${split.text}`, explanation, offer });
  }
  return hints;
}

function hintsFrom(parse: Sentence, { sentence, phrases, leaves }: SourcedSentence): LabelHint[] {
  const hints: LabelHint[] = [];
  for (const [index, bracket] of sentence.brackets.entries()) {
    if (bracket.label !== UNDECIDED) continue;
    const parsed = parse.brackets.find((other) => sameSpan(other, bracket) && other.label !== UNDECIDED);
    if (!parsed) continue;
    hints.push({ offset: phrases[index].labelStart + 1, text: [parsed.label, ...(parsed.functions ?? [])].join("-") });
  }
  for (const [position, leaf] of leaves.entries()) {
    const { tag } = parse.tokens[position];
    if (leaf.label === "" && tag) hints.push({ offset: leaf.end, text: `/${tag}` });
  }
  return hints;
}
