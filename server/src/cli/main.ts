// The `pltig` command: its subcommands and their options, and how a failure becomes a message and an exit status. A
// subcommand whose options need nothing of it is imported when it runs, so that the others start sooner.
import { version } from "../../../package.json";
import { createRequire } from "node:module";
import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { onInterruptedWrite } from "../host/files/staging";
import { shortageIn } from "../host/heap";
import { grammarTextOf } from "../host/project/modelStore";
import { refuseForgottenName } from "../host/project/outputs";
import { restartsWithFlags } from "../host/workers/addressSpace";
import { KIND_CHOICES } from "../models/index";
import { isLabel } from "../treebank/dialects/labels";
import { type Layer, LAYERS } from "../treebank/edit/stripping";
import { Refusal } from "../treebank/refusal";
import { convert, OUTPUT_FORMAT_NAMES, SOURCE_FORMAT_NAMES } from "./convert";
import { examplesOf } from "./examples";
import { type CommonOptions, Invocation } from "./invocation";
import { COULD_NOT_RUN, print, printingTo, tell } from "./output";
import { INPUT_FORMAT_NAMES, parse } from "./parse";
import { PRINT_CHOICES } from "./searchResults";

const FILES = "files, folders or globs; - or none for standard input";
const MODEL = [
  "-m, --model <file>",
  "a model or a .tag grammar (default: the workspace's model, else the bundled English one)",
] as const;

const STRIP = ["--strip <layers>", `leave these out, parted by commas: ${LAYERS.join(", ")}`, layersIn] as const;
const ROOT = ["--root <label>", 'the label of the outer bracket, such as ROOT, or "" for none', wrapperLabel] as const;
const GIVEN = ["words", "tags"];

const program = new Command("pltig")
  .description("Check, parse and train on constituency treebanks with tree insertion grammars.")
  .version(version)
  .showSuggestionAfterError()
  .exitOverride()
  .addHelpText("after", "\nExit status: 0 fine, 1 findings, 2 could not run.");

function command(name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .addHelpText("after", examplesOf(name))
    .option("--threads <n>", "worker threads (default: one for each core, up to 8)", wholeNumber(1))
    .option("--seed <n>", "seed for every random choice (default: 1)", wholeNumber(0))
    .option("--encoding <name>", "the encoding of files that are not Unicode");
}

/** A command whose results may go to a file. */
function printing(name: string, description: string): Command {
  return command(name, description).option("-o, --output-file <file>", "write the results there, in UTF-8");
}

function oneOf(flags: string, description: string, choices: readonly string[]): Option {
  return new Option(flags, description).choices(choices);
}

function wholeNumber(least: number): (text: string) => number {
  return (text) => {
    if (!/^\d+$/.test(text) || Number(text) < least)
      throw new InvalidArgumentError(`It must be a whole number, ${least} or more.`);
    return Number(text);
  };
}

function onlyOnce(value: string, earlier?: string): string {
  if (earlier !== undefined) throw new InvalidArgumentError(`It may be given only once, and is "${earlier}" already.`);
  return value;
}

function layersIn(list: string, earlier: Layer[] = []): Layer[] {
  const layers = list.split(",").map((name) => LAYERS.find((layer) => layer === name.trim()));
  if (layers.every((layer) => layer !== undefined)) return [...earlier, ...layers];
  throw new InvalidArgumentError(`The layers are ${LAYERS.join(", ")}.`);
}

function wrapperLabel(label: string): string {
  if (label === "" || isLabel(label)) return label;
  throw new InvalidArgumentError("A label has no spaces or round brackets.");
}

async function run<Options>(
  action: (invocation: Invocation, files: string[], options: Options) => Promise<void>,
  files: string[],
  options: Options,
): Promise<void> {
  const { outputFile } = options as CommonOptions;
  const invocation = await Invocation.open(files, options as CommonOptions);
  const act = async (): Promise<number> => {
    await action(invocation, files, options).finally(() => invocation.close());
    return invocation.status;
  };
  if (outputFile !== undefined && outputFile !== process.argv.at(-1)) await refuseForgottenName(outputFile, files);
  process.exitCode = await (outputFile === undefined ? act() : printingTo(outputFile, act));
}

async function exportGrammar(invocation: Invocation): Promise<void> {
  await print(grammarTextOf(await invocation.model("to read")));
}

