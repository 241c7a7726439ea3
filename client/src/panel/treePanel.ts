// The tree panel beside the editor. The text is the only truth: the page gets a state to draw, and sends back what the
// user asks for. This is the extension's half; the page starts in client/webviews/treePage.tsx.
import pLimit from "p-limit";
import {
  commands,
  Disposable,
  Selection,
  TabInputText,
  type TextEditor,
  type Uri,
  ViewColumn,
  type WebviewPanel,
  window,
  workspace,
} from "vscode";
import {
  CHANGING_THE_TREE,
  type FromPanel,
  type PanelRequest,
  type PanelView,
  type Position,
  type ToPanel,
} from "../../../server/src/lsp/messages";
import { requestEdit } from "../annotating/structureCommands";
import type { Server } from "../server/server";
import { tickStep } from "../welcome/walkthroughSteps";
import { applyOffer, followReply } from "../window/applying";
import { registerCommands } from "../window/commands";
import { activeTreebank, cursorOf, isTreebank } from "../window/editors";
import { loadPage } from "../window/page";
import { changePreferences, panelPreferences } from "./panelPreferences";

/** What the user has chosen on the page about what to draw. */
type ViewOptions = Pick<PanelRequest, "view" | "guidance" | "choice" | "folded">;
type PanelCommand = Extract<FromPanel, { type: "command" }>["name"];

/** The model's best parse, with nothing pinned or forbidden. */
const UNGUIDED = { guidance: { pinned: [], forbidden: [] }, choice: 0 };
/** One keystroke causes several events, and this gathers them into one refresh. */
const REFRESH_DELAY_MS = 20;
/** A tab that takes another's place opens within this time. */
const NEXT_TAB_MS = 300;
const VIEW_TYPE = "pltig.tree";
const NO_TREEBANK = "Open a treebank.";

export class TreePanel implements Disposable {
  private panel?: WebviewPanel;
  /** The treebank that last had the cursor. */
  private editor?: TextEditor;
  private viewOptions: ViewOptions = { view: "tree", folded: [], ...UNGUIDED };
  /** The file and the words of the sentence that the pins and folds belong to. */
  private guidedSentence?: string;
  private wasFinished = false;
  /** The file, its version and the sentence that the page has. */
  private drawnSentence?: string;
  /** Refreshes are numbered. None may draw over a later one, and only the latest may bring the model's marks. */
  private latestRefresh = 0;
  private latestDrawn = 0;
  private timer?: NodeJS.Timeout;
  /** The page's messages are handled one after another, since each may edit the text that the next one is about. */
  private readonly inTurn = pLimit(1);
  private readonly subscriptions: Disposable;

  constructor(
    private readonly server: Server,
    private readonly extension: Uri,
  ) {
    this.subscriptions = Disposable.from(
      registerCommands({
        showPanel: (position?: Position, view?: PanelView, focus?: unknown) =>
          this.open(position, view, focus === "without the focus"),
        // For a moment after the palette has closed, keys reach the editor and not yet the page.
        savePanelsFile: () => this.editor?.document.save(),
      }),
      workspace.onDidChangeConfiguration((change) => {
        if (change.affectsConfiguration("pltig")) this.sendPreferences();
      }),
      window.registerWebviewPanelSerializer(VIEW_TYPE, { deserializeWebviewPanel: async (panel) => this.adopt(panel) }),
      window.onDidChangeVisibleTextEditors(() => this.follow(this.editor ? undefined : activeTreebank())),
      window.onDidChangeActiveTextEditor((editor) => this.follow(editor)),
      window.onDidChangeTextEditorSelection(({ textEditor }) => this.follow(textEditor)),
      workspace.onDidChangeTextDocument(({ document }) => {
        if (document === this.editor?.document) this.refreshSoon();
      }),
      window.tabGroups.onDidChangeTabs(({ closed }) => {
        if (closed.length > 0) setTimeout(() => this.leaveClosedFile(), NEXT_TAB_MS);
      }),
      server.onDidChangeState(() => this.refreshSoon()),
      server.listen("pltig/statusChanged", () => this.refreshSoon()),
    );
  }

  dispose(): void {
    this.subscriptions.dispose();
    this.panel?.dispose();
  }

  private follow(editor?: TextEditor): void {
    if (!isTreebank(editor)) return;
    this.editor = editor;
    this.refreshSoon();
  }

