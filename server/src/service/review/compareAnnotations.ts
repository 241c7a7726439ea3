// Compare Annotations: how far two annotators' files agree, and each place where they do not.
import { basename } from "node:path";
import { type Agreement, agreementOf } from "../../annotate/agreement";
import { plural } from "../../host/files/places";
import type { Percent } from "../../score/parseval";
import { printNumber } from "../../score/report";
import { Refusal } from "../../treebank/refusal";
import { documentAt } from "../workspace/corpus";
import type { Document, DocumentSpan } from "../workspace/document";
import type { Workspace } from "../workspace/workspace";

export interface AnnotationDifference {
  first: DocumentSpan;
  second: DocumentSpan;
  text: string;
}

export async function compareAnnotations(
  workspace: Workspace,
  uris: [string, string],
): Promise<{ summary: string; differences: AnnotationDifference[] }> {
  const read = async (uri: string): Promise<Document> => documentAt(workspace, uri, await workspace.projectOf(uri));
  const [first, second] = await Promise.all(uris.map(read));
  const agreement = agreementOf(first.treebank, second.treebank);
  if (agreement.sentences === 0)
    throw new Refusal(`${basename(first.name)} and ${basename(second.name)} have no sentence in common.`);
  const differences = agreement.disagreements.map((disagreement) => ({
    first: { document: first, ...disagreement.first },
    second: { document: second, ...disagreement.second },
    text: `${basename(second.name)} ${disagreement.claim}`,
  }));
  return { summary: summaryOf(agreement), differences };
}

/** A layer is named if either file has it, and the division into words only if it differs. */
export function summaryOf({ sentences, brackets, layers, wholeTrees, unpaired }: Agreement): string {
  const figures = [`brackets agree with F1 ${printAgreement(brackets)}`, `tags ${printAgreement(layers.tags)}%`];
  if (layers.case !== null) figures.push(`case ${printAgreement(layers.case)}%`);
  if (layers.functions !== null) figures.push(`function tags ${printAgreement(layers.functions)}%`);
  if (layers.empties !== null) figures.push(`empty elements F1 ${printAgreement(layers.empties)}`);
  if (layers.antecedents !== null) figures.push(`antecedents F1 ${printAgreement(layers.antecedents)}`);
  if (layers.lemmas !== null) figures.push(`lemmas ${printAgreement(layers.lemmas)}%`);
  if (layers.splits !== 100) figures.push(`word division ${printAgreement(layers.splits)}%`);
  figures.push(`whole trees ${printAgreement(wholeTrees)}%`);
  const summary = `Over ${plural(sentences, "sentence")}: ${figures.join(", ")}.`;
  return unpaired > 0 ? `${summary} Only one file has ${plural(unpaired, "other sentence")}.` : summary;
}

/** One difference in a long file must not be rounded up to full agreement. */
function printAgreement(figure: Percent): string {
  return printNumber(figure !== null && figure < 100 ? Math.min(figure, 99.9) : figure, 1);
}
