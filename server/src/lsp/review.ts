// Reviewing a corpus's flags, and comparing two annotators.
import { compareAnnotations } from "../service/review/compareAnnotations";
import { rowsOfKin } from "../service/review/kinRows";
import { review } from "../service/review/review";
import { type FlagRow, rowsOfFlags } from "../service/review/rows";
import type { DocumentSpan } from "../service/workspace/document";
import type { Location } from "./messages";
import { locationOf } from "./positions";
import type { Session } from "./session";

export function serveReview(session: Session): void {
  const { workspace } = session;
  session.handle("pltig/review", ({ uri }, signal) => review(workspace, uri, signal));
  session.handle("pltig/flagRows", async ({ uri, keys }) => (await rowsOfFlags(workspace, uri, keys)).map(located));
  session.handle("pltig/kinRows", async () => (await rowsOfKin(workspace)).map(located));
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

function located({ document, start, end, ...row }: FlagRow & DocumentSpan): FlagRow & Location {
  return { ...locationOf({ document, start, end }), ...row };
}
