// Makes the slips of bracketing that annotators make, at random, so that a model can learn what they look like.
import type { Random } from "../../statistics/random";
import { type Bracket, type Constituent, nest, type Sentence } from "../../treebank/sentence";

/** Changes a phrase in place, and says whether it could. `labels` are the corpus's, as often as they occur. */
type Slip = (phrase: Constituent, pick: <Item>(items: Item[]) => Item, labels: string[]) => boolean;

function isPhrase(node: Constituent | undefined): node is Constituent {
  return node !== undefined && node.children.length > 0;
}

function phraseOver(label: string, children: Constituent[]): Constituent {
  return { label, children, start: 0, end: 0 };
}

/** A phrase that is left with one daughter of its own category is only an adjunction without its adjunct. */
function collapse(phrase: Constituent): void {
  const [only] = phrase.children;
  if (phrase.children.length === 1 && isPhrase(only) && only.label === phrase.label) phrase.children = only.children;
}

const dropBracket: Slip = ({ children }, pick) => {
  const daughter = pick(children.filter(isPhrase));
  if (daughter) children.splice(children.indexOf(daughter), 1, ...daughter.children);
  return daughter !== undefined;
};

const addBracket: Slip = (phrase, pick, labels) => {
  const { children } = phrase;
  const [from, to] = [pick([...children.keys()]), pick([...children.keys()])].sort((a, b) => a - b);
  const run = children.slice(from, to + 1);
  children.splice(from, run.length, phraseOver(pick([phrase.label || pick(labels), pick(labels), pick(labels)]), run));
  return true;
};

const relabel: Slip = ({ children }, pick, labels) => {
  const daughter = pick(children.filter(isPhrase));
  const label = pick(labels);
  if (!daughter || daughter.label === label) return false;
  daughter.label = label;
  return true;
};

/** The first or last daughter of a daughter moves up. */
const attachHigher: Slip = ({ children }, pick) => {
  const daughter = pick(children.filter((child) => child.children.length > 1));
  if (!daughter) return false;
  const isLast = pick([true, true, false]);
  const moved = (isLast ? daughter.children.pop() : daughter.children.shift()) as Constituent;
  children.splice(children.indexOf(daughter) + (isLast ? 1 : 0), 0, moved);
  collapse(daughter);
  return true;
};

/** A daughter moves into the sister beside it, or further down that sister's edge, as a daughter or an adjunct. */
const attachLower: Slip = (phrase, pick) => {
  const { children } = phrase;
  const place = pick([...children.keys()]);
  const goesLeft = pick([true, true, false]);
  let host = children[goesLeft ? place - 1 : place + 1];
  if (!isPhrase(host)) return false;
  for (
    let edge = host.children.at(goesLeft ? -1 : 0);
    isPhrase(edge) && pick([true, false]);
    edge = host.children.at(goesLeft ? -1 : 0)
  )
    host = edge;
  const [moved] = children.splice(place, 1);
  if (isPhrase(moved) && pick([true, false])) host.children = [phraseOver(host.label, host.children)];
  host.children.splice(goesLeft ? host.children.length : 0, 0, moved);
  collapse(phrase);
  return true;
};

const SLIPS = [dropBracket, addBracket, relabel, attachHigher, attachHigher, attachLower, attachLower];

/** The sentence with one slip, unless the place that was drawn has no room for the slip that was drawn. */
export function withRandomSlip(sentence: Sentence, labels: string[], random: Random): Sentence | undefined {
  const pick = <Item>(items: Item[]): Item => items[Math.floor(random() * items.length)];
  const top = nest(sentence);
  if (!pick(SLIPS)(pick(phrasesUnder(top)), pick, labels)) return undefined;
  const brackets: Bracket[] = [];
  let position = 0;
  const flatten = ({ label, children }: Constituent): void => {
    if (children.length === 0) {
      position++;
      return;
    }
    const bracket = { label, start: position, end: position };
    brackets.push(bracket);
    children.forEach(flatten);
    bracket.end = position;
  };
  top.children.forEach(flatten);
  return { tokens: sentence.tokens, brackets };
}

/** The phrase itself comes first. */
export function phrasesUnder(phrase: Constituent, into: Constituent[] = []): Constituent[] {
  into.push(phrase);
  for (const child of phrase.children) if (isPhrase(child)) phrasesUnder(child, into);
  return into;
}
