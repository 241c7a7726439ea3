#!/usr/bin/env node
// Stands in for the desktop program under @vscode/test-electron.
import { openBrowser, startTestServer } from "./codeServer.mjs";

const TIMEOUT_MS = 200_000;

const args = process.argv.slice(2);
const editor = await startTestServer();
const { browser, page } = await openBrowser();

/** The option `--name=path`, as the workbench takes it in its URL. */
function remoteOption(name) {
  const [, path] = args.find((arg) => arg.startsWith(`--${name}=`)).split("=");
  return [name, `vscode-remote://${editor.host}${path}`];
}

const query = new URLSearchParams({
  folder: args[0],
  payload: JSON.stringify([remoteOption("extensionDevelopmentPath"), remoteOption("extensionTestsPath")]),
});
let finish;
const finished = new Promise((resolve) => {
  finish = resolve;
});
// The workbench calls these two when it runs extension tests.
await page.exposeFunction("codeAutomationLog", (_, parts) => console.log(...parts));
await page.exposeFunction("codeAutomationExit", finish);
await page.goto(`http://${editor.host}/?${query.toString().replaceAll("+", "%20")}`);
setTimeout(() => finish(1), TIMEOUT_MS);
const status = await finished;
await browser.close();
editor.stop();
process.exit(status);
