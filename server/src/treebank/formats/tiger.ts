// TIGER-XML: each sentence lists its terminals, and its nonterminals with their edges.
import type { Dialect } from "../dialects/dialect";
import { Refusal } from "../refusal";
import { readTree } from "../syntax/reader";
import type { FileFormat, ImportedTree, ReadingOptions } from "./format";
import { treeOfGraph } from "./graphs/fromGraph";
import {
  type GraphNode,
  NO_VALUE,
  type Nonterminal,
  rootOver,
  type SentenceGraph,
  type Terminal,
  valueOf,
} from "./graphs/graph";
import { printRemainder, readRemainder, type Remainder } from "./graphs/remainder";
import { TigerHead } from "./graphs/tigerHead";
import { graphOfTree, numbered } from "./graphs/toGraph";
import {
  type Attributes,
  emptyXmlElement,
  isWritableInXml,
  type SentenceBuilder,
  xmlElement,
  XmlReader,
} from "./graphs/xml";

export const tigerFormat: FileFormat = {
  name: "tiger",
  title: "TIGER-XML",
  endings: ["tig", "tiger"],
  sharedEndings: ["xml"],
  writesLemmas: true,
  writesGraphs: true,
  recognises: (start) =>
    /^\s*</.test(start) && /<(?:corpus|subcorpus)[\s>][^]*<(?:feature|edgelabel)[\s>]|<terminals>/.test(start),
  reader: (options) => new XmlReader("s", "t", ({ id }) => new TigerSentence(id, options)),
  writer() {
    // The head lists the labels of all the sentences. Until it is written, a tree waits as its text, which is smallest.
    const waiting: (SentenceGraph | { text: string; dialect: Dialect; hasBorrowedLemmas: boolean })[] = [];
    const head = new TigerHead();
    return {
      write(tree, warn, { hasBorrowedLemmas, graph }) {
        const { text, dialect } = tree;
        if (!isWritableInXml(text)) warn("This tree has a control character, which XML cannot hold. It is replaced.");
        head.add(graph ?? graphOfTree(tree, !hasBorrowedLemmas));
        waiting.push(graph ?? { text, dialect, hasBorrowedLemmas });
        return "";
      },
      *finish() {
        yield `<?xml version="1.0" encoding="UTF-8"?>\n<corpus id="pltig">\n${head.print()}  <body>\n`;
        const used = new Set<string>();
        for (const [index, source] of waiting.entries()) {
          const graph =
            "root" in source ? source : graphOfTree(readTree(source.text, source.dialect), !source.hasBorrowedLemmas);
          // In XML an ID is unique, and starts with no digit.
          let id = (graph.id ?? `${index + 1}`).replace(/^(?=\d)/, "s");
          while (used.has(id)) id += `-${index + 1}`;
          used.add(id);
          yield printSentence(graph, id, head);
        }
        yield "  </body>\n</corpus>\n";
      },
    };
  },
};

class TigerSentence implements SentenceBuilder {
  private readonly nodes = new Map<string, GraphNode>();
  private readonly edges: { parent: Nonterminal; label?: string; target: string }[] = [];
  private readonly secondaryEdges: { from: GraphNode; label?: string; target: string }[] = [];
  private lastNode?: GraphNode;
  private openPhrase?: Nonterminal;
  private remainder?: Remainder;

  constructor(
    private readonly id: string | undefined,
    private readonly options: ReadingOptions,
  ) {}

  open(name: string, { id, word, form, pos, lemma, cat, label, idref = "", ...others }: Attributes): void {
    const given = Object.entries(others).filter((entry): entry is [string, string] => valueOf(entry[1]) !== undefined);
    const features = given.length > 0 ? Object.fromEntries(given) : undefined;
    if (name === "t") {
      const text = word ?? form;
      if (!text?.trim()) throw new Refusal(`The terminal ${id ?? ""} has no word.`);
      this.add(id, { position: this.nodes.size, word: text, tag: valueOf(pos), lemma: valueOf(lemma), features });
    } else if (name === "nt") {
      this.openPhrase = { category: cat ?? "", children: [], features };
      this.add(id, this.openPhrase);
    } else if (name === "edge" && this.openPhrase) {
      this.edges.push({ parent: this.openPhrase, label: valueOf(label), target: idref });
    } else if (name === "secedge" && this.lastNode) {
      this.secondaryEdges.push({ from: this.lastNode, label: valueOf(label), target: idref });
    }
  }

  close(name: string): void {
    if (name === "nt") this.openPhrase = undefined;
  }

  instruction(body: string): void {
    this.remainder = readRemainder(body);
  }

  finish(line: number): ImportedTree {
    const attached = new Set<GraphNode>();
    for (const { parent, label, target } of this.edges) {
      const node = this.nodes.get(target);
      if (!node) throw new Refusal(`An edge leads to "${target}", which is no node of this sentence.`);
      if (attached.has(node)) throw new Refusal(`The node "${target}" has two parents.`);
      attached.add(node);
      node.edge = label;
      parent.children.push(node);
    }
    for (const { from, label, target } of this.secondaryEdges) {
      const to = this.nodes.get(target);
      if (to) from.secondaryEdges = [...(from.secondaryEdges ?? []), { label, to }];
    }
    const root = rootOver([...this.nodes.values()]);
    return treeOfGraph({ id: this.id, root, remainder: this.remainder }, line, this.options);
  }

  private add(id: string | undefined, node: GraphNode): void {
    if (id === undefined) throw new Refusal("A node of this sentence has no id.");
    if (this.nodes.has(id)) throw new Refusal(`Two nodes have the id "${id}".`);
    this.nodes.set(id, node);
    this.lastNode = node;
  }
}

function printSentence({ root, remainder }: SentenceGraph, id: string, head: TigerHead): string {
  const { terminals, nonterminals, numbers } = numbered(root);
  const idOf = (node: GraphNode): string => `${id}_${numbers.get(node)}`;
  const edgeTo = (name: string, node: GraphNode, label = NO_VALUE): string =>
    emptyXmlElement(name, { label, idref: idOf(numbers.has(node) ? node : root) });
  const secondaryEdgesOf = ({ secondaryEdges = [] }: GraphNode): string[] =>
    secondaryEdges.map(({ label, to }) => edgeTo("secedge", to, label));
  const terminalLine = (node: Terminal): string => {
    const { word, lemma = NO_VALUE, tag = NO_VALUE } = node;
    const attributes = { id: idOf(node), word, lemma, pos: tag, ...head.blanks("T"), ...node.features };
    if (!node.secondaryEdges) return emptyXmlElement("t", attributes);
    const [opening, closing] = xmlElement("t", attributes, []);
    return opening + secondaryEdgesOf(node).join("") + closing;
  };
  const nonterminalLines = (node: Nonterminal): string[] => {
    const attributes = { id: idOf(node), cat: node.category, ...head.blanks("NT"), ...node.features };
    const edges = node.children.map((child) => edgeTo("edge", child, child.edge));
    return xmlElement("nt", attributes, [...edges, ...secondaryEdgesOf(node)]);
  };
  const graph = xmlElement("graph", { root: idOf(root) }, [
    ...xmlElement("terminals", {}, terminals.map(terminalLine)),
    ...xmlElement("nonterminals", {}, nonterminals.flatMap(nonterminalLines)),
  ]);
  const comment = printRemainder(remainder);
  const lines = xmlElement("s", { id }, comment ? [`<?pltig ${comment}?>`, ...graph] : graph);
  return lines.map((line) => `    ${line}\n`).join("");
}
