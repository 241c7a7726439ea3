// Puts the server's offer of a pretrained encoder to the user. The download runs here, where VS Code's proxy applies.
import { CancellationError, ProgressLocation, window } from "vscode";
import { withAdding } from "../../../server/src/host/encoders/bundle";
import type { EncoderOffer } from "../../../server/src/lsp/messages";
import type { Server } from "../server/server";
import { withoutLinks } from "../window/notices";

const NOT_NOW = "Not Now";

/** By name, so that a second yes joins the first. */
const downloads = new Map<string, Promise<void>>();

/** Whether the user said yes, in which case the encoder is now on this machine and chosen for the project. */
export async function makeOffer(server: Server, offer: EncoderOffer): Promise<boolean> {
  const { uri, reason, name, message, download } = offer;
  const yes = reason === "model" ? download && "Download" : `${download ? "Download and " : ""}Train`;
  const later = reason === "advice" ? ' "PLTIG: Use a Pretrained Encoder" asks again.' : "";
  const show = reason === "advice" ? window.showInformationMessage : window.showWarningMessage;
  // Whoever asks during a download has said yes to it already. A recommendation is still theirs to take.
  const isUnderWay = download !== undefined && downloads.has(name) && reason !== "advice";
  const choice = isUnderWay ? yes : await show(withoutLinks(message + later), ...(yes ? [yes, NOT_NOW] : []));
  if (!yes || choice !== yes) return false;
  if (download) {
    if (!downloads.has(name)) downloads.set(name, downloadWithProgress(download));
    await downloads.get(name)?.finally(() => downloads.delete(name));
  }
  if (reason === "advice") await server.request("pltig/chooseEncoder", { uri, name });
  // This has the server look at the store again.
  else await server.request("pltig/status", { uri });
  return true;
}

async function downloadWithProgress(wanted: NonNullable<EncoderOffer["download"]>): Promise<void> {
  const options = { location: ProgressLocation.Notification, cancellable: true };
  await window.withProgress(options, (bar, token) => {
    const control = new AbortController();
    token.onCancellationRequested(() => control.abort(new CancellationError()));
    const title = withoutLinks(`Downloading ${wanted.name}`);
    const megabytes = (bytes: number): number => Math.ceil(bytes / 1e6);
    bar.report({ message: `${title}…` });
    let shown = { message: "", percent: 0 };
    const progress = (bytes: number, total?: number): void => {
      const message = `${title}: ${megabytes(bytes)}${total ? ` of ${megabytes(total)}` : ""} MB`;
      if (message === shown.message) return;
      const percent = (100 * bytes) / (total ?? Infinity);
      bar.report({ message, increment: percent - shown.percent });
      shown = { message, percent };
    };
    return withAdding(({ addFromHub }) => addFromHub(wanted, { progress, signal: control.signal, hasAgent: true }));
  });
}
