// The one protocol of change: a command at the cursor, an offer by its name, and what either is answered with.
import { TEXT_HAS_CHANGED } from "../service/editing/dialogue";
import { type Outcome, perform } from "../service/editing/performing";
import { applyOffer, locateOffer, undoRewrite } from "../service/offers/applying";
import { previewRows, previewTogether } from "../service/offers/previews";
import { asRefused, ignoreRefusal, Refusal } from "../treebank/refusal";
import type { Reply } from "./messages";
import { locationOf, spanOf } from "./positions";
import type { Session } from "./session";

/** Takes an offer, for the parts of standard LSP that can run a command. */
export const APPLY_OFFER = "pltig.server.applyOffer";

export function serveOffers(session: Session): void {
  const { workspace } = session;
  session.handle("pltig/edit", ({ uri, version, selections, name, answers }, signal) =>
    replyOf(async () => {
      const document = workspace.documents.get(uri);
      await document?.project.ready;
      if (document?.version !== version) throw new Refusal(TEXT_HAS_CHANGED);
      const spans = selections.map((range) => spanOf(document, range));
      return perform(name, { workspace, document, selections: spans, answers }, signal);
    }),
  );
  session.handle("pltig/apply", ({ offer, skipped }) => replyOf(() => applyOffer(workspace, offer, skipped)));
  session.commands.set(APPLY_OFFER, async (offer: string) => void (await applyOffer(workspace, offer)));
  session.handle("pltig/undoRewrite", () => replyOf(() => undoRewrite(workspace)));
  session.handle("pltig/locate", async ({ offer }) => {
    const span = await locateOffer(workspace, offer).catch(ignoreRefusal);
    return span ? locationOf(span) : null;
  });
  session.handle("pltig/previewTogether", ({ title, offers }) =>
    replyOf(async () => ({ preview: previewTogether(workspace, title, offers) })),
  );
  session.handle("pltig/previewRows", ({ offer, from, count }) => previewRows(workspace, offer, from, count));
}

/** A refusal is an ordinary answer here, which the editor shows where the user is looking. */
export async function replyOf(work: () => Promise<Outcome>): Promise<Reply> {
  try {
    const outcome = await work();
    if ("question" in outcome || "preview" in outcome || "unshown" in outcome) return outcome;
    return { ...outcome, cursor: outcome.cursor && locationOf(outcome.cursor) };
  } catch (error) {
    return asRefused(error);
  }
}
