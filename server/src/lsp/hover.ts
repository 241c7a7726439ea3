// Hovers, as Markdown with pictures or as plain text, whichever the client shows. Users' words are escaped here.
import { basename } from "node:path";
import { type Hover, type HoverParams, type MarkupContent, MarkupKind } from "vscode-languageserver";
import { drawSvg } from "../draw/svg";
import { GrammarDocument } from "../service/grammars/grammarDocument";
import { hoverAt, type HoverPart } from "../service/hover/hover";
import { shrunkToFit } from "../service/hover/pictures";
import type { DocumentSpan } from "../service/workspace/document";
import { offsetOf, positionOf, rangeOf } from "./positions";
import type { Session } from "./session";

export function serveHovers(session: Session): void {
  session.connection.onHover(
    session.onAnyLanguage<HoverParams, Hover>(
      session.atCursor(async (document, cursor) => {
        const hover = await hoverAt(session.workspace, document, cursor);
        return hover ? { contents: markupOf(session, hover.parts), range: rangeOf(document, hover.span) } : null;
      }),
      async (file, { position }) => {
        const parts = file instanceof GrammarDocument && (await file.hoverAt(offsetOf(file, position)));
        return parts ? { contents: markupOf(session, parts) } : null;
      },
    ),
  );
}

function markupOf(session: Session, parts: HoverPart[]): MarkupContent {
  if (!session.capabilities.textDocument?.hover?.contentFormat?.includes(MarkupKind.Markdown))
    return { kind: MarkupKind.PlainText, value: parts.map(plainTextOf).join("\n\n") };
  return { kind: MarkupKind.Markdown, value: markdownOfAll(parts, session) };
}

function markdownOfAll(parts: HoverPart[], session: Session): string {
  return parts
    .map((part) => markdownOf(part, session))
    .filter((text) => text !== "")
    .join("\n\n");
}

function plainTextOf(part: HoverPart): string {
  if (part.kind === "more") return part.parts.map(plainTextOf).join("\n\n");
  if (part.kind === "picture") return part.asText;
  return [part.text, ...(part.links ?? []).map((link) => linkTo(link).name)].join(" ");
}

function markdownOf(part: HoverPart, session: Session): string {
  const { theme, hasTreePanel } = session.options;
  if (part.kind === "more") {
    if (!hasTreePanel) return markdownOfAll(part.parts, session);
    const position = positionOf(part.place.document, part.place.start);
    const targetOf = (view: string): string =>
      `command:pltig.showPanel?${encodeURIComponent(JSON.stringify([position, view]))}`;
    return part.views.map(({ title, view }) => `[${title}](${targetOf(view)})`).join(" · ");
  }
  if (part.kind === "prose") {
    const links = (part.links ?? []).map(linkTo).map(({ name, target }) => `[${escaped(name)}](<${target}>)`);
    return [escaped(part.text), ...links].join(" ");
  }
  if (theme && part.panes) {
    const svg = shrunkToFit(drawSvg(part.panes, theme));
    return `![${part.name}](data:image/svg+xml;base64,${Buffer.from(svg).toString("base64")})`;
  }
  if (part.isOptional && hasTreePanel) return "";
  const backtickRuns = (part.asText.match(/`+/g) ?? []).map((run) => run.length);
  const fence = "`".repeat(Math.max(2, ...backtickRuns) + 1);
  return `${fence}text\n${part.asText}\n${fence}`;
}

function linkTo({ document, start }: DocumentSpan): { name: string; target: string } {
  const { line, character } = positionOf(document, start);
  return { name: `${basename(document.name)}:${line + 1}`, target: `${document.uri}#L${line + 1},${character + 1}` };
}

function escaped(text: string): string {
  return text.replace(/[\\`*_{}[\]()#+!<>&|~$]/g, "\\$&");
}
