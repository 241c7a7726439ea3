// The benchmark of the tree panel, in a real editor: from a key to the frame that shows its effect.
import { installEditor, openBrowser, startTestServer } from "../editor/codeServer.mjs";
import { mkdirSync, rmSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { sentencesIn } from "../realData";
import { percentile, report, scratch } from "./measuring";
import { lineOf } from "./plant";

const PRESSES = 14;
const PAUSE_MS = 300;
/** A bracket around the root is the worst case, since it moves every node. */
const ACTIONS = [
  { action: "moving the cursor", at: "middle", keys: ["ArrowDown", "ArrowUp"] },
  { action: "changing a label", at: "middle", keys: ["s"] },
  { action: "adding and removing a bracket", at: "middle", keys: ["x", "d"] },
  { action: "the same at the root", at: "root", keys: ["x", "d"] },
];

export async function panel() {
  const sentences = sentencesIn("masc/train");
  const ofLength = (length) => lineOf(sentences.find(({ tokens }) => tokens.length === length));
  rmSync(scratch("panel"), { recursive: true, force: true });
  mkdirSync(scratch("panel"));
  scratch("panel/trees.mrg", `${ofLength(10)}\n${ofLength(80)}\n`);
  scratch("panel/pltig.json", JSON.stringify({ keys: { s: ["S", "SINV"] } }));
  const { host, stop } = await startTestServer(await installEditor());
  const { browser, page } = await openBrowser();
  try {
    await page.goto(`http://${host}/?folder=${encodeURIComponent(scratch("panel"))}`);
    await page.locator(".explorer-folders-view .monaco-list-row", { hasText: "trees.mrg" }).dblclick();
    await page.locator(".codelens-decoration a").first().click();
    const frame = page.frameLocator("iframe.webview.ready").frameLocator("#active-frame");
    for (const name of ["baseline: 10 words", "80 words"]) {
      for (const layout of ["outline", "drawing"]) {
        await frame.getByRole("combobox", { name: "Layout" }).selectOption(layout);
        await frame.locator(`.${layout}`).waitFor();
        await sleep(2000);
        for (const { action, at, keys } of ACTIONS) {
          const phrases = await frame.locator(".node.phrase").all();
          await phrases[at === "root" ? 0 : phrases.length >> 1].locator("rect, .head").first().click({ force: true });
          await sleep(PAUSE_MS);
          const delays = await delaysOf(page, frame.locator("main"), keys);
          report(
            `${name}, ${layout}, ${action}`,
            "median",
            percentile(delays, 0.5),
            "slowest",
            Math.max(...delays),
            "ms",
          );
        }
      }
      await page.keyboard.press("PageDown");
    }
  } finally {
    await browser.close().finally(stop);
  }
}

async function delaysOf(page, canvas, keys) {
  const delays = [];
  for (let press = 0; press < PRESSES; press++) {
    await canvas.evaluate(timeNextKey);
    await page.keyboard.press(keys[press % keys.length]);
    delays.push(await canvas.evaluate((element) => element.delay));
    await sleep(PAUSE_MS);
  }
  return delays;
}

/** Runs in the page. The clock stops in the first frame that has other text or another cursor, once that is laid out. */
function timeNextKey(canvas) {
  const { document, requestAnimationFrame } = globalThis;
  const before = `${canvas.getAttribute("aria-activedescendant")} ${canvas.textContent}`;
  canvas.delay = new Promise((resolveKey) => {
    document.addEventListener("keydown", resolveKey, { once: true, capture: true });
  }).then(async ({ timeStamp }) => {
    do await new Promise(requestAnimationFrame);
    while (`${canvas.getAttribute("aria-activedescendant")} ${canvas.textContent}` === before);
    canvas.getBoundingClientRect();
    return performance.now() - timeStamp;
  });
}
