// npm run bench -- [NAME…] [--peer "COMMAND"]. Without names it runs those that need no long training.
import { parseArgs } from "node:util";
import { hasData } from "../realData";
import { accuracy, brackets, slips, unfinished } from "./accuracy";
import { corrections, queue } from "./annotator";
import { flagging, reading, searching, typing } from "./editing";
import { extraction, induction, parsing, thresholds } from "./speed";
import { written } from "./written";

const QUICK = { written, reading, typing, flagging, searching, induction, thresholds, extraction };
const ALL = { ...QUICK, parsing, brackets, accuracy, unfinished, slips, queue, corrections };

async function main() {
  const { values, positionals } = parseArgs({ options: { peer: { type: "string" } }, allowPositionals: true });
  const names = positionals.includes("all")
    ? Object.keys(ALL)
    : positionals.length > 0
      ? positionals
      : values.peer
        ? ["parsing"]
        : Object.keys(QUICK);
  for (const name of names) {
    if (!(name in ALL))
      throw new Error(`There is no benchmark ${name}. Choose from: all, ${Object.keys(ALL).join(", ")}.`);
    console.log(`\n== ${name}`);
    if (hasData || name === "written") await ALL[name](values);
    else console.log("Skipped: PLTIG_DATA names no folder with corpora/ in it.");
  }
}

main();
