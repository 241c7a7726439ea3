// The labels that a document may use, and adding one to the project's label set.
import pLimit from "p-limit";
import { join } from "node:path";
import { applyEdits, modify } from "jsonc-parser";
import type { LabelSet } from "../../annotate/faults";
import { replaceFile } from "../../host/files/writeFile";
import { SETTINGS_FILE } from "../../host/project/project";
import type { Document } from "../workspace/document";
import type { Workspace } from "../workspace/workspace";

/** The project's label set, or else what the model knows. */
export function knownLabels(workspace: Workspace, document: Document): LabelSet {
  const about = workspace.modelOf(document)?.about;
  return { phrases: about?.categories, tags: about?.tags, ...document.project.settings.labels };
}

const inTurn = pLimit(1);

/** One addition at a time, so that none writes over another. */
export function addLabel(workspace: Workspace, uri: string, list: keyof LabelSet, name: string): Promise<void> {
  return inTurn(writeLabel, workspace, uri, list, name);
}

async function writeLabel(workspace: Workspace, uri: string, list: keyof LabelSet, name: string): Promise<void> {
  const project = await workspace.projectOf(uri);
  project.refuseBadSettings();
  if (project.settings.labels?.[list]?.includes(name)) return;
  const { settingsText } = project;
  const formattingOptions = settingsText.includes("\n")
    ? { insertSpaces: !settingsText.includes("\t"), tabSize: 2 }
    : undefined;
  const edits = modify(settingsText, ["labels", list, -1], name, { formattingOptions });
  replaceFile(join(project.root, SETTINGS_FILE), applyEdits(settingsText, edits));
  await workspace.refresh(project);
}
