// Training from the command line: seeds, resuming, the choice of a kind, and the comparison of models.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, PLTIG, pltig, until } from "../product";
import { toyTreebank } from "../toy";

/** The toy trees without their tags and labels. */
const unfinished = toyTreebank(60, 3)
  .replace(/\(\S+ ([^()]+)\)/g, "$1")
  .replace(/\([A-Z-]+/g, "(?");
const folder = folderWith({
  "toy.mrg": toyTreebank(150),
  "half.mrg": unfinished,
  "large.mrg": toyTreebank(4500),
  "test.mrg": toyTreebank(30, 2),
});
const bytesOf = (name) => readFileSync(join(folder, name));

test.each([
  "large.mrg --kind induced --iterations 4",
  "large.mrg --kind pcfg --iterations 2",
  "toy.mrg half.mrg --kind extracted",
  "toy.mrg --kind contextual --iterations 2",
])("a seed gives the same model for any number of threads: %s", (args) => {
  for (const threads of [1, 3])
    expect(pltig(folder, `train ${args} --seed 5 --threads ${threads} -o t${threads}`).status).toBe(0);
  expect(bytesOf("t1").equals(bytesOf("t3"))).toBe(true);
  pltig(folder, `train ${args} --seed 6 -o other`);
  expect(bytesOf("t1").equals(bytesOf("other"))).toBe(false);
});

test.each(["large.mrg --kind induced --iterations 30", "toy.mrg --kind contextual --iterations 6"])(
  "--resume continues a killed run to the same model: %s",
  async (args) => {
    const [, kind] = /--kind (\w+)/.exec(args);
    const output = `resumed-${kind}`;
    pltig(folder, `train ${args} -o whole`);
    const child = spawn(process.execPath, [PLTIG, "train", ...args.split(" "), "-o", output], { cwd: folder });
    await until(() => existsSync(join(folder, `${output}.checkpoint`)), "a checkpoint");
    child.kill("SIGKILL");
    await once(child, "exit");
    expect(existsSync(join(folder, output))).toBe(false);
    expect(pltig(folder, `train ${args} --seed 9 --resume -o ${output}`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("other trees or options"),
    });
    expect(pltig(folder, `train ${args} --resume -o ${output}`).stderr).toContain("Resuming from");
    expect([bytesOf(output).equals(bytesOf("whole")), existsSync(join(folder, `${output}.checkpoint`))]).toEqual([
      true,
      false,
    ]);
  },
);

test("auto induces while there are too few finished trees", () => {
  expect(pltig(folder, "train half.mrg -o few").stderr).toContain(
    "the induced model on 0 finished trees and 60 unfinished",
  );
  expect(pltig(folder, "train half.mrg --kind extracted -o few")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("at least one finished tree"),
  });
});

test("a model of a few trees does not warn about them", () => {
  const few = folderWith({ "few.mrg": toyTreebank(3) });
  pltig(few, "train few.mrg --kind extracted -o model");
  expect(pltig(few, "check few.mrg -m model")).toMatchObject({ status: 0, stdout: "" });
});

test("parse answers a sentence before its input ends", async () => {
  pltig(folder, "train toy.mrg --kind extracted -o labelled");
  const child = spawn(process.execPath, [PLTIG, ..."parse -m labelled --from tokens".split(" ")], { cwd: folder });
  child.stdin.write("the owl slept .\n");
  const [firstOutput] = await once(child.stdout, "data");
  expect(String(firstOutput)).toBe("(S (NP-SBJ (DT the) (NN owl)) (VP (VBD slept)) (. .))\n");
  child.stdin.end();
  const [status] = await once(child, "exit");
  expect(status).toBe(0);
  expect(pltig(folder, "eval test.mrg -m labelled --json").records[0]).toMatchObject({
    f1: expect.closeTo(100, -1),
    unseenTemplates: 0,
    crossEntropy: expect.any(Number),
  });
});

test("compare prints Hwa's table, draws the curves, and tests the differences", () => {
  const [{ models }] = pltig(folder, "compare toy.mrg --held-out test.mrg --json --curves convergence.svg").records;
  expect(models.map(({ model }) => model)).toEqual([
    "Bigram",
    "Trigram",
    "PCFG 15",
    "PCFG 20",
    "L1R2",
    "L2R1",
    "L2R2",
    "Extracted",
  ]);
  const consistentBracketsOf = (name) => models.find(({ model }) => model === name).consistentBrackets;
  expect(consistentBracketsOf("L2R1")).toBeGreaterThan(consistentBracketsOf("Bigram") + 20);
  const chart = bytesOf("convergence.svg").toString();
  expect(chart.match(/<polyline/g)).toHaveLength(5);
  expect(pltig(folder, "compare toy.mrg --splits 3 --iterations 8").stdout).toMatch(
    /Paired t-tests on consistent brackets[^]*\nL2R1 +better/,
  );
});
