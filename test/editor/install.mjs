// Installs the programs that the editor tests drive, packages the extension, and keeps so many editors running for them.
import { installEditor, startTestServer } from "./codeServer.mjs";

const vsix = await installEditor();
const editors = [];
process.on("exit", () => editors.forEach(({ stop }) => stop()));
for (const event of ["disconnect", "SIGINT", "SIGTERM"]) process.on(event, () => process.exit());
while (process.connected && editors.length < Number(process.argv[2])) editors.push(await startTestServer(vsix));
process.send(editors);
