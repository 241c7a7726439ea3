// Hands the user's keys to the panel's actions. Keys that come while an answer is awaited wait for it too, so that a
// quick hand loses none of them.
import { type Controls, runAction } from "./actions";
import { isAwaiting } from "./channel";
import { actionsOf } from "./keymaps";
import { keyNames } from "./keys";
import type { PageState } from "./pageState";

const PROMPT_KEYS = ["Enter", "Escape", "ArrowUp", "ArrowDown"];

export class Typing {
  /** For each waiting press, the names to try, and for a click, what it does. */
  private readonly waiting: (string[] | (() => void))[] = [];

  constructor(
    private readonly state: PageState,
    private readonly controls: Controls,
  ) {}

  handle(event: KeyboardEvent): void {
    const { target, key } = event;
    const isForAButton = target instanceof HTMLButtonElement && (key === "Enter" || key === " ");
    // The prompt's field takes its own text, unless that would overtake keys that wait.
    const isText = event.isComposing || (!PROMPT_KEYS.includes(key) && this.waiting.length === 0);
    const isForAField = target instanceof HTMLSelectElement || (target instanceof HTMLInputElement && isText);
    // An Enter that is held down would accept one offer after another.
    if (event.repeat && key === "Enter") return event.preventDefault();
    // Tab and the function keys, F1 among them, are the editor's even while we wait.
    const cannotWait = key === "Tab" || /^F\d/.test(key);
    if (isForAButton || isForAField || (cannotWait && isAwaiting()) || !this.press(keyNames(event))) return;
    event.preventDefault();
    event.stopPropagation();
  }

  /** Says whether the press is the panel's. */
  private press(names: string[]): boolean {
    if (names.length === 0) return false;
    if (!isAwaiting()) return this.run(names, false);
    this.waiting.push(names);
    return true;
  }

  catchUp(): void {
    while (!isAwaiting() && this.waiting.length > 0) {
      const [next] = this.waiting.splice(0, 1);
      if (Array.isArray(next)) this.run(next, true);
      else next();
    }
  }

  enqueue(click: () => void): void {
    this.waiting.push(click);
  }

  /** After a refusal, the keys that were typed ahead would act on a tree that the user did not expect. */
  forget(): void {
    const dropped = this.waiting.splice(0).filter((press) => Array.isArray(press));
    const { prompt } = this.controls;
    if (prompt.isOpen && dropped.some(([key]) => key === "Enter" || key === "Escape")) prompt.close();
  }

  private run(names: string[], hasWaited: boolean): boolean {
    const { state, controls } = this;
    if (!controls.prompt.isOpen) return names.some((name) => runAction(state, name, controls, actionsOf(state)));
    controls.prompt.type(names[0], hasWaited);
    return true;
  }
}
