// The HTML around the script of a webview: the tree panel's or the search's.
import { randomUUID } from "node:crypto";
import { Uri, type Webview } from "vscode";

/** Loads one of the extension's pages. Its policy lets it run its own script and style, and reach nothing else. */
export function loadPage(webview: Webview, extension: Uri, name: "panel" | "search"): void {
  const dist = Uri.joinPath(extension, "dist");
  const nonce = randomUUID();
  const link = (file: string): string => webview.asWebviewUri(Uri.joinPath(dist, file)).toString();
  webview.options = { enableScripts: true, localResourceRoots: [dist] };
  webview.html = `<!DOCTYPE html><html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src ${webview.cspSource}; script-src 'nonce-${nonce}'">
<link rel="stylesheet" href="${link("pages.css")}"></head>
<body id="${name}"><script nonce="${nonce}" src="${link(`${name}.js`)}"></script></body></html>`;
}
