// What the light bulb offers at a selection: fixes for faults and flags, structure edits, and the model's parse.
import type { UnknownLabel } from "../../annotate/faults";
import { faultsOf } from "../../annotate/fileFaults";
import type { Flag } from "../../annotate/flags";
import { clipped } from "../../draw/figures";
import { withinTime } from "../../host/clock";
import { type EditName, NAMED_EDITS, PLAIN_EDITS } from "../../treebank/edit/namedEdits";
import { applyEdits } from "../../treebank/syntax/textEdits";
import { type Entry, inDocument } from "../../treebank/syntax/treebank";
import { type Problem, type Span, type TextEdit, UNDECIDED } from "../../treebank/tree";
import { problemOfFlag } from "../diagnostics/problems";
import { changesOf } from "../offers/changes";
import type { OfferId, Showing } from "../offers/offers";
import { needsOf, splitsIn } from "../suggesting/completion";
import { suggestionFor } from "../suggesting/suggestions";
import type { Document } from "../workspace/document";
import type { EntryContext, Workspace } from "../workspace/workspace";
import { runCommand, type TreeCommandName } from "./commands";

/** Faults and flags are offered their fixes without the parse, if the model has not answered in this many milliseconds. */
const PATIENCE = 1500;

export type ActionKind = "fix" | "restructure";

/** Its offsets count from the start of the document. */
export interface OfferedAction {
  title: string;
  kind: ActionKind;
  effect: { offer: OfferId } | { missing: UnknownLabel["missing"] };
  /** The problem that it answers. */
  problem?: Problem;
  isPreferred?: boolean;
}

const STRUCTURE_ACTIONS: [title: string, name: TreeCommandName, ...answers: string[]][] = [
  ["Wrap in a new bracket", "wrap", UNDECIDED],
  ...[...PLAIN_EDITS, "coindex" as const].map((name): [string, EditName] => [NAMED_EDITS[name].title, name]),
  ["Mark the category as undecided", "relabel", UNDECIDED],
  ["Insert a trace before", "insertEmptyBefore", "NP *T*"],
  ["Start a new sentence here", "splitSentence"],
  ["Join with the next sentence", "joinSentences"],
];

export async function actionsAt(
  workspace: Workspace,
  document: Document,
  selection: Span,
  kinds: ActionKind[],
): Promise<OfferedAction[]> {
  const entry = document.locate(selection.start)?.entry;
  if (!entry) return [];
  const bulb = new LightBulb(workspace, document, entry, selection);
  const actions = kinds.includes("fix") ? [...bulb.fixesOfFaults(), ...bulb.answersToFlags()] : [];
  if (kinds.includes("restructure") && entry.kind === "tree") actions.push(...(await bulb.structureActions()));
  if (kinds.includes("fix")) {
    const fromModel = bulb.modelActions().catch(() => []);
    actions.push(...(await withinTime(PATIENCE, fromModel, [])));
  }
  return actions;
}

class LightBulb implements EntryContext {
  private readonly showing: Showing;

  constructor(
    readonly workspace: Workspace,
    readonly document: Document,
    readonly entry: Entry,
    private readonly selection: Span,
  ) {
    this.showing = workspace.offers.showing("light bulb");
  }

  fixesOfFaults(): OfferedAction[] {
    const { entry } = this;
    const faults: (Problem & Partial<UnknownLabel>)[] = faultsOf(entry, this.document.project.settings.labels);
    return faults.filter(this.isTouched).flatMap((fault) => {
      const { fix, missing } = fault;
      const problem = inDocument(entry, fault);
      const actions: OfferedAction[] = [];
      if (fix) {
        const effect = this.effectOf(fix.edits.map((edit) => inDocument(entry, edit)));
        actions.push({ title: fix.title, kind: "fix", problem, isPreferred: true, effect });
      }
      if (missing) {
        const title = `Add ${missing.name} to the label set`;
        actions.push({ title, kind: "fix", problem, effect: { missing } });
      }
      return actions;
    });
  }

  /** Where there are several flags, each action names its own. */
  answersToFlags(): OfferedAction[] {
    const { workspace, document, entry } = this;
    const model = workspace.modelOf(document);
    if (!model) return [];
    const flags = workspace.shownFlagsOf(document, entry).filter(this.isTouched);
    const answersTo = (flag: Flag): OfferedAction[] => {
      const problem = inDocument(entry, problemOfFlag(flag, workspace.warningThreshold(model)));
      const { fix, keep } = this.showing.answersTo(document, entry, flag);
      const actionOf = (title: string, offer: OfferId): OfferedAction => ({
        title: flags.length > 1 ? `${title}: ${flag.group}` : title,
        kind: "fix",
        problem,
        isPreferred: offer === fix,
        effect: { offer },
      });
      return [...(fix ? [actionOf("Take the model's reading", fix)] : []), actionOf("Keep mine", keep)];
    };
    return flags.flatMap(answersTo);
  }

  /** One that would have to ask a question is left to its command. */
  async structureActions(): Promise<OfferedAction[]> {
    const { workspace, document, selection } = this;
    const actions: OfferedAction[] = [];
    for (const [title, name, ...answers] of STRUCTURE_ACTIONS) {
      const step = await runCommand(name, { workspace, document, selections: [selection], answers });
      if ("edit" in step) actions.push({ title, kind: "restructure", effect: this.effectOf([step.edit]) });
    }
    return actions;
  }

  /** What the model offers for the entry as a whole, and for the word at the selection. */
  async modelActions(): Promise<OfferedAction[]> {
    const { document, entry } = this;
    const actions: OfferedAction[] = [];
    const offer = (title: string, text: string | undefined): void => {
      if (text === undefined) return;
      actions.push({ title, kind: "fix", effect: { offer: this.showing.replacement(document, entry, text) } });
    };
    const parseTitle = entry.kind === "text" ? "Parse this sentence" : "Finish this tree with the model's parse";
    offer(parseTitle, await suggestionFor(this));
    const splits = await splitsIn(this);
    if (splits.length > 0) {
      const parts = clipped(splits.map(({ text }) => text).join(", "), 60);
      offer(`Split words and parse: ${parts}`, await suggestionFor(this, "split"));
    }
    if (entry.kind !== "tree") return actions;
    for (const split of splits.filter(this.isTouched))
      offer(`Split ${split.word} into ${split.text}`, applyEdits(entry.content.text, [split]));
    offer("Add the traces and indices that this tree now needs", (await needsOf(this))?.text);
    return actions;
  }

  private readonly isTouched = ({ start, end }: Span): boolean =>
    this.entry.start + start <= this.selection.end && this.selection.start <= this.entry.start + end;

  private effectOf(edits: TextEdit[]): OfferedAction["effect"] {
    return { offer: this.showing.offer({ changes: changesOf(this.document, edits) }) };
  }
}
