// Puts the server's questions to the user in one quick pick, which stays open from the first to the last. A second one
// could be closed by the focus that the first gives back.
import { type QuickPickItem, window } from "vscode";
import type { Choice, Question, Reply } from "../../../server/src/lsp/messages";
import { withoutIcons } from "./notices";

type Item = QuickPickItem & { answer: string };

/**
 * Sends the request again with each answer, until it has no more questions. There is no reply if the user backs out. With
 * `opening`, the pick opens before the first question has come, so that what is typed at once goes into it.
 */
export async function converse(
  send: (answers: string[]) => Promise<Reply>,
  given: string[] = [],
  opening?: "at once",
): Promise<Exclude<Reply, { question: Question }> | undefined> {
  const answers = [...given];
  const picker = new Picker();
  try {
    if (opening) picker.show();
    for (;;) {
      const reply = await send(answers);
      if (opening && answers.length === 0 && "refused" in reply) return await picker.refuse(reply.refused);
      if (!("question" in reply)) return reply;
      const answer = await picker.ask(reply.question);
      if (answer === undefined) return undefined;
      answers.push(answer);
    }
  } finally {
    picker.dispose();
  }
}

class Picker {
  private readonly pick = window.createQuickPick<Item>();
  private asked?: { question: Question; items: Item[]; settle(answer: string | undefined): void };
  private isDismissed = false;
  /** Set by an Enter that came before its question. */
  private isAnsweredAhead = false;

  constructor() {
    const { pick } = this;
    pick.matchOnDescription = true;
    pick.onDidChangeValue(() => this.listChoices());
    pick.onDidAccept(() => this.accept());
    pick.onDidHide(() => {
      this.isDismissed = true;
      this.asked?.settle(undefined);
    });
  }

  show(): void {
    this.pick.busy = true;
    this.pick.show();
  }

  ask(question: Question): Promise<string | undefined> {
    const { pick } = this;
    if (this.isDismissed) return Promise.resolve(undefined);
    return new Promise((settle) => {
      this.asked = { question, items: question.kind === "type" ? [] : question.choices.map(itemOf), settle };
      pick.title = question.title;
      pick.placeholder = PLACEHOLDERS[question.kind];
      pick.matchOnDescription = question.kind === "pick";
      pick.busy = false;
      if (question.kind === "type" && question.value && pick.value === "") pick.value = question.value;
      this.listChoices();
      pick.show();
      if (this.isAnsweredAhead && question.kind !== "pick") this.accept();
      this.isAnsweredAhead = false;
    });
  }

  /** It stays open until Enter or Escape, since the answer that is being typed would otherwise land in the text. */
  async refuse(reason: string): Promise<undefined> {
    const dismissed = this.ask({ kind: "type", title: withoutIcons(reason) });
    this.pick.placeholder = "Press Escape";
    await dismissed;
    return undefined;
  }

  dispose(): void {
    this.pick.dispose();
  }

  /** What is typed is on offer too, since a new lemma may well be the start of a known one. */
  private listChoices(): void {
    if (!this.asked) return;
    const { question, items } = this.asked;
    const typed = this.pick.value.trim();
    const isListed = ({ answer }: Item): boolean =>
      question.kind === "label" ? answer.toLowerCase().startsWith(typed.toLowerCase()) : answer === typed;
    const isNew = typed !== "" && question.kind !== "pick" && question.kind !== "type" && !items.some(isListed);
    const listed = isNew ? [itemOf({ label: typed, description: "as typed" }), ...items] : items;
    if (listed !== this.pick.items && (isNew || listed[0] !== this.pick.items[0])) this.pick.items = listed;
  }

  private accept(): void {
    const { pick, asked } = this;
    const typed = pick.value.trim();
    if (!asked) {
      this.isAnsweredAhead = typed !== "";
      return;
    }
    // After quick typing the list may lag behind, with an earlier "as typed" selected, or nothing.
    const selected = pick.selectedItems.find((item) => asked.items.includes(item));
    const asLabel = asked.items.find(({ answer }) => answer === typed) ?? selected;
    const answer =
      (asked.question.kind === "label" ? asLabel : selected)?.answer ?? (asked.question.kind === "pick" ? "" : typed);
    if (answer === "") return;
    this.asked = undefined;
    pick.value = "";
    pick.items = [];
    pick.busy = true;
    asked.settle(answer);
  }
}

const PLACEHOLDERS: Record<Question["kind"], string> = {
  pick: "Pick one",
  "pick or type": "Pick one, or type your own",
  label: "Pick one, or type your own",
  type: "Type it, and press Enter",
};

function itemOf({ label, description, answer = label }: Choice): Item {
  return { label: withoutIcons(label), description: description && withoutIcons(description), answer };
}
