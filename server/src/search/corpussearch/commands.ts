// Reads the `name: value` commands that open a CorpusSearch file.
import { fail } from "../query";
import { noSuch, type Run } from "../scanner";
import type { QueryScanner } from "./queryScanner";

/** The commands that say what is printed. */
const SWITCHES = [
  "copy_corpus",
  "nodes_only",
  "remove_nodes",
  "print_indices",
  "print_complement",
  "add_ids",
  "reformat_corpus",
] as const;

export type Switch = (typeof SWITCHES)[number];

export interface Commands {
  node?: Run;
  printOnly?: Run;
  ignoredNodes: Run[];
  ignoredWords: Run[];
  definitionFiles: Run[];
  encoding?: Run;
  remark?: string;
  switches: Set<Switch>;
  /** The command that ended them, and after which the scanner stands. */
  body?: "query" | "coding_query";
}

const IGNORED_NODES = String.raw`CODE|LB|E_S|COMMENT*|RMV*|\.|,|'|\"`;
const IGNORED_WORDS = String.raw`${IGNORED_NODES}|0|\**`;

/** These shape only CorpusSearch's output files and the comments in them, or serve a command that is not supported. */
const WITHOUT_EFFECT = [
  "print_ur_text",
  "print_comments",
  "print_parsed",
  "set_margin",
  "hide_zero_hits",
  "errors_to_output",
  "multi_output",
  "output_format",
  "corpus_file_extension",
  "show_only",
  "pos_labels",
  "text_labels",
];
/** Switching one off is allowed. */
const UNSUPPORTED = [
  "append_to_coding",
  "corpus_comment_begin",
  "corpus_comment_end",
  "corpus_line_comment",
  "make_lexicon",
  "make_label_lexicon",
  "make_tag_list",
  "local_frames",
  "reconstruct",
  "ur_text_only",
];

const SETTERS: Record<string, (commands: Commands, value: Run) => unknown> = {
  node: (commands, node) => Object.assign(commands, { node }),
  print_only: (commands, printOnly) => Object.assign(commands, { printOnly }),
  corpus_encoding: (commands, encoding) => Object.assign(commands, { encoding }),
  define: ({ definitionFiles }, file) => definitionFiles.push(file),
  ignore_nodes: (commands, list) => Object.assign(commands, { ignoredNodes: listOf(list) }),
  ignore_words: (commands, list) => Object.assign(commands, { ignoredWords: listOf(list) }),
  add_to_ignore: ({ ignoredNodes }, list) => ignoredNodes.push(...listOf(list)),
  add_to_ignore_words: ({ ignoredWords }, list) => ignoredWords.push(...listOf(list)),
};

export function readCommands(scanner: QueryScanner): Commands {
  const commands: Commands = {
    ignoredNodes: [{ text: IGNORED_NODES, start: 0, end: 0 }],
    ignoredWords: [{ text: IGNORED_WORDS, start: 0, end: 0 }],
    definitionFiles: [],
    switches: new Set(),
  };
  while (!commands.body && !scanner.isAtEnd) {
    const heading = scanner.expect(/[A-Za-z_]+[ \t]*:/y, "A command, such as node: IP*,");
    const name = heading.text.slice(0, -1).trim().toLowerCase();
    const asSwitch = SWITCHES.find((known) => known === name);
    if (name === "query" || name === "coding_query") commands.body = name;
    else if (name === "begin_remark") commands.remark = remarkAfter(heading, scanner);
    else if (Object.hasOwn(SETTERS, name)) SETTERS[name](commands, valueAfter(heading, scanner));
    else if (WITHOUT_EFFECT.includes(name)) valueAfter(heading, scanner);
    else if (UNSUPPORTED.includes(name) && scanner.take(/(?:f|false)(?!\S)/iy)) continue;
    else if (!asSwitch) refuse(name, heading);
    else if (isTrue(valueAfter(heading, scanner))) commands.switches.add(asSwitch);
    else commands.switches.delete(asSwitch);
  }
  return commands;
}

function valueAfter(heading: Run, scanner: QueryScanner): Run {
  if (scanner.peek(/[a-z_]{4,}:/y)) fail(`${heading.text} has no value.`, heading);
  return scanner.run(`The value of ${heading.text}`);
}

function listOf(list: Run): Run[] {
  return /^(?:null|NULL)$/.test(list.text) ? [] : [list];
}

function isTrue(value: Run): boolean {
  if (!/^(?:t|true|f|false)$/i.test(value.text)) fail(`This is t, true, f or false, not "${value.text}".`, value);
  return /^t/i.test(value.text);
}

function remarkAfter(heading: Run, scanner: QueryScanner): string {
  const ending = /end_remark:?/g;
  ending.lastIndex = scanner.at;
  const end = ending.exec(scanner.text)?.index ?? fail("This remark is never closed with end_remark.", heading);
  scanner.at = ending.lastIndex;
  return scanner.text.slice(heading.end, end).trim().replace(/\s+/g, " ");
}

function refuse(name: string, heading: Run): never {
  if (UNSUPPORTED.includes(name)) fail(`The command ${name} is not supported.`, heading);
  return fail(noSuch("command", name, [...Object.keys(SETTERS), ...SWITCHES, "query", "coding_query"]), heading);
}
