// Symbols, code lenses, folding, selection ranges, definitions, references and semantic colours.
import {
  type CodeLens,
  type DocumentSymbol,
  type FoldingRange,
  FoldingRangeKind,
  type Location,
  type Position,
  type Range,
  type SelectionRange,
  type SemanticTokens,
  SemanticTokensBuilder,
  type SymbolInformation,
  SymbolKind,
} from "vscode-languageserver";
import { clipped } from "../draw/figures";
import { GrammarDocument } from "../service/grammars/grammarDocument";
import { type ColourKind, coloursIn } from "../service/navigation/colours";
import { type ChainPart, coindexedWith, enclosingSpans, foldsOf, sentencesOf } from "../service/navigation/outline";
import type { Document } from "../service/workspace/document";
import { locationOf, offsetOf, positionOf, rangeOf, spanOf } from "./positions";
import { runLensesOf } from "./queries";
import type { Session } from "./session";

export function serveNavigation(session: Session): void {
  const { connection } = session;
  const on = session.onDocument.bind(session);
  connection.onDocumentSymbol(on((document) => sentenceSymbols(session, document)));
  connection.onCodeLens(
    session.onAnyLanguage(
      on((document) => sentenceLenses(session, document)),
      (file) => (file instanceof GrammarDocument ? grammarLenses(file) : runLensesOf(session, file)),
    ),
  );
  connection.onFoldingRanges(on((document) => foldingRanges(session, document)));
  connection.onSelectionRanges(
    on((document, { positions }) => positions.map((position) => selectionRange(document, position))),
  );
  connection.onDefinition(session.atCursor((document, cursor) => coindexed(document, cursor, "antecedents")));
  connection.onReferences(
    session.atCursor((document, cursor, { context }) =>
      coindexed(document, cursor, context.includeDeclaration ? "members" : "references"),
    ),
  );
  connection.onRequest(
    "textDocument/semanticTokens/full",
    on((document) => semanticTokens(document)),
  );
  connection.languages.semanticTokens.onRange(async (params, token) => {
    const tokens = await on((document) => semanticTokens(document, params.range))(params, token);
    return tokens ?? { data: [] };
  });
}

function sentenceSymbols({ capabilities }: Session, document: Document): DocumentSymbol[] | SymbolInformation[] {
  const symbols = sentencesOf(document).map(({ start, end, words, detail }, index) => ({
    name: `${index + 1}. ${clipped(words, 100)}`,
    detail,
    kind: SymbolKind.String,
    range: rangeOf(document, { start, end }),
    selectionRange: rangeOf(document, { start, end: start + 1 }),
  }));
  if (capabilities.textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport) return symbols;
  return symbols.map(({ name, kind, range }) => ({ name, kind, location: { uri: document.uri, range } }));
}

function sentenceLenses({ workspace, options }: Session, document: Document): CodeLens[] {
  if (!workspace.settings.sentenceLens) return [];
  // Only the extension gives a theme, and only it has a panel.
  const command = options.theme ? "pltig.showPanel" : "";
  return sentencesOf(document)
    .filter(({ isTree }) => isTree)
    .map(({ start, words }) => {
      const range = rangeOf(document, { start, end: start });
      return { range, command: { title: lensTitle(words), command, arguments: [range.start] } };
    });
}

async function grammarLenses(grammar: GrammarDocument): Promise<CodeLens[]> {
  return (await grammar.captions()).map(({ offset, text }) => ({
    range: rangeOf(grammar, { start: offset, end: offset }),
    command: { title: lensTitle(text), command: "" },
  }));
}

/** In a title, "$(" would start an icon. */
function lensTitle(text: string): string {
  return clipped(text, 400).replaceAll("$(", "\\$(");
}

/** A line can start only one range, which goes to the outermost node. */
function foldingRanges({ capabilities }: Session, document: Document): FoldingRange[] {
  const showsText = capabilities.textDocument?.foldingRange?.foldingRange?.collapsedText;
  const ranges = new Map<number, FoldingRange>();
  for (const fold of foldsOf(document)) {
    const { start, end } = rangeOf(document, fold);
    if (end.line === start.line || ranges.has(start.line)) continue;
    const range: FoldingRange = { startLine: start.line, endLine: end.line };
    if (!fold.words) range.kind = FoldingRangeKind.Comment;
    else if (showsText) range.collapsedText = fold.words();
    ranges.set(start.line, range);
  }
  return [...ranges.values()];
}

function selectionRange(document: Document, position: Position): SelectionRange {
  let innermost: SelectionRange | undefined;
  for (const span of enclosingSpans(document, offsetOf(document, position)))
    innermost = { range: rangeOf(document, span), parent: innermost };
  return innermost ?? { range: { start: position, end: position } };
}

function coindexed(document: Document, cursor: number, which: ChainPart): Location[] {
  return coindexedWith(document, cursor, which).map((span) => locationOf({ document, ...span }));
}

/** Standard token types, so that every theme has colours for them. */
const TOKEN_TYPES: Record<ColourKind, string> = {
  category: "keyword",
  function: "property",
  index: "number",
  tag: "type",
  empty: "macro",
  note: "comment",
  undecided: "regexp",
};

export const COLOUR_LEGEND = { tokenTypes: Object.values(TOKEN_TYPES), tokenModifiers: [] };

function semanticTokens(document: Document, range?: Range): SemanticTokens {
  const builder = new SemanticTokensBuilder();
  for (const { start, text, kind } of coloursIn(document, range && spanOf(document, range))) {
    // Not every client takes a token that runs over lines.
    if (/[\r\n]/.test(text)) continue;
    const { line, character } = positionOf(document, start);
    builder.push(line, character, text.length, COLOUR_LEGEND.tokenTypes.indexOf(TOKEN_TYPES[kind]), 0);
  }
  return builder.build();
}
