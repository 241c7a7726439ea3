// Whether other people's programs read what `convert` writes, and find the same words in it.
// It needs `pip install nltk treetools` for the Python that PYTHON names, and LuaLaTeX with forest.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { corpus } from "../realData";
import { pltig, report, SCRATCH, scratch } from "./measuring";

const CORPORA = ["craft", "masc", "icepahc", "keyaki"];
/** LaTeX takes about a second for a tree. */
const TREES_TYPESET = 15;

const treetools = (format) => `
from treetools import treeinput, trees
for tree in treeinput.${format}(sys.argv[1], "utf-8"): print(len(trees.terminals(tree)))`;

/** Each prints the number of leaves of each tree. */
const PYTHON_READERS = [
  ["NLTK", "line", `import nltk\nfor line in open(sys.argv[1]): print(len(nltk.Tree.fromstring(line).leaves()))`],
  [
    "NLTK",
    "penn",
    `from nltk.corpus.reader.util import read_sexpr_block
import nltk
stream = open(sys.argv[1])
while block := read_sexpr_block(stream):
  for tree in map(nltk.Tree.fromstring, block):
    if [child.label() for child in tree] != ["CODE"]: print(len(tree.leaves()))`,
  ],
  [
    "NLTK",
    "conllu",
    `import nltk
for block in open(sys.argv[1]).read().strip().split("\\n\\n"):
  rows = [row for row in block.split("\\n") if row[0] != "#"]
  print(len(nltk.DependencyGraph(rows, cell_separator="\\t", top_relation_label="root").nodes) - 1)`,
  ],
  ["treetools", "export", treetools("export")],
  ["treetools", "tiger", treetools("tigerxml")],
];

function run(command, args) {
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    cwd: SCRATCH,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  if (status !== 0) throw error ?? new Error(`${command} failed: ${(stderr || stdout).slice(-600)}`);
  return stdout;
}

export function readers({ corpora }) {
  for (const name of corpora?.split(",") ?? CORPORA) {
    const source = corpus(`${name}/dev`);
    const sentences = pltig("convert", source, "--to", "tokens").stdout.trimEnd().split("\n");
    for (const [reader, format, program] of PYTHON_READERS) {
      const written = scratch(`export.${format}`, pltig("convert", source, "--to", format).stdout);
      const counts = run(process.env.PYTHON ?? "python3", ["-c", `import sys\n${program}`, written])
        .trimEnd()
        .split("\n");
      // Empty elements, notes and IDs are leaves to other programs.
      const whole = sentences.filter((words, index) => Number(counts[index]) >= words.split(" ").length);
      report(
        `${name} as ${format}, by ${reader}`,
        counts.length,
        "trees read,",
        whole.length,
        "with every word, of",
        sentences.length,
      );
    }
    const trees = pltig("convert", source, "--to", "line").stdout.split("\n").slice(0, TREES_TYPESET);
    const forests = pltig("convert", scratch("some.mrg", trees.join("\n")), "--to", "forest").stdout;
    const preamble = "\\documentclass{article}\\usepackage[linguistics]{forest}";
    run("lualatex", [
      "-halt-on-error",
      scratch(
        "trees.tex",
        `${preamble}\\begin{document}\n${forests.replaceAll("\\end{forest}", "$&\\newpage")}\\end{document}\n`,
      ),
    ]);
    const [, pages] = /\((\d+) pages/.exec(readFileSync(scratch("trees.log"), "latin1").replaceAll("\n", ""));
    report(`${name} as forest, by LuaLaTeX`, pages, "trees typeset, of", trees.length);
  }
}
