// Alpino XML, as in the Alpino and Lassy treebanks: nested nodes, whose words have their positions as attributes.
import { Refusal } from "../refusal";
import { refuseIfTooDeep } from "../syntax/buildTree";
import type { FileFormat, ImportedTree, ReadingOptions } from "./format";
import { treeOfGraph } from "./graphs/fromGraph";
import { type GraphNode, type Nonterminal, valueOf } from "./graphs/graph";
import { type Attributes, type SentenceBuilder, XmlReader } from "./graphs/xml";

export const alpinoFormat: FileFormat = {
  name: "alpino",
  title: "Alpino XML",
  sharedEndings: ["xml"],
  recognises: (start) => /^\s*</.test(start) && /<alpino_ds[\s>]/.test(start),
  reader: (options) => new XmlReader("alpino_ds", "node", ({ id }) => new AlpinoSentence(id, options)),
};

class AlpinoSentence implements SentenceBuilder {
  private readonly root: Nonterminal = { category: "TOP", children: [] };
  /** For each open element, the phrase that the nodes inside it belong to. */
  private readonly parents = [this.root];
  private readonly nodesByIndex = new Map<string, GraphNode>();
  private readonly secondaryEdges: { index: string; label?: string; to: Nonterminal }[] = [];

  constructor(
    private id: string | undefined,
    private readonly options: ReadingOptions,
  ) {}

  /** A node that has only an index is a secondary edge. */
  open(name: string, { sentid, begin = "", word, pt, pos, lemma, cat = "", rel, postag, index }: Attributes): void {
    if (name === "sentence") this.id ??= sentid;
    if (name === "comment") this.options.leavesOut?.("comments");
    if (name !== "node") return;
    refuseIfTooDeep(this.parents.length, "Nodes");
    const parent = this.parents[this.parents.length - 1];
    const edge = rel === "top" ? undefined : valueOf(rel);
    if (word !== undefined) {
      if (!/^\d+$/.test(begin) || word.trim() === "")
        throw new Refusal(`The node of "${word}" lacks its word or its "begin".`);
      parent.children.push({
        position: Number(begin),
        word,
        tag: valueOf(pt) ?? valueOf(pos),
        lemma: valueOf(lemma),
        edge,
        features: postag === undefined ? undefined : { morph: postag },
      });
    }
    const isPhrase = word === undefined && cat !== "top" && (cat !== "" || index === undefined);
    const phrase = isPhrase ? { category: cat, edge, children: [] } : parent;
    if (isPhrase) parent.children.push(phrase);
    this.parents.push(phrase);
    if (index === undefined) return;
    if (word === undefined && cat === "") this.secondaryEdges.push({ index, label: edge, to: parent });
    else if (cat !== "top") this.nodesByIndex.set(index, parent.children[parent.children.length - 1]);
  }

  close(name: string): void {
    if (name === "node" && this.parents.length > 1) this.parents.pop();
  }

  finish(line: number): ImportedTree {
    for (const { index, ...edge } of this.secondaryEdges) {
      const node = this.nodesByIndex.get(index);
      if (node) node.secondaryEdges = [...(node.secondaryEdges ?? []), edge];
    }
    return treeOfGraph({ id: this.id, root: this.root }, line, this.options);
  }
}