  /** A panel that is left alone closes too, since its locked group would put the next file on its other side. */
  private leaveClosedFile(): void {
    const uri = this.editor?.document.uri.toString();
    const tabs = window.tabGroups.all.flatMap((group) => group.tabs);
    if (tabs.length === 1) this.panel?.dispose();
    if (!uri || tabs.some(({ input }) => input instanceof TabInputText && input.uri.toString() === uri)) return;
    this.editor = activeTreebank();
    if (!this.editor) this.post({ type: "clear" });
    this.drawnSentence = undefined;
    this.refreshSoon();
  }

  /** A code lens gives the position of its tree, and a link in a hover the view too. */
  private open(position: Position | undefined, view: PanelView | undefined, preserveFocus: boolean): void {
    this.editor = activeTreebank() ?? this.editor;
    if (this.editor && position?.line !== undefined)
      this.editor.selection = new Selection(position.line, position.character, position.line, position.character);
    if (typeof view === "string") this.viewOptions = { ...this.viewOptions, view };
    if (this.panel) this.panel.reveal(undefined, preserveFocus);
    else {
      const beside = {
        viewColumn: this.editor?.viewColumn ? this.editor.viewColumn + 1 : ViewColumn.Beside,
        preserveFocus: true,
      };
      this.adopt(window.createWebviewPanel(VIEW_TYPE, "Tree", beside, { retainContextWhenHidden: true }));
    }
    this.refreshSoon();
  }

  /** The panel is a new one, or one that the editor has restored with its window. */
  private adopt(panel: WebviewPanel): void {
    this.editor ??= activeTreebank();
    this.panel = panel;
    panel.onDidDispose(() => {
      this.panel = undefined;
      this.viewOptions = { ...this.viewOptions, ...UNGUIDED };
      this.server.notify("pltig/panelHidden", {});
    });
    let isGroupLocked = false;
    panel.onDidChangeViewState(() => {
      if (!panel.visible) this.server.notify("pltig/panelHidden", {});
      // A file opens in the active group unless that is locked, and would cover the panel there.
      if (panel.active && !isGroupLocked && window.tabGroups.all.length > 1) {
        isGroupLocked = true;
        void commands.executeCommand("workbench.action.lockEditorGroup");
      }
      this.refreshSoon();
    });
    panel.webview.onDidReceiveMessage((message: FromPanel) => this.inTurn(() => this.handleShowingRefusal(message)));
    loadPage(panel.webview, this.extension, "panel");
  }

  private post(message: ToPanel): void {
    void this.panel?.webview.postMessage(message);
  }

  private showNotice(text: string): void {
    this.post({ type: "notice", text });
  }

  private refreshSoon(): void {
    clearTimeout(this.timer);
    // A request fails only when the text has moved on, and then another is on its way.
    if (this.panel?.visible) this.timer = setTimeout(() => this.refresh().catch(() => undefined), REFRESH_DELAY_MS);
  }

  private sendPreferences(): void {
    this.post({ type: "preferences", preferences: panelPreferences() });
    this.refreshSoon();
  }

  /** A tree that has changed is drawn at once, and again with the model's marks when those are ready. */
  private async refresh(): Promise<void> {
    const thisRefresh = await this.drawWithoutModel();
    if (!this.editor || thisRefresh !== this.latestRefresh) return;
    const request = { ...cursorOf(this.editor), ...this.viewOptions, withModel: true };
    const state = await this.server.request("pltig/panel", request);
    if (state && thisRefresh === this.latestRefresh) this.post({ type: "state", state, request });
  }

  /** Starts a refresh, and returns its number unless there is nothing to draw. */
  private async drawWithoutModel(): Promise<number | undefined> {
    const { editor, server } = this;
    this.latestRefresh++;
    const thisRefresh = this.latestRefresh;
    if (server.state.name === "failed" || !editor) {
      this.showNotice(server.state.name === "failed" ? server.state.failure.message : NO_TREEBANK);
      return undefined;
    }
    const request = { ...cursorOf(editor), ...this.viewOptions, withModel: false };
    const state = await server.request("pltig/panel", request);
    if (!state || thisRefresh < this.latestDrawn) return undefined;
    this.latestDrawn = thisRefresh;
    const { sentence } = state;
    const shownSentence = `${request.uri} ${sentence?.words}`;
    if (shownSentence !== this.guidedSentence) {
      this.guidedSentence = shownSentence;
      this.wasFinished = true;
      this.viewOptions = { view: this.viewOptions.view, folded: [], ...UNGUIDED };
      return this.drawWithoutModel();
    }
    // The pins were for the draft. Whichever key or button has finished it, they have done their work.
    if (sentence?.finished && !this.wasFinished) {
      tickStep("finishedTree");
      this.viewOptions = { ...this.viewOptions, ...UNGUIDED };
    }
    this.wasFinished = sentence?.finished ?? false;
    // Without the model, an unchanged tree would lose its marks for a moment, and a derivation cannot be drawn at all.
    const drawn = `${request.uri} ${state.version} ${sentence?.number}`;
    if (drawn !== this.drawnSentence && request.view !== "derivation") this.post({ type: "state", state, request });
    this.drawnSentence = drawn;
    return thisRefresh;
  }

