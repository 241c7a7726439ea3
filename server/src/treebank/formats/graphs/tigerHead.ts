// The <head> of TIGER-XML, in which TIGERSearch wants every feature and every label of the corpus declared.
import { type GraphNode, isTerminal, NO_VALUE, type SentenceGraph } from "./graph";
import { attributesText } from "./xml";

/** Terminals or nonterminals. */
type Domain = "T" | "NT";

export class TigerHead {
  private readonly tags = new Set<string>();
  private readonly categories = new Set<string>();
  private readonly edges = new Set<string>();
  private readonly secondaryEdges = new Set<string>();
  private readonly otherFeatures = { T: new Set<string>(), NT: new Set<string>() };

  add({ root }: SentenceGraph): void {
    const visit = (node: GraphNode): void => {
      this.edges.add(node.edge ?? NO_VALUE);
      for (const { label = NO_VALUE } of node.secondaryEdges ?? []) this.secondaryEdges.add(label);
      for (const name of Object.keys(node.features ?? {})) this.otherFeatures[isTerminal(node) ? "T" : "NT"].add(name);
      if (isTerminal(node)) return void this.tags.add(node.tag ?? NO_VALUE);
      this.categories.add(node.category);
      node.children.forEach(visit);
    };
    visit(root);
  }

  /** Every node must have every feature of its domain. */
  blanks(domain: Domain): Record<string, string> {
    return Object.fromEntries(Array.from(this.otherFeatures[domain], (name) => [name, NO_VALUE]));
  }

  print(): string {
    const { T, NT } = this.otherFeatures;
    const element = (name: string, attributes: string, values: Iterable<string> = []): string[] => {
      const listed = [...values].sort().map((value) => `  <value ${attributesText({ name: value })}/>`);
      return listed.length > 0 ? [`<${name}${attributes}>`, ...listed, `</${name}>`] : [`<${name}${attributes}/>`];
    };
    const feature = (name: string, domain: string, values?: Set<string>): string[] =>
      element("feature", ` ${attributesText({ name, domain })}`, values);
    const domainOf = (name: string): string => {
      if (T.has(name) && NT.has(name)) return "FREC";
      return T.has(name) ? "T" : "NT";
    };
    const declarations = [
      ...feature("word", "T"),
      ...feature("lemma", "T"),
      ...feature("pos", "T", this.tags),
      ...feature("cat", "NT", this.categories),
      ...[...new Set([...T, ...NT])].flatMap((name) => feature(name, domainOf(name))),
      ...element("edgelabel", "", this.edges),
      ...(this.secondaryEdges.size > 0 ? element("secedgelabel", "", this.secondaryEdges) : []),
    ];
    const lines = [
      "<meta><name>pltig</name></meta>",
      "<annotation>",
      ...declarations.map((line) => `  ${line}`),
      "</annotation>",
    ];
    return `  <head>\n${lines.map((line) => `    ${line}\n`).join("")}  </head>\n`;
  }
}