command("train", "Train a model on finished trees, unfinished trees and raw .txt sentences.")
  .argument("[files...]", FILES)
  .option("-o, --output <file>", "where to write the model (default: the workspace's .pltig/model)")
  .addOption(oneOf("--kind <kind>", "the kind of model (default: auto)", KIND_CHOICES))
  .option("--held-out <files...>", "trees that measure the model and do not train it")
  .option("--tagged <files...>", "tagged sentences to learn from too: word/TAG, word_TAG or CoNLL-U")
  .option(
    "--encoder <name>",
    'a pretrained encoder to parse over: its name, to download if need be, a folder, or "none"',
  )
  .option("--vectors <file>", "contextual: word vectors, in the text format of word2vec or fastText")
  .option("--start-from <model>", 'go on from an extracted or contextual model; "english" names the bundled one')
  .option("--max-length <n>", "skip longer sentences", wholeNumber(1))
  .option(
    "--iterations <n>",
    "exactly this many, from one start: no early stop, restart or calibration",
    wholeNumber(0),
  )
  .option("--shape <shape>", "induced: bigram, cheng, LmRn, or sides from the anchor outwards (default: L2R1)")
  .addOption(oneOf("--anchors <anchors>", "what the elementary trees are anchored by", ["tags", "words"]))
  .option("--states <n>", "induced: hidden states for each anchor; pcfg: nonterminals", wholeNumber(1))
  .option("--order <n>", "ngram: 2 for bigrams, 3 for trigrams", wholeNumber(1))
  .option("--no-smoothing", "induced, ngram, written: plain relative frequencies")
  .option("--grammar <file>", "written: the .tag grammar whose probabilities to estimate")
  .option("--no-folds", "for a model that will not check its own training trees: quicker, and a smaller file")
  .option("--resume", "continue from the checkpoint of a run that was killed")
  .action(async (files, options) => run((await import("./train")).train, files, options));

command("restore", "Go back to the model that the last training replaced. Doing it again undoes it.")
  .argument("[model]", "a model (default: the workspace's)")
  .action(async (model, options) => run((await import("./train")).restore, [], { ...options, model }));

const encoder = program
  .command("encoder")
  .description("Keep the pretrained encoders that models parse over.")
  .addHelpText("after", examplesOf("encoder"));
encoder
  .command("add")
  .description("Download an encoder from huggingface.co or HF_ENDPOINT, or copy one from a folder.")
  .argument(
    "<name>",
    "such as FacebookAI/roberta-base for English, FacebookAI/xlm-roberta-base for others, or a folder",
  )
  .option("--revision <commit>", "the revision on the hub that a model was trained over")
  .action(async (name, { revision }) => (await import("./encoder")).addEncoder(name, revision));
encoder
  .command("list")
  .description("List the encoders on this machine.")
  .action(async () => (await import("./encoder")).listEncoders());
encoder
  .command("remove")
  .description("Delete an encoder, with its stored vectors.")
  .argument("<name>", "as the list has it")
  .action(async (name) => (await import("./encoder")).removeEncoder(name));

printing("parse", "Parse sentences, or finish unfinished trees; prints one tree a line.")
  .argument("[files...]", FILES)
  .option(...MODEL)
  .addOption(oneOf("--from <format>", "what the input is (default: text)", INPUT_FORMAT_NAMES))
  .option("--whole", "add what the training trees have: empty elements, indices, lemmas and, from text, split words")
  .option(...STRIP)
  .option(...ROOT)
  .option("--best <k>", "the k best trees of each sentence", wholeNumber(1))
  .option("--json", "a line of JSON for each tree")
  .action((files, options) => run(parse, files, options));

printing("check", "Report faults, broken rules, and the constituents that the model doubts.")
  .argument("[files...]", FILES)
  .option(...MODEL)
  .option("--no-model", "report only what needs no model")
  .option("--all", "add the hints")
  .option("--json", "a line of JSON for each finding")
  .action(async (files, options) => run((await import("./check")).check, files, options));

printing("eval", "Score test trees, or a model's parses, against gold trees.")
  .argument("[files...]", "GOLD TEST, or gold files alone to score a model")
  .option(...MODEL)
  .option("--params <file>", "an EVALB parameter file; the figures are then exactly EVALB's")
  .option("--max-length <n>", "leave out longer sentences", wholeNumber(1))
  .addOption(oneOf("--given <what>", "what the model gets (default: words; tags too for an unlabelled model)", GIVEN))
  .option("--json", "one JSON object")
  .action(async (files, options) => run((await import("./eval")).evaluate, files, options));

