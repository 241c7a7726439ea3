// Writes the trees of files in another format.
import { checkTree } from "../../annotate/faults";
import type { Place } from "../../host/files/places";
import type { Source } from "../../host/files/readFile";
import { openTreebank } from "../../host/project/openTreebank";
import type { Project } from "../../host/project/project";
import { gatherCorpus } from "../../training/corpus";
import { type Layer, stripped, type Stripping } from "../../treebank/edit/stripping";
import type { FileFormat } from "../../treebank/formats/format";
import { isCrossingRemark } from "../../treebank/formats/graphs/fromGraph";
import { FILE_FORMATS } from "../../treebank/formats/index";
import { shallowTree } from "../../treebank/formats/shallow";
import { Refusal } from "../../treebank/refusal";
import { printAside } from "../../treebank/syntax/formatting";
import { isBroken, nodesOf, type Severity, standsForSentence, type Tree, wordsOf } from "../../treebank/tree";
import { conlluFormat } from "./conllu";
import { Losses } from "./losses";
import { forestFormat, svgFormat } from "./pictures";

export const OUTPUT_FORMATS = [...FILE_FORMATS, conlluFormat, svgFormat, forestFormat].filter(({ writer }) => writer);

export interface ConversionEvents {
  /** A tree is broken. What can be read is written all the same. */
  fault(place: Place, severity: Severity, message: string): void;
  /** The format has something to say about a tree. */
  remark(place: Place, message: string): void;
  /** Once, at the end. */
  loss(summary: string): void;
}

export interface Conversion extends Stripping {
  to: FileFormat;
  from?: Source["format"];
}

/** What the user has asked to strip is no loss. */
const SORTS_OF_LAYERS: Partial<Record<Layer, string[]>> = {
  lemmas: ["lemmas"],
  ids: ["sentence IDs"],
  notes: ["comments", "comments between trees"],
};

/** The output, in parts. Every tree that has words is written. */
export async function* convertFiles(
  project: Project,
  sources: AsyncIterable<Source>,
  conversion: Conversion,
  events: ConversionEvents,
): AsyncGenerator<string> {
  const { to: format, from, strip = [] } = conversion;
  if (!format.writer) throw new Refusal(`The format "${format.name}" can be read, but not written.`);
  const held: Source[] = [];
  if (format.learnsFromCorpus) for await (const source of sources) held.push({ ...source, format: from });
  const { heads, upos } = project.settings;
  const silent = held.map((source) => ({ ...source, listener: undefined }));
  const corpus = gatherCorpus(project, silent).sentences;
  const writer = format.writer({ corpus, heads, upos });
  const { holds = "trees" } = format;
  const losses = new Losses([
    ...(format.writesLemmas ? ["lemmas"] : []),
    ...(holds === "trees" ? [] : ["sentence IDs"]),
    ...strip.flatMap((layer) => SORTS_OF_LAYERS[layer] ?? []),
  ]);
  // Whoever asks for words or a picture expects nothing else.
  const countsLosses = holds === "trees" || holds === "dependencies";
  const leavesOut = countsLosses ? (sort: string): void => losses.add(sort) : undefined;
  const keepsLemmas = (format.writesLemmas ?? false) && !strip.includes("lemmas");
  const writesGraphs = format.writesGraphs && strip.length === 0 && conversion.root === undefined;
  const writesAsides = format.writesAsides && !strip.includes("notes");
  for await (const source of format.learnsFromCorpus ? held : sources) {
    // A format that takes a sentence as it was written needs no branches raised.
    const listener: Source["listener"] = (notices) =>
      source.listener?.(notices.filter(({ message }) => !writesGraphs || !isCrossingRemark(message)));
    const options = { keepsLemmas, keepsGraphs: countsLosses, leavesOut };
    const input = { ...source, listener, format: from };
    const { treebank, placeOf, importedFrom, graphs } = openTreebank(project, input, options);
    const isDeep = treebank.dialect.words === "deep" || treebank.dialect.words === "scripts";
    const hasBorrowedLemmas = isDeep || (importedFrom !== undefined && treebank.dialect.lemmas === "space");
    for (const entry of treebank.entries) {
      const { kind, start, content } = entry;
      const tree = kind === "tree" ? content.tree : undefined;
      for (const fault of tree ? checkTree(tree) : [])
        if (fault.severity === "error") events.fault(placeOf(start + fault.start), fault.severity, fault.message);
      if (!tree || wordsOf(tree.root).length === 0) {
        if (tree && standsForSentence(tree)) continue;
        if (writesAsides) yield printAside(treebank, entry);
        else if (countsLosses && kind !== "text") losses.add("comments between trees");
        continue;
      }
      const graph = graphs?.get(start);
      if (graph && !writesGraphs) losses.addThoseOf(graph);
      if (countsLosses && isDeep) losses.addThoseOfDeepLeaves(tree);
      const written = stripped(isDeep && !isBroken(tree) ? shallowTree(tree, keepsLemmas) : tree, conversion);
      if (holds === "dependencies") losses.add("comments inside trees", commentCountOf(written));
      const origin = { hasBorrowedLemmas, graph: writesGraphs || !format.writesGraphs ? graph : undefined };
      yield writer.write(written, (message) => events.remark(placeOf(start), message), origin);
    }
  }
  const ending = writer.finish?.() ?? "";
  yield* typeof ending === "string" ? [ending] : ending;
  if (losses.summary) events.loss(losses.summary);
}

function commentCountOf({ root }: Tree): number {
  return nodesOf(root).filter(({ kind, label }) => kind === "note" && label !== "ID").length;
}
