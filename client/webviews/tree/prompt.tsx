// The field in which the tree panel puts the server's questions. It is the page's own, so the focus never leaves the page,
// and it opens with the key, before the question has come. Letters typed at once are then never taken for commands.
import { createRef, type JSX } from "preact";
import type { Choice, Question } from "../../../server/src/lsp/messages";
import { button } from "../controls";

/** So many of the choices that fit what is typed are listed. */
const MOST_LISTED = 50;

export class Prompt {
  isOpen = false;
  private readonly field = createRef<HTMLInputElement>();
  private refusal?: string;
  /** Absent while the question is on its way, and after a refusal. */
  private question?: Question;
  private fitting: Choice[] = [];
  /** The index of the choice that Enter takes, or -1 if it takes what is typed. */
  private highlighted = -1;

  /** `onClose` has to put the focus elsewhere. */
  constructor(
    private readonly onAnswer: (answer: string) => void,
    private readonly redraw: () => void,
    private readonly onClose: () => void,
  ) {}

  private get input(): HTMLInputElement {
    return this.field.current as HTMLInputElement;
  }

  draw(): JSX.Element {
    const { question, refusal } = this;
    const areLabels = question?.kind === "label";
    const choices = this.fitting.map(({ label, description, answer = label }, index) => (
      <button
        title={description}
        tabIndex={-1}
        aria-pressed={index === this.highlighted}
        onClick={() => this.answer(answer)}
      >
        {label} {!areLabels && <small>{description}</small>}
      </button>
    ));
    const onInput = (): void => this.listChoices();
    return (
      <div id="prompt" hidden={!this.isOpen}>
        <label>
          {refusal ? <span class="notice">{refusal} (Escape)</span> : <span>{question?.title ?? "…"}</span>}
          <input ref={this.field} autocomplete="off" spellcheck={false} aria-controls="choices" onInput={onInput} />
        </label>
        {button("✕", "Cancel (Escape)", () => this.close(), { "aria-label": "Cancel" })}
        <div id="choices" class={areLabels ? "labels" : ""}>
          {choices}
        </div>
      </div>
    );
  }

  open(): void {
    this.isOpen = true;
    this.question = undefined;
    this.refusal = undefined;
    this.input.value = "";
    this.listChoices();
    this.input.focus();
  }

  ask(question: Question): void {
    if (!this.isOpen) this.open();
    this.question = question;
    this.refusal = undefined;
    if (question.kind === "type" && this.input.value === "") this.input.value = question.value ?? "";
    this.listChoices();
  }

  /** It stays open, to take the rest of the answer that is being typed. */
  refuse(reason: string): void {
    this.refusal = reason;
    this.redraw();
  }

  /** Takes a key that is no text for the field, or one that had to wait. An Enter that waited picks nothing unseen. */
  type(key: string, hasWaited: boolean): void {
    const { input } = this;
    if (key === "Escape") this.close();
    else if (key === "Enter") {
      if (!hasWaited || input.value !== "" || this.highlighted < 0) this.accept();
    } else if (key === "ArrowDown" || key === "ArrowUp")
      this.highlight(this.highlighted + (key === "ArrowUp" ? -1 : 1));
    else if (key === "Backspace" || [...key].length === 1) {
      input.value = key === "Backspace" ? [...input.value].slice(0, -1).join("") : input.value + key;
      this.listChoices();
    }
  }

  /** Drops the question, which was about something that is no longer selected. */
  dismiss(): void {
    this.isOpen = false;
    this.redraw();
  }

  close(): void {
    this.dismiss();
    this.onClose();
  }

  private listChoices(): void {
    const { question } = this;
    const typed = this.input.value.trim().toLowerCase();
    const choices = question && "choices" in question ? question.choices : [];
    const starting = choices.filter(({ label }) => label.toLowerCase().startsWith(typed));
    const mentions = ({ label, description = "" }: Choice): boolean =>
      !label.toLowerCase().startsWith(typed) && `${label} ${description}`.toLowerCase().includes(typed);
    this.fitting = [...starting, ...(question?.kind === "pick" ? choices.filter(mentions) : [])].slice(0, MOST_LISTED);
    this.highlight(question?.kind === "pick" || (question?.kind === "pick or type" && typed === "") ? 0 : -1);
  }

  private highlight(index: number): void {
    this.highlighted = Math.max(-1, Math.min(index, this.fitting.length - 1));
    this.redraw();
    document.querySelector("#choices [aria-pressed=true]")?.scrollIntoView({ block: "nearest" });
  }

  private accept(): void {
    const { question } = this;
    const typed = this.input.value.trim();
    const choice: Choice | undefined = this.fitting[this.highlighted];
    if (choice) this.answer(choice.answer ?? choice.label);
    else if (!question || typed === "") this.close();
    else if (question.kind !== "pick")
      this.answer(question.kind === "label" ? inCaseOf(question.choices, typed) : typed);
  }

  private answer(answer: string): void {
    this.close();
    this.onAnswer(answer);
  }
}

/** So that "np" gives NP, and "np-sbj" NP-SBJ. */
function inCaseOf(choices: Choice[], typed: string): string {
  const labels = choices.map(({ label }) => label);
  if (labels.includes(typed)) return typed;
  const sameLetters = labels.find((label) => label.toLowerCase() === typed.toLowerCase());
  const areCapitals = labels.length > 0 && labels.every((label) => label === label.toUpperCase());
  return sameLetters ?? (areCapitals ? typed.toUpperCase() : typed);
}
