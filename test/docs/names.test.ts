// The manual's links lead somewhere, and its keys, settings and commands are those of `package.json`.
import { contributes, version } from "../../package.json";
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { PAGES, proseOf } from "./pages";

// The changelog also names what has been removed.
const manual = PAGES.filter((page) => page !== "CHANGELOG.md")
  .map(proseOf)
  .join("\n");
const inManual = (pattern) => [...new Set(manual.replace(/\s+/g, " ").match(pattern))];

const anchorOf = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, "")
    .replaceAll(" ", "-");

test.each(PAGES)("the links of %s", (page) => {
  const prose = proseOf(page).replace(/`[^`\n]*`/g, "code");
  for (const [, target] of prose.matchAll(/\]\((?!https:|command:)([^)\s]+)\)/g)) {
    const [path, anchor] = target.split("#");
    const file = path === "" ? page : join(dirname(page), path);
    expect(existsSync(file), target).toBe(true);
    if (anchor)
      expect(
        proseOf(file)
          .match(/(?<=^#+ ).*/gm)
          .map(anchorOf),
        target,
      ).toContain(anchor);
  }
});

test("the README leads to every page", () => {
  for (const page of PAGES.filter((name) => name.startsWith("docs/")))
    expect(proseOf("README.md")).toContain(`(${page})`);
});

const settings = contributes.configuration.properties;

test("the table of settings has every setting with its default", () => {
  const rows = [...proseOf("docs/annotating.md").matchAll(/^\| `(pltig\.[\w.]+)` +\| `?(\w*)/gm)];
  const shownAs = (value) => ({ true: "on", false: "off" })[value] ?? value;
  expect(Object.fromEntries(rows.map(([, name, value]) => [name, value]))).toEqual(
    Object.fromEntries(Object.entries(settings).map(([name, setting]) => [name, shownAs(setting.default)])),
  );
});

test("each setting and command that the manual names exists", () => {
  const names = ["pltig.json", ...Object.keys(settings), ...contributes.commands.map(({ command }) => command)];
  expect(names).toEqual(expect.arrayContaining(inManual(/(?<=[`"])pltig\.[\w.]+(?=[`"])/g)));
  const titles = ["not running", ...contributes.commands.map(({ title }) => title.replace(/…$/, ""))];
  expect(titles).toEqual(expect.arrayContaining(inManual(/(?<=\*\*PLTIG: )[^*]+(?=\*\*)/g)));
});

test("the manual has every key that follows Ctrl+E, and no other", () => {
  const arrows = { "→": "right", "←": "left", "↑": "up", "↓": "down" };
  const spelled = (key) => key.toLowerCase().replace(/[→←↑↓]/, (arrow) => arrows[arrow]);
  const tables = proseOf("docs/annotating.md").match(/^\|.*After `Ctrl\+E`.*\n(?:\|.*\n)+/gm);
  const rows = tables.flatMap((table) => table.trim().split("\n").slice(2));
  const inTables = rows.flatMap((row) => row.split("|")[2].match(/[^` ]+/g) ?? []);
  const documented = new Set([...inTables, ...inManual(/(?<=`Ctrl\+E )[^`]+(?=`)/g)].map(spelled));
  const bound = new Set(contributes.keybindings.flatMap(({ key }) => /(?<=^ctrl\+e ).*/.exec(key) ?? []));
  expect(bound.size).toBeGreaterThan(20);
  expect(documented).toEqual(bound);
});

test("the citation is of this version", () => {
  expect(readFileSync("CITATION.cff", "utf8")).toContain(`\nversion: ${version}\n`);
});
