// What the editor tests do as a user would: open files, run commands, hover, and read notifications.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { errors } from "playwright-core";
import { afterEach, expect } from "vitest";
import { until } from "../product";
import { openBrowser, resetTestServer, startTestServer } from "./codeServer.mjs";
import { EDITORS } from "./prepare.mjs";

/** `PLTIG_THROTTLE=6` makes the browser so many times slower, as on an old laptop. */
const THROTTLE = Number(process.env.PLTIG_THROTTLE ?? 1);
export const POLLING = { timeout: 20_000 * Math.sqrt(THROTTLE) };

/** Opens the folder in a clean window that has the packaged extension, and returns its user. Whoever damages the editor needs their own. */
export async function openEditor(folder, settings = {}, sharing: "shared" | "own" = "shared") {
  const shared = JSON.parse(readFileSync(EDITORS, "utf8"));
  const editor =
    sharing === "own"
      ? await startTestServer(resolve("test/output/pltig.vsix"))
      : shared[process.env.VITEST_POOL_ID % shared.length];
  resetTestServer(editor, settings);
  const { browser, page } = await openBrowser();
  page.setDefaultTimeout(45_000 * Math.sqrt(THROTTLE));
  const chromium = await page.context().newCDPSession(page);
  await page.goto(`http://${editor.host}/?folder=${encodeURIComponent(folder)}`);
  await page.locator(".explorer-folders-view .monaco-list-row").first().waitFor();

  await chromium.send("Emulation.setCPUThrottlingRate", { rate: THROTTLE });

  const pick = async (text) => {
    await page.locator(".quick-input-list .monaco-list-row.focused", { hasText: text }).waitFor();
    await page.keyboard.press("Enter");
  };
  const installed = readdirSync(editor.extensions).find((name) => name.startsWith("pltig."));
  const user = {
    page,
    pick,
    electron: { ...editor.electron, scriptsRun: () => readFileSync(editor.electron.record, "utf8").split("\n") },
    /** The installed server, which a test may rewrite before the extension starts it. */
    serverScript: join(editor.extensions, installed, "dist", "pltig.js"),
    async close() {
      await browser.close();
      resetTestServer(editor);
      editor.stop?.();
    },
    /** A page that loads meanwhile can take the focus, which closes the palette. The user then opens it again. */
    async runCommand(title) {
      const row = page
        .locator(".quick-input-list .monaco-list-row")
        .filter({ has: page.getByText(title, { exact: true }) })
        .first();
      await withRetries(async (patience) => {
        await page.keyboard.press("F1");
        await page.locator(".quick-input-box input").fill(`>${title}`, patience);
        await row.click(patience);
      });
    },
    async open(name) {
      await page.keyboard.press("Escape");
      // The list may shift under the pointer as it learns of a new file.
      await withRetries(async (patience) => {
        await page.locator(".explorer-folders-view .monaco-list-row", { hasText: name }).first().dblclick();
        await page.locator(".tab.active", { hasText: name }).first().waitFor(patience);
      });
      await page.locator(".view-line").first().waitFor();
    },
    /** With no pause between them. Each is the name of a key, or "=" and a text to type. */
    async press(...keys) {
      for (const key of keys) await (key.startsWith("=") ? page.keyboard.type(key.slice(1)) : page.keyboard.press(key));
    },
    /** Playwright's keyboard is American, so another's keys go through Chromium's protocol, with its bits for modifiers. */
    async pressForeign(key, code, modifiers = 0) {
      for (const type of ["rawKeyDown", "keyUp"])
        await chromium.send("Input.dispatchKeyEvent", { type, key, code, modifiers });
    },
    async goTo(line, column = 1) {
      await page.keyboard.press("Control+g");
      await page.locator(".quick-input-box input").fill(`:${line}:${column}`);
      await pick(`line ${line}`);
    },
    /** A file as it is saved, with single spaces for its layout. */
    flatText: (name) => user.text(name).replace(/\s+/g, " ").trim(),
    text: (name) => (existsSync(join(folder, name)) ? readFileSync(join(folder, name), "utf8") : ""),
    expectText: (name) => expect.poll(() => user.flatText(name), POLLING),
    /** A view of the side bar. */
    view: (title) => page.locator(".pane", { has: page.locator(`.pane-header[aria-label="${title} Section"]`) }),
    rows: (title, text = "") => user.view(title).locator(".monaco-list-row", { hasText: text }),
    /** A row's buttons show while the pointer is on it. */
    async rowButton(row, title) {
      await row.hover();
      return row.getByRole("button", { name: title, exact: true });
    },
    /** An earlier answer may take rows away, and so move this one from under the pointer. */
    async clickInRow(row, title) {
      const isClicked = async () => {
        const button = await user.rowButton(row, title);
        try {
          await button.click({ timeout: POLLING.timeout / 4 });
          return true;
        } catch (error) {
          if (error instanceof errors.TimeoutError) return false;
          throw error;
        }
      };
      await until(isClicked, `the button ${title}`);
    },
    /** The preview of a change to many trees. */
    changes: page.locator(".part.panel"),
    async applyPreview() {
      await user.changes.getByRole("checkbox").first().waitFor();
      await user.changes.getByRole("button", { name: "Apply the Ticked Changes" }).click();
    },
    /** Takes this name or the one that a file dialog offers, once it has listed the folder. */
    async confirmFile(name?) {
      await page.locator(".quick-input-list .monaco-list-row", { hasText: /^\.\.$/ }).waitFor();
      if (name) await page.locator(".quick-input-box input").fill(join(folder, name));
      await page.locator(".quick-input-action .monaco-button", { hasText: "OK" }).first().click();
    },
    focusText: () => page.locator(".tab.active").first().click(),
    async setTheme(name) {
      await user.runCommand("Preferences: Color Theme");
      await page.locator(".quick-input-list .monaco-list-row", { hasText: "Dark" }).first().waitFor();
      await page.locator(".quick-input-box input").fill(name);
      await pick(name);
      await page.locator(`.monaco-workbench[class*="${THEME_FILES[name]}"]`).waitFor();
    },
    /** The frame of one of the extension's pages, by the id of its body. */
    webview: (id) =>
      until(async () => {
        for (const frame of page.frames())
          if (
            await frame
              .locator(`body#${id}`)
              .count()
              .catch(() => 0)
          )
            return frame;
        return undefined;
      }, `the ${id} page`),
    /** Rests the pointer on the target until its hover shows that. */
    hoverFor: (target, shown) => hoverUntil(page, target, shown),
    hover: (target) => pictureOnHover(page, target),
    waitForNotice: (text) =>
      page.locator(".notification-list-item-message", { hasText: text }).first().waitFor({ timeout: 110_000 }),
    notices: () => page.locator(".notification-list-item-message").allTextContents(),
    clearNotices: () => user.runCommand("Notifications: Clear All Notifications"),
    statusItem: (text) => page.locator(".statusbar-item", { hasText: `PLTIG: ${text}` }),
    screenshot: (name) => page.screenshot({ path: `test/output/${name}.png` }),
  };
  afterEach(async ({ task }) => {
    if (task.result?.state === "fail") await user.screenshot(`failed-${task.name.replace(/\W+/g, "-").slice(0, 40)}`);
  });
  return user;
}

