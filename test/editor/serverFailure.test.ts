// What the user sees when the server does not start or keeps crashing. The tests damage the installed extension.
import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { folderWith, until } from "../product";
import { openEditor } from "./user";

const folder = folderWith({ "english.mrg": readFileSync("examples/english.mrg") });
const user = await openEditor(folder, {}, "own");
afterAll(() => user.close());
const { page } = user;

const script = user.serverScript;
const realServer = readFileSync(script, "utf8").replace(/^#!.*/, "");

const pidFile = join(folderWith({ pid: "" }), "pid");
const RECORD_PID = `require("node:fs").writeFileSync(${JSON.stringify(pidFile)}, String(process.pid));`;
const serverPid = () => Number(readFileSync(pidFile, "utf8"));
const button = (text) => page.locator(".notification-list-item .monaco-button", { hasText: text });

async function restartWith(source) {
  writeFileSync(script, source);
  await user.clearNotices();
  await user.runCommand("PLTIG: Restart the Language Server");
}

async function expectOnlyNotice(message) {
  await user.waitForNotice(message);
  await user.statusItem("not running").waitFor();
  // Any messages of the library's would come in this time.
  await page.waitForTimeout(1000);
  expect(await user.notices()).toEqual([message]);
  expect(await user.statusItem("not running").getAttribute("aria-label")).toContain(message);
}

async function expectRecovery() {
  await user.statusItem("English (bundled)").waitFor();
  await page.locator(".squiggly-warning").first().waitFor();
  expect(await user.notices()).toEqual([]);
}

test("a server that exits at once is reported once, with the telling line, until it is tried again", async () => {
  const message =
    "The PLTIG language server could not start: Error: Cannot find module 'missing-part' (exit status 1).";
  writeFileSync(script, 'require("missing-part");');
  await user.open("english.mrg");
  await expectOnlyNotice(message);
  await user.screenshot("server-failed-dark");

  await button("Show Log").click();
  await page
    .locator(".panel .view-line", { hasText: /could.not.start/ })
    .first()
    .waitFor();
  for (const command of ["PLTIG: Train", "PLTIG: Search"]) {
    await user.clearNotices();
    await user.runCommand(command);
    await expectOnlyNotice(message);
  }
  await user.statusItem("not running").click();
  await expectOnlyNotice(message);

  writeFileSync(script, realServer);
  await button("Try Again").click();
  await user.focusText();
  await expectRecovery();
});

test("a server that exits without a word is reported with its status", async () => {
  await restartWith("process.exit(3);");
  await expectOnlyNotice("The PLTIG language server could not start: exit status 3.");
});

test("a server that cannot be spawned is reported", async () => {
  const { program } = user.electron;
  renameSync(program, `${program}.away`);
  await restartWith(realServer);
  await expectOnlyNotice(`The PLTIG language server could not start: spawn ${program} ENOENT.`);
  renameSync(`${program}.away`, program);
});

test("a server that never answers is timed out and ended, and a waiting command gets the cause", async () => {
  await restartWith(`${RECORD_PID} process.on("SIGTERM", () => {}); setInterval(() => {}, 1000);`);
  await user.statusItem("starting").waitFor();
  await user.runCommand("PLTIG: Train");
  await expectOnlyNotice("The PLTIG language server could not start: no answer in 30 seconds.");
  expect(() => process.kill(serverPid(), 0)).toThrow("ESRCH");
});

test("a crash is mended in silence, the third is reported, and the command restarts the server", async () => {
  await restartWith(`${RECORD_PID} process.on("SIGUSR2", () => { throw new RangeError("Meant."); }); ${realServer}`);
  await expectRecovery();
  for (let crash = 1; crash < 3; crash++) {
    const pid = serverPid();
    process.kill(pid, "SIGUSR2");
    await until(() => serverPid() > 0 && serverPid() !== pid, "a new server");
    await expectRecovery();
  }
  process.kill(serverPid(), "SIGUSR2");
  const message = "The PLTIG language server keeps crashing: RangeError: Meant (exit status 1).";
  await expectOnlyNotice(message);

  await user.setTheme("Light Modern");
  await user.runCommand("PLTIG: Show the Tree Panel");
  await page.locator('.activitybar [aria-label^="PLTIG"]').first().click();
  const causes = [(await user.webview("panel")).getByText(message), user.view("Model").getByText(message)];
  for (const cause of causes) await cause.waitFor();
  await user.statusItem("not running").click();
  await user.waitForNotice(message);
  await user.screenshot("server-crashing-light");

  await restartWith(realServer);
  await expectRecovery();
  for (const cause of causes) await cause.waitFor({ state: "hidden" });
});
