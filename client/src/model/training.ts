// The commands that train and evaluate a model.
import { Disposable, type Memento, type Uri, window, workspace } from "vscode";
import type { EncoderOffer, Requests } from "../../../server/src/lsp/messages";
import { type Server, showFailure } from "../server/server";
import { tickStep } from "../welcome/walkthroughSteps";
import { registerCommands, withProgress } from "../window/commands";
import { activeTreebank, activeTreebankUri } from "../window/editors";
import { withoutLinks } from "../window/notices";
import { makeOffer } from "./encoderOffers";

export function registerTraining(server: Server, memory: Memento): Disposable {
  const training = new Training(server, memory);
  return Disposable.from(
    registerCommands({
      // An argument that is not a URI is ignored.
      train: (scope?: Uri) => training.start(scope?.scheme ? scope : undefined),
      trainOnFile: () => training.start((activeTreebank() ?? window.activeTextEditor)?.document.uri),
      trainOnFolder: async (clicked?: Uri) => {
        const dialog = { canSelectFolders: true, canSelectFiles: false, openLabel: "Train" };
        const folder = clicked ?? (await window.showOpenDialog(dialog))?.[0];
        if (folder) await training.start(folder);
      },
      useEncoder: () => training.askForEncoder(),
      restoreModel: async () => {
        const { summary } = await server.request("pltig/restoreModel", { uri: activeTreebankUri() });
        void window.showInformationMessage(withoutLinks(summary));
      },
      evaluate: () => showEvaluation(server),
    }),
    server.listen("pltig/encoderMissing", (offer) => void makeOffer(server, offer).catch(showFailure)),
  );
}

/** `scope` is a file or folder to train on in place of the project. */
type Target = Requests["pltig/train"][0];

class Training {
  private readonly running = new Set<Thenable<unknown>>();

  constructor(
    private readonly server: Server,
    private readonly memory: Memento,
  ) {}

  /** An encoder is recommended once for each project, and training does not wait for the answer. */
  async start(scope?: Uri): Promise<void> {
    const target = { uri: activeTreebankUri(), scope: scope?.toString() };
    const offer = await this.server.request("pltig/encoderOffer", target);
    if (offer?.reason === "settings") return this.trainIfTaken(offer, target);
    const key = `encoder offered for ${offer?.uri}`;
    if (offer && !this.memory.get(key)) {
      void this.memory.update(key, true);
      this.trainIfTaken(offer, target).catch(showFailure);
    }
    await this.run(target);
  }

  async askForEncoder(): Promise<void> {
    const target = { uri: activeTreebankUri() };
    const offer = await this.server.request("pltig/encoderOffer", { ...target, isAsked: true });
    if (offer?.reason === "model") await makeOffer(this.server, offer);
    else if (offer) await this.trainIfTaken(offer, target);
  }

  private async trainIfTaken(offer: EncoderOffer, target: Target): Promise<void> {
    if (!(await makeOffer(this.server, offer))) return;
    await Promise.allSettled(this.running);
    await this.run({ ...target, uri: offer.uri });
  }

  private async run(target: Target): Promise<void> {
    const { server, running } = this;
    const work = withProgress(server, "Training", (token) => server.request("pltig/train", target, token));
    running.add(work);
    const { summary, skipped } = await Promise.resolve(work).finally(() => running.delete(work));
    tickStep("trained");
    const skippedLines = skipped.map(({ place, reason }) => `${place}: skipped: ${reason}`);
    server.log.appendLine([summary, ...skippedLines].join("\n"));
    const buttons = skipped.length > 0 ? ["Show Skipped"] : [];
    void window.showInformationMessage(withoutLinks(summary), ...buttons).then((choice) => {
      if (choice) server.log.show(true);
    });
  }
}

async function showEvaluation(server: Server): Promise<void> {
  const { report } = await withProgress(server, "Evaluating", (token) =>
    server.request("pltig/evaluate", { uri: activeTreebankUri() }, token),
  );
  const document = await workspace.openTextDocument({ content: report, language: "plaintext" });
  await window.showTextDocument(document);
}
