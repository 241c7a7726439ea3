// The tree panel's requests.
import type { DrawnNode } from "../draw/panes";
import { likelyLabelsAt } from "../service/panel/likelyLabels";
import { exportTree } from "../service/panel/exporting";
import { forgetPanel, panelAt, type PanelContent, type PanelSentence } from "../service/panel/panel";
import type { Document } from "../service/workspace/document";
import type { PanelNode, PanelState } from "./messages";
import { offsetOf, positionOf, rangeOf } from "./positions";
import type { Session } from "./session";

export function servePanel(session: Session): void {
  const { workspace } = session;
  session.handleOnDocument("pltig/panel", async (document, request) =>
    panelStateOf(document, await panelAt(workspace, document, offsetOf(document, request.position), request)),
  );
  session.listen("pltig/panelHidden", () => forgetPanel(workspace));
  session.handleOnDocument("pltig/likelyLabels", (document, { position }) =>
    likelyLabelsAt(workspace, document, offsetOf(document, position)),
  );
  session.handleOnDocument("pltig/export", (document, { position, format }) => ({
    text: exportTree(workspace, document, offsetOf(document, position), format),
  }));
}

function panelStateOf(
  document: Document,
  { sentence, panes, alternatives = [], flags = [], ...rest }: PanelContent,
): PanelState {
  const nodeOf = ({ span, ...node }: DrawnNode): PanelNode => ({ ...node, range: span && rangeOf(document, span) });
  return {
    version: document.version,
    sentence: sentence && sentenceStateOf(document, sentence),
    panes: panes.map((pane) => ({ ...pane, nodes: pane.nodes.map(nodeOf) })),
    alternatives,
    flags,
    cycles: document.project.settings.keys ?? {},
    ...rest,
  };
}

function sentenceStateOf(
  document: Document,
  { span, previous, next, ...sentence }: PanelSentence,
): PanelState["sentence"] {
  return {
    ...sentence,
    range: rangeOf(document, span),
    previous: previous === undefined ? undefined : positionOf(document, previous),
    next: next === undefined ? undefined : positionOf(document, next),
  };
}
