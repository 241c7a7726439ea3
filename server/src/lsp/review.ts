// Reviewing a corpus's flags, and comparing two annotators.
import { compareAnnotations } from "../service/review/compareAnnotations";
import { review } from "../service/review/review";
import { rowsOfFlags } from "../service/review/rows";
import { locationOf } from "./positions";
import type { Session } from "./session";

export function serveReview(session: Session): void {
  const { workspace } = session;
  session.handle("pltig/review", ({ uri }, signal) => review(workspace, uri, signal));
  session.handle("pltig/flagRows", async ({ uri, keys }) => {
    const rows = await rowsOfFlags(workspace, uri, keys);
    return rows.map(({ document, start, end, ...row }) => ({ ...locationOf({ document, start, end }), ...row }));
  });
  session.handle("pltig/agreement", async ({ uris }) => {
    const { summary, differences } = await compareAnnotations(workspace, uris);
    const showing = workspace.offers.showing("comparison");
    const rows = differences.map(({ first, second, text }) => ({
      ...locationOf(first),
      text,
      place: showing.place(first),
      otherPlace: showing.place(second),
    }));
    return { summary, rows };
  });
}
