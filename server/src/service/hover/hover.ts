// What a hover over a node says: a flag's two bracketings and precedents, the derivation, and what the label means.
import { withChange } from "../../annotate/conflicts";
import { fixedText, type Flag } from "../../annotate/flags";
import { clipped, drawText, figuresIn, treeFigure, withDaughtersFolded } from "../../draw/figures";
import type { Pane } from "../../draw/svg";
import { printElementary, stepAt } from "../../grammar/derivation";
import { withinTime } from "../../host/clock";
import { glossOf } from "../../treebank/dialects/glossary";
import { type Sentence, sourcedSentenceOf, wordSpanOf } from "../../treebank/sentence";
import { differenceOf } from "../../treebank/syntax/textEdits";
import { inDocument } from "../../treebank/syntax/treebank";
import { isBroken, markedSpanOf, type Node, type Span, type Tree } from "../../treebank/tree";
import type { PanelView } from "../panel/panel";
import { precedentsOf } from "../review/precedents";
import { derivationFor } from "../suggesting/suggestions";
import type { Document, DocumentSpan } from "../workspace/document";
import type { EntryContext, Workspace } from "../workspace/workspace";
import {
  bracketingFigures,
  bracketingPanes,
  derivationAround,
  derivationPanes,
  linkPanes,
  type WordedDerivation,
} from "./pictures";

/** Prose with links to places in the corpus, or a picture together with the text that stands in for it. An optional picture that does not fit is left to the panel. */
export type HoverPart =
  | { kind: "prose"; text: string; links?: DocumentSpan[] }
  | { kind: "picture"; name: string; panes?: Pane[]; asText: string; isOptional?: boolean }
  /** What does not fit. A client with the tree panel gets links to its views, and any other the parts themselves. */
  | { kind: "more"; views: { title: string; view: PanelView }[]; place: DocumentSpan; parts: HoverPart[] };

/** A hover that the model has not answered in this many milliseconds is shown without it. */
const PATIENCE = 3000;

const DERIVATION = "Derivation";
const FLAG_VIEWS: { title: string; view: PanelView }[] = [
  { title: "Show the derivation", view: "derivation" },
  { title: "Compare the whole trees", view: "parse" },
];

export async function hoverAt(
  workspace: Workspace,
  document: Document,
  cursor: number,
): Promise<{ span: Span; parts: HoverPart[] } | undefined> {
  const located = document.locateInTree(cursor);
  if (!located) return undefined;
  const { entry, offset, path } = located;
  const { root, dialect } = entry.content.tree;
  const node = path.at(-1) ?? root;
  const flags = workspace.shownFlagsOf(document, entry).filter(({ start, end }) => start <= offset && offset <= end);
  const flag = flags.sort((a, b) => b.doubt - a.doubt).at(0);
  const link = flag ? undefined : linkPart(entry.content.tree, node);
  const ofModel = await modelParts({ workspace, document, entry }, node, flag);
  const gloss = glossOf(node, dialect).map(([part, meaning]) => `${part}: ${meaning}`);
  const place = { document, ...inDocument(entry, { start: node.start, end: node.end }) };
  const derivation = ofModel.find((part) => part.kind === "picture" && part.name === DERIVATION);
  // A hover has room for one picture. Beside a flag or an arrow, the derivation is a click away.
  const isCrowded = derivation !== undefined && (flag !== undefined || link !== undefined);
  const parts = [...(link ? [link] : []), ...ofModel.filter((part) => !isCrowded || part !== derivation)];
  if (isCrowded)
    parts.push({ kind: "more", views: flag ? FLAG_VIEWS : FLAG_VIEWS.slice(0, 1), place, parts: [derivation] });
  if (gloss.length > 0) parts.push({ kind: "prose", text: gloss.join(" · ") });
  return parts.length === 0 ? undefined : { span: inDocument(entry, markedSpanOf(node)), parts };
}

