// The NeGra export format (Brants 1997): between #BOS and #EOS, a row for each word and then for each phrase, with the
// number of its parent. Version 4 has a column for lemmas. That is the one written.
import { splitAtSpaces } from "../dialects/words";
import { Refusal } from "../refusal";
import { brokenTree, type FileFormat, type FormatReader, type ImportedTree, type ReadingOptions } from "./format";
import { treeOfGraph } from "./graphs/fromGraph";
import { type GraphNode, NO_VALUE, type Nonterminal, rootOver, type SentenceGraph, valueOf } from "./graphs/graph";
import { printRemainder, readRemainder, type Remainder } from "./graphs/remainder";
import { graphOfTree, numbered } from "./graphs/toGraph";

const HEADER = "#FORMAT 4\n%% word\tlemma\ttag\tmorph\tedge\tparent\n";
const OWN_COMMENT = "%% pltig ";
/** The heading of the columns says nothing of the sentences. */
const OTHERS_COMMENT = /(?:^|\s)%%(?! pltig |\s*word\s|\s*$)/;
/** Other programs part fields at any of these, so they are written as underscores. */
const ANY_SPACE = /[\s\u0085]/g;
const PHRASE_NUMBER = /^#(\d{3,})$/;
/** A word that would be taken for a phrase, a keyword or a comment is written after a backslash. */
const RESERVED_WORD = /^\\*(?:#\d{3,}$|#[BE]OS$|%%)/;

export const negraFormat: FileFormat = {
  name: "export",
  title: "NeGra export",
  endings: ["export", "negra"],
  writesLemmas: true,
  writesGraphs: true,
  recognises: (start) => /^(?:#FORMAT [34]\s*$|#BOS \d|#BOT [A-Z])/m.test(start) && /^\s*[#%]/.test(start),
  reader: (options) => new NegraReader(options),
  writer() {
    let lastNumber = -1;
    return {
      write(tree, _warn, { hasBorrowedLemmas, graph = graphOfTree(tree, !hasBorrowedLemmas) }) {
        const header = lastNumber < 0 ? HEADER : "";
        // Numbers must rise, also where the sentences of another file begin.
        const ownNumber = Number(/^s?(\d{1,9})$/.exec(graph.id ?? "")?.[1] ?? 1);
        lastNumber = Math.max(ownNumber, lastNumber + 1);
        return header + printSentence(graph, `${lastNumber}`);
      },
    };
  },
};

interface OpenSentence {
  id: string;
  line: number;
  /** `secondary` has a label and a parent for each secondary edge. */
  rows: { node: GraphNode; parent: string; secondary: string[] }[];
  phrases: Map<string, Nonterminal>;
  remainder?: Remainder;
  fault?: ImportedTree;
}

class NegraReader implements FormatReader {
  private sentence?: OpenSentence;
  private isInTable = false;
  /** Set after a row outside any sentence, so that a missing #BOS is one fault. */
  private isAstray = false;

  constructor(private readonly options: ReadingOptions) {}

  read(text: string, line: number): ImportedTree[] {
    const fields = splitAtSpaces(text);
    const [first = "%%", second = ""] = fields;
    const { sentence } = this;
    if (OTHERS_COMMENT.test(text)) this.options.leavesOut?.("comments");
    if (first.startsWith("%%")) return [];
    if (first === "#BOS") {
      const unclosed = this.finish();
      const remainder = readRemainder(text.slice(text.indexOf(OWN_COMMENT) + OWN_COMMENT.length));
      this.sentence = { id: remainder?.id ?? second, line, rows: [], phrases: new Map(), remainder };
      this.isAstray = false;
      return unclosed;
    }
    if (!sentence) return this.readOutside(first, line);
    if (first === "#EOS") {
      this.sentence = undefined;
      return [sentence.fault ?? treeOfGraph(graphOf(sentence), sentence.line, this.options)];
    }
    for (const [row, column, field] of sentence.remainder?.spaced ?? [])
      if (row === sentence.rows.length && fields[column] === field.replace(ANY_SPACE, "_")) fields[column] = field;
    const fault = addRow(sentence, fields);
    if (fault) sentence.fault ??= brokenTree(fault, line);
    return [];
  }

  finish(): ImportedTree[] {
    const { sentence } = this;
    this.sentence = undefined;
    return sentence ? [brokenTree(`Sentence ${sentence.id} has no #EOS.`, sentence.line)] : [];
  }

  private readOutside(first: string, line: number): ImportedTree[] {
    if (first === "#BOT" || first === "#EOT") this.isInTable = first === "#BOT";
    else if (first !== "#FORMAT" && !this.isInTable && !this.isAstray) {
      this.isAstray = true;
      return [brokenTree("This row is in no sentence: a #BOS is missing.", line)];
    }
    return [];
  }
}

/** Returns what is wrong with the row, if anything is. */
function addRow({ rows, phrases }: OpenSentence, allFields: string[]): string | undefined {
  const comment = allFields.findIndex((field, column) => column > 4 && field.startsWith("%%"));
  const fields = comment < 0 ? allFields : allFields.slice(0, comment);
  // Secondary edges add columns in pairs, so the parity tells the version, whatever #FORMAT says.
  const hasLemma = fields.length % 2 === 0;
  const [tag, morph, edge, parent = "", ...secondary] = fields.slice(hasLemma ? 2 : 1);
  const features = valueOf(morph) === undefined ? undefined : { morph };
  if (!/^\d+$/.test(parent))
    return "This row needs a word, a tag, its morphology, an edge label and the number of a parent.";
  const number = PHRASE_NUMBER.exec(fields[0])?.[1];
  if (number === undefined) {
    const lemma = hasLemma ? valueOf(fields[1]) : undefined;
    const word = RESERVED_WORD.test(fields[0]) ? fields[0].slice(1) : fields[0];
    const node = { position: rows.length, word, tag: valueOf(tag), lemma, edge: valueOf(edge), features };
    rows.push({ node, parent, secondary });
    return undefined;
  }
  if (phrases.has(number)) return `Two phrases have the number ${number}.`;
  const node = { category: tag, edge: valueOf(edge), features, children: [] };
  phrases.set(number, node);
  rows.push({ node, parent, secondary });
  return undefined;
}

function graphOf({ id, rows, phrases, remainder }: OpenSentence): SentenceGraph {
  for (const { node, parent, secondary } of rows) {
    for (let at = 0; at < secondary.length; at += 2) {
      const to = phrases.get(secondary[at + 1]);
      if (to) node.secondaryEdges = [...(node.secondaryEdges ?? []), { label: valueOf(secondary[at]), to }];
    }
    if (parent !== "0" && !phrases.has(parent))
      throw new Refusal(`Sentence ${id} has no phrase #${parent}, which is given as a parent.`);
    phrases.get(parent)?.children.push(node);
  }
  return { id, root: rootOver(rows.map(({ node }) => node)), remainder };
}

function printSentence({ id: ownId, root, remainder }: SentenceGraph, id: string): string {
  // The format numbers its sentences, so any other ID goes into the comment.
  const otherId = ownId !== undefined && ownId !== id && ownId !== `s${id}` ? { id: ownId } : {};
  const { terminals, nonterminals, numbers } = numbered(root);
  const parents = new Map<GraphNode, number | undefined>();
  for (const phrase of nonterminals)
    for (const child of phrase.children) parents.set(child, phrase === root ? 0 : numbers.get(phrase));
  const row = (node: GraphNode, name: string, lemma = NO_VALUE, tag = NO_VALUE): string[] => {
    const { features = {}, secondaryEdges = [], edge = NO_VALUE } = node;
    const morph = features.morph ?? (Object.values(features).join(".") || NO_VALUE);
    const secondary = secondaryEdges.flatMap(({ label = NO_VALUE, to }) => [label, `${numbers.get(to) ?? 0}`]);
    return [name, lemma, tag, morph, edge, `${parents.get(node)}`, ...secondary];
  };
  const rows = [
    ...terminals.map((node) => row(node, node.word.replace(RESERVED_WORD, "\\$&"), node.lemma, node.tag)),
    ...nonterminals.slice(0, -1).map((node) => row(node, `#${numbers.get(node)}`, undefined, node.category)),
  ];
  const spaced = rows.flatMap((fields, index) =>
    fields.flatMap((field, column): [number, number, string][] =>
      field.search(ANY_SPACE) < 0 ? [] : [[index, column, field]],
    ),
  );
  const comment = printRemainder({ ...remainder, ...otherId, spaced: spaced.length > 0 ? spaced : undefined });
  const lines = rows.map((fields) => fields.map((field) => field.replace(ANY_SPACE, "_")).join("\t"));
  return `#BOS ${id} 0 0 0${comment ? ` ${OWN_COMMENT}${comment}` : ""}\n${lines.join("\n")}\n#EOS ${id}\n`;
}
