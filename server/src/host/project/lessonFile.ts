// `.pltig/lessons.json`: the trees that have been saved since the model was trained, so that a restart can teach them again.
import * as z from "zod";
import { join } from "node:path";
import { type DialectName, dialectNamed, DIALECTS } from "../../treebank/dialects/dialect";
import { wordOf } from "../../treebank/dialects/words";
import { parseJson } from "../../treebank/json";
import { ignoreRefusal, Refusal } from "../../treebank/refusal";
import { readTree } from "../../treebank/syntax/reader";
import { wordsOf } from "../../treebank/tree";
import { fileExists, readBytesSync, sourceOf } from "../files/readFile";
import { updateFile } from "../files/writeFile";
import type { TreeText } from "../workers/jobs";
import type { StoredModel } from "./modelStore";
import { type Project, STATE_FOLDER } from "./project";
import { dialectSchema } from "./settingsSchema";

/** The errors of the stored model and of the taught one, in a tree that neither had seen. */
export type Trial = [stored: number, taught: number];

export interface Lessons {
  /** The latest version of each tree that was taught, the oldest first. */
  trees: TreeText[];
  trials: Trial[];
}

const FORMAT = 2;
/** Older lessons are not brought back after a restart. By then it is time to train. */
export const MOST_LESSONS_KEPT = 1000;

const lessonsSchema = z.object({
  format: z.literal(FORMAT),
  /** Which model was taught. */
  model: z.string(),
  dialects: z.array(dialectSchema.extend({ name: z.enum(Object.keys(DIALECTS) as [DialectName]) })),
  trees: z.array(z.tuple([z.int().min(0), z.string()])),
  trials: z.array(z.tuple([z.number(), z.number()])),
});

function lessonsPathOf({ root }: Project): string {
  return join(root, STATE_FOLDER, "lessons.json");
}

/** Lessons outlast a new release's English model, but not a training, which has read their trees. */
function keyOf({ origin, file, standsInFor }: StoredModel): string {
  return origin === "bundled" ? "english" : (standsInFor ?? file).checksum;
}

/** There are none if they were for another model. */
export function readLessons(project: Project, model: StoredModel): Lessons | undefined {
  const path = lessonsPathOf(project);
  if (!fileExists(path)) return undefined;
  const stored = lessonsSchema.safeParse(parseJson(sourceOf(path, readBytesSync(path)).text)).data;
  if (!stored || stored.trees.some(([dialect]) => dialect >= stored.dialects.length))
    throw new Refusal(`${path} is damaged, or from a later pltig, so its trees are not learned until you train.`);
  if (stored.model !== keyOf(model)) return undefined;
  const dialects = stored.dialects.map((dialect) => ({ ...dialectNamed(dialect.name), ...dialect }));
  return {
    trees: stored.trees.map(([dialect, text]) => ({ text, dialect: dialects[dialect] })),
    trials: stored.trials,
  };
}

/** `added` has only the trees that have just been taught. Another window may have stored others meanwhile. */
export function storeLessons(project: Project, model: StoredModel, added: Lessons): void {
  const contentOf = (): string => {
    const all = [...(readableLessons(project, model)?.trees ?? []), ...added.trees];
    const latestVersions = new Map(all.map((tree) => [lessonKeyOf(tree), tree]));
    const kept = new Set(latestVersions.values());
    return printLessons(model, { ...added, trees: all.filter((tree) => kept.has(tree)).slice(-MOST_LESSONS_KEPT) });
  };
  updateFile(lessonsPathOf(project), contentOf, "cached");
}

/** A damaged file was reported when it was first read. */
function readableLessons(project: Project, model: StoredModel): Lessons | undefined {
  try {
    return readLessons(project, model);
  } catch (error) {
    return ignoreRefusal(error);
  }
}

/** The versions of one tree have the same words. */
export function lessonKeyOf({ text, dialect }: TreeText): string {
  return wordsOf(readTree(text, dialect).root)
    .map((leaf) => wordOf(leaf.text, dialect))
    .join(" ");
}

function printLessons(model: StoredModel, { trees, trials }: Lessons): string {
  // Indentation teaches nothing, and the format has no place for it.
  const printed = trees.map(({ dialect }) => JSON.stringify({ ...dialect, indents: undefined }));
  const keys = [...new Set(printed)];
  const dialects = keys.map(parseJson);
  const numbered = trees.map(({ text }, index) => [keys.indexOf(printed[index]), text]);
  const content = { format: FORMAT, model: keyOf(model), dialects, trees: numbered, trials };
  return `${JSON.stringify(content)}\n`;
}
