import { hasData } from "./realData";

export default function announceSkips() {
  if (!hasData) console.log("Skipping the tests on real treebanks: PLTIG_DATA names no folder with corpora/ in it.");
}
