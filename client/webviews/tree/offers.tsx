// The bar over the trees that offers what the model has to say: a parse to accept, or a flag to fix or keep. The keys
// for those take what the bar shows, and do nothing if it shows nothing.
import type { ComponentChild } from "preact";
import type { OfferId, PanelFlag } from "../../../server/src/lsp/messages";
import { button } from "../controls";
import { send } from "./channel";
import { switchReading } from "./modelParses";
import { goToNextFlag } from "./navigation";
import { formatProbability, UNSURE_KEYS } from "./nodes";
import { ANNOTATION_PANE, type PageState } from "./pageState";

/** A second answer in one sentence this soon is half of a double click, at an offer that nobody has read yet. */
const DOUBLE_PRESS_MS = 500;

interface Shown {
  message: string;
  accept?: OfferId;
  /** Set if it is a flag. */
  keep?: OfferId;
}

let lastAnswer = { sentence: "", time: -Infinity };

/** A parse that is drawn comes first, unless the user has gone to a flag. Then the selected node's flag, or a warning. */
function shownIn({ content, request, pane, cursorNode, chosenFlag }: PageState): Shown | undefined {
  const { flags, proposal, suggests } = content;
  const isAtCursor = (flag?: PanelFlag): flag is PanelFlag => pane === ANNOTATION_PANE && flag?.node === cursorNode?.id;
  const ofFlag = (flag?: PanelFlag): Shown | undefined =>
    flag && { message: flag.message, accept: flag.fix, keep: flag.keep };
  const ofProposal = proposal && { message: proposal.message, accept: proposal.offer };
  const chosen = flags[chosenFlag ?? -1];
  if (chosen && isAtCursor(chosen)) return ofFlag(chosen);
  if (ofProposal && (suggests || request.view === "parse")) return ofProposal;
  return ofFlag(flags.find(isAtCursor)) ?? ofProposal ?? ofFlag(flags.find(({ isHint }) => !isHint));
}

/** Takes what the bar shows, and says whether there was anything. */
export function answerShown(state: PageState, answer: "accept" | "keep"): boolean {
  const offer = shownIn(state)?.[answer];
  const sentence = `${state.request.uri} ${state.content.sentence?.number}`;
  const isDoublePress = sentence === lastAnswer.sentence && performance.now() - lastAnswer.time < DOUBLE_PRESS_MS;
  if (isDoublePress) return false;
  if (offer === undefined) {
    state.onChange(`No ${answer === "keep" ? "flag" : "suggestion or fix"} was shown when you pressed the key.`);
    return false;
  }
  lastAnswer = { sentence, time: performance.now() };
  send({ type: "apply", offer });
  state.withdrawOffers();
  return true;
}

/** `nextKey` is the key that goes to the next flag. */
export function drawOffer(state: PageState, nextKey: string): ComponentChild {
  const shown = shownIn(state);
  const readings = shown?.keep ? undefined : drawOtherReadings(state);
  if (!shown) return readings;
  const { message, accept, keep } = shown;
  const acceptTitle = state.content.suggests || state.request.view !== "parse" ? "Accept" : "Take";
  const [text, title] = keep ? ["Fix", "Take the model's reading (Enter)"] : [acceptTitle, `${acceptTitle} it (Enter)`];
  const hasNext = keep && state.content.flags.length > 1;
  // With its text for a key, a button that comes to say something else under the mouse loses its click.
  return [
    readings ?? (
      <p class={keep ? "flag" : ""} title={message}>
        {message}
      </p>
    ),
    accept && button(text, title, () => answerShown(state, "accept"), { class: "primary", key: `${text} ${message}` }),
    keep && button("Keep", "Keep mine (k)", () => answerShown(state, "keep"), { key: `Keep ${message}` }),
    hasNext && button("Next", `The next flag (${nextKey})`, () => goToNextFlag(state, keep)),
  ];
}

function drawOtherReadings(state: PageState): ComponentChild {
  const buttons = state.content.unsure?.map(({ claim, chance }, place) => {
    const key = UNSURE_KEYS[place];
    const text = `[${key}] Or it ${claim} (${formatProbability(chance)})`;
    return button(text, `The other reading ${claim} (${key})`, () => switchReading(state, key), { key: text });
  });
  return buttons?.length ? <div id="readings">{buttons}</div> : undefined;
}

/** The flag that the bar shows, by its offer to keep it, if the cursor is on that. */
export function flagAtCursor(state: PageState): OfferId | undefined {
  const keep = shownIn(state)?.keep;
  return state.content.flags.find((flag) => flag.keep === keep && flag.node === state.cursorNode?.id)?.keep;
}
