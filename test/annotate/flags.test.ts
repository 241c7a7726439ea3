// Conflicts between two bracketings: how they are grouped, put into words, and fixed in the tree's text.
import { expect, test } from "vitest";
import { differences, withChange } from "../../server/src/annotate/conflicts";
import { explain } from "../../server/src/annotate/explain";
import { fixedText } from "../../server/src/annotate/flags";
import { parseKey } from "../../server/src/grammar/spans";
import { seeded } from "../../server/src/statistics/random";
import { sentence, treeOf } from "../toy";

const SAW = "(VBD saw)";
const MAN = "(NP (DT a) (NN man))";
const WITH = "(PP (IN with) (NP (NNS oars)))";

test.each([
  [
    `(VP ${SAW} (NP ${MAN} ${WITH}))`,
    `(VP ${SAW} ${MAN} ${WITH})`,
    "attachment",
    "attaches PP “with oars” to VP “saw a man”, not NP “a man”",
  ],
  [
    `(VP ${SAW} ${MAN} ${WITH})`,
    `(VP ${SAW} (NP ${MAN} ${WITH}))`,
    "attachment",
    "attaches PP “with oars” to NP “a man”, not VP “saw a man”",
  ],
  [
    "(NP (NP (JJ old) (NNS men)) (CC and) (NP (NNS dogs)))",
    "(NP (JJ old) (NML (NNS men) (CC and) (NNS dogs)))",
    "coordination",
    "coordinates NML “men and dogs”, not NP “old men and dogs”",
  ],
  [`(VP ${SAW} (ADVP (DT a) (NN man)))`, `(VP ${SAW} ${MAN})`, "label", "labels “a man” NP, not ADVP"],
  [`(VP (NN saw) ${MAN})`, `(VP ${SAW} ${MAN})`, "tag", "tags “saw” as VBD, not NN"],
  [`(VP ${SAW} (DT a) (NN man))`, `(VP ${SAW} ${MAN})`, "missing-bracket", "adds a bracket: NP “a man”"],
  [`(VP ${SAW} (NP (DT a) (NML (NN man))))`, `(VP ${SAW} ${MAN})`, "extra-bracket", "has no NML around “man”"],
])("%s against %s", (annotatedText, parsedText, kind, claim) => {
  const annotated = sentence(annotatedText);
  const changes = differences(annotated, sentence(parsedText));
  expect(changes).toHaveLength(1);
  expect(explain(annotated, withChange(annotated, changes[0]), changes[0])).toMatchObject({ kind, claim });
});

const fixesOf = (text, parsedText) =>
  differences(sentence(text), sentence(parsedText)).map((change) => fixedText(treeOf(text), { change }));

test("a fix changes its own region, and keeps function tags, traces, indices, IDs and layout", () => {
  const text =
    "( (S (NP-SBJ-1 (NN Ann))\n\t(VP (VBD saw)\n\t    (NP-OBJ (NN it)\n\t\t    (PP-LOC (IN at)\n\t\t\t    (NP (NN sea)))\n\t\t    (X (-NONE- *-1))))) (ID 9))";
  expect(fixesOf(text, "(S (ADJP (NN Ann)) (VP (VBD saw) (NP (NN it)) (PP (IN at) (NP (NN sea)))))")).toEqual([
    text.replace("NP-SBJ-1", "ADJP-SBJ-1"),
    "( (S (NP-SBJ-1 (NN Ann))\n\t(VP (VBD saw)\n\t    (NP-OBJ (NN it))\n\t    (PP-LOC (IN at)\n\t\t    (NP (NN sea)))\n\t    (X (-NONE- *-1)))) (ID 9))",
  ]);
});

test("a fix that would drop a function tag is not offered", () => {
  expect(fixesOf(`(VP ${SAW} (NP-TMP (DT a) (NN man)))`, `(VP ${SAW} (DT a) (NN man))`)).toEqual([undefined]);
});

function randomTree(words, random) {
  if (words.length === 1 && random() < 0.6) return `(${random() < 0.8 ? "NN" : "VB"} ${words[0]})`;
  const cuts = [0];
  for (let gap = 1; gap < words.length; gap++) if (random() < 0.55) cuts.push(gap);
  cuts.push(words.length);
  const label = ["S", "NP", "VP"][Math.floor(random() * 3)];
  const daughters = cuts.slice(1).map((end, index) => randomTree(words.slice(cuts[index], end), random));
  return `(${label} ${daughters.join(" ")})`;
}

test("each conflict's fix gives the bracketing that it proposes, and fixing them all gives the model's tree", () => {
  const random = seeded(3);
  for (let trial = 0; trial < 400; trial++) {
    const parse = sentence(`( ${randomTree([..."abcde"], random)})`);
    let text = `( ${randomTree([..."abcde"], random)})`;
    for (let round = 0; round < 12; round++) {
      const [change] = differences(sentence(text), parse);
      if (!change) break;
      const proposed = withChange(sentence(text), change);
      expect(explain(sentence(text), proposed, change).claim).not.toContain("undefined");
      text = fixedText(treeOf(text), { change });
      expect(parseKey(sentence(text))).toBe(parseKey(proposed));
    }
    expect(parseKey(sentence(text)).split("\n").sort()).toEqual(parseKey(parse).split("\n").sort());
  }
});
