// "PLTIG: Import": a file of another format as the text of a bracketed one.
import { basename } from "node:path";
import { plural } from "../../host/files/places";
import { guessNotice, readSource, strayByteNotices } from "../../host/files/readFile";
import { openTreebank } from "../../host/project/openTreebank";
import type { Project } from "../../host/project/project";
import { dialectNamed } from "../../treebank/dialects/dialect";
import { withLemma } from "../../treebank/dialects/leafText";
import { withId } from "../../treebank/edit/ids";
import { formAndLemmaOf } from "../../treebank/edit/wordParts";
import { ownIdOf, type SentenceGraph } from "../../treebank/formats/graphs/graph";
import { Refusal } from "../../treebank/refusal";
import { asAtom } from "../../treebank/syntax/buildTree";
import { printTree } from "../../treebank/syntax/printer";
import { copyOf, isBroken, type Phrase, type Tree, wordsOf } from "../../treebank/tree";
import { Losses } from "./losses";

export interface ImportedFile {
  text: string;
  /** The same with `(lemma …)` in its leaves, if the source has lemmas that `text` leaves out. */
  textWithLemmas?: string;
  summary: string;
  /** Whether the summary tells of something that was changed, guessed or not read. */
  hasWarnings: boolean;
}

/** Whatever reading has to say about a sentence becomes a comment at its place. */
export async function importFile(project: Project, path: string): Promise<ImportedFile> {
  const source = await readSource(path, project.settings.encoding);
  const name = basename(path);
  const losses = new Losses(["lemmas", "sentence IDs"]);
  const { treebank, placeOf, importedFrom, notices, graphs } = openTreebank(project, source, {
    keepsLemmas: true,
    keepsGraphs: true,
    leavesOut: (sort) => losses.add(sort),
  });
  const refusal = notices.find(({ code }) => code === "no-trees" || code === "merge");
  if (refusal) throw new Refusal(`${name}: ${refusal.message}`);
  if (!importedFrom) throw new Refusal(`${name} is bracketed already. Open it with the language mode Treebank.`);

  const remarks = [...notices, ...strayByteNotices(path, source.text, source.encoding)].map(({ place, message }) => ({
    line: place.line,
    message,
  }));
  const trees: { line: number; tree: Tree }[] = [];
  for (const { start, content } of treebank.entries) {
    const { line } = placeOf(start);
    if (isBroken(content.tree)) remarks.push({ line, message: `Not imported: ${content.tree.problems[0].message}` });
    else trees.push({ line, tree: withOwnId(content.tree, graphs?.get(start)) });
  }
  if (trees.length === 0)
    throw new Refusal(`${name}:${remarks[0]?.line ?? 1}: ${remarks[0]?.message ?? "It is empty."}`);

  const printed = (rootOf: (tree: Tree) => Phrase): string =>
    [
      ...remarks.map(({ line, message }) => ({ line, text: `# ${name}:${line}: ${message}\n` })),
      ...trees.map(({ line, tree }) => ({ line, text: `${printTree(rootOf(tree), "penn")}\n\n` })),
    ]
      .sort((a, b) => a.line - b.line)
      .map(({ text }) => text)
      .join("");
  const hasLemmas = treebank.dialect.lemmas === "space";
  const warnings = remarks.length > 0 ? `, with ${plural(remarks.length, "warning")} as comments` : "";
  const summary = [`Imported ${plural(trees.length, "sentence")}${warnings}.`];
  if (remarks.length > 0) summary.push(remarks[0].message);
  for (const graph of graphs?.values() ?? []) losses.addThoseOf(graph);
  if (losses.summary) summary.push(losses.summary);
  if (source.encoding.guessed)
    summary.push(`${guessNotice(name, source.encoding.name)} If that is wrong, set "encoding" in pltig.json.`);
  return {
    text: printed((tree) => (hasLemmas ? relemmatised(tree, false) : tree.root)),
    textWithLemmas: hasLemmas ? printed((tree) => relemmatised(tree, true)) : undefined,
    summary: summary.join(" "),
    hasWarnings: summary.length > 1,
  };
}

function withOwnId(tree: Tree, graph?: SentenceGraph): Tree {
  const id = graph && ownIdOf(graph);
  return id === undefined ? tree : { ...tree, root: withId(tree.root, asAtom(id)) };
}

/** A lemma after a space is told from a second word only where nearly every word has one. A bracket is always clear. */
function relemmatised({ root, dialect }: Tree, keepsLemmas: boolean): Phrase {
  const withNodes = dialectNamed("greynir");
  const copy = copyOf(root);
  for (const word of wordsOf(copy)) {
    const { form, lemma } = formAndLemmaOf(word.text, dialect);
    word.text = keepsLemmas && lemma !== "" ? withLemma(form, lemma, withNodes) : form;
  }
  return copy;
}
