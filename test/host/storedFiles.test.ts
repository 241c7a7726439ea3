// What users have stored with a release must open whole in every later one. These files are never regenerated.
import expected from "../fixtures/format-1/parses.json";
import judged from "../fixtures/format-2/judged.json";
import wholeParses from "../fixtures/format-2/parses.json";
import answers from "../fixtures/format-3/answers.json";
import overEncoder from "../fixtures/format-3/over-encoder.json";
import { cpSync, readFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { expect, test, vi } from "vitest";
import { caseDecision } from "../../server/src/annotate/decisions/case";
import { emptyDecision } from "../../server/src/annotate/decisions/emptyElement";
import { labelDecision } from "../../server/src/annotate/decisions/label";
import { tagDecision } from "../../server/src/annotate/decisions/tag";
import { WorkingTree } from "../../server/src/annotate/learning/workingTree";
import { RANKING_OF_FORMAT_2 } from "../../server/src/host/project/storedDecisions";
import { openModel } from "../../server/src/host/workers/openModels";
import { openModelFile, withAbout } from "../../server/src/models/modelFile";
import { dialectNamed } from "../../server/src/treebank/dialects/dialect";
import { sentenceOf } from "../../server/src/treebank/sentence";
import { readTree } from "../../server/src/treebank/syntax/reader";
import { folderWith, pltig } from "../product";
import { SLIP } from "../toy";

const folder = folderWith();
cpSync("test/fixtures/format-1", folder, { recursive: true });
cpSync(join(folder, "kept.txt"), join(folder, ".pltig", "kept.txt"));

test.each(Object.entries(expected))(
  "%s gives the parse and probability that it gave when it was saved",
  (name, { tree, logProb }) => {
    expect(
      pltig(folder, `parse -m ${name} --from tokens --json`, "the owl saw a fox near the barn .").records,
    ).toMatchObject([{ tree, logProb: expect.closeTo(logProb, 3) }]);
  },
);

test("every kind of model has a fixture", () => {
  expect(Object.keys(expected).sort()).toEqual([
    "contextual.model",
    "extracted.model",
    "grammar.tag",
    "induced.model",
    "ngram.model",
    "pcfg.model",
    "written.model",
  ]);
});

test("the settings and the kept flags still apply", () => {
  const { records } = pltig(
    folder,
    "check -m extracted.model --all --json",
    `${SLIP}\n${SLIP.replace("owl", "heron").replace("NP-SBJ", "NP-XYZ")}`,
  ).withStatus(1);
  expect(records.map(({ tree, code }) => `${tree} ${code}`)).toEqual([
    "1 unknown-label",
    "1 no-subject",
    "1 attachment",
  ]);
});

test("a kept flag of format 3 holds for its own claim in its own file, or anywhere once that file is gone", () => {
  const text = ["owl", "heron", "fox"].map((noun) => `${SLIP.replace("owl", noun)}\n`).join("");
  const project = folderWith({
    ".pltig/kept.txt": readFileSync("test/fixtures/format-3/kept.txt"),
    "texts/a.mrg": text,
    "texts/b.mrg": text,
  });
  const { records } = pltig(project, ["check", "-m", join(folder, "extracted.model"), "--all", "--json", "texts"]);
  expect(records.map(({ file, tree }) => `${basename(file)} ${tree}`)).toEqual(["a.mrg 1", "b.mrg 0", "b.mrg 1"]);
});

test.each(Object.entries(wholeParses))(
  "%s of format 2 gives the whole tree that it gave when it was saved",
  (name, { text, tree }) => {
    const model = resolve("test/fixtures/format-2", name);
    expect(pltig(folder, ["parse", "--whole", "-m", model], text).stdout).toBe(`${tree}\n`);
  },
);

test.each(Object.entries(answers))(
  "%s of format 3 completes and doubts as it did when it was saved",
  (name, { text, tree, slipped, doubts }) => {
    const model = resolve("test/fixtures/format-3", name);
    expect(pltig(folder, ["parse", "--whole", "-m", model], text).stdout).toBe(`${tree}\n`);
    expect(pltig(folderWith(), ["check", "--all", "--json", "-m", model], slipped).withStatus(1).records).toMatchObject(
      doubts.map((flag) => ({ ...flag, doubt: expect.closeTo(flag.doubt, 2) })),
    );
  },
);

test("a model ranks its flags by the weights that it holds", () => {
  const [[name, { slipped, doubts }]] = Object.entries(answers);
  const { file, about } = openModelFile(readFileSync(resolve("test/fixtures/format-3", name)), name);
  const ranking = Object.fromEntries(
    Object.entries(RANKING_OF_FORMAT_2).map(([measure, weight]) => [measure, 2 * weight]),
  );
  const project = folderWith({ model: withAbout(file, { ...about, ranking }) });
  const { records } = pltig(project, "check --all --json -m model", slipped).withStatus(1);
  expect(records).toContainEqual(expect.objectContaining({ doubt: expect.closeTo(2 * doubts[0].doubt, 1) }));
});

test("a model of format 3 over an encoder finds that in a folder, and weighs its parses as it did", () => {
  vi.stubEnv("PLTIG_CACHE", folderWith());
  pltig("test/fixtures/format-3", "encoder add tiny");
  const args = "parse -m over-encoder.model --from tokens --best 2 --json";
  const { records } = pltig("test/fixtures/format-3", args, "the owls saw a fox near the barn .");
  expect(records).toMatchObject(
    overEncoder.map(({ tree, logProb }) => ({ tree, treeLogProb: expect.closeTo(logProb, 1) })),
  );
});

test("contextual.model of format 2 judges a training sentence with slips as it did when it was saved", () => {
  const checker = openModel(openModelFile(readFileSync("test/fixtures/format-2/contextual.model"), "model").file);
  const tree = readTree(judged.tree, dialectNamed("icepahc"));
  const { fold, parser } = checker.judgeOf(sentenceOf(tree).tokens);
  const logsOf = (classifier, working = new WorkingTree(tree)) =>
    classifier.question
      .sitesIn(working)
      .flatMap((site) => classifier.opinionOn(site, fold) ?? [])
      .map(({ site, options, probabilities }) => Math.log(probabilities[options.indexOf(site.answer)]));
  const { decisions } = checker;
  const found = {
    scores: [checker.model, parser].map((model) => model.score(sentenceOf(tree))),
    tags: logsOf(decisions.of(tagDecision).classifier),
    cases: logsOf(decisions.of(caseDecision).classifier),
    labels: logsOf(decisions.of(labelDecision).classifier),
    empties: logsOf(decisions.of(emptyDecision).kinds.classifier),
    tagsWithLemmasHidden: logsOf(decisions.of(tagDecision).withoutLemmas, new WorkingTree(tree).hideLemmas()),
  };
  expect(fold).toBe(judged.fold);
  for (const [name, logs] of Object.entries(judged.logs))
    expect(found[name], name).toEqual(logs.map((log) => expect.closeTo(log, 2)));
});
