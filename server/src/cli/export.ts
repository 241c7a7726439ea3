// `pltig export`: prints a model's grammar, in the form that its kind gives it.
import { grammarTextOf } from "../host/project/modelStore";
import type { Invocation } from "./invocation";
import { FINE, print } from "./output";

export async function exportGrammar(invocation: Invocation): Promise<number> {
  await print(grammarTextOf(await invocation.model()));
  return FINE;
}
