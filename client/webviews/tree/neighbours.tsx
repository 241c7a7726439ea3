// The sentence in words, between its neighbours, which are links.
import type { ComponentChild } from "preact";
import { button } from "../controls";
import { goToTree } from "./navigation";
import type { PageState } from "./pageState";

/** Of the sentence before, it is the end that matters: so many characters of it. */
const NEIGHBOUR_LENGTH = 60;

export function drawNeighbours(state: PageState): ComponentChild {
  const { words, wordsBefore, wordsAfter } = state.content.sentence ?? {};
  if (words === undefined) return null;
  const neighbour = (which: "previous" | "next", text: string | undefined): ComponentChild => {
    if (text === undefined) return null;
    const characters = [...text];
    const isCut = which === "previous" && characters.length > NEIGHBOUR_LENGTH;
    const shown = isCut ? `…${characters.slice(-NEIGHBOUR_LENGTH).join("")}` : text;
    const attributes = { dir: "auto", tabIndex: -1, "aria-label": `The ${which} sentence: ${text}` } as const;
    return button(shown, text, () => goToTree(state, which), attributes);
  };
  const sentence = (
    <p id="sentence" dir="auto">
      {words}
    </p>
  );
  return [neighbour("previous", wordsBefore), sentence, neighbour("next", wordsAfter)];
}
