// The preview of a change to many trees: one offer, with a row for each tree.
import { diffArrays } from "diff";
import { clipped } from "../../draw/figures";
import { plural } from "../../host/files/places";
import { pathOf } from "../../host/files/uris";
import { Refusal } from "../../treebank/refusal";
import { applyEdits, differenceOf } from "../../treebank/syntax/textEdits";
import type { TextEdit } from "../../treebank/tree";
import type { Workspace } from "../workspace/workspace";
import { describeTrees, type TreeChange } from "./changes";
import type { Offer, OfferId } from "./offers";

export interface Preview {
  offer: OfferId;
  title: string;
  summary: string;
  /** Keeping flags cannot, and neither can undoing. */
  canBeUndone: boolean;
  /** In order. Each holds the next `count` changes of the offer. */
  files: { uri: string; name: string; count: number }[];
}

export interface PreviewRow {
  /** What changes, as in "NP → DP". */
  change: string;
  tree: string;
  before: string;
  after: string;
}

/** The changes of one file must follow one another. */
export function previewOf(workspace: Workspace, title: string, offer: Offer, summary: string): Preview {
  const files: Preview["files"] = [];
  for (const { uri } of offer.changes) {
    if (files.at(-1)?.uri !== uri)
      files.push({ uri, name: workspace.projects.shortNameOf(pathOf(uri) ?? uri), count: 0 });
    files[files.length - 1].count++;
  }
  const canBeUndone = !offer.isUndoing && offer.changes.every(({ keeps }) => !keeps);
  const id = workspace.offers.showing("preview").offer({ ...offer, kind: "rewrite" });
  return { offer: id, title, summary, canBeUndone, files };
}

/** Rows are worked out only when they are looked at, since a script may change every tree of a corpus. */
export function previewRows({ offers }: Workspace, id: OfferId, from: number, count: number): PreviewRow[] {
  return (offers.get(id)?.changes ?? []).slice(from, from + count).map((change) => ({
    change: change.keeps ? `Keep: ${change.keeps.split("\t").at(-1)}` : describeChange(change),
    tree: describeTrees(change),
    before: change.before,
    after: change.after,
  }));
}

const TOKEN = /\(?[^\s()]+|[()]/g;
const RELABELLING = /^\((\S+ → )\((\S+)$/;
const MOST_TOKENS_CHANGED = 200;

function describeChange({ before, after }: TreeChange): string {
  if (after === "") return "The whole tree goes";
  const tokensOf = (text: string): string[] => text.match(TOKEN) ?? [];
  const parts = diffArrays(tokensOf(before), tokensOf(after), { maxEditLength: MOST_TOKENS_CHANGED });
  if (!parts) return "Much of the tree changes";
  const print = (index: number): string => parts[index].value.join(" ").replaceAll(" )", ")");
  const phrases = parts.flatMap(({ added, removed }, index) => {
    if (removed && parts[index + 1]?.added) return `${print(index)} → ${print(index + 1)}`.replace(RELABELLING, "$1$2");
    if (removed) return `− ${print(index)}`;
    return added && !parts[index - 1]?.removed ? `+ ${print(index)}` : [];
  });
  return clipped([...new Set(phrases)].join(",  "), 120) || "The layout changes";
}

/** The offers of many rows as one. Of several fixes in one tree, those that cannot be made together are left out. */
export function previewTogether(workspace: Workspace, title: string, ids: OfferId[]): Preview {
  const offers = ids.map((id) => workspace.offers.get(id));
  if (!offers.every((offer) => offer !== undefined)) throw new Refusal("The list has changed since. Try again.");
  const trees = new Map<unknown, { change: TreeChange; edits: TextEdit[]; isLocal?: boolean }>();
  let leftOut = 0;
  const inOrderOfFiles = (a: Offer, b: Offer): number => a.changes[0].uri.localeCompare(b.changes[0].uri);
  for (const { changes, isLocal } of offers.toSorted(inOrderOfFiles)) {
    const [change] = changes;
    const edit = differenceOf(change.before, change.after);
    const key = change.keeps ? change : `${change.uri} ${change.anchor?.ordinal} ${change.before}`;
    const earlier = trees.get(key);
    const meets = ({ start, end }: TextEdit): boolean => start <= edit.end && edit.start <= end;
    if (!earlier) trees.set(key, { change, edits: [edit], isLocal });
    else if (isLocal && earlier.isLocal && !earlier.edits.some(meets)) earlier.edits.push(edit);
    else leftOut++;
  }
  const changes = Array.from(trees.values(), ({ change, edits }) => ({
    ...change,
    after: applyEdits(change.before, edits),
  }));
  let summary = `${plural(offers.length - leftOut, "flag")} to ${changes[0]?.keeps ? "keep" : "fix"}.`;
  if (leftOut > 0) summary += ` ${leftOut} must be fixed singly, since another fix changes the same tree.`;
  return previewOf(workspace, title, { changes }, summary);
}
