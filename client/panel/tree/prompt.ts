// The field in which the tree panel puts the server's questions. It is the page's own, so the focus never leaves the page,
// and it opens with the key, before the question has come. Letters typed at once are then never taken for commands.
import type { Choice, Question } from "../../../server/src/lsp/messages";
import { button, html } from "../dom";

/** So many of the choices that fit what is typed are listed. */
const MOST_LISTED = 50;

export class Prompt {
  private readonly input = html("input", { autocomplete: "off", spellcheck: "false", "aria-controls": "choices" });
  private readonly list = html("div", { id: "choices" });
  private readonly title = html("span");
  readonly element = html(
    "div",
    { id: "prompt", hidden: "" },
    html("label", {}, this.title, this.input),
    button("✕", "Cancel (Escape)", () => this.close(), { "aria-label": "Cancel" }),
    this.list,
  );
  /** Absent while the question is on its way, and after a refusal. */
  private question?: Question;
  private fitting: Choice[] = [];
  /** The index of the choice that Enter takes, or -1 if it takes what is typed. */
  private highlighted = -1;

  /** `onClose` has to put the focus elsewhere. */
  constructor(
    private readonly onAnswer: (answer: string) => void,
    private readonly onClose: () => void,
  ) {
    this.input.addEventListener("input", () => this.listChoices());
  }

  get isOpen(): boolean {
    return !this.element.hidden;
  }

  open(): void {
    this.question = undefined;
    this.title.textContent = "…";
    this.title.className = "";
    this.input.value = "";
    this.listChoices();
    this.element.hidden = false;
    this.input.focus();
  }

  ask(question: Question): void {
    if (!this.isOpen) this.open();
    this.question = question;
    this.title.textContent = question.title;
    if (question.kind === "type" && this.input.value === "") this.input.value = question.value ?? "";
    this.listChoices();
  }

  /** It stays open, to take the rest of the answer that is being typed. */
  refuse(reason: string): void {
    this.title.textContent = `${reason} (Escape)`;
    this.title.className = "notice";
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
    this.element.hidden = true;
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
    const buttons = this.fitting.map(({ label, description = "", answer = label }) => {
      const choice = button(label, description, () => this.answer(answer), { tabindex: -1 });
      if (question?.kind !== "label") choice.append(" ", html("small", {}, description));
      return choice;
    });
    this.list.className = question?.kind === "label" ? "labels" : "";
    this.list.replaceChildren(...buttons);
    this.highlight(question?.kind === "pick" || (question?.kind === "pick or type" && typed === "") ? 0 : -1);
  }

  private highlight(index: number): void {
    this.highlighted = Math.max(-1, Math.min(index, this.fitting.length - 1));
    for (const [at, choice] of [...this.list.children].entries())
      choice.setAttribute("aria-pressed", `${at === this.highlighted}`);
    this.list.children[this.highlighted]?.scrollIntoView({ block: "nearest" });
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
