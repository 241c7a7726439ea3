// No command destroys work: not by a forgotten name, a poor training, another writer, a full disk or a kill.
import { execFile, spawnSync } from "node:child_process";
import { linkSync, readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { readSource } from "../../server/src/host/files/readFile";
import { onInterruptedWrite } from "../../server/src/host/files/staging";
import { readKeptFlags, storeKeptFlags } from "../../server/src/host/project/keptFlags";
import { readLessons, storeLessons } from "../../server/src/host/project/lessonFile";
import { seeded } from "../../server/src/statistics/random";
import { dialectNamed } from "../../server/src/treebank/dialects/dialect";
import { folderWith, pltig, PLTIG } from "../product";
import { toyTreebank } from "../toy";

const FILES = {
  "a.mrg": toyTreebank(30),
  "b.mrg": toyTreebank(30, 2),
  "longer.tsurgeon": "NP-SBJ=n\n\nrelabel n NP-SUBJECT\n",
  "shorter.tsurgeon": "PP-LOC=n\n\nrelabel n PP\n",
};
const read = (folder, name) => readFileSync(join(folder, name), "latin1");

test.each([
  ["train -o a.mrg b.mrg", "holds bracketed trees, and is not replaced by a model"],
  ["train a.mrg -o longer.tsurgeon", "holds a script"],
  ["convert --to tokens b.mrg -o a.mrg", "holds bracketed trees, and is not replaced by text"],
  ["format -o a.mrg b.mrg", "looks like the first of the inputs"],
  ["format . -o a.mrg", "is one of the inputs"],
  ["rewrite b.mrg --script longer.tsurgeon -o longer.tsurgeon", "is one of the inputs"],
  ["compare b.mrg --splits 1 --curves a.mrg", "is not replaced by a picture"],
  ["search ( a.mrg -o b.mrg", "pattern"],
])("%s writes nothing", (command, reason) => {
  const folder = folderWith(FILES);
  expect(pltig(folder, command)).toMatchObject({ status: 2, stderr: expect.stringContaining(reason) });
  expect(Object.fromEntries(readdirSync(folder).map((name) => [name, read(folder, name)]))).toEqual(FILES);
});

test("-o writes UTF-8, over an earlier result too", () => {
  const folder = folderWith({
    "a.psd": Buffer.from("\ufeff(S (N hús) (V 立つ))\n", "utf16le"),
    "out.txt": "earlier words\n",
  });
  expect(pltig(folder, "convert --to tokens a.psd -o out.txt")).toMatchObject({ status: 0, stdout: "" });
  expect(readFileSync(join(folder, "out.txt"), "utf8")).toBe("hús 立つ\n");
});

test("a good model outlasts two poor trainings, and one command brings it back", () => {
  const folder = folderWith({ ...FILES, "two.txt": "two words\n", "three.txt": "three more words\n" });
  pltig(folder, "train a.mrg --kind extracted --no-folds");
  const good = read(folder, ".pltig/model");
  for (const text of ["two.txt", "three.txt"])
    expect(pltig(folder, `train ${text} --iterations 1`).stderr).toMatch(
      /previous one is kept, the extracted model on 30 finished trees\..*far fewer trees.*pltig restore\n/,
    );
  expect(pltig(folder, "restore")).toMatchObject({ status: 0, stderr: expect.stringContaining("again the extracted") });
  expect(read(folder, ".pltig/model")).toBe(good);
});

function withMishap(folder, command, mishap, at) {
  const env = { ...process.env, MISHAP: mishap, MISHAP_AT: `${at}`, MISHAP_FILE: "b.mrg" };
  const args = ["--require", resolve("test/cli/mishaps.cjs"), PLTIG, ...command.split(" ")];
  return spawnSync(process.execPath, args, { cwd: folder, env, encoding: "utf8" });
}

const REWRITE = "rewrite --script longer.tsurgeon --write a.mrg b.mrg";

test.each([REWRITE, "format --write b.mrg"])("%s keeps a change that is made while it runs", (command) => {
  const folder = folderWith(FILES);
  expect(withMishap(folder, command, "edit", 1)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("b.mrg has changed"),
  });
  expect([read(folder, "a.mrg"), read(folder, "b.mrg")]).toEqual([
    FILES["a.mrg"],
    `${FILES["b.mrg"]}# Edited meanwhile.\n`,
  ]);
});

