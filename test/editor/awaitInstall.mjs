// Runs before each editor test.
import { existsSync, readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { INSTALLED } from "./prepare.mjs";

const statusSoFar = () => (existsSync(INSTALLED) ? readFileSync(INSTALLED, "utf8") : "");

while (statusSoFar() === "") await sleep(100);
if (statusSoFar() !== "0") throw new Error("Installing the editor failed. The cause is at the start of the output.");
