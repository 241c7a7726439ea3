// Code actions, and the commands that they run. A client that knows only commands gets each action as one.
import { type CodeAction, CodeActionKind, type CodeActionParams, type Command } from "vscode-languageserver";
import type { LabelSet } from "../annotate/faults";
import { type ActionKind, actionsAt, type OfferedAction } from "../service/editing/actions";
import { addLabel } from "../service/editing/labels";
import { editOf, placeChange } from "../service/offers/changes";
import type { Document } from "../service/workspace/document";
import { APPLY_OFFER } from "./offers";
import { diagnosticOf, spanOf } from "./positions";
import type { Session } from "./session";

const ADD_LABEL = "pltig.server.addLabel";

const CODE_ACTION_KINDS: Record<ActionKind, string> = {
  fix: CodeActionKind.QuickFix,
  restructure: CodeActionKind.RefactorRewrite,
};

export function serveCodeActions(session: Session): void {
  const { connection, workspace, commands } = session;
  connection.onCodeAction(session.onDocument((document, params) => codeActions(session, document, params)));
  commands.set(ADD_LABEL, (uri: string, list: keyof LabelSet, name: string) => addLabel(workspace, uri, list, name));
}

async function codeActions(
  session: Session,
  document: Document,
  { range, context }: CodeActionParams,
): Promise<(CodeAction | Command)[]> {
  const isWanted = (kind: ActionKind): boolean =>
    context.only?.some((prefix) => `${CODE_ACTION_KINDS[kind]}.`.startsWith(`${prefix}.`)) ?? true;
  const kinds = (Object.keys(CODE_ACTION_KINDS) as ActionKind[]).filter(isWanted);
  const actions = await actionsAt(session.workspace, document, spanOf(document, range), kinds);
  const literals = actions.map((action) => codeActionOf(session, document, action));
  return takesLiterals(session) ? literals : literals.flatMap(({ command }) => command ?? []);
}

function takesLiterals({ capabilities }: Session): boolean {
  return capabilities.textDocument?.codeAction?.codeActionLiteralSupport !== undefined;
}

function codeActionOf(
  session: Session,
  document: Document,
  { title, kind, effect, problem, isPreferred }: OfferedAction,
): CodeAction {
  const diagnostics = problem && [diagnosticOf(document, problem)];
  const action = { title, kind: CODE_ACTION_KINDS[kind], diagnostics, isPreferred };
  if ("missing" in effect) {
    const { list, name } = effect.missing;
    return { ...action, command: { title, command: ADD_LABEL, arguments: [document.uri, list, name] } };
  }
  const changes = session.workspace.offers.get(effect.offer)?.changes ?? [];
  // Other editors check the version of an action's edit, and may show it first. VS Code does neither.
  if (takesLiterals(session) && !session.options.hasTreePanel && changes.every(({ keeps }) => !keeps)) {
    const edits = changes.flatMap((change) => placeChange(document, change) ?? []).map(editOf);
    return { ...action, edit: session.workspaceEditOf([{ document, edits }]) };
  }
  return { ...action, command: { title, command: APPLY_OFFER, arguments: [effect.offer] } };
}
