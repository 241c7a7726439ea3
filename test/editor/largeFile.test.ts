// VS Code shows a file of over 50 MB, but keeps it from extensions.
import { afterAll, expect, test } from "vitest";
import { folderWith } from "../product";
import { SLIP } from "../toy";
import { openEditor } from "./user";

const LINE = `${SLIP} ${SLIP} ${SLIP}\n`;
const LARGE = LINE.repeat((51 * 2 ** 20) / LINE.length);
const folder = folderWith({ "huge.mrg": LARGE, "huge.log": LARGE, "huge.gold": LARGE, "small.mrg": `${SLIP}\n` });
const user = await openEditor(folder, {
  // Served to a browser, VS Code would ask before it opens 10 MB. On the desktop it asks from 1,024 MB.
  "workbench.editorLargeFileConfirmation": 1024,
  "files.associations": { "*.gold": "treebank" },
});
afterAll(() => user.close());

const warningsOn = async (name) => (await user.notices()).filter((text) => text.startsWith(`${name} is over`));

test("a withheld treebank is named, also when it is the first file opened", async () => {
  await user.open("huge.mrg");
  await user.waitForNotice("huge.mrg is over");
  expect(await warningsOn("huge.mrg")).toEqual([
    "huge.mrg is over 50 MB, and VS Code keeps such files from extensions, so PLTIG cannot check or edit it here. " +
      "Split it into smaller files, or use the pltig command line, which takes files of up to 200 MB.",
  ]);
  await user.screenshot("large-file-dark");
});

test("it is named once, and files that are small or not treebanks are not", async () => {
  await user.clearNotices();
  await user.open("small.mrg");
  await user.statusItem("English").waitFor();
  await user.open("huge.mrg");
  await user.open("huge.log");
  await user.setTheme("Light Modern");
  await user.open("huge.gold");
  await user.waitForNotice("huge.gold is over");
  for (const name of ["small.mrg", "huge.mrg", "huge.log"]) expect(await warningsOn(name)).toEqual([]);
  await user.screenshot("large-file-light");
});
