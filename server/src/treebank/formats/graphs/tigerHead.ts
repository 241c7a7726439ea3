// The <head> of TIGER-XML, in which TIGERSearch wants every feature and every label of the corpus declared.
import { isTerminal, NO_VALUE, nodesUnder, type SentenceGraph } from "./graph";
import { emptyXmlElement, xmlElement } from "./xml";

/** Terminals or nonterminals. */
type Domain = "T" | "NT";

export class TigerHead {
  private readonly tags = new Set<string>();
  private readonly categories = new Set<string>();
  private readonly edges = new Set<string>();
  private readonly secondaryEdges = new Set<string>();
  private readonly otherFeatures = { T: new Set<string>(), NT: new Set<string>() };

  add({ root }: SentenceGraph): void {
    for (const node of nodesUnder(root)) {
      this.edges.add(node.edge ?? NO_VALUE);
      for (const { label = NO_VALUE } of node.secondaryEdges ?? []) this.secondaryEdges.add(label);
      for (const name of Object.keys(node.features ?? {})) this.otherFeatures[isTerminal(node) ? "T" : "NT"].add(name);
      if (isTerminal(node)) this.tags.add(node.tag ?? NO_VALUE);
      else this.categories.add(node.category);
    }
  }

  /** Every node must have every feature of its domain. */
  blanks(domain: Domain): Record<string, string> {
    return Object.fromEntries(Array.from(this.otherFeatures[domain], (name) => [name, NO_VALUE]));
  }

  print(): string {
    const { T, NT } = this.otherFeatures;
    const declaration = (name: string, attributes: Record<string, string>, values: Iterable<string> = []): string[] => {
      const listed = [...values].sort().map((value) => emptyXmlElement("value", { name: value }));
      return listed.length > 0 ? xmlElement(name, attributes, listed) : [emptyXmlElement(name, attributes)];
    };
    const domainOf = (name: string): string => {
      if (T.has(name) && NT.has(name)) return "FREC";
      return T.has(name) ? "T" : "NT";
    };
    const annotation = xmlElement("annotation", {}, [
      ...declaration("feature", { name: "word", domain: "T" }),
      ...declaration("feature", { name: "lemma", domain: "T" }),
      ...declaration("feature", { name: "pos", domain: "T" }, this.tags),
      ...declaration("feature", { name: "cat", domain: "NT" }, this.categories),
      ...[...new Set([...T, ...NT])].flatMap((name) => declaration("feature", { name, domain: domainOf(name) })),
      ...declaration("edgelabel", {}, this.edges),
      ...(this.secondaryEdges.size > 0 ? declaration("secedgelabel", {}, this.secondaryEdges) : []),
    ]);
    const lines = xmlElement("head", {}, ["<meta><name>pltig</name></meta>", ...annotation]);
    return lines.map((line) => `  ${line}\n`).join("");
  }
}
