// One wrong label makes its mother and its daughters look odd too, and several checks may see it. Only the strongest
// of such suspicions becomes a flag.
import { type Node, nodesOf, type Phrase } from "../treebank/tree";
import type { Suspicion } from "./learning/decision";

/** The suspicions that remain keep their order. */
export function oneForEachCause(all: Suspicion[], root: Phrase): Suspicion[] {
  if (all.length < 2) return all;
  const suspicions = withMisplacedPhrasesFirst(all);
  const mothers = new Map<Node, Node>();
  for (const node of nodesOf(root))
    if (node.kind === "phrase") for (const child of node.children) mothers.set(child, node);
  const areNeighbours = (a: Node, b: Node): boolean => a === b || mothers.get(a) === b || mothers.get(b) === a;
  const explains = (stronger: Suspicion, weaker: Suspicion): boolean => {
    if (stronger.change && JSON.stringify(stronger.change) === JSON.stringify(weaker.change)) return true;
    if (stronger.kind === "lemma") return false;
    // Two words that disagree in case each make the other look wrong.
    const areOfCase = stronger.kind === "case" && weaker.kind === "case";
    if (areOfCase && stronger.group !== weaker.group && mothers.get(stronger.at) === mothers.get(weaker.at))
      return true;
    const causes = stronger.about ?? [stronger.at];
    return weaker.about?.some((node) => causes.some((cause) => areNeighbours(node, cause))) ?? false;
  };
  const kept = new Set<Suspicion>();
  for (const suspicion of suspicions.toSorted((a, b) => b.doubt - a.doubt))
    if (![...kept].some((stronger) => explains(stronger, suspicion))) kept.add(suspicion);
  return suspicions.filter((suspicion) => kept.has(suspicion));
}

/** A phrase in the wrong place has function tags that look wrong there. That is evidence against its place. */
function withMisplacedPhrasesFirst(suspicions: Suspicion[]): Suspicion[] {
  const isMisplaced = ({ kind, evidence: { conflictGain = 0, bracketingGain = 0 } }: Suspicion): boolean =>
    kind === "attachment" && conflictGain + bracketingGain > 0;
  const causeOf = ({ kind, at }: Suspicion): Suspicion | undefined =>
    kind === "function" ? suspicions.find((other) => isMisplaced(other) && other.at === at) : undefined;
  return suspicions.flatMap((suspicion) => {
    if (causeOf(suspicion)) return [];
    const effects = isMisplaced(suspicion) ? suspicions.filter((other) => causeOf(other) === suspicion) : [];
    const [{ doubt, evidence }] = [suspicion, ...effects].sort((a, b) => b.doubt - a.doubt);
    return [{ ...suspicion, doubt, evidence }];
  });
}