async function modelParts(context: EntryContext, node: Node, flag: Flag | undefined): Promise<HoverPart[]> {
  const { workspace, document, entry } = context;
  const { tree } = entry.content;
  const { sentence, leaves } = sourcedSentenceOf(tree);
  const words = wordSpanOf(node, leaves);
  const model = workspace.modelOf(document);
  if (!model || !words || isBroken(tree)) return [];
  const wording = workspace.derivationWording;
  const derived = derivationFor(context, model).then(
    (derivation) => derivationPart(derivation && { derivation, tokens: sentence.tokens, wording }, words),
    (error: Error): HoverPart => ({ kind: "prose", text: error.message }),
  );
  const [links, derivation] = await Promise.all([
    flag?.change?.retag.length === 0 ? withinTime(PATIENCE, precedentsOf(context, sentence, flag.words), []) : [],
    withinTime<HoverPart>(PATIENCE, derived, { kind: "prose", text: "The model is still at work on this sentence." }),
  ]);
  const parts: HoverPart[] = [];
  // Editors put the message of a warning in the hover by themselves, but not that of a hint.
  if (flag && flag.doubt <= workspace.warningThreshold(model)) parts.push({ kind: "prose", text: flag.message });
  if (links.length > 0) parts.push({ kind: "prose", text: "The same words are bracketed otherwise at", links });
  if (flag?.change) parts.push(bracketingsPart(sentence, withChange(sentence, flag.change), flag.words));
  const fixed = flag?.edits && fixedText(tree, flag);
  if (fixed) parts.push(fixPart(tree, fixed));
  return [...parts, derivation];
}

/** A fix that no picture of brackets would show, as the text that it changes. */
function fixPart({ text }: Tree, fixed: string): HoverPart {
  const change = differenceOf(text, fixed);
  const start = Math.max(0, text.lastIndexOf("(", change.start));
  const after = /^[^\s()]*/.exec(text.slice(change.end))?.[0] ?? "";
  const print = (middle: string): string =>
    clipped((text.slice(start, change.start) + middle + after).replace(/\s+/g, " "), 120);
  const asText = `Yours:   ${print(text.slice(change.start, change.end))}\nThe fix: ${print(change.text)}`;
  return { kind: "picture", name: "The fix", asText };
}

function bracketingsPart(annotated: Sentence, proposed: Sentence, span: Span): HoverPart {
  const [yours, models] = bracketingFigures(annotated, proposed, span, 6).map((figure) => drawText(figure));
  return {
    kind: "picture",
    name: "Your reading and that of the model",
    panes: bracketingPanes(annotated, proposed, span),
    isOptional: true,
    asText: `Yours:\n${yours}\n\nThe model's:\n${models}`,
  };
}

function derivationPart(worded: WordedDerivation | undefined, span: Span): HoverPart {
  if (!worded) return { kind: "prose", text: "The model's grammar has no derivation for these brackets." };
  const focus = stepAt(worded.derivation, span);
  const heading = `${focus.tree.kind} tree ${printElementary(focus.tree.root)}`;
  const asText = `${heading}\n\n${drawText(derivationAround(worded, focus, 2, 12))}`;
  return { kind: "picture", name: DERIVATION, panes: derivationPanes(worded, span), asText };
}

/** For a trace, the phrase that holds nothing else, or an antecedent. */
function linkPart({ root, dialect }: Tree, node: Node): HoverPart | undefined {
  const tree = treeFigure(root, dialect);
  const figures = figuresIn(tree);
  const held = node.kind === "phrase" && node.children.length === 1 ? node.children[0] : node;
  const traces = figures.filter(({ antecedent }) => antecedent !== undefined);
  const trace =
    traces.find(({ id }) => id === held.start) ?? traces.find(({ antecedent }) => antecedent === node.start);
  const antecedent = trace && figures.find(({ id }) => id === trace.antecedent);
  if (!trace || !antecedent) return undefined;
  const [{ text: words }] = withDaughtersFolded(antecedent, 6).children;
  const asText = `${trace.text} → ${antecedent.text} ${words}`;
  return { kind: "picture", name: "Trace and antecedent", panes: linkPanes(tree, trace), asText };
}
