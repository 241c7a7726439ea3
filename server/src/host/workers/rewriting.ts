// Runs a chain of scripts over trees, under the watchdog.
import type { Job } from "../../models/training";
import {
  type NamedScript,
  rewriteTree,
  type Rewritten,
  type SideEffects,
  sideEffectsOf,
} from "../../search/rewriteTree";
import { compileScript, type ScriptSource } from "../../search/scripts";
import type { HeadTable } from "../../treebank/dialects/labels";
import { refusingFaults } from "../project/scriptFiles";
import type { TreeText } from "./jobs";
import { LONG_SLICE, PATTERN_TIME_LIMIT, underWatchdog } from "./watchdog";

export interface ScriptChain {
  sources: ScriptSource[];
  heads?: HeadTable;
}

export type CheckedRewrite = Rewritten & Partial<SideEffects>;

/** A long tree can rightly take a script many turns, so it gets longer than one pattern does. */
const TIME_LIMIT = 2 * PATTERN_TIME_LIMIT;
const TOO_SLOW = `The scripts were stopped after ${TIME_LIMIT / 1000} seconds on this tree, and may never end. It is left as it is.`;

export class CompiledScripts {
  readonly scripts: NamedScript[];

  constructor(readonly chain: ScriptChain) {
    this.scripts = chain.sources.map((source) => ({
      name: source.name,
      script: refusingFaults(source, () => compileScript(source, chain.heads)),
    }));
  }

  /** Rewrites the first trees, as many as there is time for, and one at least. */
  rewrite(trees: TreeText[]): CheckedRewrite[] {
    const { results, isTimedOut } = underWatchdog(trees, (tree) => this.rewriteOne(tree), LONG_SLICE, TIME_LIMIT);
    if (!isTimedOut) return results;
    const problem = { start: 0, end: 1, severity: "error", code: "endless", message: TOO_SLOW } as const;
    return [...results, { isPrinted: true, problems: [problem] }];
  }

  private rewriteOne(tree: TreeText): CheckedRewrite {
    const rewritten = rewriteTree(this.scripts, tree);
    if (rewritten.text === undefined) return rewritten;
    return { ...rewritten, ...sideEffectsOf(tree.text, rewritten.text, tree.dialect) };
  }
}

export const rewriteTrees: Job<{ chain: ScriptChain; trees: TreeText[] }, CheckedRewrite[]> = {
  name: "rewriteTrees",
  run: ({ chain, trees }) => new CompiledScripts(chain).rewrite(trees),
};
