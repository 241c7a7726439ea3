// A real VS Code without a download from its makers: code-server is the same workbench and extension host, in a browser.
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { chromium } from "playwright-core";
import { makeVsix } from "../../server/packaging/vsix.mjs";
import { imitateElectron } from "./electron/imitation.mjs";

/** VS Code 1.100, the last line that runs on Node 20. */
const VERSION = "4.100.3";
const CACHE = join(process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache"), "pltig", `code-server-${VERSION}`);
const PACKAGE = join(CACHE, "node_modules", "code-server");
const ENTRY = join(PACKAGE, "out", "node", "entry.js");

/** The path of the first of these programs that is installed. */
export const onPath = (...names) =>
  names.flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name))).find(existsSync);
const findBrowser = () => process.env.PLTIG_BROWSER ?? onPath("chromium", "chromium-browser", "google-chrome");

/** Installs the Debian packages that are missing, where it may; otherwise says which they are. */
function installPrograms() {
  const missing = Object.entries({
    chromium: findBrowser(),
    ripgrep: onPath("rg"),
    neovim: onPath("nvim"),
    procps: onPath("pkill"),
    strace: onPath("strace"),
  })
    .filter(([, path]) => !path)
    .map(([name]) => name);
  if (missing.length === 0) return;
  if (process.getuid?.() !== 0 || !onPath("apt-get"))
    throw new Error(
      `The editor tests need ${missing.join(", ")} on the PATH. Install them, or run "npm run test:unit".`,
    );
  const options = { stdio: "inherit", env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" } };
  execFileSync("apt-get", ["update", "-qq"], options);
  execFileSync(
    "apt-get",
    ["install", "-y", "-qq", "--no-install-recommends", ...missing, "fonts-dejavu-core"],
    options,
  );
}

export function installCodeServer() {
  if (existsSync(join(CACHE, "complete"))) return;
  const vscode = join(PACKAGE, "lib", "vscode");
  // The settings of the npm that runs the tests must not send these installs into the project.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_(config_local_prefix|package_|lifecycle_)/.test(name)),
  );
  const npm = (cwd, args) =>
    execFileSync("npm", [...args.split(" "), "--no-audit", "--no-fund", "--loglevel=error"], {
      cwd,
      stdio: "inherit",
      env: { ...env, npm_config_build_from_source: "true" },
    });
  rmSync(CACHE, { recursive: true, force: true });
  mkdirSync(CACHE, { recursive: true });
  writeFileSync(join(CACHE, "package.json"), '{ "private": true }');
  npm(CACHE, `install --ignore-scripts --save-exact code-server@${VERSION}`);
  npm(CACHE, "rebuild argon2");
  npm(vscode, "install --ignore-scripts --omit=dev");
  npm(vscode, "rebuild @vscode/spdlog native-watchdog");
  symlinkSync("node_modules", join(vscode, "node_modules.asar"));
  mkdirSync(join(vscode, "node_modules/@vscode/ripgrep/bin"), { recursive: true });
  if (onPath("rg")) symlinkSync(onPath("rg"), join(vscode, "node_modules/@vscode/ripgrep/bin/rg"));
  writeFileSync(join(CACHE, "complete"), "");
}

const QUIET_SETTINGS = {
  "workbench.startupEditor": "none",
  "security.workspace.trust.enabled": false,
  "editor.minimap.enabled": false,
  "files.autoSave": "off",
  "workbench.tips.enabled": false,
  "chat.commandCenter.enabled": false,
  "git.enabled": false,
  "workbench.welcomePage.walkthroughs.openOnInstall": false,
};

function writeSettings(home, settings) {
  writeFileSync(join(home, "data", "User", "settings.json"), JSON.stringify({ ...QUIET_SETTINGS, ...settings }));
}

/** Installs all that the tests drive, and makes the extension's portable package. Returns the package's path. */
export async function installEditor() {
  installPrograms();
  installCodeServer();
  const vsix = resolve("test/output/pltig.vsix");
  await makeVsix(vsix);
  return vsix;
}

/** Starts a clean editor on this machine's loopback address. It offers a shell, so one that is left running needs a password. */
export async function startCodeServer({ vsix, settings, password, nodeFlags = [], variables = {} } = {}) {
  const home = mkdtempSync(join(tmpdir(), "pltig-editor-"));
  mkdirSync(join(home, "data", "User"), { recursive: true });
  writeSettings(home, settings);
  writeFileSync(join(home, "config.yaml"), password ? `auth: password\npassword: "${password}"\n` : "auth: none\n");
  const commonArgs = [
    ENTRY,
    "--config",
    join(home, "config.yaml"),
    "--user-data-dir",
    join(home, "data"),
    "--extensions-dir",
    join(home, "extensions"),
  ];
  const env = { ...process.env, ...variables, EXTENSIONS_GALLERY: "{}" };
  // A terminal inside VS Code passes these on. With the second, code-server would open the folder in that editor.
  delete env.ELECTRON_RUN_AS_NODE;
  delete env.VSCODE_IPC_HOOK_CLI;
  if (vsix) execFileSync(process.execPath, [...commonArgs, "--install-extension", vsix], { env });
  const flags = [
    "--bind-addr",
    "127.0.0.1:0",
    "--disable-telemetry",
    "--disable-update-check",
    "--disable-proxy",
    "--ignore-last-opened",
    "--disable-workspace-trust",
  ];
  const server = spawn(process.execPath, [...nodeFlags, ...commonArgs, ...flags], {
    env,
    detached: true,
    stdio: ["ignore", "pipe", "ignore"],
  });
  const host = await new Promise((resolve, reject) => {
    server.stdout.on("data", (data) => {
      const announcement = /listening on http:\/\/([\d.:]+)/.exec(data);
      if (announcement) resolve(announcement[1]);
    });
    server.on("exit", (code) => reject(new Error(`code-server ended with status ${code}.`)));
  });
  const stop = () => {
    process.kill(-server.pid, "SIGKILL");
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  };
  return { host, home, pid: server.pid, extensions: join(home, "extensions"), stop };
}

/** The editor of the tests, whose extensions run under imitated Electron. */
export async function startTestServer(vsix) {
  const scratch = mkdtempSync(join(tmpdir(), "pltig-electron-"));
  const { nodeFlags, env, ...electron } = imitateElectron(scratch);
  const variables = { ...env, PLTIG_CACHE: join(scratch, "cache"), HF_ENDPOINT: "http://hub.invalid" };
  const server = await startCodeServer({ vsix, settings: FOR_TESTS, nodeFlags, variables });
  const stop = () => {
    server.stop();
    rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
  };
  return { ...server, electron, stop };
}

const FOR_TESTS = {
  "pltig.welcome": false,
  "workbench.colorTheme": "Default Dark Modern",
  // Without a GPU, whatever moves keeps a core busy.
  "workbench.reduceMotion": "on",
  "editor.cursorBlinking": "solid",
};

/** Makes a server as good as new for its next window. All else that an editor remembers is in the browser. */
export function resetTestServer({ home, pid, electron }, settings) {
  // The server would keep a closed window's extensions for hours, in case it comes back.
  spawnSync("pkill", ["-g", `${pid}`, "-f", "type=extensionHost"]);
  writeSettings(home, { ...FOR_TESTS, ...settings });
  writeFileSync(electron.record, "");
}

export async function openBrowser() {
  const args = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
  ];
  const browser = await chromium.launch({ executablePath: findBrowser(), args });
  return { browser, page: await browser.newPage({ viewport: { width: 1280, height: 760 } }) };
}
