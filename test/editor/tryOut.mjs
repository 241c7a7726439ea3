// `npm start`: opens a folder, by default the examples, in VS Code with the extension; without VS Code, in a browser.
import { spawnSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { resolve } from "node:path";
import { installCodeServer, onPath, startCodeServer } from "./codeServer.mjs";

const folder = resolve(process.argv[2] ?? "examples");
const code = onPath("code.cmd", "code", "codium");
if (code) {
  const shell = code.endsWith(".cmd");
  const [program, ...args] = [code, `--extensionDevelopmentPath=${resolve(".")}`, folder].map((each) =>
    shell ? `"${each}"` : each,
  );
  spawnSync(program, args, { stdio: "inherit", shell });
} else {
  console.log(
    "VS Code is not on the PATH, so it is served to your browser. The first start downloads about 300 MB from npm.",
  );
  installCodeServer();
  const password = randomBytes(9).toString("hex");
  const { host, stop } = await startCodeServer({ vsix: resolve("pltig-treebank.vsix"), password });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => (stop(), process.exit()));
  console.log(`Open http://${host}/?folder=${encodeURIComponent(folder)}\nPassword: ${password}\nCtrl+C stops it.`);
}
