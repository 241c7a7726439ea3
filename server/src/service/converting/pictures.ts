// Trees as pictures: SVG, and LaTeX's forest package.
import { treeAsForest, treesAsSvg } from "../../draw/exports";
import type { FileFormat } from "../../treebank/formats/format";
import { readTree } from "../../treebank/syntax/reader";
import type { Tree } from "../../treebank/tree";

/** One picture for the whole run, so nothing is written until the end. */
export const svgFormat: FileFormat = {
  name: "svg",
  holds: "pictures",
  writer() {
    // Their nodes would take many times the memory of their text.
    const texts: Pick<Tree, "text" | "dialect">[] = [];
    function* trees(): Generator<Tree> {
      for (const { text, dialect } of texts) yield readTree(text, dialect);
    }
    return {
      write({ text, dialect }) {
        texts.push({ text, dialect });
        return "";
      },
      finish: () => (texts.length > 0 ? treesAsSvg(trees) : ""),
    };
  },
};

export const forestFormat: FileFormat = { name: "forest", holds: "pictures", writer: () => ({ write: treeAsForest }) };
