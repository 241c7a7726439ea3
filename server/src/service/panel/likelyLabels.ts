// The labels for the panel's context menu: those that the file uses or the model knows, the likeliest for one node first.
import type { LabelUse, LikelyLabel } from "../../annotate/likelyLabels";
import { withinTime } from "../../host/clock";
import { findLikelyLabels, treeText } from "../../host/workers/jobs";
import { categoryOf, parseLabel, printLabel, tagOf } from "../../treebank/dialects/labels";
import { entryIndexAt, type Treebank } from "../../treebank/syntax/treebank";
import { isBroken, type Node, nodesOf, UNDECIDED } from "../../treebank/tree";
import type { Document } from "../workspace/document";
import type { Workspace } from "../workspace/workspace";

const MOST_OFFERED = 6;
/** Labels are gathered from this many trees on either side. */
const NEARBY_TREES = 300;
const WEIGHT_ELSEWHERE = 0.05;
/** After so many milliseconds the menu does without the model, and goes by frequency. */
const PATIENCE = 1500;

export async function likelyLabelsAt(workspace: Workspace, document: Document, cursor: number): Promise<LikelyLabel[]> {
  const located = document.locateInTree(cursor);
  const node = located?.path.at(-1);
  if (!located || !node || node.kind === "note") return [];
  const { content } = located.entry;
  const model = isBroken(content.tree) ? undefined : workspace.modelOf(document);
  const mother = located.path.at(-2)?.label ?? "";
  const counts = labelCountsNear(document.treebank, cursor, node.kind === "word" ? "word" : "phrase", mother);
  const known = node.kind === "word" ? model?.about.tags : model?.about.categories;
  for (const label of known ?? []) counts.set(label, counts.get(label) ?? 0);
  const uses: LabelUse[] = [...counts].sort((a, b) => b[1] - a[1]);
  const asked =
    model && workspace.ask(findLikelyLabels, document, model, treeText(content), { offset: node.start, uses });
  const answered = asked?.catch(() => []);
  const ranked = answered ? await withinTime(PATIENCE, answered, []) : [];
  return (ranked.length > 0 ? ranked : uses.map(([label]) => ({ label }))).slice(0, MOST_OFFERED);
}

/** Without their indices. A use counts in full under a mother like the node's own, which tells a subject from an object. */
function labelCountsNear(
  { entries, dialect }: Treebank,
  offset: number,
  kind: Node["kind"],
  mother: string,
): Map<string, number> {
  const middle = entryIndexAt(entries, offset);
  const phrases = entries
    .slice(Math.max(0, middle - NEARBY_TREES), middle + NEARBY_TREES)
    .flatMap((entry) => (entry.kind === "tree" ? nodesOf(entry.content.tree.root) : []))
    .filter((node) => node.kind === "phrase");
  const plain = (label: string): string =>
    kind === "word"
      ? tagOf(label, dialect)
      : printLabel({ ...parseLabel(label, dialect), index: undefined, gap: undefined });
  const counts = new Map<string, number>();
  for (const phrase of phrases) {
    const weight = categoryOf(phrase.label) === categoryOf(mother) ? 1 : WEIGHT_ELSEWHERE;
    const labelled = phrase.children.filter(
      (node) => node.kind === kind && node.label !== "" && node.label !== UNDECIDED,
    );
    for (const label of labelled.map((node) => plain(node.label))) counts.set(label, (counts.get(label) ?? 0) + weight);
  }
  return counts;
}
