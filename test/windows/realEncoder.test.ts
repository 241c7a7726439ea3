// A small real encoder, downloaded from the hub. `npm test` downloads nothing, and skips this.
import { execFileSync } from "node:child_process";
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { folderWith, PLTIG, pltig } from "../product";
import { isOnWindowsNode } from "./wine.mjs";

const NAME = "sentence-transformers/all-MiniLM-L6-v2";
const trees = readFileSync("test/fixtures/everyday.mrg", "utf8").match(/^\(.*\n/gm);
const folder = folderWith({
  "train.mrg": trees.filter((_, index) => index % 4 > 0).join(""),
  "test.mrg": trees.filter((_, index) => index % 4 === 0).join(""),
});

test.runIf(isOnWindowsNode)("a model is trained over it, and scores alike here and on Windows' Node", () => {
  vi.stubEnv("PLTIG_CACHE", folderWith());
  const here = (args) => execFileSync(process.execPath, [PLTIG, ...args.split(" ")], { cwd: folder, encoding: "utf8" });
  here(`train train.mrg --encoder ${NAME} --iterations 70 --no-folds -o model`);
  const onWindows = pltig(folder, "eval test.mrg -m model --json").records[0].f1;
  rmSync(join(process.env.PLTIG_CACHE, "vectors"), { recursive: true });
  expect(JSON.parse(here("eval test.mrg -m model --json")).f1).toBeCloseTo(onWindows, -0.3);
  expect(onWindows).toBeGreaterThan(80);
});
