// A long search moves from its own thread to the workers, and must give what it would have given there.
import { resolve } from "node:path";
import { afterAll, expect, test } from "vitest";
import { openProject } from "../../server/src/host/project/project";
import { Pool } from "../../server/src/host/workers/pool";
import { CompiledQueries } from "../../server/src/host/workers/queries";
import { searchFiles } from "../../server/src/service/querying/searchFiles";
import { folderWith } from "../product";

const pool = new Pool(2, { script: resolve("dist/worker.js") });
afterAll(() => pool.close());
const project = await openProject(folderWith());

const treeOf = (index) => (index % 3 ? `(S (NP (NN owl${index})) (VP (VBD slept)))\n` : "(S (VP (VB go)))\n");
const fileOf = (count) => ({ name: `${count}.mrg`, text: Array.from({ length: count }, (_, n) => treeOf(n)).join("") });
const FILES = [700, 2, 256, 1, 40].map(fileOf);

async function search(query, sources, timeAlone) {
  const hits = [];
  const queries = new CompiledQueries([query]);
  try {
    for await (const batch of searchFiles(project, sources, queries, { keepsLemmas: false, pool, timeAlone }))
      for (const { index, hits: ofTree, placeOf } of batch)
        hits.push(...ofTree.map((hit) => ({ index, hit, place: placeOf(hit.node.start) })));
  } catch (error) {
    return { hits, error: error.message };
  }
  return { hits };
}

const corpusSearchFile = {
  name: "a.q",
  text: "node: S\nquery: (NP iDoms NN)",
  language: "corpussearch",
  definitions: {},
};

test.each([
  ["a pattern", { pattern: "NP < NN=noun" }],
  ["a CorpusSearch file", { file: corpusSearchFile }],
])("%s has the same hits in the same order, whenever the workers join", async (_, query) => {
  const alone = await search(query, FILES, Infinity);
  expect(alone.hits).toHaveLength(466 + 1 + 170 + 0 + 26);
  for (const timeAlone of [0, 0.001]) expect(await search(query, FILES, timeAlone)).toEqual(alone);
});

test("a file that cannot be read is reported after the hits of those before it", async () => {
  function* sources() {
    yield FILES[0];
    throw new Error("unreadable");
  }
  const { hits, error } = await search({ pattern: "NP" }, sources(), 0);
  expect([hits.length, error]).toEqual([466, "unreadable"]);
});

test("a pattern that runs away on a worker is stopped at its tree", async () => {
  const text = `(S (NN aa))\n(S (NN ${"a".repeat(60)}b))\n`;
  const { hits, error } = await search({ pattern: "/^(a+)+$/" }, [{ name: "a.mrg", text }], 0);
  expect(hits).toHaveLength(1);
  expect(error).toMatch(/^a\.mrg:2: The pattern was stopped/);
});
