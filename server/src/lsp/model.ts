// Training a project's model, scoring it, and saying what it and the corpus are.
import { chooseEncoder, encoderOfferFor } from "../service/modelling/encoders";
import { evaluateProject, modelStatus } from "../service/modelling/status";
import { restoreModel, trainProject } from "../service/modelling/train";
import { countFiles, warningsOfFile } from "../service/queue/overview";
import { rangeOf } from "./positions";
import type { Session } from "./session";

export function serveModel(session: Session): void {
  const { workspace } = session;
  session.handle("pltig/status", ({ uri }) => modelStatus(workspace, uri));
  session.handle("pltig/overview", async ({ uri }) =>
    (await countFiles(workspace, uri)).map(({ document, firstUnfinished: start, ...counts }) => ({
      ...counts,
      uri: document.uri,
      firstUnfinished: start === undefined ? undefined : rangeOf(document, { start, end: start }),
    })),
  );
  session.handle("pltig/fileFlags", async ({ uri }, signal) => {
    const warnings = await warningsOfFile(workspace, uri, signal);
    if (!warnings) return null;
    const { document, places } = warnings;
    return { count: places.length, first: places.length > 0 ? rangeOf(document, places[0]) : undefined };
  });
  session.handle("pltig/train", (params, signal) => trainProject(workspace, params, signal));
  session.handle("pltig/encoderOffer", (params) => encoderOfferFor(workspace, params));
  session.handle("pltig/chooseEncoder", ({ uri, name }) => chooseEncoder(workspace, uri, name));
  session.handle("pltig/restoreModel", async ({ uri }) => ({ summary: await restoreModel(workspace, uri) }));
  session.handle("pltig/evaluate", async ({ uri }, signal) => ({
    report: await evaluateProject(workspace, uri, signal),
  }));
}
