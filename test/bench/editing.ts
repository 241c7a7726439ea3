// Benchmarks of how fast the editor answers: reading a corpus, diagnostics while typing, fresh flags, and search.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { DiagnosticSeverity } from "vscode-languageserver";
import { seeded } from "../../server/src/statistics/random";
import { readTreebank, treesOf } from "../../server/src/treebank/syntax/treebank";
import { startClient } from "../protocol/client";
import { filesIn, sentencesIn } from "../realData";
import { checkFile, SLIP } from "../toy";
import {
  craftText,
  medianOf,
  MEMORY_HOOK,
  peakMemory,
  percentile,
  pltig,
  report,
  reportRun,
  scratch,
  timed,
} from "./measuring";
import { lineOf, RELABELLING, withSlip } from "./plant";

const readAll = (text) => treesOf(readTreebank(text)).map(({ content }) => content.tree);

const checkAll = (text) => checkFile(readTreebank(text));

export function reading() {
  const text = craftText();
  report("reading CRAFT into trees", timed(() => readAll(text)).ms, "ms");
  report(
    `baseline: cutting CRAFT (${(text.length / 1e6).toFixed(1)} MB) into tokens by a regex`,
    timed(() => text.match(/[()]|[^ \n()]+/g)).ms,
    "ms",
  );
}

const twoMegabytes = () =>
  craftText()
    .slice(0, 2e6)
    .replace(/[^\n]*$/, "");

async function clientWith(name, settings, clientOptions = {}) {
  mkdirSync(scratch(name), { recursive: true });
  scratch(`${name}/pltig.json`, JSON.stringify(settings));
  return startClient(scratch(name), clientOptions);
}

const hasError = (diagnostics) => diagnostics.some(({ severity }) => severity === DiagnosticSeverity.Error);

/** Types a stray bracket and deletes it, at 100 places. Returns the 95th percentile of the time to the diagnostics. */
async function keystrokeLatency(client, text) {
  const document = client.open("large.mrg", text);
  const times = [];
  const timeUntil = async (passes) => {
    // The clock starts as the change is sent, after this client has updated its own copy of the text.
    const began = performance.now();
    await document.diagnostics(passes);
    times.push(performance.now() - began);
    await sleep(30);
  };
  await document.diagnostics();
  for (let place = 0; place < 100; place++) {
    const offset = text.indexOf("(NP", place * 19_000);
    document.type(offset, ")");
    await timeUntil(hasError);
    document.type(offset, "", 1);
    await timeUntil((diagnostics) => !hasError(diagnostics));
  }
  await client.stop();
  return percentile(times, 0.95);
}

export async function typing() {
  const text = twoMegabytes();
  report("baseline: reading and checking 2 MB afresh", timed(() => checkAll(text)).ms, "ms");
  report(
    "keystroke to bracket diagnostics in 2 MB, 95th percentile",
    await keystrokeLatency(await clientWith("plain", {}), text),
    "ms",
  );
  const labels = ["NP", "VP", "PP", "S", "SBAR", "ADJP", "ADVP"];
  const forms = [
    "@X < (ZZ $+ @NP)",
    "@X !< __",
    "@X << (NN . ZZ)",
    "/^X-/ <, (@PP < ZZ)",
    "@X $++ (@VP <+(VP) ZZ)",
    "@X <- (DT !> NP) < ZZ",
    "@X >> ZZ",
    "@X=a < (@X < ZZ)",
    "@X <<# ZZ",
    "@X <: (@S < ZZ)",
  ];
  const rules = labels.flatMap((label) =>
    forms.map((form) => ({ pattern: form.replaceAll("X", label), message: "Against the convention." })),
  );
  report(
    `the same with ${rules.length} rules`,
    await keystrokeLatency(await clientWith("ruled", { rules }), text),
    "ms",
  );
  for (const copies of [1, 10]) {
    const runs = [];
    for (let turn = 0; turn < 7; turn++) runs.push(await opening(text.repeat(copies)));
    const figures = [medianOf(runs, "ms"), "ms,", medianOf(runs, "megabytes"), "MB"];
    report(`opening ${2 * copies} MB, to its diagnostics, median of ${runs.length}`, ...figures);
  }
}

