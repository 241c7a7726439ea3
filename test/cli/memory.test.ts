// Commands under a small heap or a limit on address space, and input that never ends.
import { spawnSync } from "node:child_process";
import { resolve } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { Arena, limitArenas } from "../../server/src/neural/arena";
import { TreeCache } from "../../server/src/treebank/syntax/treeCache";
import { folderWith, PLTIG } from "../product";
import { toyTreebank, treeOf } from "../toy";

const COPIES = 80;
const block = toyTreebank(1000);
const folder = folderWith({ "large.mrg": block.repeat(COPIES) });
const options = { cwd: folder, encoding: "utf8", timeout: 60_000, maxBuffer: 2 ** 26 };

/** The file has some 12 MB, and its trees, held all at once, would take several times this heap. */
const inSmallHeap = (command) =>
  spawnSync(process.execPath, ["--max-old-space-size=96", PLTIG, ...command.split(" "), "large.mrg"], options);

test("search holds one tree at a time", () => {
  expect(inSmallHeap("search --count S")).toMatchObject({ status: 0, stdout: `${1000 * COPIES}\n` });
});

test("check holds one tree at a time", () => {
  expect(inSmallHeap("check --no-model")).toMatchObject({ status: 0, stdout: "" });
});

test("format holds one tree at a time", () => {
  const { status, stdout } = inSmallHeap("format --style line");
  expect([status, stdout === block.repeat(COPIES)]).toEqual([0, true]);
});

test.each(["train --kind ngram -o model", "eval large.mrg", "convert --to conllu"])(
  "%s, which holds them all, says that memory is short",
  (command) => {
    expect(inSmallHeap(command)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^pltig: There is not enough memory[^\n]*\n$/),
    });
  },
);

const inShell = (script) => spawnSync("sh", ["-c", script, "sh", process.execPath, PLTIG], options);

test.runIf(process.platform !== "win32")("endless standard input is refused as it arrives", () => {
  expect(inShell(`yes "(S (N owls))" | "$1" "$2" check --no-model`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("Standard input is larger than 200 MB"),
  });
});

test.runIf(process.platform === "linux").each(["server/english.model", "test/fixtures/format-1/induced.model"])(
  "%s parses under ulimit -v 8000000",
  (model) => {
    const script = `ulimit -v 8000000; echo "The old owl slept" | "$1" "$2" parse -m "${resolve(model)}"`;
    expect(inShell(script)).toMatchObject({ status: 0, stdout: expect.stringMatching(/The.*old.*owl.*slept/s) });
  },
);

test("an arena that cannot grow says so in words", () => {
  limitArenas(2 ** 22);
  onTestFinished(() => limitArenas(Infinity));
  expect(() => new Arena().allocate(2 ** 22)).toThrow(/The model needs more memory than it can get/);
});

test("the tree cache forgets the trees least lately used", () => {
  const tree = treeOf("(S (N owls) (V hoot))");
  const cache = new TreeCache(3 * tree.text.length);
  const reads = new Map();
  const use = (key) =>
    cache.treeFor(key, () => {
      reads.set(key, (reads.get(key) ?? 0) + 1);
      return tree;
    });
  const often = {};
  const seldom = {};
  use(seldom);
  for (let round = 0; round < 20; round++) {
    use(often);
    use({});
  }
  use(seldom);
  expect([reads.get(often), reads.get(seldom)]).toEqual([1, 2]);
});