test("of two rewrites at once, each that reports success is in the file", async () => {
  const folder = folderWith({ ...FILES, "a.mrg": toyTreebank(3000) });
  const succeeds = (script) =>
    new Promise((done) => {
      execFile(process.execPath, [PLTIG, "rewrite", "--script", script, "--write", "a.mrg"], { cwd: folder }, (error) =>
        done(!error),
      );
    });
  const outcomes = await Promise.all(["longer.tsurgeon", "shorter.tsurgeon"].map(succeeds));
  const text = read(folder, "a.mrg");
  expect([text.includes("NP-SUBJECT"), !text.includes("PP-LOC")]).toEqual(outcomes);
});

const model = readFileSync("test/fixtures/format-1/induced.model");
const WRITERS = [
  [REWRITE, ["a.mrg", "b.mrg"]],
  ["rewrite --script shorter.tsurgeon --write b.mrg", ["b.mrg"]],
  ["format --write a.mrg b.mrg", ["a.mrg", "b.mrg"]],
  ["format a.mrg -o b.mrg", ["b.mrg"]],
  ["train a.mrg --kind ngram --iterations 1 --threads 1 -o model", ["model"]],
] as const;

// b.mrg has a hard link, and so is written in place. PLTIG_SEEDS sets the number of mishaps for each command.
test.each(WRITERS)("%s leaves the old bytes or the new after a kill or a full disk", async (command, written) => {
  const newFolder = () => {
    const folder = folderWith({ ...FILES, model });
    linkSync(join(folder, "b.mrg"), join(folder, "link"));
    return folder;
  };
  const contentsIn = (folder) => written.map((name) => read(folder, name));
  const finished = newFolder();
  const before = contentsIn(finished);
  expect(pltig(finished, command).status).toBe(0);
  const after = contentsIn(finished);
  const random = seeded(command.length);
  let stopped = 0;
  for (let round = 0; round < Number(process.env.PLTIG_SEEDS ?? 4); round++) {
    const folder = newFolder();
    const mishap = round % 4 === 3 ? "full disk" : "kill";
    const { status, stderr } = withMishap(folder, command, mishap, 1 + Math.floor(random() * (6 + 6 * written.length)));
    if (status !== 0) stopped++;
    const leftovers = readdirSync(folder).filter((name) => written.some((file) => name === `.${file}.pltig`));
    const told = [];
    onInterruptedWrite((message) => told.push(message));
    const isSigned = (name) => readdirSync(join(folder, name)).some((file) => file.includes("@"));
    const signed = leftovers.filter(isSigned);
    for (const name of written) await readSource(join(folder, name)).catch(() => undefined);
    expect(told.length).toBeGreaterThanOrEqual(signed.length);
    contentsIn(folder).forEach((content, index) => expect([before[index], after[index]]).toContain(content));
    expect(read(folder, "link")).toBe(read(folder, "b.mrg"));
    if (mishap === "full disk" && command === REWRITE && status !== 0)
      expect(stderr).toContain(read(folder, "a.mrg") === before[0] ? "No file was written" : "were written: a.mrg");
  }
  expect(stopped).toBeGreaterThan(0);
});

test("a flag is added to kept.txt in the encoding that it has", async () => {
  const project = {
    root: folderWith({ ".pltig/kept.txt": Buffer.from("\ufeff1-1\thús .\r\n", "utf16le") }),
    settings: {},
  };
  storeKeptFlags(project, ["2-2\tbátur sökk\tTag N → V\ta.psd"]);
  expect(readFileSync(join(project.root, ".pltig/kept.txt"), "utf16le")).toBe(
    "\ufeff1-1\thús .\r\n2-2\tbátur sökk\tTag N → V\ta.psd\r\n",
  );
  expect((await readKeptFlags(project)).has({ key: "2-2\tbátur sökk\tTag N → V", file: "a.psd" })).toBe(true);
});

test("two windows keep each other's lessons, and the latest version of a tree", () => {
  const project = { root: folderWith(), settings: {} };
  const english = { origin: "bundled" };
  const store = (text) =>
    storeLessons(project, english, { trees: [{ text, dialect: dialectNamed("penn") }], trials: [] });
  for (const text of ["(S (NN owls))", "(S (NN mice))", "(S (NNS owls))"]) store(text);
  expect(readLessons(project, english).trees.map(({ text }) => text)).toEqual(["(S (NN mice))", "(S (NNS owls))"]);
});
