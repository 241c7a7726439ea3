// The tree panel's requests.
import type { DrawnNode } from "../draw/panes";
import { exportTree } from "../service/panel/exporting";
import { likelyLabelsAt } from "../service/panel/likelyLabels";
import { forgetPanel, panelAt, type PanelContent, type PanelSentence } from "../service/panel/panel";
import type { Document } from "../service/workspace/document";
import type { PanelNode, PanelState } from "./messages";
import { positionOf, rangeOf } from "./positions";
import type { Session } from "./session";

export function servePanel(session: Session): void {
  const { workspace } = session;
  session.handleAtCursor("pltig/panel", async (document, cursor, request) =>
    panelStateOf(document, await panelAt(workspace, document, cursor, request)),
  );
  session.listen("pltig/panelHidden", () => forgetPanel(workspace));
  session.handleAtCursor("pltig/likelyLabels", (document, cursor) => likelyLabelsAt(workspace, document, cursor));
  session.handleAtCursor("pltig/export", (document, cursor, { format }) => ({
    text: exportTree(workspace, document, cursor, format),
  }));
}

function panelStateOf(document: Document, { sentence, panes, ...rest }: PanelContent): PanelState {
  const nodeOf = ({ span, ...node }: DrawnNode): PanelNode => ({ ...node, range: span && rangeOf(document, span) });
  const placed = ({ span, previous, next, ...facts }: PanelSentence): PanelState["sentence"] => ({
    ...facts,
    range: rangeOf(document, span),
    previous: previous === undefined ? undefined : positionOf(document, previous),
    next: next === undefined ? undefined : positionOf(document, next),
  });
  return {
    ...rest,
    version: document.version,
    sentence: sentence && placed(sentence),
    panes: panes.map((pane) => ({ ...pane, nodes: pane.nodes.map(nodeOf) })),
    alternatives: rest.alternatives ?? [],
    flags: rest.flags ?? [],
    cycles: document.project.settings.keys ?? {},
  };
}
