// Benchmarks of whole commands, each beside the same command of an earlier commit.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { corpus, sentencesIn } from "../realData";
import { BUNDLED, craftText, inTurns, medianOf, pltig, pltigIn, report, scoresOf, scratch } from "./measuring";

export const LAST_RELEASE = "f305516";

/** The folder in which that commit is built, on first use. */
export function checkoutOf(commit) {
  const hash = execFileSync("git", ["rev-parse", "--short", `${commit}^{commit}`], { encoding: "utf8" }).trim();
  const folder = scratch(`commit-${hash}`);
  if (existsSync(join(folder, "dist/pltig.js"))) return folder;
  mkdirSync(folder, { recursive: true });
  execFileSync("tar", ["-x", "-C", folder], { input: execFileSync("git", ["archive", hash], { maxBuffer: 2 ** 30 }) });
  execFileSync("npm", ["ci"], { cwd: folder, stdio: "ignore" });
  return folder;
}

/** With `variant`, the arguments of a third command, which is run now only. */
function compare(what, earlier, turns, args, variant?) {
  const commands = [() => pltigIn(earlier, ...args), () => pltig(...args)];
  if (variant) commands.push(() => pltig(...variant.args));
  const [theirs, ours, varied] = inTurns(turns, commands);
  const figuresOf = (runs) => [medianOf(runs, "seconds"), "s,", medianOf(runs, "megabytes"), "MB"];
  const gainOf = (runs, slower) => [medianOf(slower, "seconds") / medianOf(runs, "seconds"), "times as fast"];
  report(`baseline: ${what}`, ...figuresOf(theirs));
  report("  now", ...figuresOf(ours), ...gainOf(ours, theirs));
  if (variant) report(`  ${variant.what}`, ...figuresOf(varied), ...gainOf(varied, ours), "again");
}

const SLOW_PATTERN = "@NP .. (@PP .. (@NP << JJR))";

/** Each commit parses with its own bundled model, unless one is named. */
export function commands({ against }) {
  const earlier = checkoutOf(against);
  const craft = scratch("craft.mrg", craftText());
  const files = corpus("craft/train");
  compare("check --no-model, CRAFT as one file", earlier, 7, ["check", "--no-model", craft]);
  compare("a search of it", earlier, 7, ["search", "--count", "NP < PP", craft]);
  compare("a search of its training files", earlier, 7, ["search", "--count", "NP < PP", files]);
  compare("a slow search of them", earlier, 3, ["search", "--count", SLOW_PATTERN, files]);
  compare("parsing one sentence", earlier, 7, ["parse", scratch("one.txt", "The cat sat on the mat.\n")]);
  const lines = sentencesIn("craft/dev", 40).map(({ tokens }) => `${tokens.map(({ word }) => word).join(" ")}\n`);
  const parsing = ["parse", scratch("dev.txt", lines.join("")), "--from", "tokens", "--threads"];
  const onTwo = { what: "on two", args: [...parsing, 2] };
  compare("parsing CRAFT's dev on one thread", earlier, 3, [...parsing, 1], onTwo);
  compare("the same, both with the earlier model", earlier, 3, [...parsing, 1, "-m", join(earlier, BUNDLED)]);
  compare("checking MASC's training files with the model", earlier, 1, ["check", corpus("masc/train")]);
}

/** Fewer than training would choose, to show what the last of the F1 costs. */
const PASSES = { masc: 20, craft: 6 };

/** The default model is kept for the benchmarks that need one. */
export function training({ against, corpora = "masc,craft" }) {
  const earlier = checkoutOf(against);
  for (const name of corpora.split(",")) {
    const train = (what, checkout, model, ...flags) => {
      const run = pltigIn(checkout, "train", corpus(`${name}/train`), "-o", scratch(model), ...flags);
      report(`${what}, ${name}`, run.seconds, "s,", run.megabytes, "MB, F1", scoresOf(scratch(model), name).f1);
    };
    train("baseline: default training", earlier, "timed.model");
    const quickly = ["--kind", "contextual", "--no-folds", "--iterations", PASSES[name]];
    train(`now, ${PASSES[name]} passes without fold parsers`, ".", "timed.model", ...quickly);
    train("now, default training", ".", `${name}.contextual`);
  }
}
