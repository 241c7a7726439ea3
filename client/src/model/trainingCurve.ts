// The curve of the latest training, in a tab: the cross-entropy at each step of its last stage.
import { Disposable, ViewColumn, type WebviewPanel, window } from "vscode";
import type { TaskProgress } from "../../../server/src/lsp/messages";
import type { Server } from "../server/server";
import { registerCommands } from "../window/commands";

/** The picture in its own units, with the room for the figures at its left and foot. */
const PLOT = { width: 640, height: 320, left: 50, top: 12, foot: 24 };
/** A page is loaded anew to be redrawn, so no more often than this. */
const REDRAW_MS = 2000;

export class TrainingCurve implements Disposable {
  private bits: number[] = [];
  private stage?: string;
  private share = 0;
  private panel?: WebviewPanel;
  private timer?: NodeJS.Timeout;
  private readonly subscriptions: Disposable;

  constructor(server: Server) {
    this.subscriptions = Disposable.from(
      server.listen("pltig/progress", (progress) => this.note(progress)),
      registerCommands({ showTrainingCurve: () => this.show() }),
    );
  }

  /** There is none until the curve has two points. */
  get caption(): string | undefined {
    const { bits } = this;
    return bits.length > 1 ? `${bits[0].toFixed(2)} to ${bits[bits.length - 1].toFixed(2)} bits a word` : undefined;
  }

  dispose(): void {
    this.subscriptions.dispose();
    this.panel?.dispose();
  }

  /** Another stage, or another run, starts a new curve. */
  private note({ task, stage, share, crossEntropy }: TaskProgress): void {
    if (task !== "Training" || crossEntropy === undefined) return;
    if (stage !== this.stage || share < this.share) this.bits = [];
    this.stage = stage;
    this.share = share;
    if (crossEntropy !== this.bits.at(-1)) this.bits.push(crossEntropy);
    if (this.panel) this.timer ??= setTimeout(() => this.draw(), REDRAW_MS);
  }

  private show(): void {
    if (!this.panel) {
      this.panel = window.createWebviewPanel("pltig.curve", "Training Curve", ViewColumn.One);
      this.panel.onDidDispose(() => {
        this.panel = undefined;
      });
    }
    this.panel.reveal();
    this.draw();
  }

  private draw(): void {
    this.timer = undefined;
    const { caption, panel } = this;
    if (!panel) return;
    const body = caption
      ? `<p>${this.stage ?? "Training"}: ${caption}</p>${pictureOf(this.bits, caption)}`
      : "<p>No training in this window has had a curve yet. Counting a grammar takes one step, and has none.</p>";
    panel.webview.html = `<!DOCTYPE html><html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'"></head><body id="curve">${body}</body></html>`;
  }
}

function pictureOf(bits: number[], caption: string): string {
  const { width, height, left, top, foot } = PLOT;
  const highest = Math.max(...bits);
  const lowest = Math.min(...bits);
  const bottom = height - foot;
  // A flat curve must not divide by 0.
  const yOf = (value: number): number => top + ((bottom - top) * (highest - value)) / (highest - lowest || 1);
  const points = bits.map((value, step) => `${left + ((width - left) * step) / (bits.length - 1)},${yOf(value)}`);
  const figure = (x: number, y: number, text: string): string =>
    `<text x="${x}" y="${y}" text-anchor="end">${text}</text>`;
  return `<svg viewBox="0 0 ${width} ${height}" width="100%" role="img" aria-label="${caption}" fill="currentColor" font-size="12">
<polyline points="${left},${top} ${left},${bottom} ${width},${bottom}" fill="none" stroke="currentColor" opacity="0.4"/>
<polyline points="${points.join(" ")}" fill="none" stroke="#3794ff" stroke-width="2"/>
${figure(left - 6, top + 4, highest.toFixed(2))}${figure(left - 6, bottom, lowest.toFixed(2))}${figure(width, height - 6, `step ${bits.length}`)}</svg>`;
}
