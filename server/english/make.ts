// Makes `server/english.model`: `npm run english -- CORPORA`, where that folder has masc, masc-tagged, gum and craft.
//
// The model trains three times, each going on from the last and nearer to ordinary English. So the large biomedical corpus
// teaches it syntax, and MASC has the last word on conventions.
import { spawnSync } from "node:child_process";
import { appendFileSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { readSource } from "../src/host/files/readFile";
import type { StoredNetwork } from "../src/models/contextual/growing";
import { openModelFile, parametersOf } from "../src/models/modelFile";
import { gatherCorpus } from "../src/training/corpus";
import { shareToHoldOut } from "../src/training/heldOut";
import { printTree } from "../src/treebank/syntax/printer";
import { readTreebank, treesOf } from "../src/treebank/syntax/treebank";
import { isBroken, type Node, nodesOf, wordsOf } from "../src/treebank/tree";
import { blendedWeights } from "./blend";
import { shrunk } from "./shrink";

const ROOT = join(__dirname, "..", "..");

/** CRAFT puts these around a whole sentence, for its place in the article. No other treebank does. */
const PARTS_OF_AN_ARTICLE = new Set(["TITLE", "HEADING", "CAPTION"]);
const CITATION = "CIT";
/** Shorter headings would teach that a short sentence is a noun phrase. */
const SHORTEST_HEADING = 8;
/** The tagged part of MASC spells these tags in its own way, and tags every quotation mark as a closing one. */
const PENN_TAGS: Record<string, string> = { "(": "-LRB-", ")": "-RRB-", "-": ":", "...": ":" };
/** More than a user's training would wait for, since this model is made once. */
const FIRST_PASSES = "16";

function filesIn(folder: string): string[] {
  return readdirSync(folder)
    .sort()
    .map((name) => join(folder, name));
}

/** CRAFT's trees without the labels that only it has. */
function plainCraft(folder: string): string {
  const roots = filesIn(folder)
    .flatMap((fileName) => treesOf(readTreebank(readFileSync(fileName, "utf8"), { fileName })))
    .filter(({ content }) => !isBroken(content.tree))
    .map(({ content }) => content.tree.root);
  const isCraftsOwn = ({ label }: Node): boolean => label.startsWith(CITATION) || PARTS_OF_AN_ARTICLE.has(label);
  const lines = roots.flatMap((root) => {
    const [top] = root.children;
    const isUnwrapped = top.kind === "phrase" && PARTS_OF_AN_ARTICLE.has(top.label) && top.children.length === 1;
    if (isUnwrapped && wordsOf(root).length < SHORTEST_HEADING) return [];
    const plain = isUnwrapped ? { ...root, children: top.children } : root;
    return nodesOf(plain).some(isCraftsOwn) ? [] : [printTree(plain, "line")];
  });
  return `${lines.join("\n")}\n`;
}

function withPennTags(folder: string): string {
  const withLineRetagged = (line: string): string => {
    let quoteCount = 0;
    return line.replace(/(\S+)_(\S+)/g, (_, word: string, tag: string) => {
      if (word === '"') quoteCount++;
      const opensQuote = word === '"' && quoteCount % 2 === 1;
      return `${word}_${opensQuote ? "``" : (PENN_TAGS[tag] ?? tag)}`;
    });
  };
  return filesIn(folder)
    .map((file) => readFileSync(file, "utf8").replace(/.+/g, withLineRetagged))
    .join("\n");
}

/**
 * Copies the trees of each part to `train/PART`, or to `heldOut/PART` if a training on all the parts would hold them
 * out. No training may see those, or the threshold for warnings would be set too low.
 */
async function splitAsTrainingWould(parts: Record<string, string[]>, scratch: string): Promise<void> {
  const sources = await Promise.all(Object.values(parts).flatMap((files) => files.map((file) => readSource(file))));
  const { sentences, texts } = gatherCorpus({ root: scratch, settings: {} }, sources);
  const heldOut = new Set(shareToHoldOut(sentences));
  for (const [sentence, { text, file }] of texts) {
    const part = Object.keys(parts).find((name) => parts[name].includes(file)) as string;
    const folder = join(scratch, heldOut.has(sentence) ? "heldOut" : "train", part);
    mkdirSync(folder, { recursive: true });
    appendFileSync(join(folder, basename(file)), `${text.text}\n`);
  }
}

function train(...args: string[]): void {
  const command = [join(ROOT, "dist", "pltig.js"), "train", "--kind", "contextual", "--no-folds", ...args];
  if (spawnSync(process.execPath, command, { stdio: "inherit" }).status !== 0) throw new Error("Training failed.");
}

function networkIn(model: string): StoredNetwork {
  return parametersOf(openModelFile(readFileSync(model), model).file) as StoredNetwork;
}

async function make(corpora: string, scratch: string): Promise<void> {
  const [craft, tagged, first, second, third] = ["craft.mrg", "tagged.txt", "1.model", "2.model", "3.model"].map(
    (name) => join(scratch, name),
  );
  writeFileSync(craft, plainCraft(join(corpora, "craft", "train")));
  writeFileSync(tagged, withPennTags(join(corpora, "masc-tagged")));
  const parts = {
    masc: filesIn(join(corpora, "masc", "train")),
    everyday: filesIn(__dirname).filter((file) => file.endsWith(".mrg")),
    gum: filesIn(join(corpora, "gum")),
    craft: [craft],
  };
  await splitAsTrainingWould(parts, scratch);
  const folders = Object.keys(parts).map((part) => join(scratch, "train", part));
  const [masc, everyday, gum] = folders;
  // GUM's brackets are a parser's, whose errors would raise the threshold.
  const heldOut = join(scratch, "heldOut", "masc");
  train(...folders, "--iterations", FIRST_PASSES, "-o", first);
  train(masc, everyday, gum, "--tagged", tagged, "--iterations", "2", "--start-from", first, "-o", second);
  train(masc, everyday, "--held-out", heldOut, "--start-from", second, "-o", third);
  const weights = blendedWeights(networkIn(third), networkIn(second));
  writeFileSync(join(ROOT, "server", "english.model"), shrunk(readFileSync(third), weights));
}

const [corpora] = process.argv.slice(2);
if (!corpora) throw new Error("Name the folder of the corpora: npm run english -- FOLDER");
const scratch = mkdtempSync(join(tmpdir(), "pltig-english-"));
void make(corpora, scratch).finally(() => rmSync(scratch, { recursive: true }));
