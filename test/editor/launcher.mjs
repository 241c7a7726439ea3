#!/usr/bin/env node
// Stands in for the desktop program under @vscode/test-electron.
import { startEditor } from "./codeServer.mjs";

const args = process.argv.slice(2);
const editor = await startEditor();
const remote = (name) => [
  name,
  `vscode-remote://${editor.host}${args.find((arg) => arg.startsWith(`--${name}=`)).split("=")[1]}`,
];
const query = new URLSearchParams({
  folder: args[0],
  payload: JSON.stringify([remote("extensionDevelopmentPath"), remote("extensionTestsPath")]),
});
let resolve;
const promise = new Promise((done) => (resolve = done));
await editor.page.exposeFunction("codeAutomationLog", (_, parts) => console.log(...parts));
await editor.page.exposeFunction("codeAutomationExit", resolve);
await editor.page.goto(`http://${editor.host}/?${query.toString().replaceAll("+", "%20")}`);
setTimeout(resolve, 200_000, 1);
const status = await promise;
await editor.stop();
process.exit(status);