const THEME_FILES = { "Dark Modern": "dark_modern", "Light Modern": "light_modern", "Dark High Contrast": "hc_black" };
const MOST_TRIES = 5;

/** Each try is given the options with which its steps wait, and the last one's failure is the test's. */
async function withRetries(attempt) {
  for (let tries = 1; ; tries++) {
    try {
      return await attempt({ timeout: 5000 * tries });
    } catch (error) {
      if (tries === MOST_TRIES || !(error instanceof errors.TimeoutError)) throw error;
    }
  }
}

async function hoverUntil(page, target, shown) {
  await withRetries(async ({ timeout }) => {
    // Going to the foot of the window first closes any earlier hover.
    await page.mouse.move(600, 745);
    await page.locator(".monaco-editor .monaco-hover:visible").waitFor({ state: "detached", timeout });
    // A line that is being drawn again has no box.
    const box = await until(() => target.boundingBox(), "a place to hover");
    await page.mouse.move(box.x + Math.min(12, box.width / 2), box.y + box.height / 2, { steps: 3 });
    await shown.waitFor({ timeout: timeout / 2 });
  });
}

/** Rests the pointer on something until the hover has a picture, and returns that as SVG text. */
async function pictureOnHover(page, target) {
  const picture = page.locator(".monaco-hover:not(.hidden) img").first();
  await hoverUntil(page, target, picture);
  const dataUrl = await picture.getAttribute("src");
  const [, base64] = dataUrl.split(",");
  return Buffer.from(base64, "base64").toString();
}
