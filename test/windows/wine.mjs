// Runs the built product on Windows' own Node, under Wine, for tests that run on Linux. Wine's first process cannot use
// Unix pipes, so a command gets files, and the server a socket.
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { closeSync, existsSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { homedir, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { copyRuntimes } from "../../server/packaging/runtimes.mjs";

export const isOnWindowsNode = process.env.npm_lifecycle_event?.startsWith("test:windows") ?? false;

const CACHE = join(process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache"), "pltig", "windows");
const NODE = join(CACHE, "node", "node.exe");
const variablesNow = () => ({
  ...process.env,
  WINEPREFIX: join(CACHE, "prefix"),
  WINEDEBUG: "-all",
  LC_ALL: "C.UTF-8",
});
const env = variablesNow();

/** The path by which the product knows a file. Wine shows the whole disk as Z:. */
export const asSeenByProduct = (path) => (isOnWindowsNode ? `/z:${path}` : path);

function installWindowsNode() {
  for (const program of ["wine", "micromamba"])
    if (spawnSync(program, ["--version"], { env }).error) throw new Error(`These tests need ${program} on the PATH.`);
  const create = "create --yes --quiet --platform win-64 --channel conda-forge nodejs=20 --prefix".split(" ");
  if (!existsSync(NODE)) execFileSync("micromamba", [...create, join(CACHE, "node")], { stdio: "inherit" });
  // Node refuses to start on the older Windows that Wine otherwise claims to be.
  execFileSync("wine", ["winecfg", "-v", "win10"], { env, stdio: "ignore" });
}

/** The set-up of `npm run test:windows`. It returns the tear-down. */
export default function prepare() {
  if (!isOnWindowsNode) return undefined;
  installWindowsNode();
  copyRuntimes(["win32-x64"]);
  // This keeps Wine's own processes running between commands.
  const keeper = spawn("wine", [NODE, "-e", "setInterval(() => {}, 1e6)"], { env, stdio: "ignore" });
  return () => void keeper.kill();
}

export function runOnWindowsNode(args, { cwd, input }) {
  const scratch = mkdtempSync(join(tmpdir(), "pltig-wine-"));
  const [stdin, stdout, stderr] = ["in", "out", "err"].map((name) => join(scratch, name));
  writeFileSync(stdin, input);
  const stdio = [openSync(stdin, "r"), openSync(stdout, "w"), openSync(stderr, "w")];
  const { status } = spawnSync("wine", [NODE, ...args], { cwd, env: variablesNow(), stdio });
  stdio.forEach((file) => closeSync(file));
  const result = { status, stdout: readFileSync(stdout, "utf8"), stderr: readFileSync(stderr, "utf8") };
  rmSync(scratch, { recursive: true });
  return result;
}

export async function serveOnWindowsNode(args) {
  const listener = createServer().listen(0, "127.0.0.1");
  await once(listener, "listening");
  const preload = ["--require", fileURLToPath(new URL("overSocket.cjs", import.meta.url))];
  const variables = { ...variablesNow(), STDIO_PORT: listener.address().port };
  const server = spawn("wine", [NODE, ...preload, ...args], { env: variables, stdio: "ignore" });
  const [socket] = await once(listener, "connection");
  listener.close();
  socket.setNoDelay().on("error", () => undefined);
  return Object.assign(server, { stdin: socket, stdout: socket });
}
