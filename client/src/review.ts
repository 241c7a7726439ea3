import { commands, Disposable, type TextEditor, type Uri, ViewColumn, window } from "vscode";
import type { Finding } from "../../server/src/lsp/messages";
import { registerCommands, withProgress } from "./commands";
import { FindingList, reveal } from "./findingList";
import { activeTreebank, type Server } from "./server";
import { applyResult, positionIn, showRefusal } from "./structure";

/** The walk through the model's conflicts, or through two annotators' differences: one list, and the same keys. */
export function registerReview(server: Server): Disposable {
  const list = new FindingList("pltig.review", "pltig.openFinding", "flat");
  const drop = (finding: Finding): void =>
    list.show(
      list.findings.filter((each) => each !== finding),
      list.view.message,
    );

  /** A conflict that edits have resolved leaves the list. */
  const open = async (finding: Finding): Promise<TextEditor | undefined> => {
    list.select(finding);
    if (finding.other) await reveal(finding.other, ViewColumn.Two, true);
    const editor = await reveal(finding, finding.other && ViewColumn.One);
    if (finding.key === undefined) return editor;
    const now = await server.request("pltig/locate", {
      uri: editor.document.uri.toString(),
      position: finding.range.start,
      key: finding.key,
    });
    if (now) return reveal(now);
    const following = list.step(1);
    drop(finding);
    if (following) await open(following);
    return undefined;
  };

  const walk = async (by: number): Promise<void> => {
    const finding = list.step(by);
    if (finding) await open(finding);
    else
      showRefusal(
        list.findings.length > 0 ? "That was the last one." : 'The list is empty. Run "PLTIG: Review Corpus".',
      );
  };

  const settle =
    (decide: (editor: TextEditor) => Promise<string | undefined>) =>
    async (given?: Finding): Promise<void> => {
      const finding = given?.key === undefined ? list.current : given;
      const editor = finding?.key === undefined ? undefined : await open(finding);
      if (!finding || !editor) return;
      const refusal = await decide(editor);
      if (refusal) return showRefusal(refusal);
      const following = list.step(1);
      drop(finding);
      if (following) await open(following);
    };

  const start = async (findings: Finding[], message: string): Promise<void> => {
    list.show(findings, message);
    await commands.executeCommand(
      "setContext",
      "pltig.reviewingConflicts",
      findings.some(({ key }) => key !== undefined),
    );
    await commands.executeCommand("pltig.review.focus");
    if (findings.length > 0) await open(findings[0]);
  };

  return Disposable.from(
    list,
    registerCommands({
      reviewCorpus: async () => {
        const findings = await withProgress(server, "Reviewing", (token) =>
          server.request("pltig/review", { uri: activeTreebank()?.document.uri.toString() }, token),
        );
        await start(
          findings,
          findings.length === 0
            ? "The model agrees with every tree."
            : "Where the model differs, the most doubtful first.",
        );
      },
      compareAnnotations: async (_?: Uri, selected?: Uri[]) => {
        const pick = async (title: string): Promise<Uri | undefined> =>
          (await window.showOpenDialog({ title, openLabel: "Compare" }))?.[0];
        const first =
          selected?.length === 2
            ? selected[0]
            : (activeTreebank()?.document.uri ?? (await pick("One annotator's file")));
        const second = selected?.length === 2 ? selected[1] : first && (await pick("The other annotator's file"));
        if (!first || !second) return;
        const { summary, findings } = await server.request("pltig/agreement", {
          uris: [first.toString(), second.toString()],
        });
        await start(findings, summary);
      },
      openFinding: open,
      reviewNext: () => walk(1),
      reviewPrevious: () => walk(-1),
      reviewFix: settle(async (editor) =>
        applyResult(server, editor, await server.request("pltig/accept", positionIn(editor))),
      ),
      reviewKeep: settle(async (editor) => (await server.request("pltig/keep", positionIn(editor))).refused),
    }),
  );
}
