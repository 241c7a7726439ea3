// Runs the editing commands on text in memory, with other texts as the rest of its project.
import { runCommand } from "../../../server/src/service/editing/commands";
import { Document } from "../../../server/src/service/workspace/document";
import { Workspace } from "../../../server/src/service/workspace/workspace";
import { applyEdits } from "../../../server/src/treebank/syntax/textEdits";

const workspace = new Workspace({ otherDocuments: async () => [] });

export function openProject(...texts) {
  workspace.documents.clear();
  const documents = texts.map((text, index) => new Document(`untitled:toy${index}`, 1, text, workspace.projects.of()));
  for (const document of documents) workspace.documents.set(document.uri, document);
  const [document] = documents;
  return {
    workspace,
    document,
    /** Returns the command's step, and makes its edit if it has one. */
    async run(name, selections, ...answers) {
      const step = await runCommand(name, { workspace, document, selections, answers });
      const edits = step.edit ? [step.edit] : step.edits;
      if (edits) setText(document, applyEdits(document.text, edits));
      return step;
    },
  };
}

export function setText(document, text) {
  document.applyEdit({ start: 0, end: document.text.length, text });
  document.setVersion(document.version + 1);
}
