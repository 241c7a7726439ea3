// Runs before each editor test.
import { existsSync, readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { EDITORS } from "./prepare.mjs";

const editorsSoFar = () => (existsSync(EDITORS) ? readFileSync(EDITORS, "utf8") : "");

while (editorsSoFar() === "") await sleep(100);
if (editorsSoFar() === "[]") throw new Error("Installing the editor failed. The cause is at the start of the output.");