printing("search", "Find the nodes that match a Tregex pattern or a CorpusSearch query.")
  .argument("[pattern]", "a Tregex pattern, in quotes; left out with --query")
  .argument("[files...]", FILES)
  .option("--query <file>", "a CorpusSearch .q or .c file, in place of the pattern")
  .option("--count", "print only the number of distinct matching nodes, which are a query's hits")
  .addOption(oneOf("--print <what>", "what to print (default: places, unless a query's commands say)", PRINT_CHOICES))
  .option(
    "--by <what>",
    "count by file, or by a named node's words, NAME.label or NAME.lemma, or by a coding column",
    onlyOnce,
  )
  .option(
    "--node <name>",
    "report this named node, or this flag of a query, in place of the first node or the boundary",
  )
  .option("--json", "a line of JSON for each match")
  .action(async (first, files, options) => {
    const { search } = await import("./search");
    if (options.query === undefined) return run(search, files, { ...options, pattern: first });
    return run(search, first === undefined ? [] : [first, ...files], options);
  });

printing(
  "rewrite",
  "Change trees with CorpusSearch revisions and coding queries, or Tsurgeon scripts; prints the result.",
)
  .argument("[files...]", FILES)
  .requiredOption(
    "--script <file>",
    "a CorpusSearch .q or .c file, or else a Tsurgeon script; repeat the option to chain them",
    (name, earlier: string[] = []) => [...earlier, name],
  )
  .option("--diff", "show the change in place of the trees")
  .addOption(new Option("--write", "make the change in the files, in their own encoding").conflicts("outputFile"))
  .option("--change-words", "let --write go ahead even if the words would change")
  .action(async (files, options) => run((await import("./rewrite")).rewrite, files, options));

printing("next", "List the unfinished sentences, the one that would teach the model most first.")
  .argument("[files...]", FILES)
  .option(...MODEL)
  .option("--json", "a line of JSON for each sentence")
  .action(async (files, options) => run((await import("./next")).next, files, options));

printing("compare", "Hwa's experiment: train n-grams, PCFGs and PLTIGs on tags, and print a table of their scores.")
  .argument("[files...]", FILES)
  .option("--held-out <files...>", "the trees to score on")
  .option(
    "--splits <n>",
    "average this many random 80/10/10 splits of all the trees, with paired t-tests",
    wholeNumber(1),
  )
  .option("--max-length <n>", "leave out longer sentences", wholeNumber(1), 40)
  .option("--iterations <n>", "exactly this many for each model", wholeNumber(1))
  .option("--curves <file>", "draw the convergence curves there, as SVG")
  .option("--json", "one JSON object")
  .action(async (files, options) => run((await import("./compare")).compare, files, options));

printing("convert", "Print every tree that has words in another format.")
  .argument("[files...]", FILES)
  .addOption(oneOf("--to <format>", "the format to print", OUTPUT_FORMAT_NAMES).makeOptionMandatory())
  .addOption(oneOf("--from <format>", "what the input is (default: told from each file)", SOURCE_FORMAT_NAMES))
  .option(...STRIP)
  .option(...ROOT)
  .action((files, options) => run(convert, files, options));

printing("format", "Lay trees out; comments and broken trees stay as they are.")
  .argument("[files...]", FILES)
  .addOption(
    new Option("--style <style>", "Penn style, a tree a line, or the file's own, changing only what strays from it")
      .choices(["penn", "line", "keep"])
      .default("penn"),
  )
  .addOption(new Option("--write", "rewrite the files, in their own encoding").conflicts(["check", "outputFile"]))
  .option("--check", "only report the files that would change")
  .action(async (files, options) => run((await import("./format")).format, files, options));

printing("export", "Print a model's grammar: as a .tag file, or an extracted one's templates by frequency.")
  .argument("[model]", "a model (default: the workspace's, else the bundled English one)")
  .action((model, options) => run(exportGrammar, [], { ...options, model }));

program
  .command("lsp")
  .description("Run the language server.")
  .addHelpText("after", examplesOf("lsp"))
  .option("--stdio", "talk over standard input and output (the default)")
  .allowUnknownOption()
  .allowExcessArguments()
  .action(() => createRequire(__filename)("./server.js"));

onInterruptedWrite((message) => tell(`pltig: ${message}`));

// A file that passes the system's size limit should fail its write with a message, not end the process.
process.on("SIGXFSZ", () => undefined);

// A reader such as `head` may close the pipe early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") tell(`pltig: Cannot write the results: ${error.message}`);
  process.exit(error.code === "EPIPE" ? process.exitCode : COULD_NOT_RUN);
});

function reportFailure(error: Error): void {
  if (!(error instanceof CommanderError))
    tell(
      `pltig: ${error instanceof Refusal ? error.message : (shortageIn(error) ?? `Internal error: ${error.stack}`)}`,
    );
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : COULD_NOT_RUN;
  process.stdin.destroy();
}

// Left to guess, commander sees Electron's version in desktop VS Code and takes the script's path for a command.
if (!restartsWithFlags()) program.parseAsync(process.argv, { from: "node" }).catch(reportFailure);
