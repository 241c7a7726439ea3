// Starts the language server's process, ends it, and says why it ended. Nothing else in the extension spawns one.
import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { createInterface } from "node:readline";
import { setTimeout as delay } from "node:timers/promises";
import { type LogOutputChannel, workspace } from "vscode";

/** How long a process gets to end by itself, before each firmer way of ending it. */
const GRACE_MS = 1000;
/** What the server wrote longer than this before it ended is not why it ended. */
const RECENT_OUTPUT_MS = 5000;
const MOST_LINES_KEPT = 200;
/** Before an uncaught error Node prints the line of source, which in the bundle is very long. */
const LONGEST_LINE = 2000;
const LONGEST_CAUSE = 300;

/** The line that states an error, as Node, V8, commander and `pltig` write it, among source lines and stack frames. */
const ERROR_LINE = /^(\w*Error( \[\w+\])?:|error:|FATAL ERROR:|# Fatal \w|pltig:)/;
const NOISE_LINE = /^(\s|$|Node\.js v\d)/;

export class ServerProcess {
  readonly child: ChildProcessWithoutNullStreams;
  /** Settles with the cause, once the process has ended or could not be spawned. */
  private readonly ended: Promise<string>;
  private readonly stderrLines: { text: string; time: number }[] = [];

  constructor(script: string, log: LogOutputChannel) {
    // On the desktop, execPath is the editor itself, which is Node only with ELECTRON_RUN_AS_NODE.
    this.child = spawn(process.execPath, [...debuggerFlags(), script, "lsp", "--stdio"], {
      cwd: workingFolder(),
      env: { ...process.env, ELECTRON_RUN_AS_NODE: "1", ELECTRON_NO_ASAR: "1" },
      windowsHide: true,
    });
    this.ended = this.waitForEnd();
    createInterface({ input: this.child.stderr }).on("line", (line) => {
      const text = line.slice(0, LONGEST_LINE);
      log.error(text);
      this.stderrLines.push({ text, time: Date.now() });
      if (this.stderrLines.length > MOST_LINES_KEPT) this.stderrLines.shift();
    });
  }

  /** Closing its input comes first, since that also reaches a server that has re-executed itself as a child. Returns why it ended. */
  async stop(): Promise<string> {
    this.child.stdin.destroy();
    const terminate = setTimeout(() => this.child.kill("SIGTERM"), GRACE_MS);
    const kill = setTimeout(() => this.child.kill("SIGKILL"), 2 * GRACE_MS);
    const cause = await this.ended;
    clearTimeout(terminate);
    clearTimeout(kill);
    return cause;
  }

  private async waitForEnd(): Promise<string> {
    const { child } = this;
    const closed = new Promise((resolve) => child.once("close", resolve));
    const status = await new Promise<string>((resolve) => {
      child.on("error", (error) => resolve(error.message));
      child.once("exit", (code, signal) => resolve(signal ? `ended by ${signal}` : `exit status ${code}`));
    });
    // The last of stderr may still be on its way, but a child of the server can hold the pipes open for good.
    await Promise.race([closed, delay(GRACE_MS)]);
    for (const pipe of child.stdio) pipe?.destroy();
    const line = this.lastErrorLine();
    return line ? `${line} (${status})` : status;
  }

  private lastErrorLine(): string | undefined {
    const since = Date.now() - RECENT_OUTPUT_MS;
    const lines = this.stderrLines.filter(({ time }) => time >= since).map(({ text }) => text);
    const line = lines.findLast((text) => ERROR_LINE.test(text)) ?? lines.findLast((text) => !NOISE_LINE.test(text));
    return line?.slice(0, LONGEST_CAUSE).replace(/\.$/, "");
  }
}

/** A relative path in `pltig.model` starts from the first folder of the workspace. */
function workingFolder(): string | undefined {
  const uri = workspace.workspaceFolders?.[0]?.uri;
  return uri?.scheme === "file" && existsSync(uri.fsPath) ? uri.fsPath : undefined;
}

/** `.vscode/launch.json` sets the port, and attaches to it. */
function debuggerFlags(): string[] {
  const port = process.env.PLTIG_INSPECT_PORT;
  return port ? [`--inspect=${port}`] : [];
}
