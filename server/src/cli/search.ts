import { Refusal } from "../grammar/model";
import { printLine } from "../treebank/printer";
import { isBroken } from "../treebank/tree";
import { treesOf } from "../treebank/treebank";
import { placesIn, printPlace } from "../workspace/places";
import { treebankOf } from "../workspace/project";
import { findIn, forSlice, matcherFor, spanOfFound, wordsOfFound } from "../workspace/searching";
import type { Context } from "./context";
import { findingLine, FINE, print, tell } from "./output";

export interface SearchOptions {
  pattern: string;
  count?: boolean;
  print: "places" | "words" | "trees";
  node?: string;
  json?: boolean;
}

export async function search(context: Context, files: string[], options: SearchOptions): Promise<number> {
  const matcher = matcherFor(options.pattern, context.project.settings);
  if (options.node !== undefined && !matcher.pattern.names.includes(options.node))
    throw new Refusal(`The pattern names no node ${options.node}. Write =${options.node} after one.`);
  let count = 0;
  for await (const source of context.sources(files)) {
    const place = placesIn(source.name, source.text);
    const trees = [...treesOf(treebankOf(context.project, source)).entries()];
    for (let next = 0; next < trees.length;) {
      const lines: string[] = [];
      next = forSlice(
        trees,
        next,
        100,
        ([
          index,
          {
            start,
            content: { tree },
          },
        ]) => {
          if (isBroken(tree))
            tell(
              findingLine(
                place(start + tree.problems[0].start),
                "warning",
                `${tree.problems[0].message} The tree is searched as it could be read.`,
              ),
            );
          const all = findIn(tree, matcher, options.node);
          count += all.length;
          for (const found of options.count ? [] : all) {
            const [where, words] = [place(start + spanOfFound(found).start), wordsOfFound(found, tree)];
            const subtree = found.isText && found.node.kind !== "phrase" ? found.node.text : printLine(found.node);
            lines.push(
              `${options.json ? JSON.stringify({ ...where, tree: index, words, subtree }) : { places: `${printPlace(where)}: ${words}`, words, trees: subtree }[options.print]}\n`,
            );
          }
        },
      );
      await print(lines.join(""));
    }
  }
  if (options.count) await print(`${count}\n`);
  return FINE;
}
