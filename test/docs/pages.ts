// The pages of the manual, for the tests of what they say.
import { readdirSync, readFileSync } from "node:fs";

const pagesIn = (folder) =>
  readdirSync(folder)
    .filter((name) => name.endsWith(".md"))
    .map((name) => `${folder}/${name}`);

export const PAGES = ["README.md", "CHANGELOG.md", ...pagesIn("docs"), ...pagesIn("client/media/walkthrough")];

const FENCED_BLOCK = /^```(\w*)\n([^]*?)^```/gm;

export function blocksOf(page, language) {
  const blocks = [...readFileSync(page, "utf8").matchAll(FENCED_BLOCK)];
  return blocks.filter((block) => block[1] === language).map((block) => block[2]);
}

export const proseOf = (page) => readFileSync(page, "utf8").replace(FENCED_BLOCK, "");
