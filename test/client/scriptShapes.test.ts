// Which texts are taken for CorpusSearch files and Tsurgeon scripts.
import { readFileSync } from "node:fs";
import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import { languageOfScript } from "../../client/src/rewriting/scriptShapes";

test.each([
  ["q", "node: IP*\nquery: (NP iDoms N)\n", "corpussearch"],
  ["q", "// subjects\nnod: IP*\nquery:\n  (NP iDoms N)\n", "corpussearch"],
  ["q", "node: til 10\nquery: select from trades\n", undefined],
  ["c", "nod IP*\ncoding_query:\n1: { x: ELSE }\n", "corpussearch"],
  ["c", "/* coding_query: no */\nint main(void) {\nquery: (void) 0;\n}\n", undefined],
  ["def", "// verbs\nfinite: VBP|VBD\nany:\n  $finite|VB\n", "corpussearch"],
  ["def", "Bootstrap: docker\nFrom: ubuntu:22.04\n", undefined],
  ["def", "From: ubuntu\nStage: build\n\n%post\n  apt-get update\n", undefined],
  ["def", "LIBRARY owls\nEXPORTS\n  hoot @1\n", undefined],
  [undefined, readFileSync("examples/queries/objects.tsurgeon", "utf8"), "tsurgeon"],
  [undefined, "% Drop them.\r\nNP=np < DT=dt\r\n\r\n% Both.\r\n[delete dt] [excise np np]\r\n", "tsurgeon"],
  [undefined, "NP=np ?< DT=dt\n\nif not exists dt insert (DT the) >1 np\n", "tsurgeon"],
  [undefined, "To do, priority=high\n\ndelete old files\nmove the sofa\n", undefined],
  [undefined, "width=80\n\nreplace the bulb\n", undefined],
])("with the ending %s, %j is %s", (ending, text, language) => {
  expect(languageOfScript(text, ending)).toBe(language);
});

// At this length a quadratic search takes minutes, so the limit is no measure of speed.
test.each(["%", "% ", "=a", "/* ", " ", "\n", "[", "a:", "begin_remark:", "print_"])(
  "a long run of %j ends",
  (unit) => {
    const text = `width=80\n\n${unit.repeat(2_000_000 / unit.length)}`;
    const run = () => ["q", "c", "def", undefined].map((ending) => languageOfScript(text, ending));
    expect(runInNewContext("run()", { run }, { timeout: 30_000 })).toEqual(Array(4).fill(undefined));
  },
);