/** In a server that has just started. */
async function opening(text) {
  const client = await clientWith("plain", {}, { nodeFlags: MEMORY_HOOK, options: { settings: { flags: "off" } } });
  const began = performance.now();
  await client.open("large.mrg", text).diagnostics();
  const ms = performance.now() - began;
  await client.stop();
  return { ms, megabytes: peakMemory() };
}

export async function flagging() {
  const random = seeded(1);
  const lines = sentencesIn("craft/dev", 25)
    .filter(({ tokens }) => tokens.length === 25)
    .slice(0, 60)
    .map(lineOf);
  const client = await clientWith("plain", {});
  const document = client.open("edited.mrg", lines.join("\n"));
  await client.request("pltig/review", {});
  const times = [];
  for (const line of lines) {
    const began = performance.now();
    const offset = document.text.indexOf(line);
    document.type(offset, withSlip(line, RELABELLING, random), line.length);
    const isOnEditedLine = ({ range }) => range.start.line === document.positionOf(offset).line;
    // A slip that the model would make too gets no flag, and counts as a whole second.
    await Promise.race([document.diagnostics((diagnostics) => diagnostics.some(isOnEditedLine)), sleep(1000)]);
    times.push(performance.now() - began);
  }
  await client.stop();
  report(
    "edit of a 25-word tree to fresh flags: median, 95th percentile",
    percentile(times, 0.5),
    percentile(times, 0.95),
    "ms",
  );
}

export async function searching() {
  const text = craftText();
  const client = await clientWith("searched", {});
  scratch("searched/craft.mrg", text);
  report("baseline: a regex over CRAFT's text", timed(() => text.match(/\(NP[^ ]* \(/g)).ms, "ms");
  const patterns = ["NP < PP", "@NP < @PP", "@VP < (@NP $+ @PP)", "/^NP-SBJ/ !<< /^NN/", "DT . (JJ . NNS)"];
  for (const [id, pattern] of patterns.entries()) {
    const began = performance.now();
    const { count } = await client.request("pltig/search", { pattern, id });
    report(
      `${pattern}${id === 0 ? ", reading the corpus first" : ""}`,
      performance.now() - began,
      "ms,",
      `${count} matches`,
    );
  }
  await client.stop();
}

/** Relabels every subject, in a real corpus and in one whose trees are all alike, and so hardest to find again. */
export async function rewriting() {
  const script = scratch("subjects.tsurgeon", "NP-SBJ=subject\n\nrelabel subject NP-SUBJ\n");
  const corpora = {
    IcePaHC: filesIn("icepahc/train").map((path) => readFileSync(path)),
    "20,000 equal trees": [`${SLIP}\n`.repeat(20_000)],
  };
  for (const [name, texts] of Object.entries(corpora)) {
    const client = await clientWith(`rewritten ${name}`, {});
    const files = texts.map((text, index) => scratch(`rewritten ${name}/${index}.psd`, text));
    const timing = async (step, method, params) => {
      const began = performance.now();
      const reply = await client.request(method, params);
      report(`${name}: ${step}`, performance.now() - began, "ms,", reply.refused ?? (reply.preview ?? reply).summary);
      return reply;
    };
    const change = { pattern: "NP-SBJ", answers: ["relabel", "NP-SUBJ"] };
    const { preview } = await timing("preview", "pltig/change", change);
    for (const file of files) writeFileSync(file, `\n${readFileSync(file, "utf8")}`);
    await timing("apply, after a line was added to each file", "pltig/apply", { offer: preview.offer });
    await timing("undo", "pltig/undoRewrite", {});
    await client.stop();
    reportRun(`${name}: baseline, rewrite --write`, pltig("rewrite", "--script", script, "--write", ...files));
  }
}
