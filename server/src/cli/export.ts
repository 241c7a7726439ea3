import { printElementary } from "../grammar/derivation";
import { Refusal } from "../grammar/model";
import { elementaryTreeOf } from "../models/extracted/describe";
import type { GrammarParameters } from "../models/extracted/grammar";
import type { InducedParameters } from "../models/induced/train";
import { parametersOf } from "../models/modelFile";
import type { WrittenParameters } from "../models/written/model";
import { inducedAsTag } from "../models/written/printing";
import type { Context } from "./context";
import { FINE, print } from "./output";

export async function exportGrammar(context: Context): Promise<number> {
  const { file, about, name } = await context.model();
  const parameters = parametersOf(file);
  if (about.kind === "pcfg" || about.kind === "ngram")
    throw new Refusal(`${name} is a baseline (${about.kind}), which has no elementary trees to export.`);
  if (about.kind === "written") await print((parameters as WrittenParameters).text);
  else
    await print(
      about.kind === "induced"
        ? inducedAsTag(parameters as InducedParameters)
        : templateList((parameters as { grammar: GrammarParameters }).grammar),
    );
  return FINE;
}

/** The commonest first, with ◇ for the anchor. */
function templateList({ templates, templateCounts }: GrammarParameters): string {
  return templates
    .map(
      (template, at) =>
        `${Number(templateCounts[at].toFixed(2))}\t${printElementary(elementaryTreeOf(template, "◇", "initial").root)}\n`,
    )
    .join("");
}