  private async handleShowingRefusal(message: FromPanel): Promise<void> {
    try {
      const refusal = await this.handle(message);
      if (refusal) this.showNotice(refusal);
      else if (CHANGING_THE_TREE.includes(message.type)) await this.drawWithoutModel();
      if (CHANGING_THE_TREE.includes(message.type)) this.refreshSoon();
    } catch (error) {
      this.showNotice((error as Error).message);
    }
    this.post({ type: "done", with: message.type });
  }

  /** This and the methods that it calls return the reason if the user's wish is refused. */
  private async handle(message: FromPanel): Promise<string | void> {
    switch (message.type) {
      case "ready":
        this.drawnSentence = undefined;
        return this.sendPreferences();
      case "prefer":
        return await changePreferences(message.change);
      case "show":
        this.viewOptions = { ...this.viewOptions, ...message.change };
        // What the model is still working on is for the old options.
        this.latestRefresh++;
        return this.refreshSoon();
    }
    const document = this.editor?.document;
    if (!document || document.isClosed) return NO_TREEBANK;
    if ("drawn" in message && message.drawn.uri !== document.uri.toString())
      return "The panel was showing another file. Try again.";
    const tree = "tree" in message ? message.tree : undefined;
    if (tree && document.getText(this.server.client.protocol2CodeConverter.asRange(tree.range)) !== tree.text)
      return "The text has changed since. Try again.";
    const visibleEditor = window.visibleTextEditors.find((editor) => editor.document === document);
    this.editor = visibleEditor ?? (await window.showTextDocument(document, ViewColumn.One, true));
    return this.handleInEditor(this.editor, message);
  }

  private async handleInEditor(editor: TextEditor, message: FromPanel): Promise<string | void> {
    const { server } = this;
    const convert = server.client.protocol2CodeConverter;
    switch (message.type) {
      case "select":
      case "goTo": {
        // The selection runs backwards, which leaves the cursor at the node's opening bracket.
        const range = message.type === "select" ? message.range : { start: message.position, end: message.position };
        const { start, end } = convert.asRange(range);
        editor.selection = new Selection(end, start);
        return editor.revealRange(new Selection(start, start));
      }
      case "likelyLabels": {
        const labels = await server.request("pltig/likelyLabels", cursorOf(editor));
        return this.post({ type: "likelyLabels", labels: labels ?? [] });
      }
      case "edit": {
        const selections = message.selections.map((range) => convert.asRange(range));
        const place = { document: editor.document, version: message.version, selections };
        const reply = await requestEdit(server, place, message);
        if ("question" in reply) this.post({ type: "question", question: reply.question });
        return followReply(reply);
      }
      case "apply": {
        const refusal = await applyOffer(server, message.offer);
        if (!refusal) this.viewOptions = { ...this.viewOptions, ...UNGUIDED };
        return refusal;
      }
      case "command":
        return this.runCommand(editor, message.name);
    }
  }

  private async runCommand(editor: TextEditor, name: PanelCommand): Promise<string | void> {
    const { document, selections } = editor;
    if (name === "save") return (await document.save()) || !document.isDirty ? undefined : "The file was not saved.";
    // The editor's own undo acts on whatever has the focus, and keys typed while that is lent would land in the text.
    if (name === "undo" || name === "redo" || name === "completeTree")
      return followReply(
        await requestEdit(this.server, { document, version: document.version, selections }, { name, answers: [] }),
      );
    if (name === "nextSentence") {
      const preserveFocus = true;
      await commands.executeCommand("pltig.nextSentence", preserveFocus);
      this.follow(window.activeTextEditor ?? activeTreebank());
    } else void commands.executeCommand(`pltig.${name}`);
  }
}
