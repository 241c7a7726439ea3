// The commands on one word: splitting it, rejoining it, and setting its lemma.
import { rankLemmas, refuseUnlessLemmatised, setLemma } from "../../treebank/edit/lemmas";
import { lossesOf, partsAt, rejoinedLeaf, rejoinWord } from "../../treebank/edit/rejoinWord";
import { selectedWord } from "../../treebank/edit/selection";
import { rankCuts, splitMarkOf, splitWord } from "../../treebank/edit/splitWord";
import { formAndLemmaOf } from "../../treebank/edit/wordParts";
import { Refusal } from "../../treebank/refusal";
import { printLine } from "../../treebank/syntax/printer";
import { corpusUsageFor } from "./corpusUsage";
import { chosen, type Dialogue, draftOf, pickFrom, type Step } from "./dialogue";
import { describeUses } from "./lemmaCompletion";

/** The picker is sent this many lemmas. Any other can be typed. */
const MAX_LEMMAS = 3000;

/** At the cursor if that is inside the word, or else where the answer has a space: `hús ið`. */
export async function splitWordCommand(dialogue: Dialogue): Promise<Step> {
  const { root, dialect, selections, finish } = draftOf(dialogue);
  const [{ start, end }] = selections;
  const word = selectedWord(root, selections[0]);
  const { form } = formAndLemmaOf(word.node.text, dialect);
  const corpus = await corpusUsageFor(dialogue.workspace, dialogue.document);
  const cuts = rankCuts(form, splitMarkOf(corpus, dialect), corpus);
  if (cuts.length === 0) throw new Refusal(`${form} is too short to split.`);

  const options = cuts.map((at) => ({ at, label: `${form.slice(0, at)} ${form.slice(at)}` }));
  const atCursor = options.find(({ at }) => start === end && start === word.node.textStart + at);
  const answer = dialogue.answers.at(0) ?? atCursor?.label;
  if (answer === undefined) return pickFrom(`Split ${form} into`, options);
  return finish(splitWord(word, chosen(options, answer).at, corpus, dialect));
}

/** Asks first, unless the parts are marked as such and nothing would be lost. */
export function rejoinWordCommand(dialogue: Dialogue): Step {
  const { root, dialect, selections, finish } = draftOf(dialogue);
  const { parts, areMarked } = partsAt(root, selections[0], dialect);
  const lossless = parts.find((part) => lossesOf(root, parts, part, dialect).length === 0);
  if (lossless && areMarked) return finish(rejoinWord(root, parts, lossless, "drop", dialect));

  const rests: ("drop" | "comment")[] = lossless ? ["drop"] : ["drop", "comment"];
  const options = rests.flatMap((rest) =>
    (lossless ? [lossless] : parts).map((kept) => {
      const losses = lossesOf(root, parts, kept, dialect).join(" ");
      const label = printLine(rejoinedLeaf(parts, kept, dialect));
      const fate = rest === "drop" ? `drops ${losses}` : `keeps ${losses} in a comment`;
      const description = losses === "" ? undefined : fate;
      return { label, description, answer: `${parts.indexOf(kept) + 1} ${rest}`, kept, rest };
    }),
  );
  const answer = dialogue.answers.at(0);
  if (answer === undefined) return pickFrom("Rejoin as", options);
  const { kept, rest } = chosen(options, answer);
  return finish(rejoinWord(root, parts, kept, rest, dialect));
}

export async function setLemmaCommand(dialogue: Dialogue): Promise<Step> {
  const { root, dialect, selections, finish } = draftOf(dialogue);
  const word = selectedWord(root, selections[0]).node;
  const answer = dialogue.answers.at(0);
  if (answer !== undefined) return finish(setLemma(word, answer, dialect));

  refuseUnlessLemmatised(word, dialect);
  const { form, lemma: present } = formAndLemmaOf(word.text, dialect);
  const corpus = await corpusUsageFor(dialogue.workspace, dialogue.document);
  const lemmas = rankLemmas(word, form, corpus, dialect).slice(0, MAX_LEMMAS);
  const choices = lemmas.map(({ lemma, uses }) => ({ label: lemma, description: describeUses(form, uses) }));
  const title = present ? `Lemma of ${form} (${present})` : `Lemma of ${form}`;
  return { question: { kind: "pick or type", title, choices } };
}
