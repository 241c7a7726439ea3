// Derivations and templates as users see them, in the notation of Chiang (2000), section 2 and figures 1 and 3.
import {
  type Derivation,
  elementaryNode,
  type ElementaryTree,
  gornAddress,
  type Operation,
  printElementary,
} from "../../grammar/derivation";
import type { Token } from "../../treebank/sentence";
import type { DerivationTree } from "./derivationTree";
import type { GrammarParameters } from "./grammar";
import { rootLabelOf, type Template, WRAPPER } from "./template";

const LETTERS = { initial: "α", auxiliary: "β", modifier: "γ" };

/**
 * Each operation is labelled with the Gorn address of its site. For sister adjunction that is followed by his i: the
 * modifier goes between daughters i and i + 1 of that node in the elementary tree.
 */
export function describeDerivation(
  derivation: DerivationTree,
  tokens: Token[],
  probabilityOf: (tree: DerivationTree) => number,
): Derivation {
  const describe: Describe = (tree, operation, site) => ({
    tree: elementaryTreeOf(tree.template, tokens[tree.anchor].word, kindOfTree(operation)),
    anchor: tree.anchor,
    operation,
    site,
    probability: probabilityOf(tree),
    children: describeAttached(tree, describe).sort((a, b) => a.anchor - b.anchor),
  });
  return describe(derivation, "start", "");
}

/** The templates with their counts, the commonest first, and with ◇ for the anchor. */
export function templateList({ templates, templateCounts }: GrammarParameters): string {
  const lines = templates.map((template, index) => {
    const count = Number(templateCounts[index].toFixed(2));
    return `${count}\t${printElementary(elementaryTreeOf(template, "◇", "initial").root)}\n`;
  });
  return lines.join("");
}

type Describe = (tree: DerivationTree, operation: Operation, site: string) => Derivation;

function describeAttached({ template, attachments }: DerivationTree, describe: Describe): Derivation[] {
  const children: Derivation[] = [];
  const address: number[] = [];
  for (let level = attachments.length - 1; level >= 0; level--) {
    // Daughters are numbered from 1, and modifiers are not among them.
    const head = template.levels[level].left.length + 1;
    for (const side of ["left", "right"] as const) {
      let outermostDaughter = head;
      for (const { tree, isArgument } of attachments[level][side]) {
        if (isArgument) {
          outermostDaughter += side === "left" ? -1 : 1;
          children.push(describe(tree, "substitute", gornAddress([...address, outermostDaughter])));
        } else {
          const daughterBefore = side === "left" ? outermostDaughter - 1 : outermostDaughter;
          children.push(describe(tree, "sister-adjoin", `${gornAddress(address)}, ${daughterBefore}`));
        }
      }
    }
    const { adjoined } = attachments[level];
    if (adjoined) children.push(describe(adjoined, "adjoin", gornAddress(address)));
    address.push(head);
  }
  return children;
}

function kindOfTree(operation: Operation): ElementaryTree["kind"] {
  if (operation === "adjoin") return "auxiliary";
  return operation === "sister-adjoin" ? "modifier" : "initial";
}

function elementaryTreeOf(template: Template, word: string, kind: ElementaryTree["kind"]): ElementaryTree {
  let root = elementaryNode(template.tag, "inner", [elementaryNode(word, "anchor")]);
  template.levels.forEach(({ label, left, right }, level) => {
    const before = left.toReversed().map((argument) => elementaryNode(argument, "substitution"));
    const after = right.map((argument) => elementaryNode(argument, "substitution"));
    if (level === template.foot) after.push(elementaryNode(rootLabelOf(template), "foot"));
    root = elementaryNode(label === WRAPPER ? "TOP" : label, "inner", [...before, root, ...after]);
  });
  return { name: `${LETTERS[kind]} ${word}`, kind, root };
}
