// Tells whether a sample's trees go on in lines that are not indented, so that a bracket in the margin starts no new tree.
import { balanceOf, CLOSE, OPEN } from "../syntax/characters";

export function isFlush(sample: string): boolean {
  // After a tree that is never closed nothing balances, but many lines still close more brackets than they open.
  const marginLines = sample.match(/^\(.*/gm) ?? [];
  const balances = marginLines.map((line) => Math.sign(balanceOf(line)));
  const countOf = (sign: number): number => balances.filter((balance) => balance === sign).length;
  const unbalanced = Math.min(countOf(1), countOf(-1));
  return (unbalanced > 1 && unbalanced > marginLines.length / 6) || balancesAcrossMargin(sample);
}

/** Whether brackets in the margin mostly continue a tree, and the trees then come out balanced. */
function balancesAcrossMargin(sample: string): boolean {
  let depth = 0;
  let treeOpening = "";
  // Of the lines that have a bracket in the margin: those that start a tree or look as if they did, and the others.
  let firstLines = 0;
  let innerLines = 0;
  let innerLinesOfBalancedTrees = 0;
  for (const line of sample.split("\n")) {
    const opening = /^\([^ \t\r()]*/.exec(line)?.[0];
    if (opening) {
      if (depth === 0) treeOpening = opening;
      if (opening === treeOpening) firstLines++;
      else innerLines++;
    }
    for (let at = 0; at < line.length; at++) {
      const code = line.charCodeAt(at);
      if (code === OPEN) depth++;
      if (code !== CLOSE || depth === 0) continue;
      depth--;
      if (depth === 0) innerLinesOfBalancedTrees = innerLines;
    }
  }
  return innerLinesOfBalancedTrees > 0 && innerLinesOfBalancedTrees >= firstLines;
}
