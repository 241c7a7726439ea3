// Seeded treebanks of whole trees, in two made-up languages, and ways to take such trees apart.
import { seeded } from "../server/src/statistics/random";

function chooser(seed) {
  const random = seeded(seed);
  const pick = (choices) => choices.split(" ")[Math.floor(random() * choices.split(" ").length)];
  return { random, pick };
}

/** Penn style: passives, control, and relative clauses with and without a wh-word. Indices follow their antecedents' order. */
export function toyPennTreebank(count, seed = 1) {
  const { random, pick } = chooser(seed);
  const sentence = () => {
    let highestIndex = 0;
    const newIndex = () => {
      highestIndex++;
      return highestIndex;
    };
    const noun = () => `(DT the) (NN ${pick("owl fox heron keeper friend")})`;
    const verb = () => `(VBD ${pick("saw chased found")})`;
    const relative = () => {
      const index = newIndex();
      const trace = `(-NONE- *T*-${index})`;
      if (random() < 0.4) return `(SBAR (WHNP-${index} (WP who)) (S (NP-SBJ ${trace}) (VP ${verb()} (NP ${noun()}))))`;
      const operator = random() < 0.5 ? "(WP who)" : "(-NONE- 0)";
      return `(SBAR (WHNP-${index} ${operator}) (S (NP-SBJ ${noun()}) (VP ${verb()} (NP ${trace}))))`;
    };
    const object = () => (random() < 0.5 ? `(NP (NP ${noun()}) ${relative()})` : `(NP ${noun()})`);
    const chance = random();
    if (chance < 0.5) return `(S (NP-SBJ ${noun()}) (VP ${verb()} ${object()}) (. .))`;
    const index = newIndex();
    const subject = `(NP-SBJ-${index} ${noun()})`;
    if (chance < 0.7)
      return `(S ${subject} (VP (VBD was) (VP (VBN ${pick("seen fed")}) (NP (-NONE- *-${index})))) (. .))`;
    const infinitive = `(S (NP-SBJ (-NONE- *PRO*-${index})) (VP (TO to) (VP (VB ${pick("watch follow")}) ${object()})))`;
    return `(S ${subject} (VP (VBD ${pick("tried hoped")}) ${infinitive}) (. .))`;
  };
  return Array.from({ length: count }, () => `( ${sentence()})\n`).join("");
}

/** The same with each index on the trace's label, as CRAFT has it. */
export const withIndicesOnLabels = (text) => text.replace(/\((\S+) \(-NONE- (\S+?)-(\d+)\)/g, "($1-$3 (-NONE- $2)");

/** Historical style, with cases, lemmas, a suffixed article, dropped subjects and IDs. A noun is its stem and an ending. */
export function toyHistoricalTreebank(count, seed = 1, stems = "hest bát hund fisk stein") {
  const { random, pick } = chooser(seed);
  const noun = (grammaticalCase) => {
    const stem = pick(stems);
    const form = grammaticalCase === "N" ? `${stem}ur` : `${stem}a`;
    if (random() < 0.5) return `(N-${grammaticalCase} ${form}-${stem}ur)`;
    const article = grammaticalCase === "N" ? "inn" : "na";
    return `(N-${grammaticalCase} ${form}$-${stem}ur) (D-${grammaticalCase} $${article}-hinn)`;
  };
  const verb = () => `(VBDI ${pick("sá-sjá fann-finna elti-elta")})`;
  const relative = () => `(CP-REL (WNP-1 0) (C sem-sem) (IP-SUB (NP-SBJ *T*-1) ${verb()} (NP-OB1 ${noun("A")})))`;
  const clause = () => {
    const start = random() < 0.3 ? "(CONJ og-og) (NP-SBJ *con*)" : `(NP-SBJ ${noun("N")})`;
    const object = random() < 0.3 ? `${noun("A")} ${relative()}` : noun("A");
    return `(IP-MAT ${start} ${verb()} (NP-OB1 ${object}) (. .-.))`;
  };
  return Array.from({ length: count }, (_, index) => `( ${clause()} (ID TOY,.${index + 1}))\n`).join("");
}

/** Without empty elements, indices and lemmas. */
export function bracketsAlone(text) {
  return text
    .replace(/ \(\S+ \(-NONE- [^()]+\)\)| \(\S+ (?:0|\*[^()]*)\)/g, "")
    .replace(/(?<=\([A-Z-]+)-\d+(?= )/g, "")
    .replace(/(?<=\((?!ID)\S+ [^\s()-]+)-[^\s()]+(?=\))/g, "");
}
