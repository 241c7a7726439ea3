import { type Disposable, type QuickPickItem, type Range, Selection, type TextEditor, window } from "vscode";
import type { EditResult, LabelChoice, StructureEdit } from "../../server/src/lsp/messages";
import { registerCommands } from "./commands";
import { activeTreebank, type Server } from "./server";

const FIXED_EDITS: Record<string, StructureEdit> = {
  unwrap: { name: "unwrap" },
  attachHigher: { name: "attach", where: "higher" },
  attachLower: { name: "attach", where: "lower" },
  leftEdgeOut: { name: "moveEdge", edge: "left", direction: "out" },
  leftEdgeIn: { name: "moveEdge", edge: "left", direction: "in" },
  rightEdgeOut: { name: "moveEdge", edge: "right", direction: "out" },
  rightEdgeIn: { name: "moveEdge", edge: "right", direction: "in" },
  coindex: { name: "coindex" },
  splitSentence: { name: "split" },
  joinSentences: { name: "join" },
};

const EMPTY_ELEMENTS = [
  "NP *T*",
  "NP *",
  "NP-SBJ *PRO*",
  "NP-SBJ *pro*",
  "NP-SBJ *con*",
  "ADVP *T*",
  "PP *ICH*",
  "WHNP 0",
  "C 0",
  "0",
  "VP *?*",
];

/** A command that asks for a label takes it as its argument too, so that a key can be bound to one label. */
export function registerStructureCommands(server: Server): Disposable {
  const inEditor =
    (run: (editor: TextEditor, argument?: string) => Promise<unknown>) =>
    (argument?: unknown): unknown => {
      const editor = activeTreebank();
      return editor && run(editor, typeof argument === "string" ? argument : undefined);
    };
  const editing = (
    editOf: (editor: TextEditor, argument?: string) => Promise<StructureEdit | undefined>,
  ): ReturnType<typeof inEditor> =>
    inEditor(async (editor, argument) => {
      const {
        selections,
        document: { version },
      } = editor;
      const edit = await editOf(editor, argument);
      if (edit) showRefusal(await editStructure(server, editor, edit, selections, version));
    });
  const choose = async (
    editor: TextEditor,
    title: string,
    lists: (isWord: boolean) => LabelChoice["list"][],
  ): Promise<string | undefined> => {
    const { choices, isWord, current } = await server.request("pltig/labels", positionIn(editor));
    const items = choices
      .filter(({ list }) => lists(isWord).includes(list))
      .map(({ name, meaning }) => ({ label: name, description: meaning }));
    return pickOrType(current ? `${title} (${current})` : title, items);
  };
  return registerCommands({
    ...Object.fromEntries(
      Object.entries(FIXED_EDITS).map(([name, edit]) => [name, editing(() => Promise.resolve(edit))]),
    ),
    wrap: editing(async (editor, given) =>
      mapDefined(given ?? (await choose(editor, "Wrap in", () => ["phrases"])), (label) => ({ name: "wrap", label })),
    ),
    relabel: editing(async (editor, given) =>
      mapDefined(given ?? (await choose(editor, "New label", (isWord) => [isWord ? "tags" : "phrases"])), (label) => ({
        name: "relabel",
        label,
      })),
    ),
    toggleFunctionTag: editing(async (editor, given) =>
      mapDefined(given ?? (await choose(editor, "Function tag to add or remove", () => ["functions"])), (tag) => ({
        name: "toggleFunction",
        tag,
      })),
    ),
    insertEmpty: editing(async (editor, given) => {
      const { active } = editor.selection;
      const where = editor.document.lineAt(active).text[active.character] === ")" ? "after" : "before";
      const typed =
        given ??
        (await pickOrType(
          `Empty element to insert ${where}: a label and a text`,
          EMPTY_ELEMENTS.map((label) => ({ label })),
        ));
      return mapDefined(typed?.trim().split(/\s+/), (parts) => ({
        name: "insertEmpty",
        where,
        label: parts.length > 1 ? parts[0] : "",
        text: parts[parts.length - 1],
      }));
    }),
    accept: inEditor(async (editor) =>
      showRefusal(await applyResult(server, editor, await server.request("pltig/accept", positionIn(editor)))),
    ),
    keep: inEditor(async (editor) => showRefusal((await server.request("pltig/keep", positionIn(editor))).refused)),
  });
}

function mapDefined<Value>(
  value: Value | undefined,
  editOf: (value: Value) => StructureEdit,
): StructureEdit | undefined {
  return value === undefined ? undefined : editOf(value);
}

export function positionIn({ document, selection: { start } }: TextEditor): {
  uri: string;
  position: { line: number; character: number };
} {
  return { uri: document.uri.toString(), position: { line: start.line, character: start.character } };
}

/** Returns the reason if the edit is refused. */
export async function editStructure(
  server: Server,
  editor: TextEditor,
  edit: StructureEdit,
  selections: readonly Range[],
  version: number,
): Promise<string | undefined> {
  const ranges = selections.map((selection) => server.client.code2ProtocolConverter.asRange(selection));
  return applyResult(
    server,
    editor,
    await server.request("pltig/edit", { uri: editor.document.uri.toString(), version, selections: ranges, edit }),
  );
}

/** Makes the edits as one undo step, unless the text has changed since they were worked out. */
export async function applyResult(
  { client }: Server,
  editor: TextEditor,
  result: EditResult,
): Promise<string | undefined> {
  if ("refused" in result) return result.refused;
  const convert = client.protocol2CodeConverter;
  const applied =
    result.version === editor.document.version &&
    (await editor.edit((builder) =>
      result.edits.forEach(({ range, newText }) => builder.replace(convert.asRange(range), newText)),
    ));
  if (!applied) return "The text has changed since. Try again.";
  const cursor = convert.asPosition(result.cursor);
  editor.selection = new Selection(cursor, cursor);
  return undefined;
}

export function showRefusal(reason: string | undefined): void {
  if (reason) window.setStatusBarMessage(`$(circle-slash) ${reason.replaceAll("$(", "\\$(")}`, 6000);
}

/** A list that also takes a value that is not in it. */
function pickOrType(title: string, items: QuickPickItem[]): Promise<string | undefined> {
  const pick = window.createQuickPick();
  Object.assign(pick, { title, items, placeholder: "Pick one, or type your own" });
  pick.onDidChangeValue((typed) => {
    const starts = items.some(({ label }) => label.toLowerCase().startsWith(typed.toLowerCase()));
    pick.items = starts || typed.trim() === "" ? items : [{ label: typed.trim(), alwaysShow: true }, ...items];
  });
  return new Promise<string | undefined>((resolve) => {
    pick.onDidAccept(() =>
      resolve(items.find(({ label }) => label === pick.value)?.label ?? pick.selectedItems[0]?.label),
    );
    pick.onDidHide(() => resolve(undefined));
    pick.show();
  }).finally(() => pick.dispose());
}
