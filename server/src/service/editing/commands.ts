// The editing commands by name. Each gives its next question or, once it has all its answers, its edit.
import { type EditName, isEditName } from "../../treebank/edit/namedEdits";
import { asRefused, type Refused } from "../../treebank/refusal";
import { completeTreeCommand } from "../suggesting/completion";
import type { Dialogue, Step } from "./dialogue";
import { addIdsCommand, renumberIdsCommand, renumberIndicesCommand } from "./numberingCommands";
import { addCommentCommand, addTraceCommand, setCaseCommand } from "./phraseCommands";
import { insertEmptyCommand, joinSentencesCommand, splitSentenceCommand, structureCommand } from "./structureCommands";
import { rejoinWordCommand, setLemmaCommand, splitWordCommand } from "./wordCommands";

const COMMANDS = {
  insertEmpty: insertEmptyCommand,
  splitSentence: splitSentenceCommand,
  joinSentences: joinSentencesCommand,
  completeTree: completeTreeCommand,
  splitWord: splitWordCommand,
  rejoinWord: rejoinWordCommand,
  setLemma: setLemmaCommand,
  setCase: setCaseCommand,
  addTrace: addTraceCommand,
  addComment: addCommentCommand,
  renumberIndices: renumberIndicesCommand,
  addIds: addIdsCommand,
  renumberIds: renumberIdsCommand,
};

export type TreeCommandName = keyof typeof COMMANDS | EditName;

export async function runCommand(name: TreeCommandName, dialogue: Dialogue): Promise<Step | Refused> {
  try {
    if (isEditName(name)) return structureCommand(name, dialogue);
    if (!Object.hasOwn(COMMANDS, name)) return { refused: `There is no command ${name}.` };
    return await COMMANDS[name](dialogue);
  } catch (error) {
    return asRefused(error);
  }
}
