// A tree's empty elements by the words around them, so that they can be found again in another tree over those words.
import type { Brackets, Node, Phrase, Span } from "../../treebank/tree";
import { type WorkingNode, WorkingTree } from "../learning/workingTree";

/** An empty element by the words around it. */
export interface PlacedEmpty {
  node: Node;
  /** The words and category of its mother. */
  mother: Span & { label: string };
  motherNode: Phrase;
  /** How many words come before it. */
  position: number;
}

export function placedEmptiesOf(tree: Brackets): PlacedEmpty[] {
  const placed: PlacedEmpty[] = [];
  let position = 0;
  const visit = (phrase: WorkingNode): void => {
    const mother = { start: position, end: position + phrase.wordCount, label: phrase.categoryName };
    for (const child of phrase.children) {
      if (child.role === "empty")
        placed.push({ node: child.node, mother, motherNode: phrase.node as Phrase, position });
      else if (child.role === "word") position++;
      else visit(child);
    }
  };
  visit(new WorkingTree(tree).top);
  return placed;
}
