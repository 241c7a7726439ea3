// Loads `adding.ts`, which is a bundle of its own, so that no other command has any code for a network.
import { createRequire } from "node:module";
import { Refusal } from "../../treebank/refusal";
import type * as adding from "./adding";

export async function withAdding<Result>(work: (bundle: typeof adding) => Result | Promise<Result>): Promise<Result> {
  try {
    return await work(createRequire(__filename)("./adding.js") as typeof adding);
  } catch (error) {
    // That bundle has its own copy of the class.
    throw (error as Error).name === "Refusal" ? new Refusal((error as Error).message) : error;
  }
}
