// Training and parsing over a tiny invented encoder, and what a machine without it is told.
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { beforeEach, expect, test, vi } from "vitest";
import { openModelFile, partOf } from "../../server/src/models/modelFile";
import { COMMIT, startHub } from "../localHub";
import { folderWith, pltig, PLTIG, until } from "../product";
import { inFolder, tinyEncoder } from "../tinyEncoder";
import { toyTreebank } from "../toy";
import { toyHistoricalTreebank } from "../toyWhole";

const hub = await startHub({ "lab/tiny": tinyEncoder().files });
const cache = folderWith();
const folder = folderWith({
  "toy.mrg": toyTreebank(60),
  "saga.psd": toyHistoricalTreebank(5),
  "other.mrg": toyTreebank(30, 2).replaceAll("owl", "stoat"),
  "half.mrg": "(? the owl saw (? a fox) .)\n".repeat(10),
  "raw.txt": "A heron chased the old keeper.\n\n".repeat(10),
  ...inFolder("tiny"),
  ...inFolder("other/tiny", tinyEncoder({ seed: 2 })),
});
const TREE = "(S (NP-SBJ (DT the) (NN owl)) (VP (VBD saw) (NP (DT a) (NN fox))) (. .))";
const parse = (model, flags = "") => pltig(folder, `parse --from tokens -m ${model}${flags}`, "the owl saw a fox .");
const bytesOf = (name) => readFileSync(join(folder, name));
/** The hub is in this process, which must therefore go on running. */
const online = (args) => promisify(execFile)(process.execPath, [PLTIG, ...args.split(" ")], { cwd: folder });
const TRAINING = "train toy.mrg --encoder lab/tiny --iterations 30";

beforeEach(() => {
  vi.stubEnv("PLTIG_CACHE", cache);
  vi.stubEnv("HF_ENDPOINT", hub.url);
  vi.stubEnv("PLTIG_VECTORS_MB", "");
});

test("a name that is typed is downloaded, and the model parses with derivations and checks", async () => {
  expect((await online(`${TRAINING} --threads 2 -o model`)).stderr).toMatch(/Downloading lab.tiny[^]*over lab.tiny/);
  expect(parse("model", " --json").records).toMatchObject([
    { tree: TREE, derivation: { children: expect.any(Array) } },
  ]);
  expect(pltig(folder, "check -m model --all", TREE.replace("(NP (DT", "(VP (DT")).withStatus(1).stdout).toContain(
    "NP",
  );
  expect(pltig(folder, "encoder list").lines).toEqual([`lab/tiny\t${COMMIT}\t1 MB`]);
});

test("training again encodes nothing, and a killed run resumes to the same model on another number of threads", async () => {
  // Any use of the encoder would build its graph again.
  const stored = join(cache, "encoders", readdirSync(join(cache, "encoders"))[0]);
  const graphs = () => readdirSync(stored).filter((name) => name.startsWith("graph"));
  rmSync(join(stored, graphs()[0]));
  const child = spawn(process.execPath, [PLTIG, ...`${TRAINING} --threads 1 -o again`.split(" ")], { cwd: folder });
  await until(() => existsSync(join(folder, "again.checkpoint")), "a checkpoint");
  child.kill("SIGKILL");
  await once(child, "exit");
  expect(pltig(folder, `${TRAINING} --threads 1 --resume -o again`).stderr).toContain("Resuming from");
  expect([bytesOf("again").equals(bytesOf("model")), graphs()]).toEqual([true, []]);
});

test("a model that goes on from it keeps the encoder, and learns from unfinished trees and raw text", () => {
  const { stderr } = pltig(
    folder,
    "train other.mrg half.mrg raw.txt --start-from model --iterations 3 --no-folds -o next",
  );
  expect(stderr).toContain("30 finished trees and 20 unfinished sentences, over lab/tiny, starting from model");
  expect(parse("next").lines).toEqual([TREE]);
  // So few trees take their decisions from the other model, and those fit only its traits.
  const [traits, ofStart] = ["next", "model"].map((name) => partOf(openModelFile(bytesOf(name), name).file, "traits"));
  expect(traits.axes.steps).toEqual(ofStart.axes.steps);
  const { stderr: refusal } = pltig(folder, "train other.mrg --start-from model --encoder none -o next").withStatus(2);
  expect(refusal).toContain("a model that starts from it must too");
});

test("a name in a model or in pltig.json downloads nothing, and the refusal's command does", async () => {
  vi.stubEnv("PLTIG_CACHE", folderWith());
  hub.requests = [];
  const command = `pltig encoder add lab/tiny --revision ${COMMIT}`;
  for (const args of ["parse -m model", "check toy.mrg -m model", "train toy.mrg --start-from model -o next"])
    expect(pltig(folder, args).withStatus(2)).toMatchObject({ stdout: "", stderr: expect.stringContaining(command) });
  const project = folderWith({ "a.mrg": toyTreebank(3), "pltig.json": '{ "model": { "encoder": "lab/tiny" } }' });
  expect(pltig(project, "train a.mrg").withStatus(2).stderr).toContain("pltig encoder add lab/tiny");
  expect(pltig(folder, "export model").stdout).toContain("NP");
  await online(command.replace("pltig ", ""));
  expect([hub.requests.length, parse("model").lines]).toEqual([3, [TREE]]);
  pltig(folder, "encoder remove lab/tiny");
  expect(parse("model").status).toBe(2);
});

test("a folder serves too, and other weights under its name are refused", () => {
  vi.stubEnv("PLTIG_CACHE", folderWith());
  pltig(folder, "train toy.mrg --encoder tiny --iterations 1 --no-folds -o local");
  vi.stubEnv("PLTIG_CACHE", folderWith());
  pltig(folder, "encoder add other/tiny");
  expect(parse("local").withStatus(2).stderr).toContain("has other weights");
});

test("a folder that is no encoder gets one line that says why", () => {
  expect(pltig(folder, "encoder add other").withStatus(2).stderr).toMatch(/^pltig: other .* no config.json.*\n$/);
});

test("stored vectors stay within their bound, and a training that would not fit is refused", () => {
  vi.stubEnv("PLTIG_VECTORS_MB", "0.002");
  expect(pltig(folder, `${TRAINING} -o refused`).withStatus(2).stderr).toContain("PLTIG_VECTORS_MB");
  expect(pltig(folder, "eval -m model --json -", toyTreebank(20, 7)).records[0].f1).toBeGreaterThan(80);
  const files = readdirSync(join(cache, "vectors"), { recursive: true, withFileTypes: true });
  const contents = files.filter((file) => file.isFile()).map((file) => readFileSync(join(file.parentPath, file.name)));
  expect(Buffer.concat(contents).length).toBeLessThanOrEqual(2000);
});

test.each([
  ["toy.mrg", "FacebookAI/roberta-base"],
  ["saga.psd", "FacebookAI/xlm-roberta-base"],
])("without an encoder, training on %s ends by naming %s", (file, name) => {
  const { stderr } = pltig(folder, `train ${file} --kind extracted --no-folds -o plain`);
  expect(stderr.trim().split("\n").at(-1)).toContain(`--encoder ${name}`);
});
